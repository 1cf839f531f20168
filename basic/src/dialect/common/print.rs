//! PRINT.

use super::{apostrophes, images, precision, screen};
use crate::dialect::definitions::Keyword;
use crate::dialect::standard::terminal::{channel_or_terminal, mover, separator};
use crate::runtime::decimal::shortest;
use crate::runtime::print::{self, PrintStyle, on_line};
use crate::runtime::{Call, Native, Outcome};
use crate::syntax::ast::{Expr, ExprKind, Step, Stmt};
use crate::syntax::{Parsed, Parser};

pub const AFTER_CHANNEL: &[char] = &[',', ':', ';'];
const MOVERS: [(&str, Native); 4] = [
    ("TAB", tab),
    ("SPC", spaces),
    ("SPA", spaces),
    ("LIN", lines),
];

pub const STYLE: PrintStyle = PrintStyle {
    margin: 80,
    zone: 14,
    number: |value| shortest(value, 7, 2).replace(".E", "E"),
    item,
    tab,
    ..PrintStyle::STANDARD
};

pub const PRINT: Keyword = Keyword::new(
    "PRINT",
    "PRINT [#c,] item, item; TAB(column); SPC(n); LIN(n) ... [USING image$; value, ...]",
    "Prints values. A comma moves to the next zone of 14, and a final comma or semicolon holds the line. In an image, ##.## is a number, and ! or & or \\  \\ a string.",
    statement,
);

fn statement(p: &mut Parser) -> Parsed<Stmt> {
    let channel = channel_or_terminal(p, AFTER_CHANNEL)?;
    let mut steps = Vec::from_iter(screen::print_position(p)?);
    let mut is_held = !steps.is_empty();
    while !p.at_end() || apostrophes::starts_item(p) {
        if let Some(separator) = separator(p) {
            steps.extend((separator == ',').then(|| Step::just(print::comma)));
            is_held = true;
        } else if let Some(movement) = movement(p)? {
            steps.push(movement);
            is_held = true;
        } else if p.eat_unless_name("USING") {
            steps.extend(images::using(p)?);
            is_held = true;
        } else {
            steps.push(precision::print_step(p, value)?);
            is_held = false;
        }
    }
    steps.extend((!is_held).then(|| Step::just(print::newline)));
    Ok(Stmt::on(channel, steps))
}

fn movement(p: &mut Parser) -> Parsed<Option<Step>> {
    MOVERS
        .into_iter()
        .find_map(|(name, run)| mover(p, name, run).transpose())
        .transpose()
}

/// Nothing can be taken from a string, so a minus after a constant starts the next item.
fn value(p: &mut Parser) -> Parsed<Expr> {
    let (mark, at) = (p.mark(), p.position());
    match p.quoted()? {
        Some(text) if p.peek() == Some('-') => Ok(ExprKind::Text(text).at(at)),
        _ => {
            p.rewind(mark);
            p.expression()
        }
    }
}

/// A carriage return starts a new line, with or without a line feed.
fn item(call: &mut Call) -> Outcome {
    let mut text = print::spaced_item(call);
    if text.contains('\r') {
        text = text.replace("\r\n", "\n").replace('\r', "\n");
    }
    on_line(call, |printer| printer.place(&text))
}

fn tab(call: &mut Call) -> Outcome {
    let column = call.rounded(1);
    on_line(call, |printer| print::move_to(printer, column))
}

fn spaces(call: &mut Call) -> Outcome {
    let count = call.rounded(1).max(0) as usize;
    on_line(call, |printer| {
        printer.fold(&" ".repeat(count % printer.margin))
    })
}

fn lines(call: &mut Call) -> Outcome {
    let count = call.rounded(1).unsigned_abs().min(255);
    on_line(call, |printer| (0..count).for_each(|_| printer.newline()))
}
