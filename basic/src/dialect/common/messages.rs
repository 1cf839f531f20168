//! Plain messages, and GW-BASIC's error numbers for ERR and ERROR.

use super::files;
use crate::dialect::messages::{Messages, Notice, Report, break_notice, plain_report, worded};
use crate::fault::{Cause, Want};

pub const MESSAGES: Messages = Messages {
    report,
    notice: |notice, line| {
        matches!(notice, Notice::Stop | Notice::Break).then(|| break_notice(line))
    },
    number,
    ..Messages::PLAIN
};

const SYNTAX_ERROR: i64 = 2;
const ILLEGAL_CALL: i64 = 5;

/// The first cause of each number is the one that ERROR raises.
const NUMBERS: &[(i64, &[Cause])] = {
    use Cause::*;
    &[
        (1, &[NextWithoutFor]),
        (
            SYNTAX_ERROR,
            &[
                Own("", "syntax error"),
                WrongItem,
                UnclosedString,
                ReservedWord,
                BadLineNumber,
                NotAssignable,
            ],
        ),
        (3, &[ReturnWithoutGosub]),
        (4, &[OutOfData, NoData]),
        (ILLEGAL_CALL, &[BadArgument]),
        (
            6,
            &[Overflow, IntegerOverflow, ExpOverflow, TangentOverflow],
        ),
        (7, &[GosubTooDeep, CallsTooDeep, ArrayTooLarge]),
        (8, &[UndefinedLine]),
        (9, &[Subscript]),
        (10, &[DimensionedTwice]),
        (11, &[DivisionByZero, ZeroToNegativePower]),
        (
            13,
            &[
                Own("", "type mismatch"),
                NumberExpected,
                StringExpected,
                MixedAssignment,
                MixedComparison,
                ArgumentType,
                StringInNumericField,
                NumberInStringField,
            ],
        ),
        (15, &[StringTooLong]),
        (18, &[UndefinedFunction]),
        (20, &[ResumeWithoutError]),
        (29, &[Unclosed("WEND")]),
        (30, &[Unopened("WHILE")]),
        (50, &[FieldOverflow]),
        (52, &[BadChannel, NotOpen]),
        (53, &[FileNotFound, ProgramNotFound]),
        (54, &[FileMode]),
        (55, &[AlreadyOpen]),
        (57, &[HostFailure]),
        (58, &[files::EXISTS]),
        (62, &[EndOfFile]),
        (63, &[BadRecord]),
        (64, &[BadFileName]),
        (67, &[TooManyFiles]),
        (70, &[Denied]),
    ]
};

fn number(cause: Cause) -> i64 {
    match cause {
        Cause::Raised(number) => number,
        Cause::Expected(_) => SYNTAX_ERROR,
        Cause::WrongRank { .. } => number(Cause::Subscript),
        _ => NUMBERS
            .iter()
            .find(|(_, causes)| causes.contains(&cause))
            .map_or(ILLEGAL_CALL, |&(number, _)| number),
    }
}

fn report(report: &Report) -> String {
    match report.fault.cause {
        Cause::BadReply => "?Redo from start".to_owned(),
        Cause::Raised(raised)
            if let Some((_, causes)) = NUMBERS.iter().find(|(number, _)| *number == raised) =>
        {
            worded(report, &causes[0].to_string())
        }
        Cause::Expected(Want::Symbol('=')) if report.fault.statement.is_empty() => {
            worded(report, "syntax error: unknown statement, or '=' is missing")
        }
        Cause::Expected(_) => worded(report, &format!("syntax error: {}", report.fault)),
        _ => plain_report(report),
    }
}
