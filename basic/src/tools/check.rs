//! Finding faults without running.

use super::reader;
use crate::compile::{Compiler, Options, Part, Purpose, diagnose};
use crate::diagnostic::{Diagnostic, Severity};
use crate::dialect::Dialect;
use crate::dialect::messages::Phase;
use crate::syntax::ast::Line;
use crate::syntax::{self, tidy};

/// A typed line's number and the rest of it; `None` if it starts with no number.
pub fn split_line_number<'a>(
    dialect: &'static Dialect,
    line: &'a str,
) -> Option<Result<(u32, &'a str), Diagnostic>> {
    Some(match syntax::split_number(dialect, line)? {
        Ok((number, end)) => Ok((number, line[end..].trim_start())),
        Err(problem) => {
            let line = Line {
                row: 1,
                text: line.to_owned(),
                ..Line::default()
            };
            Err(diagnose(
                dialect,
                &line,
                problem,
                Severity::Error,
                Phase::Entry,
            ))
        }
    })
}

/// Checks one line on its own: a numbered line, or an unnumbered statement.
pub fn check_line(dialect: &'static Dialect, line: &str) -> Option<Diagnostic> {
    let reader = reader(dialect);
    let mut line = reader.line(1, tidy::tidy_line(line).into_owned(), true);
    (dialect.syntax.find_images)(std::slice::from_mut(&mut line));
    Compiler::check_alone(reader, &line)
}

/// Every fault of a whole program, in order. Subprograms of other files are taken on trust.
pub fn check(dialect: &'static Dialect, source: &str) -> Vec<Diagnostic> {
    let mut reader = reader(dialect);
    let part = Part::main(&mut reader, &tidy::program(dialect, source), false);
    Compiler::compile(
        reader,
        &[part],
        Options {
            purpose: Purpose::Check,
            ..Options::default()
        },
    )
    .1
}

/// Another dialect in which a program that its own dialect faults is free of faults.
pub fn better_dialect(dialect: &'static Dialect, source: &str) -> Option<&'static Dialect> {
    let accepts = |dialect| {
        check(dialect, source)
            .iter()
            .all(|diagnostic| diagnostic.severity == Severity::Warning)
    };
    let mut others = Dialect::all()
        .iter()
        .copied()
        .filter(|other| other.name != dialect.name);
    if accepts(dialect) {
        None
    } else {
        others.find(|other| accepts(other))
    }
}

/// A file's program lines, tidied, without blank lines or a title where lines are numbered, and a
/// warning for each line of the title. [`check`] and the machine do this themselves.
pub fn tidy(dialect: &'static Dialect, source: &str) -> (String, Vec<Diagnostic>) {
    let tidied = tidy::program(dialect, source);
    let text = tidied
        .rows
        .iter()
        .flat_map(|(_, line)| [line.as_str(), "\n"])
        .collect();
    (text, Part::title_notices(&reader(dialect), &tidied))
}
