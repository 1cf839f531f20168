//! Finding where each statement of a line starts and ends, and which it is.

use super::ast::{Statement, Stmt};
use super::{Context, Origin, Parser};
use crate::dialect::definitions::{Keyword, ParseStatement};
use crate::dialect::syntax::Naming;
use crate::fault::{Cause, Problem, Want};

/// A statement, or its problem and the keyword that it was read under.
type Attempt = Result<Statement, (Problem, &'static str)>;

impl Parser<'_> {
    /// Whether nothing but a remark is left on the line.
    pub fn at_line_end(&mut self) -> bool {
        let syntax = &self.dialect.syntax;
        self.peek()
            .is_none_or(|c| [syntax.remark, syntax.other_remark].contains(&Some(c)))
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
        // In a condition `B=1` is a comparison, unless a DEC statement may end there.
        let may_end = self.context.ends.is_empty() && self.origin() == Origin::TimeSharing;
        let may_assign = !self.context.in_condition || may_end;
        !self.context.in_parentheses
            && self.sees(|parser| {
                parser.eat(separator);
                let at_keyword = match parser.keyword() {
                    Some(keyword) => !parser.starts_name(keyword.help.name),
                    None => parser.sees(|parser| parser.loose_keyword().is_some()),
                };
                at_keyword || parser.at_line_end() || may_assign && parser.at_assignment()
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
            let separator = self.take(1);
            self.notes.clues.colon |= separator == ":";
            self.notes.clues.backslash |= separator == "\\";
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
            None => self.without_keyword(),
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
        self.sees(|parser| parser.list(Self::place).is_ok() && parser.peek() == Some('='))
    }

    /// A keyword may also be the start of a variable's name, where names run into keywords.
    fn keyword_statement(&mut self, keyword: &Keyword) -> Attempt {
        let (name, implied, start) = (keyword.help.name, self.dialect.syntax.implied, self.mark());
        if self.favours_assignment(name)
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

    /// An assignment, or failing that a statement whose keyword is loosely spelt.
    fn without_keyword(&mut self) -> Attempt {
        let (at, start) = (self.position(), self.mark());
        self.whole("", self.dialect.syntax.implied)
            .or_else(|failure| {
                self.rewind(start);
                match self.loose_keyword() {
                    Some(keyword) => self.operands(at, keyword.help.name, keyword.parse),
                    None => Err(failure),
                }
            })
    }

    /// Consumes a keyword that has blanks inside it, or is cut to three letters.
    fn loose_keyword(&mut self) -> Option<&'static Keyword> {
        let dialect = self.dialect;
        let name = dialect.syntax.loose_keywords.iter().find(|name| {
            let letters = name.replace(' ', "");
            self.eat_symbol(&letters) || self.eat_abbreviation(&letters[..3])
        })?;
        dialect
            .statements
            .iter()
            .find(|keyword| keyword.help.name == *name)
    }

    /// Parses a statement from its keyword to its end.
    fn whole(&mut self, keyword: &'static str, parse: ParseStatement) -> Attempt {
        let at = self.position();
        if !keyword.is_empty() {
            self.eat_keyword(keyword);
        }
        self.operands(at, keyword, parse)
    }

    /// Parses what follows the keyword of the statement that starts at a place.
    fn operands(&mut self, at: usize, keyword: &'static str, parse: ParseStatement) -> Attempt {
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
