//! PRINT, WRITE and INPUT.

use crate::dialect::definitions::Keyword;
use crate::dialect::microsoft::image::Variant;
use crate::dialect::microsoft::{input, print as lists};
use crate::dialect::standard::terminal::channel_or_terminal;
use crate::fault::Cause;
use crate::runtime::decimal::{Decimal, exponent};
use crate::runtime::image::{self, ImageStyle};
use crate::runtime::print::{PrintStyle, move_to, on_line};
use crate::runtime::printer::{Printer, width};
use crate::runtime::{self, Call, Outcome};
use crate::syntax::ast::Stmt;
use crate::syntax::{Parsed, Parser};

const LONGEST_PROMPT: usize = 31;
const LONGEST_REPLY: usize = 128;
const VARIANT: Variant = Variant {
    carets: 3,
    reserves_sign: false,
    zero_is_unsigned: true,
    zero_may_yield: false,
    commas_after_point: true,
};
static IMAGES: ImageStyle = ImageStyle {
    split: |text| VARIANT.split(text),
    fill: |field, datum| VARIANT.fill(field, datum),
    repeats_on_new_line: false,
};

pub const STYLE: PrintStyle = PrintStyle {
    margin: 79,
    zone: 14,
    number,
    item,
    tab,
    ..PrintStyle::STANDARD
};

pub const PRINT: Keyword = Keyword::new(
    "PRINT",
    "PRINT [#c,] item, item; TAB(column); SPC(n) ...  or  PRINT [#c,] USING format$; value, ...",
    "Prints values. A comma moves to the next zone of 14, and a final comma or semicolon holds the line. In a format, ##.## is a number, and ! or & or \\  \\ a string.",
    print,
);
pub const WRITE: Keyword = Keyword::new(
    "WRITE",
    "WRITE [#c,] value, ...",
    "Prints values with commas between them and strings in quotes, ready for INPUT.",
    write,
);
pub const INPUT: Keyword = Keyword::new(
    "INPUT",
    "INPUT [\"prompt\";] variable, ...  or  INPUT #c, variable, ...",
    "Asks for one value for each variable, with commas between, or reads them from a file.",
    input,
);
pub const LINE_INPUT: Keyword = Keyword::new(
    "LINE INPUT",
    "LINE INPUT [\"prompt\";] variable$  or  LINE INPUT #c, variable$",
    "Takes a whole line as it is.",
    |p| input::line_input(p, "? ", LONGEST_PROMPT),
);

fn print(p: &mut Parser) -> Parsed<Stmt> {
    let channel = channel_or_terminal(p, &[','])?;
    let using = |call: &mut Call| image::begin(call, &IMAGES);
    lists::print_list(p, channel, &[("SPC", spaces)], using)
}

fn write(p: &mut Parser) -> Parsed<Stmt> {
    let channel = channel_or_terminal(p, &[','])?;
    lists::write_list(p, channel)
}

fn input(p: &mut Parser) -> Parsed<Stmt> {
    if let Some(statement) = input::from_file(p)? {
        return Ok(statement);
    }
    let prompt = input::prompt(p, "? ", LONGEST_PROMPT)?;
    let ask = |call: &mut Call| runtime::input::ask_whole_within(call, LONGEST_REPLY);
    input::from_terminal(p, &prompt, ask)
}

/// Plain if seven digits lose nothing, and otherwise every digit in exponent form.
fn number(value: f64) -> String {
    let decimal = Decimal::significant(value, 14);
    let digits = if decimal.fits(7) {
        decimal.plain()
    } else {
        decimal.mantissa() + &exponent(decimal.power(), 1)
    };
    format!("{}{digits}", decimal.sign())
}

/// A value that does not fit starts a new line, unless it would not fit that either.
pub fn place(printer: &mut Printer, text: &str) {
    if width(text) > printer.margin {
        printer.fold(text);
    } else {
        printer.place(text);
    }
}

/// The blank after a number is dropped at the margin.
fn item(call: &mut Call) -> Outcome {
    let (text, is_number) = (call.state.printed(&call.datum(1)), !call.is_text(1));
    call.state.burn(50);
    on_line(call, |printer| {
        place(printer, &text);
        if is_number && printer.room() > 0 {
            printer.write(" ");
        }
    })
}

fn tab(call: &mut Call) -> Outcome {
    let column = call.rounded(1);
    if column < 1 {
        call.state.warn(Cause::BadTab);
    }
    on_line(call, |printer| {
        if column > printer.margin as i64 {
            printer.newline();
        }
        move_to(printer, column);
    })
}

fn spaces(call: &mut Call) -> Outcome {
    let count = call.within(1, 0, usize::MAX)?;
    on_line(call, |printer| {
        if count > printer.room() {
            printer.newline()
        } else {
            printer.pad_to(printer.column + count)
        }
    })
}
