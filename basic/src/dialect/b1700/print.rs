//! PRINT and WRITE.

use super::files::{AFTER_CHANNEL, checked};
use crate::dialect::definitions::Keyword;
use crate::dialect::standard::terminal::{PrintList, channel_or_terminal};
use crate::fault::Cause;
use crate::runtime::decimal::{Decimal, exponent};
use crate::runtime::files::Mode;
use crate::runtime::print::{self, PrintStyle, on_line};
use crate::runtime::{Call, DONE, Native, Outcome};
use crate::syntax::ast::{Step, Stmt};
use crate::syntax::{Parsed, Parser};

const ZONE: usize = 15;
const FIRST_LINE_NUMBER: u32 = 100;
/// 2^30.
const LARGEST_INTEGER: f64 = 1_073_741_824.0;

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
    |p| {
        if p.peek() == Some('#') {
            list(p, begin_write, delimited)
        } else {
            p.expected(crate::fault::Want::Symbol('#'))
        }
    },
);

fn list(p: &mut Parser, begin: Native, item: Native) -> Parsed<Stmt> {
    let (channel, mut steps) = (
        channel_or_terminal(p, AFTER_CHANNEL)?,
        PrintList {
            item,
            ..PrintList::strict(p)
        }
        .parse(p)?,
    );
    if channel.literal() != Some(0.0) {
        steps.insert(0, Step::just(begin));
    }
    Ok(Stmt::on(channel, steps))
}

fn number(value: f64) -> String {
    let (size, six, nine) = (
        value.abs(),
        Decimal::significant(value, 6),
        Decimal::significant(value, 9),
    );
    let fixed = |decimal: &Decimal| {
        format!(
            "{:0>1}.{}",
            decimal.whole(),
            decimal.fraction(decimal.needed_places())
        )
    };
    let digits = if size < LARGEST_INTEGER && value.fract() == 0.0 {
        Decimal::new(value).plain()
    } else if (0.1..999_999.0).contains(&size) || size < 0.1 && nine.needed_places() <= 6 {
        fixed(&six)
    } else {
        format!("{} {}", six.mantissa(), exponent(six.power(), 1))
    };
    format!("{}{digits}", six.sign())
}

fn comma(call: &mut Call) -> Outcome {
    on_line(call, |printer| match (printer.column / ZONE + 1) * ZONE {
        next if next < printer.margin => printer.pad_to(next),
        _ => printer.newline(),
    })
}

fn tab(call: &mut Call) -> Outcome {
    let position = call.truncated(1).max(0) as usize;
    on_line(call, |printer| printer.pad_to(position % printer.margin))
}

fn begin_print(call: &mut Call) -> Outcome {
    if call.channel() != 0 {
        let file = checked(call)?;
        file.require(Mode::Write)?;
        let (history, printer) = (&mut file.channel.history, &mut file.channel.printer);
        (history.printed, history.by_line) = (true, true);
        history.label = printer
            .label
            .take()
            .map_or(history.label, |next| next.saturating_sub(10));
    }
    DONE
}

fn begin_write(call: &mut Call) -> Outcome {
    if call.channel() != 0 {
        let file = checked(call)?;
        file.require(Mode::Write)?;
        let (history, printer) = (&mut file.channel.history, &mut file.channel.printer);
        if history.printed {
            return Err(Cause::FileMode.because("WRITE cannot follow PRINT").into());
        }
        history.by_line = false;
        printer.label.get_or_insert(if history.label == 0 {
            FIRST_LINE_NUMBER
        } else {
            history.label.saturating_add(10)
        });
    }
    DONE
}

fn delimited(call: &mut Call) -> Outcome {
    let delimiter = call
        .state
        .files
        .get(call.channel())
        .map_or(call.state.console.delimiter, |channel| channel.delimiter);
    let text = format!("{}{delimiter}", print::spaced_item(call));
    on_line(call, |printer| printer.place(&text))
}
