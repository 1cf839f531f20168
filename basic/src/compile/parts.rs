//! The texts that a program is made from, and the subprograms that they still lack.

use std::collections::{BTreeSet, HashSet};

use super::diagnose;
use crate::diagnostic::{Diagnostic, Severity};
use crate::dialect::messages::Phase;
use crate::fault::Cause;
use crate::host::FileName;
use crate::syntax::ast::{Line, Stmt, walk};
use crate::syntax::tidy::Tidied;
use crate::syntax::{Reader, program};

const TITLE: Cause = Cause::Own(
    "",
    "this line above the program has no number, and is left out",
);

/// A main program, or a library element.
#[derive(Debug)]
pub struct Part {
    pub lines: Vec<Line>,
    pub run_only: bool,
    pub notices: Vec<Diagnostic>,
}

impl Part {
    pub fn main(reader: &mut Reader, source: &Tidied, run_only: bool) -> Self {
        let mut lines = reader.program(source);
        (reader.dialect.syntax.audit)(&mut lines);
        let notices = if run_only {
            Vec::new()
        } else {
            Self::title_notices(reader, source)
        };
        Self {
            lines,
            run_only,
            notices,
        }
    }

    pub fn title_notices(reader: &Reader, source: &Tidied) -> Vec<Diagnostic> {
        let notice = |(row, text): &(usize, String)| {
            let line = Line {
                row: *row,
                text: text.clone(),
                ..Line::default()
            };
            let mut notice = diagnose(
                reader.dialect,
                &line,
                TITLE.at(0),
                Severity::Warning,
                Phase::Advice,
            );
            notice.message = format!("WARNING: {TITLE}: {}", text.trim());
            notice
        };
        source.title.iter().map(notice).collect()
    }

    /// Only its subprograms count.
    pub fn library(main: &Reader, source: &Tidied, run_only: bool) -> Self {
        let lines = Reader::new(main.dialect, main.nesting).program(source);
        let units = program::units(&lines);
        let is_library = |line: &Line| matches!(line.first(), Some(Stmt::Library(_)));
        let kept = lines
            .into_iter()
            .zip(units)
            .filter(|(line, unit)| *unit > 0 || is_library(line));
        Self {
            lines: kept.map(|(line, _)| line).collect(),
            run_only,
            notices: Vec::new(),
        }
    }
}

/// The subprograms that some lines call, those that they define, and where to find others.
#[derive(Debug, Default)]
pub struct Wants {
    called: BTreeSet<String>,
    defined: HashSet<String>,
    libraries: Vec<FileName>,
}

impl Wants {
    pub fn note(&mut self, lines: &[Line]) {
        for line in lines {
            walk(
                &line.statements,
                &mut |statement, _| match &statement.stmt {
                    Stmt::Call { name, .. } => self.called.extend([name.base().to_owned()]),
                    Stmt::Declare {
                        external: true,
                        names,
                        ..
                    } => {
                        self.called
                            .extend(names.iter().map(|name| name.base().to_owned()));
                    }
                    Stmt::Define(definition) => {
                        self.defined.extend([definition.name.base().to_owned()])
                    }
                    Stmt::Library(libraries) => self.libraries.extend(libraries.iter().cloned()),
                    _ => {}
                },
            );
        }
    }

    pub fn is_defined(&self, name: &str) -> bool {
        self.defined.contains(name)
    }

    pub fn missing(&self) -> impl Iterator<Item = &str> {
        self.called
            .iter()
            .map(String::as_str)
            .filter(|name| !self.is_defined(name))
    }

    /// The element of that name in each library named, or else in the program's own.
    pub fn places(&self, name: &str) -> Vec<FileName> {
        let own = [FileName::default()];
        let libraries = if self.libraries.is_empty() {
            &own
        } else {
            self.libraries.as_slice()
        };
        libraries
            .iter()
            .map(|library| FileName {
                name: name.to_owned(),
                ..library.clone()
            })
            .collect()
    }
}
