//! The statements that differ from other BASICs', apart from input and output.

use super::slots::AFTER_DESIGNATOR;
use super::{COMMENT, files, reading};
use crate::dialect::definitions::Keyword;
use crate::dialect::standard::{control, data, definitions};
use crate::fault::{Cause, Want};
use crate::runtime::Native;
use crate::runtime::items::Item;
use crate::syntax::ast::{Dimension, Expr, Stmt};
use crate::syntax::{Parsed, Parser};

const JUMPS: &[&str] = &["THEN", "GO TO"];
const LISTING_OPTIONS: &[&str] = &["CARD", "LIST", "SINGLE", "DOUBLE", "CODE"];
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
    definition,
);
pub const DIM: Keyword = Keyword {
    parse: |p| p.list(dimension).map(Stmt::Dim),
    ..data::DIM
};
pub const DATA: Keyword = Keyword::new(
    "DATA",
    "DATA number, ...",
    "Holds numbers for READ, which takes them in the order of the lines.",
    |p| p.list(constant).map(Stmt::Data),
);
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
    options,
);

fn definition(p: &mut Parser) -> Parsed<Stmt> {
    let name = definitions::function_name(p)?;
    let parameters = p.optional_list(|p| p.loop_variable())?;
    if let Some(excess) = parameters.get(MOST_ARGUMENTS) {
        let limit = format!("the limit is {MOST_ARGUMENTS}");
        return Err(Cause::TooManyArguments.because(limit).at(excess.at));
    }
    let formula = p.optional(definitions::formula)?;
    Ok(definitions::function(name, parameters, Vec::new(), formula))
}

fn dimension(p: &mut Parser) -> Parsed<Dimension> {
    let dimension = data::constant_dimension(p)?;
    let uppers = || {
        dimension
            .bounds
            .iter()
            .filter_map(|(_, upper)| upper.literal())
    };
    let fault = if uppers().any(|upper| upper < 1.0) {
        Cause::BadBounds.because("a bound is at least 1")
    } else if uppers().map(|upper| upper + 1.0).product::<f64>() > MOST_ELEMENTS {
        Cause::ArrayTooLarge.because(format!("the limit is {MOST_ELEMENTS} elements"))
    } else {
        return Ok(dimension);
    };
    Err(fault.at(dimension.name.at))
}

fn constant(p: &mut Parser) -> Parsed<Item> {
    if p.peek() == Some('"') {
        return p.fail(Cause::NumberExpected);
    }
    p.data_item(&[',', COMMENT])
}

fn conditional(p: &mut Parser) -> Parsed<Stmt> {
    let condition = if p.eat_keyword("END") {
        file_condition(p, reading::ran_out)?
    } else if p.eat_keyword("MORE") {
        file_condition(p, reading::has_more)?
    } else {
        p.condition(&[])?
    };
    control::conditional_jump(p, condition, JUMPS, "THEN or GO TO")
}

/// `#f`, which a comma or a colon may follow.
fn file_condition(p: &mut Parser, run: Native) -> Parsed<Expr> {
    let condition = files::test(p, run)?;
    AFTER_DESIGNATOR.iter().any(|&mark| p.eat(mark));
    Ok(condition)
}

fn options(p: &mut Parser) -> Parsed<Stmt> {
    while !p.at_end() {
        if p.eat_keyword("NO") {
            end_of_word(p)?;
        }
        p.keyword_among(LISTING_OPTIONS, "CARD, LIST, SINGLE, DOUBLE or CODE")?;
        end_of_word(p)?;
    }
    Ok(Stmt::Nothing)
}

/// Blanks do count between options.
fn end_of_word(p: &mut Parser) -> Parsed<()> {
    if p.word_goes_on() {
        return p.expected(Want::Word("a blank"));
    }
    Ok(())
}
