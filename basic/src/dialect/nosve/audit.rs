//! The rules that only a whole program can break.

use std::collections::{HashMap, HashSet};

use super::NOSVE;
use crate::fault::Cause;
use crate::syntax::ast::{Line, Mention, Name, Refusal, RoutineKind, Stmt, walk};
use crate::syntax::program;

const NOT_FIRST: Cause = Cause::Own("", "EXTERNAL must be the first statement of its line");
const NOT_LAST: Cause = Cause::Own("", "nothing may follow this END on its line");
const CONDITIONAL: Cause = Cause::Own("", "a routine cannot start or end inside a line IF");

pub fn audit(lines: &mut [Line]) {
    let units = program::units(lines);
    check_main(lines, &units);
    let mut members = HashMap::<_, Vec<_>>::new();
    for (index, (line, &unit)) in lines.iter_mut().zip(&units).enumerate() {
        let ends_unit = unit > 0 && units.get(index + 1) != Some(&unit);
        if let Some(cause) = misplaced_boundary(line, ends_unit) {
            line.refuse(cause);
        }
        members.entry(unit).or_default().push(line);
    }
    for lines in members.values_mut() {
        check_library_names(lines);
    }
}

fn code(line: &Line) -> impl Iterator<Item = &Stmt> {
    let statements = line.statements.iter().map(|statement| &statement.stmt);
    statements.filter(|stmt| !matches!(stmt, Stmt::Nothing))
}

/// The main program is in one piece, and END PROGRAM parts it from a routine that follows.
fn check_main(lines: &mut [Line], units: &[usize]) {
    let (mut has_begun, mut has_ended) = (false, false);
    for (line, &unit) in lines.iter_mut().zip(units) {
        if unit > 0 && has_begun && !has_ended {
            line.refuse(Cause::Unclosed("END PROGRAM"));
            has_ended = true;
        } else if unit == 0 && code(line).next().is_some() {
            if has_ended {
                line.refuse(Cause::AfterEnd);
            }
            has_begun = true;
            has_ended |= code(line).any(|stmt| matches!(stmt, Stmt::EndMain));
        }
    }
}

/// What is wrong with the place, in its line, of a statement that starts or ends a routine.
fn misplaced_boundary(line: &Line, ends_unit: bool) -> Option<Cause> {
    let mut is_conditional = false;
    walk(&line.statements, &mut |statement, in_if| {
        is_conditional |= in_if
            && match &statement.stmt {
                Stmt::Define(definition) => definition.formula.is_none(),
                stmt => matches!(stmt, Stmt::EndRoutine(_) | Stmt::EndMain),
            };
    });
    let statements: Vec<_> = code(line).collect();
    let (last, others) = statements.split_last()?;
    let starts_unit = |stmt: &&Stmt| matches!(stmt, Stmt::Define(routine) if routine.external);
    let must_be_last = |stmt: &&Stmt| match stmt {
        Stmt::EndMain | Stmt::EndRoutine(RoutineKind::Sub) => true,
        Stmt::EndRoutine(RoutineKind::Function) => {
            ends_unit && !matches!(last, Stmt::EndRoutine(_))
        }
        _ => false,
    };
    if is_conditional {
        Some(CONDITIONAL)
    } else if others.iter().any(must_be_last) {
        Some(NOT_LAST)
    } else {
        statements[1..].iter().any(starts_unit).then_some(NOT_FIRST)
    }
}

/// In each external routine, the first use of a library function's name says whose name it is.
fn check_library_names(lines: &mut [&mut Line]) {
    let own = OwnNames::of(lines);
    let mut first_was_call = HashMap::new();
    for line in lines {
        let mut mentions: Vec<_> = line.notes.names.iter().collect();
        mentions.retain(|mention| own.is_contested(mention));
        mentions.sort_by_key(|mention| mention.name.at);
        for mention in mentions {
            let name = &mention.name;
            let is_call = *first_was_call
                .entry(name.text.clone())
                .or_insert_with(|| could_be_call(mention));
            let why = match is_call {
                true if mention.assigned => "a library function",
                false if could_be_call(mention) && !own.is_assigned(mention) => "a variable",
                _ => continue,
            };
            let fault = Cause::NameInUse.because(format!("{} was first used as {why}", name.text));
            line.refusal.get_or_insert(Refusal {
                problem: fault.at(name.at),
                on_entry: false,
            });
        }
    }
}

fn could_be_call(mention: &Mention) -> bool {
    let function = NOSVE.function(&mention.name.text);
    let mut forms = function.iter().flat_map(|function| function.forms);
    !mention.assigned && forms.any(|form| form.len() == mention.subscripts)
}

/// What one external routine makes of names.
#[derive(Default)]
struct OwnNames {
    functions: HashSet<String>,
    /// With whether it is as an array.
    assigned: HashSet<(String, bool)>,
}

impl OwnNames {
    fn of(lines: &[&mut Line]) -> Self {
        let mut own = Self::default();
        for line in lines {
            let assigned = line.notes.names.iter().filter(|mention| mention.assigned);
            own.assigned.extend(assigned.map(Self::spelling));
            walk(&line.statements, &mut |statement, _| {
                let names = own_functions(&statement.stmt).iter();
                own.functions.extend(names.map(|name| name.text.clone()));
            });
        }
        own
    }

    fn spelling(mention: &Mention) -> (String, bool) {
        (mention.name.text.clone(), mention.subscripts > 0)
    }

    /// The compiler sees to a function of the program's that is used before its definition.
    fn is_contested(&self, mention: &Mention) -> bool {
        let name = &mention.name.text;
        NOSVE.function(name).is_some() && !self.functions.contains(name)
    }

    fn is_assigned(&self, mention: &Mention) -> bool {
        self.assigned.contains(&Self::spelling(mention))
    }
}

fn own_functions(stmt: &Stmt) -> &[Name] {
    match stmt {
        Stmt::Define(routine) if routine.kind == RoutineKind::Function => {
            std::slice::from_ref(&routine.name)
        }
        Stmt::Declare {
            kind: RoutineKind::Function,
            names,
            ..
        } => names,
        _ => &[],
    }
}
