//! The two-letter codes, and the EXIT and BREAK notices.

use crate::dialect::messages::{Messages, Notice, Phase, Report, plain_report};
use crate::fault::{Cause, Fault, Want};

pub const MESSAGES: Messages = Messages {
    code: |report| code(report.fault),
    report,
    notice,
    explain,
    feeds_line: true,
    ..Messages::PLAIN
};

/// Stands for the codes that are a misplaced character and a question mark.
const MISPLACED: &str = "C?";

const EXPLANATIONS: &[(&str, &str)] = &[
    ("AS", "A subscript is negative or above its bound."),
    (
        MISPLACED,
        "The character before the ? stands where a statement, a variable or a value should start.",
    ),
    ("DA", "READ has no more DATA."),
    ("DL", "Something is left after a complete statement."),
    (
        "DN",
        "DIM needs a one-letter name with bounds in parentheses.",
    ),
    ("DP", "A number has two decimal points."),
    ("DV", "The variable of a DEF cannot have subscripts."),
    ("DZ", "Division by zero, or zero to a negative power."),
    ("FD", "FOR needs TO or a comma after its first value."),
    ("FN", "DEF needs FN and a letter."),
    ("GS", "GO SUB can nest only eight deep."),
    ("IC", "IF needs one comparison, or a value and three lines."),
    (
        "ID",
        "A name or a value is missing, or no statement starts this way.",
    ),
    ("IV", "The variable of FOR or NEXT cannot have subscripts."),
    (
        "LG",
        "LOG of zero or less, or a negative number to a fractional power.",
    ),
    ("M(", "A left parenthesis is missing."),
    (
        "M)",
        "A right parenthesis is missing, or there are too many subscripts.",
    ),
    (
        "M,",
        "A comma is missing, a list of lines is too short, or there are too few subscripts.",
    ),
    ("M=", "An equals sign is missing."),
    (
        "MO",
        "Memory is full: of arrays, of loops that were never closed, or of a function that calls itself.",
    ),
    ("NO", "A number is too large. The limit is about 1.7E38."),
    ("NU", "A number is too small. The limit is about 1.5E-39."),
    ("NX", "No loop is open on the variable of this NEXT."),
    ("ON", "ON needs a value from 1 to 32767, then GO TO."),
    ("PD", "A comma or a semicolon must follow a value in PRINT."),
    ("RT", "RETURN has no GO SUB to return to."),
    ("SN", "A line number must be a whole number from 1 to 9999."),
    ("SQ", "SQR of a negative number."),
    (
        "SS",
        "CALL has no such routine, or the wrong arguments for it.",
    ),
    ("TH", "THEN or GO TO must follow the comparison."),
    ("TX", "A quote is not closed."),
    ("UF", "No DEF for the function has been run yet."),
    (
        "UM",
        "A minus sign can only start an expression. Use parentheses.",
    ),
    ("US", "There is no line of that number."),
    ("UV", "The variable has not been given a value."),
];

fn code(fault: &Fault) -> Option<&'static str> {
    use Cause::*;
    Some(match fault.cause {
        Own(code, _) => return Some(code).filter(|code| !code.is_empty()),
        Expected(want) => expectation_code(want, fault),
        Subscript | BadBounds => "AS",
        OutOfData | NoData => "DA",
        BadNumber => "DP",
        DivisionByZero | ZeroToNegativePower => "DZ",
        GosubTooDeep => "GS",
        NotAssignable => "ID",
        BadLogarithm | FractionalPower => "LG",
        WrongRank { declared, used } if used < declared => "M,",
        WrongRank { .. } => "M)",
        OutOfMemory | CallsTooDeep | ArrayTooLarge | TooComplex | ProgramTooLarge => "MO",
        Overflow | ExpOverflow | TangentOverflow => "NO",
        Underflow => "NU",
        NextWithoutFor => "NX",
        ReturnWithoutGosub => "RT",
        BadLineNumber => "SN",
        NegativeRoot => "SQ",
        UnclosedString => "TX",
        UndefinedFunction => "UF",
        MisplacedSign => "UM",
        UndefinedLine => "US",
        Unset => "UV",
        _ => return None,
    })
}

fn expectation_code(want: Want, fault: &Fault) -> &'static str {
    match want {
        Want::End => "DL",
        Want::SimpleVariable => "IV",
        Want::FunctionName => "FN",
        Want::Relation => "IC",
        Want::LineNumber => "SN",
        Want::Symbol('(') => "M(",
        Want::Symbol(')') => "M)",
        Want::Symbol(',') => "M,",
        Want::Symbol(_) => "M=",
        _ if fault.found.is_some_and(|c| !c.is_ascii_alphanumeric()) => MISPLACED,
        _ => "ID",
    }
}

fn report(report: &Report) -> String {
    let fault = report.fault;
    let line = report.line.filter(|_| report.phase != Phase::Entry);
    let line = line.unwrap_or(0);
    match (code(fault), fault.found) {
        (Some(MISPLACED), Some(found)) => format!("ERROR {found}? LINE {line}"),
        (Some(code), _) if fault.cause == Cause::OutOfMemory => {
            format!("ERROR {code} LINE {line}\n{}", fault.detail.to_uppercase())
        }
        (Some(code), _) => format!("ERROR {code} LINE {line}"),
        (None, _) => plain_report(report),
    }
}

fn notice(notice: Notice, line: Option<u32>) -> Option<String> {
    let line = line.unwrap_or(0);
    Some(match notice {
        Notice::Break => format!("{line} BREAK"),
        Notice::LastLine => "0 EXIT".to_owned(),
        _ => format!("{line} EXIT"),
    })
}

fn explain(code: &str) -> Option<String> {
    let known = if code.chars().count() == 2 && code.ends_with('?') {
        MISPLACED
    } else {
        code
    };
    EXPLANATIONS
        .iter()
        .find(|(other, _)| *other == known)
        .map(|(_, explanation)| format!("ERROR {code}\n{explanation}"))
}
