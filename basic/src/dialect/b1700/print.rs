//! PRINT and WRITE.

use super::files::{LINE_STEP, last_label};
use super::slots::{AFTER_DESIGNATOR, designated};
use crate::dialect::definitions::Keyword;
use crate::dialect::standard::terminal::{PrintList, channel_or_terminal};
use crate::fault::{Cause, Fault, Want};
use crate::runtime::decimal::{Decimal, exponent};
use crate::runtime::files::{Channel, Mode};
use crate::runtime::print::{self, PrintStyle, on_line};
use crate::runtime::{Call, DONE, Native, Outcome};
use crate::syntax::ast::{Step, Stmt};
use crate::syntax::{Parsed, Parser};

const ZONE: usize = 15;
const FIRST_LINE_NUMBER: u32 = 100;
/// 2^30.
const LARGEST_INTEGER: f64 = 1_073_741_824.0;
const LARGEST_FRACTIONAL: f64 = 999_999.0;
const PRINTED_DIGITS: usize = 6;
/// The precision of the machine's numbers.
const HELD_DIGITS: usize = 9;

pub const STYLE: PrintStyle = PrintStyle {
    number,
    comma,
    tab,
    ..PrintStyle::STANDARD
};

pub const PRINT: Keyword = Keyword::new(
    "PRINT",
    "PRINT [#f,] item, item; TAB(position); ...",
    "Prints numbers and quoted text. A comma moves to the next zone of 15.",
    |p| list(p, begin_print, print::item),
);
pub const WRITE: Keyword = Keyword::new(
    "WRITE",
    "WRITE #f, item, item; ...",
    "Prints to a file for READ: each line has a number, and each item is followed by the delimiter.",
    write_statement,
);

fn write_statement(p: &mut Parser) -> Parsed<Stmt> {
    if p.peek() != Some('#') {
        return p.expected(Want::Symbol('#'));
    }
    list(p, begin_write, delimited)
}

fn list(p: &mut Parser, begin: Native, item: Native) -> Parsed<Stmt> {
    let file = channel_or_terminal(p, AFTER_DESIGNATOR)?;
    let list = PrintList {
        item,
        ..PrintList::strict(p)
    };
    let mut steps = list.parse(p)?;
    if file.literal() != Some(0.0) {
        steps.insert(0, Step::just(begin));
    }
    Ok(Stmt::on(file, steps))
}

/// The integer, fractional or scientific form, as the six rules of section 6 choose.
fn number(value: f64) -> String {
    let (size, exact) = (value.abs(), Decimal::new(value));
    let rounded = Decimal::significant(value, PRINTED_DIGITS);
    let is_short = || Decimal::significant(value, HELD_DIGITS).needed_places() <= PRINTED_DIGITS;
    let digits = if size < LARGEST_INTEGER && exact.needed_places() == 0 {
        exact.plain()
    } else if size < LARGEST_FRACTIONAL && (size >= 0.1 || is_short()) {
        let fraction = rounded.fraction(rounded.needed_places());
        format!("{:0>1}.{fraction}", rounded.whole())
    } else {
        format!("{} {}", rounded.mantissa(), exponent(rounded.power(), 1))
    };
    format!("{}{digits}", rounded.sign())
}

fn comma(call: &mut Call) -> Outcome {
    on_line(call, |printer| match (printer.column / ZONE + 1) * ZONE {
        next if next < printer.margin => printer.pad_to(next),
        _ => printer.newline(),
    })
}

/// Positions count from 0 and wrap at the margin. One that has been passed is ignored.
fn tab(call: &mut Call) -> Outcome {
    let position = call.real(1).trunc();
    on_line(call, |printer| {
        printer.pad_to(position.rem_euclid(printer.margin as f64) as usize)
    })
}

/// The file being written, or `None` for the printer.
fn output_file<'a>(call: &'a mut Call) -> Result<Option<&'a mut Channel>, Fault> {
    if call.channel() == 0 {
        return Ok(None);
    }
    match designated(call)?.channel {
        channel if channel.mode == Mode::Write => Ok(Some(channel)),
        _ => Err(Cause::FileMode.because("SCRATCH or APPEND must come first")),
    }
}

fn begin_print(call: &mut Call) -> Outcome {
    if let Some(channel) = output_file(call)? {
        (channel.history.printed, channel.history.by_line) = (true, true);
        channel.history.label = last_label(channel);
        channel.printer.label = None;
    }
    DONE
}

fn begin_write(call: &mut Call) -> Outcome {
    if let Some(channel) = output_file(call)? {
        if channel.history.printed {
            return Err(Cause::FileMode.because("WRITE cannot follow PRINT").into());
        }
        channel.history.by_line = false;
        channel
            .printer
            .label
            .get_or_insert(match channel.history.label {
                0 => FIRST_LINE_NUMBER,
                last => last.saturating_add(LINE_STEP),
            });
    }
    DONE
}

fn delimited(call: &mut Call) -> Outcome {
    let delimiter = match call.state.files.get(call.channel()) {
        Some(channel) => channel.delimiter,
        None => call.state.console.delimiter,
    };
    let text = format!("{}{delimiter}", print::spaced_item(call));
    on_line(call, |printer| printer.place(&text))
}
