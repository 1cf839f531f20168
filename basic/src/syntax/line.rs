//! A line: its number, and its statements.

use super::ast::{Line, Notes, Refusal, Statement, Stmt};
use super::names::Reading;
use super::{Context, Parsed, Parser, Vocabulary};
use crate::dialect::Dialect;
use crate::dialect::definitions::{Keyword, ParseStatement};
use crate::dialect::syntax::{Naming, Numbering};
use crate::fault::{Cause, Problem, Want};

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
                .because("it must be a whole number")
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
                    .because("every line starts with one")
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

impl Parser<'_> {
    /// Whether nothing but a remark is left on the line.
    pub fn at_line_end(&mut self) -> bool {
        self.peek()
            .is_none_or(|c| Some(c) == self.dialect.syntax.remark)
    }

    fn at_separator(&mut self) -> bool {
        let syntax = &self.dialect.syntax;
        let Some(next) = self.peek().filter(|c| syntax.separators.contains(c)) else {
            return false;
        };
        let is_operator = syntax
            .operators
            .iter()
            .any(|operator| operator.symbol.starts_with(next));
        !is_operator || self.divides_statements(next)
    }

    /// Whether a character that is also an operator is followed by a statement.
    fn divides_statements(&mut self, separator: char) -> bool {
        !self.context.in_parentheses
            && !self.context.in_condition
            && self.sees(|parser| {
                parser.eat(separator);
                parser.at_line_end()
                    || parser
                        .keyword()
                        .is_some_and(|keyword| !parser.starts_name(keyword.help.name))
                    || parser.at_assignment()
            })
    }

    fn at_else(&mut self) -> bool {
        self.context.in_then && self.sees(|parser| parser.eat_unless_name("ELSE"))
    }

    /// Whether the statement has no more operands.
    pub fn at_end(&mut self) -> bool {
        let words = self.dialect.syntax.modifier_words;
        self.at_line_end()
            || self.at_separator()
            || self.at_else()
            || words
                .iter()
                .any(|word| self.sees(|parser| parser.eat_whole_word(word)))
    }

    /// The statements up to the end of the line or an ELSE. A fault takes the rest of the line.
    pub fn statements(&mut self) -> Vec<Statement> {
        let mut statements = Vec::new();
        loop {
            let is_empty = self.at_line_end() || self.at_separator() || self.at_else();
            let is_remark = self.peek().is_some() && self.at_line_end();
            if !(is_empty && self.dialect.syntax.empty_statements || is_remark) {
                statements.push(self.statement());
            }
            if !self.at_separator() {
                return statements;
            }
            self.take(1);
        }
    }

    /// The longest keyword of a statement that is next. It is not consumed.
    fn keyword(&mut self) -> Option<&'static Keyword> {
        let next = self.peek()?;
        let candidates = self
            .dialect
            .statements
            .iter()
            .filter(|keyword| keyword.help.name.starts_with(next));
        let present =
            candidates.filter(|keyword| self.sees(|parser| parser.eat_keyword(keyword.help.name)));
        present.max_by_key(|keyword| keyword.help.name.len())
    }

    pub fn statement(&mut self) -> Statement {
        let at = self.position();
        let parsed = match self.keyword() {
            Some(keyword) => self.keyword_statement(keyword),
            None if self.runs_into(
                self.dialect
                    .statements
                    .iter()
                    .map(|keyword| keyword.help.name),
            ) =>
            {
                Err((Cause::KeywordSpacing.at(at), ""))
            }
            None => self.whole("", self.dialect.syntax.implied),
        };
        parsed.unwrap_or_else(|(problem, keyword)| self.failure(at, keyword, problem))
    }

    /// A statement that fails, in place of the rest of the line.
    pub fn failure(&mut self, at: usize, keyword: &'static str, problem: Problem) -> Statement {
        self.take_rest();
        Statement {
            at,
            keyword,
            stmt: Stmt::Fail(self.described(keyword, problem)),
        }
    }

    /// A problem with the facts that a dialect's message may depend on.
    pub fn described(&self, keyword: &'static str, mut problem: Problem) -> Problem {
        problem.fault.statement = keyword;
        problem.fault.found = self
            .text
            .get(problem.at..)
            .and_then(|rest| rest.chars().next());
        problem
    }

    /// Whether a statement comes next. After a colon that might instead start a list, one wins.
    pub fn at_statement(&mut self) -> bool {
        !self.dialect.syntax.separators.is_empty()
            && (self.at_end()
                || self
                    .keyword()
                    .is_some_and(|keyword| !self.starts_name(keyword.help.name))
                || self.at_assignment())
    }

    fn at_assignment(&mut self) -> bool {
        self.sees(|parser| parser.place().is_ok() && parser.peek() == Some('='))
    }

    /// A keyword may also be the start of a variable's name, where names run into keywords.
    fn keyword_statement(
        &mut self,
        keyword: &Keyword,
    ) -> Result<Statement, (Problem, &'static str)> {
        let (name, implied, start) = (keyword.help.name, self.dialect.syntax.implied, self.mark());
        if self.starts_name(name)
            && let Ok(assignment) = self.whole("", implied)
        {
            return Ok(assignment);
        }
        self.rewind(start);
        let failure = match self.whole(name, keyword.parse) {
            Err(failure) if self.dialect.syntax.naming == Naming::RunTogether => failure,
            settled => return settled,
        };
        self.rewind(start);
        self.whole("", implied).map_err(|_| failure)
    }

    /// Parses a statement from its keyword to its end.
    fn whole(
        &mut self,
        keyword: &'static str,
        parse: ParseStatement,
    ) -> Result<Statement, (Problem, &'static str)> {
        let at = self.position();
        if !keyword.is_empty() {
            self.eat_keyword(keyword);
        }
        let context = Context {
            in_then: self.context.in_then,
            ..Context::default()
        };
        let parsed = self.within(context, |parser| {
            let mut stmt = parse(parser)?;
            if let Some(modifiers) = parser.dialect.syntax.modifiers {
                stmt = modifiers(parser, Statement { at, keyword, stmt })?;
            }
            if parser.at_end() {
                Ok(stmt)
            } else {
                parser.expected(Want::End)
            }
        });
        parsed
            .map(|stmt| Statement { at, keyword, stmt })
            .map_err(|problem| (problem, keyword))
    }
}
