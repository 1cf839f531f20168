//! The steps of a PRINT statement. The first argument of each is the channel.

use super::printer::Printer;
use super::{Call, DONE, Datum, Native, Outcome, State};
use crate::fault::Cause;

/// How a dialect lays out a printed line.
#[derive(Debug)]
pub struct PrintStyle {
    pub margin: usize,
    pub zone: usize,
    /// A real with its sign position, and without the blank that follows it.
    pub number: fn(f64) -> String,
    /// Prints the second argument.
    pub item: Native,
    pub comma: Native,
    /// Moves to the column in the second argument.
    pub tab: Native,
    /// Ends a PRINT that has no final separator.
    pub end: Native,
}

impl PrintStyle {
    /// Minimal BASIC's layout, which the others vary.
    pub const STANDARD: Self = Self {
        margin: 75,
        zone: 15,
        number: |value| super::decimal::shortest(value, 6, 1),
        item,
        comma,
        tab,
        end: newline,
    };
}

impl State {
    /// Prints on the terminal or a file.
    pub fn print(
        &mut self,
        channel: i64,
        write: impl FnOnce(&mut Printer) -> Outcome<()>,
    ) -> Outcome {
        let printer = match channel {
            0 => &mut self.console.printer,
            _ => self.file(channel)?.into_printer()?,
        };
        let before = printer.text.len();
        let written = write(printer);
        let work = printer.text.len() - before;
        self.burn(4 * work);
        if channel != 0 {
            self.file(channel)?.store_printed_lines()?;
        }
        written.and(DONE)
    }

    /// A value as PRINT shows it, without the blank that follows a number.
    pub fn printed(&self, datum: &Datum) -> String {
        match datum {
            Datum::Real(value) => (self.dialect.print.number)(*value),
            Datum::Int(value) if *value < 0 => value.to_string(),
            Datum::Int(value) => format!(" {value}"),
            Datum::Text(text) => text.iter().collect(),
            Datum::Nothing => String::new(),
        }
    }
}

/// The item in the second argument, with the blank that follows a number.
pub fn spaced_item(call: &mut Call) -> String {
    if call.is_text(1) {
        return call.string(1);
    }
    call.state.burn(50);
    call.state.printed(&call.datum(1)) + " "
}

pub fn item(call: &mut Call) -> Outcome {
    let text = spaced_item(call);
    on_line(call, |printer| printer.place(&text))
}

/// To the next zone that fits the line whole, or else to a new line.
pub fn comma(call: &mut Call) -> Outcome {
    let zone = call.state.dialect.print.zone;
    on_line(call, |printer| match (printer.column / zone + 1) * zone {
        next if next + zone <= printer.margin => printer.pad_to(next),
        _ => printer.newline(),
    })
}

/// Rounded; a column below 1 is warned of and taken as 1.
pub fn tab(call: &mut Call) -> Outcome {
    let column = call.rounded(1);
    if column < 1 {
        call.state.warn(Cause::BadTab);
    }
    on_line(call, |printer| move_to(printer, column))
}

/// To a column counted from 1, modulo the margin; on the next line if it is passed.
pub fn move_to(printer: &mut Printer, column: i64) {
    let offset = (column.max(1) - 1) as usize % printer.margin;
    if offset < printer.column {
        printer.newline();
    }
    printer.pad_to(offset);
}

pub fn newline(call: &mut Call) -> Outcome {
    on_line(call, Printer::newline)
}

pub fn finish_line(call: &mut Call) -> Outcome {
    on_line(call, Printer::finish_line)
}

/// Prints something that cannot fail on the call's channel.
pub fn on_line(call: &mut Call, write: impl FnOnce(&mut Printer)) -> Outcome {
    call.state.print(call.channel(), |printer| {
        write(printer);
        Ok(())
    })
}
