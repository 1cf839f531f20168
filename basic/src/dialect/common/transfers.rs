//! PRINT, INPUT, READ and WRITE, which take both Microsoft's `#c,` and OS/3's `#c:`.

use crate::dialect::definitions::Keyword;
use crate::dialect::microsoft::image::Variant;
use crate::dialect::microsoft::{input, print as lists};
use crate::dialect::os3::transfers as records;
use crate::dialect::standard::data;
use crate::dialect::standard::terminal::{channel_or_terminal, channel_prefix, fetches, terminal};
use crate::runtime::decimal::shortest;
use crate::runtime::image::{self, ImageStyle};
use crate::runtime::print::{self, PrintStyle, on_line};
use crate::runtime::{self, Call, Outcome};
use crate::syntax::ast::Stmt;

const AFTER_CHANNEL: &[char] = &[',', ':', ';'];
const VARIANT: Variant = Variant {
    carets: 4,
    reserves_sign: true,
    zero_is_unsigned: false,
    zero_may_yield: true,
    commas_after_point: false,
};
static IMAGES: ImageStyle = ImageStyle {
    split: |text| VARIANT.split(text),
    fill: |field, datum| VARIANT.fill(field, datum),
    repeats_on_new_line: false,
};

pub const STYLE: PrintStyle = PrintStyle {
    margin: 80,
    zone: 14,
    number: |value| shortest(value, 7, 2).replace(".E", "E"),
    item,
    tab: |call| {
        let column = call.rounded(1);
        on_line(call, |printer| print::move_to(printer, column))
    },
    ..PrintStyle::STANDARD
};

pub const PRINT: Keyword = Keyword::new(
    "PRINT",
    "PRINT [#c,] item, item; TAB(column); SPC(n); LIN(n) ...  or  PRINT [#c,] USING image$; value, ...",
    "Prints values. A comma moves to the next zone of 14, and a final comma or semicolon holds the line. In an image, ##.## is a number, and ! or & or \\  \\ a string.",
    |p| {
        let channel = channel_or_terminal(p, AFTER_CHANNEL)?;
        lists::print_list(
            p,
            channel,
            &[("SPC", spaces), ("SPA", spaces), ("LIN", lines)],
            |call| image::begin(call, &IMAGES),
        )
    },
);
pub const INPUT: Keyword = Keyword::new(
    "INPUT",
    "INPUT [\"prompt\";] variable, ...  or  INPUT #c, variable, ...",
    "Asks for one value for each variable, with commas between, or reads them from a file.",
    |p| match channel_prefix(p, AFTER_CHANNEL)? {
        Some((channel, ':')) => Ok(Stmt::on(channel, fetches(p, records::input_item)?)),
        Some((channel, _)) => Ok(Stmt::on(channel, fetches(p, input::file_item)?)),
        None => input::prompt(p, "? ", usize::MAX)
            .and_then(|prompt| input::from_terminal(p, &prompt, runtime::input::ask_whole)),
    },
);
pub const LINE_INPUT: Keyword = Keyword::new(
    "LINE INPUT",
    "LINE INPUT [\"prompt\";] variable$  or  LINE INPUT #c, variable$",
    "Takes a whole line as it is.",
    |p| input::line_input(p, "", usize::MAX),
);
pub const READ: Keyword = Keyword {
    parse: |p| match channel_prefix(p, AFTER_CHANNEL)? {
        Some((channel, _)) => Ok(Stmt::on(channel, fetches(p, records::record)?)),
        None => data::read(p),
    },
    ..records::READ
};
pub const WRITE: Keyword = Keyword::new(
    "WRITE",
    "WRITE [#c,] value, ...  or  WRITE #c: value, ...",
    "Prints values with commas between them and strings in quotes, ready for INPUT. After a colon, each value is a record of a FILE.",
    |p| match channel_prefix(p, AFTER_CHANNEL)? {
        Some((channel, ':')) => records::records(p, channel),
        Some((channel, _)) => lists::write_list(p, channel),
        None => {
            let channel = terminal(p);
            lists::write_list(p, channel)
        }
    },
);

/// On the terminal a carriage return starts a new line, with or without a line feed.
fn item(call: &mut Call) -> Outcome {
    let mut text = print::spaced_item(call);
    if text.contains('\r') {
        text = text.replace("\r\n", "\n").replace('\r', "\n");
    }
    on_line(call, |printer| printer.place(&text))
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
