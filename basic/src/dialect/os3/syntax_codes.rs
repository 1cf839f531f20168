//! The BA code of a syntax error, which depends on the statement as well as on what is wrong.

use crate::fault::Cause::*;
use crate::fault::Want::*;
use crate::fault::{Cause, Fault, Problem};

/// Puts a cause that has a code of its own in place of a more general one.
pub fn instead(cause: Cause) -> impl Fn(Problem) -> Problem {
    move |problem| cause.at(problem.at)
}

pub fn code(fault: &Fault) -> Option<&'static str> {
    in_statement(fault).or_else(|| in_any_statement(fault))
}

fn in_statement(fault: &Fault) -> Option<&'static str> {
    let at_operator = fault.found.is_some_and(|c| "+-*/^&".contains(c));
    Some(match (fault.statement, fault.cause) {
        ("", BadLineNumber) => "BA126",
        ("IF", Expected(Word(_))) => "BA130",
        ("IF", Expected(Symbol('#'))) => "BA134",
        ("ON", Expected(Word(_))) => "BA133",
        ("ON", Expected(LineNumber | End) | BadLineNumber) => "BA135",
        ("" | "LET", Expected(Symbol('='))) if at_operator => "BA139",
        ("" | "LET", Expected(Symbol('='))) => "BA137",
        ("" | "LET", Expected(Expression)) if fault.found.is_none() => "BA138",
        ("FOR", Expected(Variable | SimpleVariable | Symbol('='))) => "BA140",
        ("FOR", Expected(Word(_))) => "BA141",
        ("NEXT", Expected(Variable | SimpleVariable)) => "BA144",
        ("DEF", Expected(FunctionName)) => "BA145",
        ("DEF", Expected(Symbol('='))) => "BA146",
        ("SUB", Expected(Quoted)) => "BA149",
        ("SUB", Expected(Variable)) => "BA150",
        ("SUB", Expected(End)) => "BA151",
        ("SUB", Expected(Symbol(')'))) => "BA152",
        ("CALL", Expected(Quoted)) => "BA153",
        ("CALL", Expected(End)) => "BA154",
        ("CALL", ArgumentsMissing) => "BA155",
        ("LIBRARY" | "LIB", Expected(_)) => "BA157",
        ("FILE" | "RENAME", Expected(Symbol('#' | ':')) | StringExpected) => "BA160",
        ("RESET", Expected(Symbol('#'))) => "BA161",
        ("RESET", Expected(End)) => "BA162",
        ("READ" | "INPUT" | "LINPUT", Expected(End)) if at_operator => "BA205",
        ("READ" | "INPUT" | "LINPUT", Expected(Variable)) => match fault.found {
            Some('(') => "BA200",
            Some('"') => "BA197",
            Some('-') => "BA193",
            Some('+') => "BA208",
            _ => "BA163",
        },
        ("READ" | "INPUT" | "LINPUT" | "WRITE", Expected(End)) => "BA163",
        ("MARGIN", Expected(End)) => "BA167",
        ("SCRATCH", Expected(End | Symbol('#'))) => "BA168",
        ("CHAIN", Expected(End)) => "BA169",
        ("CHANGE", Expected(Word(_) | Array) | BadArrayName) => "BA171",
        ("CHANGE", StringExpected) => "BA172",
        ("DIM", Expected(End)) => "BA174",
        ("DIM", _) => "BA173",
        ("TIME", _) => "BA176",
        ("MAT", Expected(Word("NUL$"))) => "BA185",
        ("MAT", Expected(Word(_))) => "BA186",
        ("MAT", Expected(Symbol('='))) => "BA183",
        ("MAT", Expected(Symbol(')')) | TooManySubscripts) => "BA189",
        ("MAT", Expected(Array) | BadArrayName) => "BA177",
        ("MAT", StringExpected) => "BA188",
        _ => return None,
    })
}

fn in_any_statement(fault: &Fault) -> Option<&'static str> {
    let is_foreign = |c: char| !c.is_ascii() || "!?@%[]{}|~_\\`".contains(c);
    let at_operand = fault
        .found
        .is_some_and(|c| c.is_alphanumeric() || "(\"".contains(c));
    Some(match fault.cause {
        Expected(_) if fault.found.is_some_and(is_foreign) => "BA164",
        Expected(Statement) => "BA127",
        Expected(Relation) => "BA128",
        MixedComparison => "BA129",
        Expected(LineNumber) | BadLineNumber => "BA132",
        MixedAssignment => "BA136",
        Expected(Symbol('#' | ':')) => "BA159",
        BadNumber | BadArrayName | IllegalCharacter => "BA164",
        Expected(Symbol(')')) if fault.found.is_none() => "BA206",
        Expected(End | Separator) if fault.found == Some(')') => "BA206",
        Expected(End) if at_operand && matches!(fault.statement, "" | "LET" | "DEF") => "BA191",
        Expected(Separator) if fault.found == Some(':') => "BA190",
        Expected(End) | LineTooLong => "BA190",
        Expected(Expression) if fault.found.is_some_and(|c| "*/^&".contains(c)) => "BA191",
        Expected(Expression | Item) => "BA192",
        NumberExpected => "BA195",
        StringExpected => "BA196",
        UnclosedString => "BA198",
        NotAssignable => "BA199",
        NoArguments => "BA201",
        TooManySubscripts => "BA202",
        ArgumentsMissing => "BA203",
        TooFewArguments => "BA204",
        Expected(_) | MisplacedSign | TooManyArguments => "BA191",
        _ => return None,
    })
}
