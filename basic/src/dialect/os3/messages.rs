//! The BA code of each condition, and the form of a message.

use super::{syntax_codes, texts};
use crate::dialect::messages::{Messages, Notice, Phase, Report};
use crate::fault::{Cause, Fault};

pub const MESSAGES: Messages = Messages {
    code,
    report,
    notice,
    explain: texts::explain,
    ..Messages::PLAIN
};

/// From this code on, a message is about the syntax of one line.
const FIRST_SYNTAX_CODE: &str = "BA126";

fn code(report: &Report) -> Option<&'static str> {
    match (report.fault.cause, report.phase) {
        (Cause::Own(code, _), _) => Some(code).filter(|code| code.starts_with("BA")),
        // Before any line runs, only libraries are read.
        (Cause::HostFailure, _) if report.line.is_none() => Some("BA098"),
        (cause, Phase::Error | Phase::Warning) => run_code(cause),
        (cause, _) => {
            program_code(cause, report.fault.statement).or_else(|| syntax_codes::code(report.fault))
        }
    }
}

fn run_code(cause: Cause) -> Option<&'static str> {
    use Cause::*;
    Some(match cause {
        BadFileName => "BA005",
        BadLogarithm => "BA008",
        NegativeRoot => "BA009",
        Underflow => "BA010",
        FractionalPower | UndefinedPower => "BA011",
        Shape => "BA012",
        SameMatrix => "BA013",
        BadTrim => "BA014",
        Subscript => "BA015",
        StringTooLong => "BA017",
        UndefinedLine => "BA024",
        DimensionedTwice => "BA028",
        LinesOutOfOrder => "BA030",
        ArgumentType => "BA041",
        ArgumentCount => "BA043",
        TimeUp => "BA059",
        ReturnWithoutGosub => "BA060",
        OnRange => "BA061",
        CallsTooDeep => "BA064",
        ProgramNotFound => "BA066",
        WrongItem => "BA067",
        BadReply => "BA068",
        BadTab => "BA069",
        ItemTooLong => "BA070",
        FileMode => "BA071",
        BadMargin => "BA073",
        Denied => "BA074",
        BadRecord => "BA075",
        OutOfData | EndOfFile => "BA077",
        TooManyFiles => "BA078",
        BadChannel => "BA079",
        NoField => "BA080",
        StringInNumericField => "BA082",
        NumberInStringField => "BA083",
        DivisionByZero | ZeroToNegativePower => "BA085",
        Overflow => "BA086",
        NotOpen | NoData => "BA087",
        OutOfStorage => "BA102",
        HostFailure => "BA108",
        CommandFailed => "BA110",
        EndOfInput => "BA112",
        FileNotFound => "BA114",
        TangentOverflow => "BA115",
        ExpOverflow => "BA116",
        Recursion => "BA119",
        _ => return None,
    })
}

fn program_code(cause: Cause, statement: &str) -> Option<&'static str> {
    use Cause::*;
    Some(match (cause, statement) {
        (BadFileName, _) => "BA005",
        (UndefinedSubprogram, _) => "BA023",
        (UndefinedLine, _) => "BA024",
        (EndMissing | Unclosed("the end of the subprogram"), _) => "BA025",
        (DimensionedTwice, _) => "BA028",
        (WrongRank { .. }, "CALL") => "BA042",
        (WrongRank { .. }, _) => "BA029",
        (JumpAcrossRoutine, "SUB EXIT") => "BA055",
        (JumpAcrossRoutine, _) => "BA031",
        (NestedRoutine, _) => "BA032",
        (DefinedTwice, _) => "BA033",
        (UsedBeforeDefinition, _) => "BA035",
        (NameInUse, _) => "BA036",
        (ResultOfAnother, _) => "BA037",
        (Unopened("function"), _) => "BA038",
        (ForWithoutNext | NextWithoutFor | LoopVariableReused | LoopsTooDeep, _) => "BA039",
        (ResultOutsideFunction, _) => "BA040",
        (ArgumentType, _) => "BA041",
        (ArgumentCount, "CALL") => "BA046",
        (ArgumentCount, _) => "BA034",
        (PassedBeforeDefinition, _) => "BA044",
        (Recursion, "CALL") => "BA045",
        (SubprogramTooEarly, _) => "BA049",
        (AfterEnd, _) => "BA050",
        (SubprogramRepeated, _) => "BA051",
        (FunctionExpected, _) => "BA053",
        (Unopened(_), _) => "BA054",
        (Unclosed(_), _) => "BA056",
        (UndefinedFunction, _) => "BA057",
        (Recursion, _) => "BA119",
        _ => return None,
    })
}

fn report(report: &Report) -> String {
    let code = code(report);
    let first = headline(report.fault, code);
    let Some(line) = report.line else {
        return first;
    };
    let loader = format!("BA027 LOADER ERROR AT LINE {line:05}");
    match report.phase {
        Phase::Warning => first,
        Phase::Error => format!("{first}\n{}", stopped(line)),
        _ if code >= Some(FIRST_SYNTAX_CODE) => {
            format!("{first}\nBA026 UNCORRECTED ERROR IN SOURCE\n{loader}")
        }
        _ => format!("{first}\n{loader}"),
    }
}

/// The manual's message, followed by any particulars that it does not give.
fn headline(fault: &Fault, code: Option<&str>) -> String {
    let Some((code, message)) = code.and_then(|code| Some((code, texts::message(code)?))) else {
        return fault.to_string().to_uppercase();
    };
    match (fault.cause, fault.detail.as_str()) {
        _ if code >= FIRST_SYNTAX_CODE => format!("ERROR MSG # = {code}: {fault}"),
        (Cause::Subscript | Cause::BadReply | Cause::StringTooLong, _) | (_, "") => {
            format!("{code} {message}")
        }
        (Cause::UndefinedLine, line) => format!("{code} {message} {line:0>5}"),
        (_, detail) => format!("{code} {message} ({})", detail.to_uppercase()),
    }
}

fn stopped(line: u32) -> String {
    format!("BA062 EXECUTION STOPPED AT LINE {line:05}")
}

fn notice(notice: Notice, line: Option<u32>) -> Option<String> {
    let line = line.unwrap_or(0);
    match notice {
        Notice::Stop => Some(stopped(line)),
        Notice::Pause => Some(format!(
            "BA063 EXECUTION PAUSED AT LINE {line:05} CONTINUE (Y,N)?"
        )),
        Notice::Break => Some(format!("BREAK IN LINE {line}")),
        Notice::End | Notice::LastLine => None,
    }
}
