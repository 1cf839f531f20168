//! PRINT and PRINT USING. A zone belongs to its item, not to the page.

use super::image;
use crate::dialect::definitions::Keyword;
use crate::dialect::standard::terminal::{separator, terminal};
use crate::fault::{Cause, Want};
use crate::runtime::print::{self, PrintStyle, on_line};
use crate::runtime::printer::Printer;
use crate::runtime::{self, Call, Outcome};
use crate::syntax::ast::{Expr, ExprKind, Step, Stmt};
use crate::syntax::{Parsed, Parser};

const ZONE: usize = 18;
const PACKED: usize = 3;
/// The fuel that converting a number takes.
const NUMBER_COST: usize = 50;

pub const STYLE: PrintStyle = PrintStyle {
    margin: 126,
    zone: ZONE,
    ..PrintStyle::STANDARD
};

pub const PRINT: Keyword = Keyword::new(
    "PRINT",
    "PRINT item, item; ...  or  PRINT USING line, value, ...",
    "Prints values. A comma pads an item to 18 columns, and a semicolon pads a number to a multiple of 3. USING takes its layout from an image line.",
    statement,
);
pub const IMAGE: Keyword = Keyword::new(
    ":",
    ": text and fields",
    "An image for PRINT USING. A field is like ##.##, with an optional + or - before it and !!!! after it for an exponent.",
    |p| Ok(Stmt::Image(p.take_rest().trim_end().to_owned())),
);

fn statement(p: &mut Parser) -> Parsed<Stmt> {
    let steps = if p.eat_keyword("USING") {
        using(p)?
    } else {
        zones(p)?
    };
    Ok(Stmt::on(terminal(p), steps))
}

/// A character constant prints whole, however long it is.
fn item(p: &mut Parser) -> Parsed<Expr> {
    let at = p.position();
    match p.quoted()? {
        Some(text) => Ok(ExprKind::Text(text).at(at)),
        None => p.expression(),
    }
}

/// The items up to the next separator. One of every two neighbours is a character constant.
fn neighbours(p: &mut Parser) -> Parsed<Vec<Expr>> {
    let is_constant = |item: &Expr| matches!(item.kind, ExprKind::Text(_));
    let mut items = Vec::new();
    while !p.at_end() && !matches!(p.peek(), Some(',' | ';')) {
        let next = item(p)?;
        if items.last().map(is_constant) == Some(is_constant(&next)) {
            return Err(Cause::Expected(Want::Separator).at(next.at));
        }
        items.push(next);
    }
    Ok(items)
}

fn zones(p: &mut Parser) -> Parsed<Vec<Step>> {
    let (mut steps, mut last_separator) = (Vec::new(), None);
    while !p.at_end() {
        let items = neighbours(p)?;
        last_separator = separator(p);
        steps.extend(zone(items, last_separator));
    }
    if last_separator.is_none() {
        steps.push(Step::just(print::newline));
    }
    Ok(steps)
}

/// The steps that print the items of one zone, and the separator after them.
pub fn zone(mut items: Vec<Expr>, separator: Option<char>) -> Vec<Step> {
    let last = match (items.pop(), separator) {
        (Some(item), Some(',')) => Step::with(full, item),
        (Some(item), Some(_)) => Step::with(packed, item),
        (Some(item), None) => Step::with(bare, item),
        (None, Some(',')) => Step::just(skip::<ZONE>),
        (None, _) => Step::just(skip::<PACKED>),
    };
    let mut steps = vec![Step::just(begin_zone)];
    steps.extend(items.into_iter().map(|item| Step::with(bare, item)));
    steps.push(last);
    steps
}

fn begin_zone(call: &mut Call) -> Outcome {
    on_line(call, |printer| printer.zone_start = printer.column)
}

/// Moves on by some columns, or to the next line if that would reach the margin.
fn advance(printer: &mut Printer, columns: usize) {
    if columns >= printer.room() {
        printer.newline();
    } else {
        printer.pad_to(printer.column + columns);
    }
}

fn skip<const COLUMNS: usize>(call: &mut Call) -> Outcome {
    on_line(call, |printer| advance(printer, COLUMNS))
}

/// An item as it is to appear.
enum Shown {
    Number(String),
    Text(String),
}

impl Shown {
    fn of(call: &mut Call) -> Self {
        if call.is_text(1) {
            return Shown::Text(call.string(1));
        }
        call.state.burn(NUMBER_COST);
        Shown::Number(call.state.printed(&call.datum(1)))
    }

    /// Text breaks at the margin; a number goes whole to the next line.
    fn print(&self, printer: &mut Printer) {
        match self {
            Shown::Number(number) => printer.place(number),
            Shown::Text(text) => printer.fold(text),
        }
    }
}

fn bare(call: &mut Call) -> Outcome {
    let item = Shown::of(call);
    on_line(call, |printer| item.print(printer))
}

fn full(call: &mut Call) -> Outcome {
    let item = Shown::of(call);
    on_line(call, |printer| {
        if matches!(item, Shown::Text(_)) && printer.room() < ZONE {
            printer.finish_line();
        }
        item.print(printer);
        let used = printer.column.saturating_sub(printer.zone_start);
        advance(printer, used.max(1).next_multiple_of(ZONE) - used);
    })
}

fn packed(call: &mut Call) -> Outcome {
    let item = Shown::of(call);
    on_line(call, |printer| {
        item.print(printer);
        if let Shown::Number(number) = &item {
            let width = (number.len() + 2).next_multiple_of(PACKED).min(ZONE);
            advance(printer, width.max(2 * PACKED).saturating_sub(number.len()));
        }
    })
}

/// The step that starts a line with the image of a line.
pub fn image_line(p: &mut Parser) -> Parsed<Step> {
    let (at, line) = (p.position(), p.line_ref()?);
    Ok(Step::with(begin_image, ExprKind::Image(line).at(at)))
}

fn begin_image(call: &mut Call) -> Outcome {
    print::finish_line(call)?;
    runtime::image::begin(call, &image::STYLE)
}

pub fn end_image(call: &mut Call) -> Outcome {
    runtime::image::end(call)?;
    print::newline(call)
}

fn using(p: &mut Parser) -> Parsed<Vec<Step>> {
    let mut steps = vec![image_line(p)?];
    while p.eat(',') {
        steps.push(Step::with(runtime::image::value, item(p)?));
    }
    steps.push(Step::just(end_image));
    Ok(steps)
}
