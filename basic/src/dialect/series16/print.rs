//! PRINT, to the column.

use super::values::in_turn;
use crate::dialect::definitions::Keyword;
use crate::dialect::standard::terminal::{mover, printed_value, separator, terminal};
use crate::fault::Cause;
use crate::runtime::decimal::Decimal;
use crate::runtime::print::{PrintStyle, newline, on_line, spaced_item};
use crate::runtime::{Call, Outcome};
use crate::syntax::ast::Step;
use crate::syntax::{Parsed, Parser};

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
        let context = vec![terminal(p)];
        Ok(in_turn(p, "PRINT", context, items))
    },
);

fn items(p: &mut Parser, steps: &mut Vec<Step>) -> Parsed<()> {
    let mut is_held = false;
    while !p.at_end() {
        let is_literal = p.peek() == Some('"');
        let movement = mover(p, "TAB", tab)?;
        let is_tab = movement.is_some();
        match movement {
            Some(_) if p.at_end() => {}
            Some(step) => steps.push(step),
            None => steps.push(Step::with(item, printed_value(p)?)),
        }
        let after = separator(p);
        is_held = after.is_some();
        match after {
            Some(',') if !is_tab => steps.push(Step::just(comma)),
            None if !is_literal && !p.at_end() => {
                return p.fail(Cause::Own("PD", "expected a comma or a semicolon"));
            }
            _ => {}
        }
    }
    steps.extend((!is_held).then(|| Step::just(newline)));
    Ok(())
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
