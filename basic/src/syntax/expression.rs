//! Operators, by precedence climbing over the dialect's table.

use super::ast::{Binary, Expr, ExprKind, Relation};
use super::{Context, Parsed, Parser};
use crate::dialect::syntax::{Operator, Rank, Signs};
use crate::fault::{Cause, Want};

impl Parser<'_> {
    pub fn expression(&mut self) -> Parsed<Expr> {
        self.above(Rank::Lowest, true)
    }

    pub fn number_expression(&mut self) -> Parsed<Expr> {
        Ok(self.expression()?.wrap(ExprKind::Numeric))
    }

    pub fn text_expression(&mut self) -> Parsed<Expr> {
        Ok(self.expression()?.wrap(ExprKind::Textual))
    }

    /// What IF tests, up to one of the keywords.
    pub fn condition(&mut self, ends: &'static [&'static str]) -> Parsed<Expr> {
        self.within(
            Context {
                ends,
                in_condition: true,
                ..self.context
            },
            |parser| {
                let left = parser.expression()?;
                if parser.dialect.syntax.logical_expressions {
                    return Ok(left.wrap(ExprKind::Numeric));
                }
                let relation = parser
                    .relation()
                    .map_or_else(|| parser.expected(Want::Relation), Ok)?;
                Ok(left.binary(Binary::Compare(relation), parser.expression()?))
            },
        )
    }

    pub fn relation(&mut self) -> Option<Relation> {
        let relations = self.dialect.syntax.relations;
        relations
            .iter()
            .find(|(symbol, _)| self.eat_symbol(symbol))
            .map(|&(_, relation)| relation)
    }

    /// An expression whose operators all bind more tightly than a rank.
    fn above(&mut self, floor: Rank, leading: bool) -> Parsed<Expr> {
        self.within(self.context, |parser| {
            let mut left = parser.prefixed(leading)?;
            loop {
                let mark = parser.mark();
                let Some(operator) = parser.operator().filter(|operator| operator.rank > floor)
                else {
                    parser.rewind(mark);
                    return Ok(left);
                };
                parser.descend()?;
                let floor = if operator.right_to_left {
                    Rank::Sign
                } else {
                    operator.rank
                };
                let right = parser.above(floor, false)?;
                left = parser.origin().operation(left, operator.meaning, right);
            }
        })
    }

    fn operator(&mut self) -> Option<Operator> {
        let (syntax, next) = (&self.dialect.syntax, self.peek()?);
        if self.at_end() {
            return None;
        }
        let mut candidates = syntax
            .operators
            .iter()
            .filter(|operator| operator.symbol.starts_with(next));
        let listed = candidates.find(|operator| match next.is_alphabetic() {
            true => self.eat_unless_name(operator.symbol),
            false => self.eat_symbol(operator.symbol),
        });
        listed.copied().or_else(|| {
            let relation = syntax.logical_expressions.then(|| self.relation())??;
            Some(Operator::new("", Binary::Compare(relation), Rank::Relation))
        })
    }

    /// An operand with any signs and NOTs before it.
    fn prefixed(&mut self, leading: bool) -> Parsed<Expr> {
        let (at, signs) = (self.position(), self.dialect.syntax.signs);
        if self.dialect.syntax.logical_expressions && self.eat_not() {
            let operand = self.above(Rank::Not, true)?;
            return Ok(self.origin().not(operand).at(at));
        }
        match self.peek() {
            Some(sign @ ('+' | '-')) if leading || signs == Signs::Anywhere => {
                self.eat(sign);
                let operand = Box::new(self.above(Rank::Sign, false)?);
                Ok(if sign == '-' {
                    ExprKind::Negate(operand)
                } else {
                    ExprKind::Numeric(operand)
                }
                .at(at))
            }
            Some('+' | '-') => self.fail(Cause::MisplacedSign),
            _ => self.operand(),
        }
    }
}
