//! A line: its number, and the choice between its readings.

use super::ast::{Line, Notes, Refusal};
use super::names::Reading;
use super::{Context, Parsed, Parser, Vocabulary};
use crate::dialect::Dialect;
use crate::dialect::syntax::Numbering;
use crate::fault::Cause;

/// Parses lines of one program.
#[derive(Debug)]
pub struct Reader {
    pub dialect: &'static Dialect,
    pub vocabulary: Vocabulary,
    /// The deepest that a statement may nest.
    pub nesting: usize,
}

/// A line's number and where the rest of it starts; `None` if it starts with no digit.
pub fn split_number(dialect: &'static Dialect, text: &str) -> Option<Parsed<(u32, usize)>> {
    let reader = Reader::new(dialect, 1);
    let mut parser = reader.parser(text, 0, Reading::Careful);
    parser.at_digit().then(|| {
        let line = parser.line_number()?;
        match parser.rest().starts_with('.') {
            true => Err(Cause::BadLineNumber
                .because(format!("{} has a point after it", line.number))
                .at(line.span.start)),
            false => Ok((line.number, line.span.end)),
        }
    })
}

impl Reader {
    pub fn new(dialect: &'static Dialect, nesting: usize) -> Self {
        Self {
            dialect,
            vocabulary: Vocabulary::default(),
            nesting,
        }
    }

    fn parser<'a>(&'a self, text: &'a str, at: usize, reading: Reading) -> Parser<'a> {
        let (dialect, vocabulary, context) = (self.dialect, &self.vocabulary, Context::default());
        // A level of parentheses takes two levels of the parser's.
        let levels = 2 * self.nesting + 4;
        Parser {
            dialect,
            context,
            text,
            at,
            vocabulary,
            reading,
            notes: Notes::default(),
            levels,
        }
    }

    /// A parser for its characters, constants and keywords alone.
    pub fn scanner<'a>(&'a self, text: &'a str) -> Parser<'a> {
        self.parser(text, 0, Reading::Careful)
    }

    /// Parses a line of a program, or with `typed` one that needs no number.
    pub fn line(&self, row: usize, text: String, typed: bool) -> Line {
        let mut line = Line {
            row,
            text,
            ..Line::default()
        };
        match self.admit(&mut line, typed) {
            Ok(start) => self.read_statements(&mut line, start),
            Err(problem) => {
                line.refusal = Some(Refusal {
                    problem,
                    on_entry: true,
                })
            }
        }
        line
    }

    /// Reads the line's number, and gives the place after it.
    fn admit(&self, line: &mut Line, typed: bool) -> Parsed<usize> {
        let syntax = &self.dialect.syntax;
        let mut start = 0;
        match split_number(self.dialect, &line.text).transpose()? {
            Some((number, end)) => (line.number, start) = (Some(number), end),
            None if typed || syntax.numbering == Numbering::Optional => {}
            None => {
                return Err(Cause::BadLineNumber
                    .because(format!("there is none before {:.30}", line.text.trim()))
                    .at(0));
            }
        }
        if let Some((at, _)) = line.text.trim_end().char_indices().nth(syntax.longest_line) {
            return Err(Cause::LineTooLong
                .because(format!("the limit is {} characters", syntax.longest_line))
                .at(at));
        }
        (syntax.screen)(&line.text).map(|()| start)
    }

    /// Takes the first reading that has no fault, or else the fault of the first.
    fn read_statements(&self, line: &mut Line, start: usize) {
        let read = |reading| {
            let mut parser = self.parser(&line.text, start, reading);
            Line {
                statements: parser.statements(),
                notes: parser.notes,
                ..Line::default()
            }
        };
        let mut chosen = read(Reading::Careful);
        if chosen.notes.doubtful && chosen.is_faulty() {
            let mut others = [Reading::Never, Reading::Eager].into_iter().map(read);
            chosen = others.find(|other| !other.is_faulty()).unwrap_or(chosen);
        }
        (line.statements, line.notes) = (chosen.statements, chosen.notes);
    }
}
