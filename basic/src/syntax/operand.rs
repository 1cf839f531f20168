//! Constants, variables, calls and the places that can be assigned to.

use super::ast::{Expr, ExprKind, Name};
use super::{Parsed, Parser};
use crate::dialect::definitions::{Body, Function};
use crate::dialect::syntax::Naming;
use crate::fault::{Cause, Want};

impl Parser<'_> {
    pub(super) fn operand(&mut self) -> Parsed<Expr> {
        let at = self.position();
        if self.peek() == Some('(') {
            return Ok(ExprKind::Group(Box::new(self.parenthesised(Self::expression)?)).at(at));
        }
        if self.dialect.syntax.string_expressions
            && let Some(text) = self.quoted()?
        {
            let stored = self.dialect.rules.strings.stored(text.chars().collect());
            return Ok(ExprKind::Text(stored.into_iter().collect()).at(at));
        }
        if let Some(number) = (self.dialect.syntax.number)(self)? {
            return Ok(number.at(at));
        }
        if !self.at_letter() {
            return self.expected(Want::Expression);
        }
        let name = self.name()?;
        match self.reserved_function(&name) {
            Some(function) => self.builtin(function, at),
            None => (self.dialect.syntax.after_name)(self, name),
        }
    }

    /// The built-in function of this name, if no program may use the name for anything else.
    fn reserved_function(&self, name: &Name) -> Option<&'static Function> {
        let is_reserved = match self.dialect.syntax.naming {
            Naming::Short { .. } => true,
            Naming::Words { reserved, .. } => reserved.contains(&name.text.as_str()),
            Naming::RunTogether => false,
        };
        is_reserved.then(|| self.dialect.function(&name.text))?
    }

    fn builtin(&mut self, function: &'static Function, at: usize) -> Parsed<Expr> {
        if let Body::Parsed(parse) = function.body {
            return Ok(parse(self)?.at(at));
        }
        let most = function.forms.last().map_or(0, |form| form.len());
        let arguments = match self.peek() {
            Some('(') if !function.takes_arguments() => return self.fail(Cause::NoArguments),
            Some('(') => self.arguments(most, Cause::TooManyArguments)?,
            _ if function.needs_arguments() => return self.fail(Cause::ArgumentsMissing),
            _ => Vec::new(),
        };
        Ok(ExprKind::Builtin(function, arguments).at(at))
    }

    /// A list in parentheses, of at most so many.
    fn arguments(&mut self, most: usize, excess: Cause) -> Parsed<Vec<Expr>> {
        self.parenthesised(|parser| {
            let mut arguments = vec![parser.argument()?];
            while parser.peek() == Some(',') {
                if arguments.len() == most {
                    return parser.fail(excess);
                }
                parser.eat(',');
                arguments.push(parser.argument()?);
            }
            Ok(arguments)
        })
    }

    /// An expression, a channel `#n`, or a whole array `A(,)`.
    pub fn argument(&mut self) -> Parsed<Expr> {
        if !self.at_letter() && self.eat('#') {
            return Ok(self.number_expression()?.wrap(ExprKind::Channel));
        }
        match self.attempt(Self::whole_array) {
            Ok((name, rank)) => Ok(ExprKind::Array(name.clone(), Some(rank)).at(name.at)),
            Err(_) => self.expression(),
        }
    }

    /// `A()`, `A(,)` and so on, with its number of dimensions.
    pub fn whole_array(&mut self) -> Parsed<(Name, usize)> {
        let name = self.name()?;
        let rank = self.parenthesised(|parser| parser.list(|_| Ok(())))?.len();
        self.mention(&name, rank);
        Ok((name, rank))
    }

    /// A name with the subscripts or arguments that follow it, if any do.
    pub fn applied(&mut self, name: Name) -> Parsed<Expr> {
        let arguments = match self.peek() {
            Some('(') if self.is_short_scalar(&name) => return self.fail(Cause::BadArrayName),
            Some('(') if name.text.starts_with("FN") => {
                self.arguments(usize::MAX, Cause::TooManyArguments)?
            }
            Some('(') => self.arguments(
                self.dialect.syntax.most_subscripts,
                Cause::TooManySubscripts,
            )?,
            _ => Vec::new(),
        };
        Ok(self.named(name, arguments))
    }

    pub fn named(&mut self, name: Name, arguments: Vec<Expr>) -> Expr {
        self.mention(&name, arguments.len());
        Expr {
            at: name.at,
            kind: ExprKind::Name(name, arguments),
        }
    }

    /// Whether it is a letter and a digit, in a dialect whose arrays cannot be.
    fn is_short_scalar(&self, name: &Name) -> bool {
        matches!(self.dialect.syntax.naming, Naming::Short { .. })
            && name.base().ends_with(|c: char| c.is_ascii_digit())
    }

    /// A name that is not a built-in function's.
    pub fn own_name(&mut self, want: Want) -> Parsed<Name> {
        let at = self.position();
        match self.name() {
            Ok(name) if self.reserved_function(&name).is_some() => Err(Cause::NotAssignable.at(at)),
            Err(problem) if matches!(problem.fault.cause, Cause::Expected(_)) => {
                self.expected(want)
            }
            parsed => parsed,
        }
    }

    /// A variable or an element that is to be given a value.
    pub fn place(&mut self) -> Parsed<Expr> {
        let name = self.own_name(Want::Variable)?;
        let at = name.at;
        let place = (self.dialect.syntax.after_name)(self, name)?;
        self.note_assigned(at);
        Ok(place)
    }

    /// A variable with no subscripts, that is to be given a value.
    pub fn variable(&mut self) -> Parsed<Name> {
        let name = self.own_name(Want::Variable)?;
        self.mention(&name, 0);
        self.note_assigned(name.at);
        Ok(name)
    }

    pub fn loop_variable(&mut self) -> Parsed<Name> {
        let name = self.variable()?;
        let is_function = name.text.starts_with("FN")
            && matches!(self.dialect.syntax.naming, Naming::Short { .. });
        if name.is_text() || is_function || self.peek() == Some('(') {
            return Err(Cause::Expected(Want::SimpleVariable).at(name.at));
        }
        Ok(name)
    }

    /// The bare name of an array that a statement declares or works on whole.
    pub fn array_name(&mut self) -> Parsed<Name> {
        let name = self.own_name(Want::Array)?;
        let is_short = matches!(self.dialect.syntax.naming, Naming::Short { .. });
        if is_short && name.base().chars().count() > 1 {
            return Err(Cause::BadArrayName.at(name.at));
        }
        Ok(name)
    }

    pub fn array(&mut self) -> Parsed<Expr> {
        let name = self.array_name()?;
        self.mention(&name, 0);
        self.note_assigned(name.at);
        Ok(Expr {
            at: name.at,
            kind: ExprKind::Array(name, None),
        })
    }

    /// A constant that the statement implies.
    pub fn implied_number(&mut self, value: f64) -> Expr {
        ExprKind::Real(value).at(self.position())
    }

    pub fn implied_text(&mut self, text: &str) -> Expr {
        ExprKind::Text(text.to_owned()).at(self.position())
    }
}
