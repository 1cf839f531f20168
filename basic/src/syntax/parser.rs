//! The parser's state, and the ways in which it fails, nests and goes back.
//!
//! There is no token stream: what a token is depends on the dialect and on what is expected.

use super::Vocabulary;
use super::ast::Notes;
use super::names::Reading;
use crate::dialect::Dialect;
use crate::fault::{Cause, Problem, Want};

pub type Parsed<T> = Result<T, Problem>;

/// Parses one line.
pub struct Parser<'a> {
    pub dialect: &'static Dialect,
    pub context: Context,
    pub(super) text: &'a str,
    pub(super) at: usize,
    pub(super) vocabulary: &'a Vocabulary,
    pub(super) reading: Reading,
    pub(super) notes: Notes,
    /// How many more levels may be opened. Trees are walked by recursion, so this bounds the stack.
    pub(super) levels: usize,
}

/// What surrounds the place being parsed.
#[derive(Debug, Clone, Copy, Default)]
pub struct Context {
    /// The keywords that may follow the current expression.
    pub ends: &'static [&'static str],
    pub in_condition: bool,
    pub in_parentheses: bool,
    /// An ELSE ends the statement.
    pub in_then: bool,
}

/// A place to go back to.
#[derive(Debug, Clone, Copy)]
pub struct Mark {
    at: usize,
    lines: usize,
    names: usize,
}

impl Parser<'_> {
    pub fn fail<T>(&mut self, cause: Cause) -> Parsed<T> {
        Err(cause.at(self.position()))
    }

    pub fn expected<T>(&mut self, want: Want) -> Parsed<T> {
        self.fail(Cause::Expected(want))
    }

    pub fn mark(&self) -> Mark {
        Mark {
            at: self.at,
            lines: self.notes.lines.len(),
            names: self.notes.names.len(),
        }
    }

    pub fn rewind(&mut self, mark: Mark) {
        self.at = mark.at;
        self.notes.lines.truncate(mark.lines);
        self.notes.names.truncate(mark.names);
    }

    /// Parses something, and goes back to where it started if that fails.
    pub fn attempt<T>(&mut self, parse: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        let mark = self.mark();
        parse(self).inspect_err(|_| self.rewind(mark))
    }

    /// Tests what comes next without consuming it.
    pub fn sees(&mut self, test: impl FnOnce(&mut Self) -> bool) -> bool {
        let mark = self.mark();
        let seen = test(self);
        self.rewind(mark);
        seen
    }

    /// Parses something one level deeper, in another context.
    pub fn within<T>(
        &mut self,
        context: Context,
        parse: impl FnOnce(&mut Self) -> Parsed<T>,
    ) -> Parsed<T> {
        let outer = (std::mem::replace(&mut self.context, context), self.levels);
        let parsed = self.descend().and_then(|()| parse(self));
        (self.context, self.levels) = outer;
        parsed
    }

    /// Parses something that one of these keywords is to follow.
    pub fn before<T>(
        &mut self,
        ends: &'static [&'static str],
        parse: impl FnOnce(&mut Self) -> Parsed<T>,
    ) -> Parsed<T> {
        self.within(
            Context {
                ends,
                ..self.context
            },
            parse,
        )
    }

    /// Uses up a level, until the enclosing [`Self::within`] ends.
    pub fn descend(&mut self) -> Parsed<()> {
        self.levels = self
            .levels
            .checked_sub(1)
            .ok_or_else(|| Cause::TooComplex.at(self.at))?;
        Ok(())
    }

    /// One or more things with commas between them.
    pub fn list<T>(&mut self, mut item: impl FnMut(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        let mut items = vec![item(self)?];
        while self.eat(',') {
            items.push(item(self)?);
        }
        Ok(items)
    }

    /// Something, unless the statement has ended.
    pub fn optional<T>(&mut self, parse: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<Option<T>> {
        if self.at_end() {
            Ok(None)
        } else {
            parse(self).map(Some)
        }
    }

    pub fn parenthesised<T>(&mut self, parse: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        self.bracketed('(', ')', parse)
    }

    pub fn bracketed<T>(
        &mut self,
        open: char,
        close: char,
        parse: impl FnOnce(&mut Self) -> Parsed<T>,
    ) -> Parsed<T> {
        self.expect(open)?;
        self.notes.clues.hp |= open == '[';
        let inner = self.within(
            Context {
                ends: &[],
                in_parentheses: true,
                ..self.context
            },
            parse,
        )?;
        self.expect(close)?;
        Ok(inner)
    }

    /// An array's bounds in parentheses, or in square brackets where the dialect has them.
    pub fn bounds<T>(&mut self, item: impl FnMut(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        let (open, close) = if self.at_bracket() {
            ('[', ']')
        } else {
            ('(', ')')
        };
        self.bracketed(open, close, |parser| parser.list(item))
    }

    pub fn at_bracket(&mut self) -> bool {
        self.dialect.syntax.brackets && self.peek() == Some('[')
    }

    /// A list in parentheses, or an empty one if no parenthesis is next.
    pub fn optional_list<T>(&mut self, item: impl FnMut(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        if self.peek() == Some('(') {
            self.parenthesised(|parser| parser.list(item))
        } else {
            Ok(Vec::new())
        }
    }
}
