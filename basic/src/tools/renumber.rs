//! Giving lines new numbers, and making every reference follow.

use std::collections::HashMap;

use super::reader;
use crate::compile::diagnose;
use crate::diagnostic::{Diagnostic, Severity};
use crate::dialect::Dialect;
use crate::dialect::messages::Phase;
use crate::dialect::syntax::Numbering;
use crate::fault::{Cause, Problem};
use crate::syntax::ast::{Line, LineRef};
use crate::syntax::{program, split_number, tidy};

const TOO_HIGH: Cause = Cause::Own(
    "BA020",
    "the new line numbers would pass the highest allowed",
);

/// The lines from `from` on are to be numbered `first`, `first + step` and so on.
#[derive(Debug, Clone, Copy)]
pub struct Renumbering {
    /// The first new number.
    pub first: u32,
    /// The difference between new numbers.
    pub step: u32,
    /// The lowest old number to change.
    pub from: u32,
}

/// A line's unit and its old number.
type Old = (usize, u32);

/// The program renumbered.
///
/// # Errors
///
/// If the numbers do not fit, or if the program's meaning could change: a line does not parse,
/// or a reference to a missing line would come to name a real one.
pub fn renumber(
    dialect: &'static Dialect,
    source: &str,
    plan: Renumbering,
) -> Result<String, Diagnostic> {
    let lines = reader(dialect).program(&tidy::program(dialect, source));
    let units = program::units(&lines);
    let refuse = |(line, problem): (&Line, Problem)| {
        diagnose(dialect, line, problem, Severity::Error, Phase::Compile)
    };
    let numbers = new_numbers(dialect, &lines, &units, plan).map_err(refuse)?;
    let taken: std::collections::HashSet<Old> = numbers
        .iter()
        .map(|(&(unit, _), &new)| (unit, new))
        .collect();
    let mut text = String::new();
    for (line, &unit) in lines.iter().zip(&units) {
        let own = split_number(dialect, &line.text).and_then(Result::ok);
        let own = own.map(|(number, end)| LineRef {
            number,
            span: line.text.len() - line.text.trim_start().len()..end,
        });
        let mut copied = 0;
        for reference in own.iter().chain(&line.notes.lines) {
            let new = match numbers.get(&(unit, reference.number)) {
                Some(new) => new,
                None if !taken.contains(&(unit, reference.number)) => continue,
                None => {
                    return Err(refuse((
                        line,
                        Cause::UndefinedLine
                            .because(reference.number)
                            .at(reference.span.start),
                    )));
                }
            };
            text += &line.text[copied..reference.span.start];
            text += &new.to_string();
            copied = reference.span.end;
        }
        text += &line.text[copied..];
        text.push('\n');
    }
    Ok(text)
}

fn new_numbers<'a>(
    dialect: &Dialect,
    lines: &'a [Line],
    units: &[usize],
    plan: Renumbering,
) -> Result<HashMap<Old, u32>, (&'a Line, Problem)> {
    let (mut numbers, mut next, mut last) = (HashMap::new(), u64::from(plan.first), HashMap::new());
    for (line, &unit) in lines.iter().zip(units) {
        if let Some(problem) = line
            .refusal
            .iter()
            .map(|refusal| &refusal.problem)
            .chain(line.failures())
            .next()
        {
            return Err((line, problem.clone()));
        }
        let Some(old) = line.number else { continue };
        let new = if old < plan.from {
            u64::from(old)
        } else {
            next
        };
        next += if old < plan.from {
            0
        } else {
            u64::from(plan.step)
        };
        let new = u32::try_from(new)
            .ok()
            .filter(|new| dialect.syntax.line_numbers.contains(new));
        let new = new.ok_or_else(|| (line, TOO_HIGH.at(0)))?;
        let sequence = if dialect.syntax.numbering == Numbering::Optional {
            unit
        } else {
            0
        };
        if last.insert(sequence, new) >= Some(new) {
            return Err((
                line,
                Cause::LinesOutOfOrder
                    .because("the new numbers would reorder the lines")
                    .at(0),
            ));
        }
        numbers.insert((unit, old), new);
    }
    Ok(numbers)
}
