//! The statements that differ from other BASICs', apart from input and output.

use super::reading;
use crate::dialect::definitions::Keyword;
use crate::dialect::standard::{control, data, definitions, terminal};
use crate::fault::Cause;
use crate::runtime::{Native, Type};
use crate::syntax::ast::{Dimension, ExprKind, Stmt};
use crate::syntax::{Parsed, Parser};

const JUMPS: &[&str] = &["THEN", "GO TO"];
const MOST_ARGUMENTS: usize = 7;
const MOST_ELEMENTS: f64 = 262_143.0;

pub const LET: Keyword = Keyword::new(
    "LET",
    "[LET] variable = [variable = ...] value",
    "Gives variables a value, from left to right.",
    data::chained_assignment,
);
pub const DEF: Keyword = Keyword::new(
    "DEF",
    "DEF FNx[(arguments)][= value]",
    "Defines a function of up to seven arguments, anywhere in the program. Without a value it runs on to FNEND.",
    |p| {
        let (name, parameters) = (
            definitions::function_name(p)?,
            p.optional_list(definitions::dummy)?,
        );
        match parameters.get(MOST_ARGUMENTS) {
            Some(excess) => Err(Cause::TooManyArguments.at(excess.at)),
            None => Ok(definitions::function(
                name,
                parameters,
                Vec::new(),
                p.optional(definitions::formula)?,
            )),
        }
    },
);
pub const DIM: Keyword = Keyword {
    parse: |p| p.list(dimension).map(Stmt::Dim),
    ..data::DIM
};
pub const IF: Keyword = Keyword::new(
    "IF",
    "IF a < b THEN line  (or GO TO; also IF END #f, IF MORE #f)",
    "Goes to the line if the comparison holds, if the file's last READ or INPUT ran out of data, or if it has more.",
    conditional,
);
pub const ON: Keyword = Keyword::new(
    "ON",
    "ON n GO TO line, ...  (or THEN)",
    "Goes to the nth line of the list.",
    |p| control::on(p, JUMPS, "GO TO", control::out_of_range),
);
pub const OPTIONS: Keyword = Keyword::new(
    "$",
    "$ [NO] CARD, LIST, SINGLE, DOUBLE or CODE ...",
    "Options for the compiler's listing. They are accepted, and no listing is printed.",
    |p| {
        while !p.at_end() {
            p.eat_keyword("NO");
            p.keyword_among(
                &["CARD", "LIST", "SINGLE", "DOUBLE", "CODE"],
                "CARD, LIST, SINGLE, DOUBLE or CODE",
            )?;
        }
        Ok(Stmt::Nothing)
    },
);

fn dimension(p: &mut Parser) -> Parsed<Dimension> {
    let dimension = data::constant_dimension(p)?;
    let uppers = || {
        dimension
            .bounds
            .iter()
            .filter_map(|(_, upper)| upper.literal())
    };
    if uppers().any(|upper| upper < 1.0) {
        Err(Cause::BadBounds
            .because("a bound is at least 1")
            .at(dimension.name.at))
    } else if uppers().map(|upper| upper + 1.0).product::<f64>() > MOST_ELEMENTS {
        Err(Cause::ArrayTooLarge
            .because(format!("the limit is {MOST_ELEMENTS} elements"))
            .at(dimension.name.at))
    } else {
        Ok(dimension)
    }
}

fn conditional(p: &mut Parser) -> Parsed<Stmt> {
    let (at, tests): (_, [(_, Native); 2]) = (
        p.position(),
        [("END", reading::ran_out), ("MORE", reading::has_more)],
    );
    let condition = match tests.into_iter().find(|(word, _)| p.eat_keyword(word)) {
        Some((_, run)) => {
            let arguments = vec![terminal::channel(p)?];
            let _ = p.eat(',') || p.eat(':');
            ExprKind::Native {
                run,
                arguments,
                gives: Type::Real,
            }
            .at(at)
        }
        None => p.condition(&[])?,
    };
    control::conditional_jump(p, condition, JUMPS, "THEN or GO TO")
}
