//! Diagnostics. The manual gives the numbers 5003 and 5251; the others are this system's.

use crate::dialect::messages::{Messages, Phase, Report};
use crate::fault::{Cause, Want};

pub const MESSAGES: Messages = Messages {
    report,
    explain,
    number,
    ..Messages::PLAIN
};

const OTHER: i64 = 5999;

/// These are stable: programs compare ERR with them.
const NUMBERS: &[(i64, Cause)] = {
    use Cause::*;
    &[
        (5001, Overflow),
        (5002, IntegerOverflow),
        (5003, DivisionByZero),
        (5004, ExpOverflow),
        (5010, ErrorReturn),
        (5011, ResumeWithoutError),
        (5012, ReturnWithoutGosub),
        (5013, OnRange),
        (5014, GosubTooDeep),
        (5015, CallsTooDeep),
        (5016, ConcurrentErrors),
        (5020, Subscript),
        (5021, BadBounds),
        (5022, DimensionedTwice),
        (5023, ArrayTooLarge),
        (5030, StringTooLong),
        (5040, OutOfData),
        (5040, NoData),
        (5041, WrongItem),
        (5042, EndOfInput),
        (5043, BadMargin),
        (5044, BadTab),
        (5045, NoField),
        (5046, StringInNumericField),
        (5047, NumberInStringField),
        (5050, FileNotFound),
        (5051, BadFileName),
        (5052, BadChannel),
        (5053, NotOpen),
        (5054, AlreadyOpen),
        (5055, FileMode),
        (5056, EndOfFile),
        (5057, BadRecord),
        (5058, FieldOverflow),
        (5059, TooManyFiles),
        (5060, Denied),
        (5061, HostFailure),
        (5070, CommandFailed),
        (5071, LastCommandFailed),
        (5250, ZeroToNegativePower),
        (5251, FractionalPower),
        (5252, NegativeRoot),
        (5253, BadLogarithm),
        (5254, BadArgument),
        (5900, OutOfMemory),
        (5901, OutOfStorage),
        (5902, TimeUp),
        (5903, Stopped),
    ]
};

fn number(cause: Cause) -> i64 {
    match cause {
        Cause::Raised(number) => number,
        _ => NUMBERS
            .iter()
            .find(|&&(_, known)| known == cause)
            .map_or(OTHER, |&(number, _)| number),
    }
}

fn cause_of(number: i64) -> Option<Cause> {
    NUMBERS
        .iter()
        .find(|&&(known, _)| known == number)
        .map(|&(_, cause)| cause)
}

/// Where this system's usual words are not the manual's, which keeps labels and line numbers apart.
fn own_wording(cause: Cause) -> Option<&'static str> {
    Some(match cause {
        Cause::DivisionByZero => "divide fault",
        Cause::FractionalPower => "negative number raised to nonintegral power",
        Cause::Raised(_) => "unrecognized error",
        Cause::BadLineNumber => "bad label",
        Cause::LinesOutOfOrder => "labels must ascend, each used once",
        Cause::UndefinedLine => "there is no such label",
        Cause::Expected(Want::LineNumber) => "expected a label",
        Cause::DefinedTwice => "a routine of this name is already defined",
        Cause::OnRange => "the ON value selects no label",
        _ => return None,
    })
}

fn sentence(cause: Cause, detail: &str) -> String {
    let cause = match cause {
        Cause::Raised(number) => cause_of(number).unwrap_or(cause),
        _ => cause,
    };
    let cause = own_wording(cause).map_or(cause, |words| Cause::Own("", words));
    let mut text = cause.because(detail).to_string();
    if let Some(initial) = text.get_mut(..1) {
        initial.make_ascii_uppercase();
    }
    text + "."
}

fn report(report: &Report) -> String {
    let (cause, row) = (report.fault.cause, report.row);
    let text = sentence(cause, &report.fault.detail);
    let severity = match report.phase {
        Phase::Advice | Phase::Warning => "WARNING",
        _ if cause.is_catchable() => "FATAL",
        _ if matches!(cause, Cause::EndOfInput | Cause::LastCommandFailed) => "FATAL",
        _ => "CATASTROPHIC",
    };
    match report.phase {
        _ if cause == Cause::BadReply => "Error in INPUT reply. Please respecify.".to_owned(),
        Phase::Error | Phase::Warning => {
            let module = if report.unit.is_empty() {
                "$MAIN"
            } else {
                report.unit
            };
            format!(
                "--{severity}-- ERR = {}, ERL = {} in module {module}: {text}",
                number(cause),
                report.line.unwrap_or(0)
            )
        }
        _ if row == 0 => format!("--{severity}-- {text}"),
        _ => format!("--{severity}-- Line {row}: {text}"),
    }
}

fn explain(code: &str) -> Option<String> {
    let number = code.parse().ok()?;
    cause_of(number).map(|cause| format!("ERR = {number}: {}", sentence(cause, "")))
}
