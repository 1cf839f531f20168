//! PRINT, to the column.

use super::expressions::{expression, parenthesised};
use super::faults::{Read, fail, partial};
use crate::dialect::definitions::Keyword;
use crate::dialect::standard::nothing;
use crate::dialect::standard::terminal::{separator, terminal};
use crate::fault::Cause;
use crate::runtime::decimal::Decimal;
use crate::runtime::print::{PrintStyle, newline, on_line, spaced_item};
use crate::runtime::{Call, Outcome};
use crate::syntax::Parser;
use crate::syntax::ast::{ExprKind, Step, Stmt};

const NO_SEPARATOR: Cause = Cause::Own("PD", "expected a comma or a semicolon");
const MARGIN: usize = 70;
const ZONE: usize = 14;
const LAST_ZONE: usize = 56;

pub const STYLE: PrintStyle = PrintStyle {
    margin: MARGIN,
    zone: ZONE,
    number,
    item,
    comma,
    tab,
    end: newline,
};

pub const PRINT: Keyword = Keyword::new(
    "PRINT",
    "PRINT item, item; TAB(column); ...",
    "Prints numbers and quoted text. A comma moves to the next zone of 14, and a final comma or semicolon holds the line.",
    |p| {
        let (channel, mut steps) = (terminal(p), Vec::new());
        let listed = items(p, &mut steps);
        Ok(partial(p, Stmt::on(channel, steps), listed))
    },
);

#[derive(PartialEq)]
enum Item {
    Literal,
    Tab,
    Number,
}

fn items(p: &mut Parser, steps: &mut Vec<Step>) -> Read<()> {
    let mut is_held = false;
    while !p.at_end() {
        let (kind, step) = next_item(p)?;
        steps.push(step);
        let after = separator(p);
        is_held = after.is_some();
        match after {
            Some(',') if kind != Item::Tab => steps.push(Step::just(comma)),
            None if kind != Item::Literal && !p.at_end() => return fail(p, NO_SEPARATOR),
            _ => {}
        }
    }
    steps.extend((!is_held).then(|| Step::just(newline)));
    Ok(())
}

fn next_item(p: &mut Parser) -> Read<(Item, Step)> {
    let at = p.position();
    if let Some(text) = p.quoted()? {
        Ok((Item::Literal, Step::with(item, ExprKind::Text(text).at(at))))
    } else if p.eat_keyword("TAB") {
        let column = parenthesised(p)?;
        let movement = if p.at_end() { nothing } else { tab };
        Ok((Item::Tab, Step::with(movement, column)))
    } else {
        Ok((Item::Number, Step::with(item, expression(p)?)))
    }
}

/// A number's field, without its last blank.
pub fn number(value: f64) -> String {
    let decimal = Decimal::significant(value, 6);
    if !(0..=4).contains(&decimal.point) {
        let sign = if decimal.point < 0 { '-' } else { ' ' };
        return format!(
            "{}.{}E{sign}{:02}",
            decimal.sign(),
            decimal.digits,
            decimal.point.abs()
        );
    }
    let whole = if decimal.is_zero() {
        "0".to_owned()
    } else {
        format!("{}{}", decimal.sign(), decimal.whole())
    };
    match decimal.needed_places() {
        0 => format!("{whole:>5} "),
        places => format!("{whole:>5}.{}", decimal.fraction(places)),
    }
}

/// A literal is never wrapped.
fn item(call: &mut Call) -> Outcome {
    let (text, is_number) = (spaced_item(call), !call.is_text(1));
    on_line(call, |printer| {
        if is_number && printer.column + text.len() >= MARGIN {
            printer.newline();
        }
        printer.write(&text);
    })
}

fn comma(call: &mut Call) -> Outcome {
    on_line(call, |printer| match printer.column {
        0 => printer.pad_to(ZONE),
        column if column > LAST_ZONE && !column.is_multiple_of(ZONE) => printer.newline(),
        column => printer.pad_to(column.next_multiple_of(ZONE)),
    })
}

fn tab(call: &mut Call) -> Outcome {
    let column = call.truncated(1).max(0) as usize;
    on_line(call, |printer| {
        if column >= MARGIN {
            printer.newline()
        } else {
            printer.pad_to(column)
        }
    })
}
