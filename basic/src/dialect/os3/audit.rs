//! The rules that OS/3 adds for a whole program: the order of its parts, and how many there are.

use std::collections::{HashMap, HashSet};

use super::OS3;
use super::subprograms::is_passed_builtin;
use crate::dialect::standard::control::{is_end, require_end};
use crate::fault::Cause;
use crate::syntax::ast::{Definition, Expr, ExprKind, Line, Parameter, Refusal, RoutineKind, Stmt};
use crate::syntax::program;

const MOST_SUBPROGRAMS: usize = 30;
const MOST_LIBRARIES: usize = 4;

const NOT_A_VALUE: Cause = Cause::Own(
    "BA036",
    "the subprogram takes a value, not a channel or a function",
);
const NO_RESULT: Cause = Cause::Own("BA040", "the function is never given a value");
const TOO_MANY_SUBPROGRAMS: Cause = Cause::Own("BA048", "a program has at most 30 subprograms");
const ABOVE_ITS_CALLS: Cause = Cause::Own(
    "BA052",
    "a subprogram that takes a function must come after a CALL of it",
);
const TOO_MANY_LIBRARIES: Cause = Cause::Own("BA058", "a program names at most four libraries");

pub fn audit(lines: &mut Vec<Line>) {
    check_order(lines);
    check_counts(lines);
    check_results(lines);
    check_jumps(lines);
    check_function_parameters(lines);
    check_simple_parameters(lines);
}

fn subprogram(line: &Line) -> Option<&Definition> {
    match line.first()? {
        Stmt::Define(definition) if definition.external => Some(definition),
        _ => None,
    }
}

fn starts_long_function(line: &Line) -> bool {
    matches!(line.first(), Some(Stmt::Define(definition))
        if definition.kind == RoutineKind::Function && definition.formula.is_none())
}

/// A faulty line counts as one, so that it is reported only once.
fn is_remark(line: &Line) -> bool {
    matches!(line.first(), None | Some(Stmt::Nothing | Stmt::Fail(_)))
}

/// The main program ends with its only END, and only subprograms and remarks follow it.
fn check_order(lines: &mut Vec<Line>) {
    let first = lines.iter().find(|line| !is_remark(line));
    let is_library_element = first.and_then(subprogram).is_some() && !lines.iter().any(is_end);
    let after_main = match is_library_element {
        true => 0,
        false => require_end(lines).map_or(usize::MAX, |end| end + 1),
    };
    let units = program::units(lines);
    for (index, (line, unit)) in lines.iter_mut().zip(units).enumerate() {
        match line.first() {
            Some(Stmt::EndRoutine(RoutineKind::Sub) | Stmt::ExitRoutine(_)) => {}
            _ if index < after_main && subprogram(line).is_some() => {
                line.refuse(Cause::SubprogramTooEarly);
            }
            _ if unit > 0 && is_end(line) && index >= after_main => line.refuse(Cause::EndMissing),
            _ if unit == 0 && index >= after_main && !is_remark(line) => {
                line.refuse(Cause::AfterEnd);
            }
            _ => {}
        }
    }
}

fn check_counts(lines: &mut [Line]) {
    let mut subprograms = lines.iter_mut().filter(|line| subprogram(line).is_some());
    if let Some(excess) = subprograms.nth(MOST_SUBPROGRAMS) {
        excess.refuse(TOO_MANY_SUBPROGRAMS);
    }
    let mut libraries = 0;
    for line in lines {
        if let Some(Stmt::Library(names)) = line.first() {
            libraries += names.len();
            if libraries > MOST_LIBRARIES {
                return line.refuse(TOO_MANY_LIBRARIES);
            }
        }
    }
}

/// A function of several lines assigns its value before its FNEND.
fn check_results(lines: &mut [Line]) {
    let assigns_result = |line: &Line| {
        let mut names = line.notes.names.iter();
        names.any(|mention| mention.assigned && mention.name.text.starts_with("FN"))
    };
    let mut lacks_result = false;
    for line in lines {
        match line.first() {
            _ if starts_long_function(line) => lacks_result = true,
            _ if assigns_result(line) || line.is_faulty() => lacks_result = false,
            Some(Stmt::EndRoutine(RoutineKind::Function)) if lacks_result => {
                lacks_result = false;
                line.refuse(NO_RESULT);
            }
            _ => {}
        }
    }
}

/// The DEF line of a function of several lines counts as inside it.
fn check_jumps(lines: &mut [Line]) {
    let definitions = lines.iter().filter(|line| starts_long_function(line));
    let definitions: HashSet<_> = definitions.filter_map(|line| line.number).collect();
    for line in lines {
        let mut targets = line.notes.lines.iter();
        if targets.any(|target| definitions.contains(&target.number)) {
            line.refuse(Cause::JumpAcrossRoutine);
        }
    }
}

/// The original compiler learnt a passed function's form from the first CALL.
fn check_function_parameters(lines: &mut [Line]) {
    let mut first_calls = HashMap::new();
    for (index, line) in lines.iter().enumerate() {
        if let Some(Stmt::Call { name, .. }) = line.first() {
            first_calls.entry(name.text.clone()).or_insert(index);
        }
    }
    let units = program::units(lines);
    let is_function = |parameter: &Parameter| matches!(parameter, Parameter::Function(_));
    for (line, &unit) in lines.iter_mut().zip(&units) {
        let first_call = subprogram(line)
            .filter(|definition| definition.parameters.iter().any(is_function))
            .and_then(|definition| first_calls.get(&definition.name.text));
        if first_call.is_some_and(|&call| units[call] > unit) {
            line.refuse(ABOVE_ITS_CALLS);
        }
    }
}

fn check_simple_parameters(lines: &mut [Line]) {
    // In reverse, so that of two subprograms with one name the first is kept.
    let definitions = lines.iter().rev().filter_map(subprogram);
    let parameters: HashMap<_, _> = definitions
        .map(|definition| (definition.name.text.clone(), definition.parameters.clone()))
        .collect();
    let clash = |(parameter, argument): (&Parameter, &Expr)| {
        let clashes = matches!(parameter, Parameter::Variable(_)) && has_no_value(argument);
        clashes.then(|| NOT_A_VALUE.at(argument.at))
    };
    for line in lines {
        if let Some(Stmt::Call { name, arguments }) = line.first()
            && let Some(parameters) = parameters.get(&name.text)
            && let Some(problem) = parameters.iter().zip(arguments).find_map(clash)
        {
            // Marked at the argument, it takes the place of the compiler's more general fault.
            let on_entry = false;
            line.refusal.get_or_insert(Refusal { problem, on_entry });
        }
    }
}

fn has_no_value(argument: &Expr) -> bool {
    match &argument.kind {
        ExprKind::Channel(_) => true,
        ExprKind::Name(name, _) => is_passed_builtin(&OS3, name),
        _ => false,
    }
}
