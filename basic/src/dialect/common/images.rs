//! PRINT USING: Microsoft's image strings, Dartmouth's `:` lines and HP's IMAGE lines.

use std::collections::HashSet;

use super::hp_image;
use crate::dialect::definitions::Keyword;
use crate::dialect::microsoft::image::Variant;
use crate::dialect::standard::terminal::separator;
use crate::fault::{Fault, Want};
use crate::runtime::image::{self, ImageStyle, Piece};
use crate::runtime::{Call, DONE, Native, Outcome, print};
use crate::syntax::ast::{ExprKind, Line, Statement, Step, Stmt, walk};
use crate::syntax::{Origin, Parsed, Parser};

const VARIANT: Variant = Variant {
    carets: 4,
    reserves_sign: true,
    zero_is_unsigned: false,
    zero_may_yield: true,
    commas_after_point: false,
};
static STRINGS: ImageStyle = ImageStyle {
    split: |text| VARIANT.split(text),
    fill: |field, datum| VARIANT.fill(field, datum),
    repeats_on_new_line: false,
};
static LINES: ImageStyle = ImageStyle {
    split: split_line,
    fill: |field, datum| VARIANT.fill(field, datum),
    repeats_on_new_line: true,
};

pub const IMAGE: Keyword = Keyword::new(
    "IMAGE",
    "IMAGE [#,] 3D.2D, 5A, 2X, \"text\", /, 2(...)",
    "A layout for PRINT USING with this line's number: D is a digit, S a sign, E an exponent, A a character, X a blank and / a new line. # holds the line.",
    image_line,
);

fn image_line(p: &mut Parser) -> Parsed<Stmt> {
    let (at, text) = (p.position(), p.take_rest());
    split_line(&Vec::from_iter(text.chars())).map_err(|fault| fault.at(at))?;
    Ok(Stmt::Image(text.to_owned()))
}

/// What follows USING, to the end of the statement.
pub fn using(p: &mut Parser) -> Parsed<Vec<Step>> {
    let (at, names_line) = (p.position(), p.at_digit());
    let image = match names_line {
        true => ExprKind::Image(p.line_ref()?).at(at),
        false => p.text_expression()?,
    };
    let (begin, end): (Native, _) = if names_line || p.origin() == Origin::Hp {
        let end = Step::with(end_unless_held, image.clone());
        (|call| image::begin(call, &LINES), end)
    } else {
        let end = Step::just(print::newline);
        (|call| image::begin(call, &STRINGS), end)
    };
    let mut steps = vec![Step::with(begin, image)];
    if !p.at_end() && separator(p).is_none() {
        return p.expected(Want::Symbol(';'));
    }
    let mut is_held = false;
    while !p.at_end() {
        steps.push(Step::with(image::value, p.expression()?));
        is_held = separator(p).is_some();
    }
    steps.push(Step::just(image::end));
    steps.extend((!is_held).then_some(end));
    Ok(steps)
}

fn end_unless_held(call: &mut Call) -> Outcome {
    match call.text(1) {
        ['#', ..] => DONE,
        _ => print::newline(call),
    }
}

/// A line that starts with a colon is an image if a PRINT USING names it, or if it has a field
/// and does not read as statements.
pub fn find_image_lines(lines: &mut [Line]) {
    let mut named = HashSet::new();
    for line in lines.iter() {
        walk(&line.statements, &mut |statement, _| {
            named.extend(image_named(&statement.stmt));
        });
    }
    let may_be_image = |line: &&mut Line| {
        line.number.is_some_and(|number| named.contains(&number))
            || line.text.contains("##") && line.is_faulty()
    };
    for line in lines.iter_mut().filter(may_be_image) {
        let text = line
            .text
            .trim_start_matches(|c: char| c.is_ascii_digit() || c == ' ');
        if text.starts_with(':') {
            line.statements = vec![Statement {
                at: line.text.len() - text.len(),
                keyword: "IMAGE",
                stmt: Stmt::Image(text.to_owned()),
            }];
            line.notes = Default::default();
        }
    }
}

fn image_named(stmt: &Stmt) -> Option<u32> {
    let Stmt::Steps { steps, .. } = stmt else {
        return None;
    };
    steps.iter().find_map(|step| match step {
        Step::Do(_, arguments) if let ExprKind::Image(line) = &arguments.first()?.kind => {
            Some(line.number)
        }
        _ => None,
    })
}

fn split_line(text: &[char]) -> Result<Vec<Piece>, Fault> {
    match text {
        [':', picture @ ..] => VARIANT.split(picture),
        _ => hp_image::split(text),
    }
}
