//! PRINT and PRINT USING. A zone belongs to its item, not to the page.

use super::image;
use crate::dialect::definitions::Keyword;
use crate::dialect::standard::terminal::{separator, terminal};
use crate::fault::Want;
use crate::runtime::decimal::{Decimal, exponent};
use crate::runtime::print::{self, PrintStyle, on_line};
use crate::runtime::printer::Printer;
use crate::runtime::{self, Call, Outcome};
use crate::syntax::ast::{Expr, ExprKind, Step, Stmt};
use crate::syntax::{Parsed, Parser};

const ZONE: usize = 18;
const PACKED: usize = 3;

pub const STYLE: PrintStyle = PrintStyle {
    margin: 126,
    zone: ZONE,
    ..PrintStyle::STANDARD
};

pub const PRINT: Keyword = Keyword::new(
    "PRINT",
    "PRINT item, item; ...  or  PRINT USING line, value, ...",
    "Prints values. A comma pads an item to 18 columns, and a semicolon pads a number to a multiple of 3. USING takes its layout from an image line.",
    |p| {
        let steps = if p.eat_keyword("USING") {
            using(p)?
        } else {
            items(p)?
        };
        Ok(Stmt::on(terminal(p), steps))
    },
);
pub const IMAGE: Keyword = Keyword::new(
    ":",
    ": text and fields",
    "An image for PRINT USING. A field is like ##.##, with an optional + or - before it and !!!! after it for an exponent.",
    |p| Ok(Stmt::Image(p.take_rest().trim_end().to_owned())),
);

pub fn number<const DIGITS: usize>(value: f64) -> String {
    let decimal = Decimal::significant(value, DIGITS);
    match usize::try_from(decimal.point) {
        Ok(whole) if whole <= DIGITS => format!("{}{}", decimal.sign(), decimal.plain()),
        _ => scientific(&decimal, DIGITS),
    }
}

pub fn scientific(decimal: &Decimal, digits: usize) -> String {
    format!(
        "{}{}.{}{}",
        decimal.sign(),
        decimal.span(0, 1),
        decimal.span(1, digits as i32),
        exponent(decimal.power(), 2)
    )
}

/// A character constant prints whole, however long it is. Says whether the item is one.
fn item(p: &mut Parser) -> Parsed<(Expr, bool)> {
    let at = p.position();
    Ok(match p.quoted()? {
        Some(text) => (ExprKind::Text(text).at(at), true),
        None => (p.expression()?, false),
    })
}

fn items(p: &mut Parser) -> Parsed<Vec<Step>> {
    let (mut steps, mut is_held) = (Vec::new(), false);
    while !p.at_end() {
        // Items with nothing between them share a zone.
        let mut group: Vec<(Expr, bool)> = Vec::new();
        while !p.at_end() && !matches!(p.peek(), Some(',' | ';')) {
            let next = item(p)?;
            if group
                .last()
                .is_some_and(|&(_, is_constant)| is_constant == next.1)
            {
                return Err(crate::fault::Cause::Expected(Want::Separator).at(next.0.at));
            }
            group.push(next);
        }
        let after = separator(p);
        is_held = after.is_some();
        steps.extend(zone(
            group.into_iter().map(|(value, _)| value).collect(),
            after,
        ));
    }
    steps.extend((!is_held).then(|| Step::just(print::newline)));
    Ok(steps)
}

/// The steps that print the values of one zone, and the separator after them.
pub fn zone(mut values: Vec<Expr>, after: Option<char>) -> Vec<Step> {
    let mut steps = vec![Step::just(|call| {
        on_line(call, |printer| printer.zone_start = printer.column)
    })];
    let last = values.pop();
    steps.extend(values.into_iter().map(|value| Step::with(bare, value)));
    steps.push(match (last, after) {
        (Some(value), Some(',')) => Step::with(full, value),
        (Some(value), Some(_)) => Step::with(packed, value),
        (Some(value), None) => Step::with(bare, value),
        (None, Some(',')) => {
            Step::just(|call| on_line(call, |printer| pad(printer, printer.column + ZONE)))
        }
        (None, _) => {
            Step::just(|call| on_line(call, |printer| pad(printer, printer.column + PACKED)))
        }
    });
    steps
}

fn pad(printer: &mut Printer, column: usize) {
    if column >= printer.margin {
        printer.newline()
    } else {
        printer.pad_to(column)
    }
}

/// Prints the value, then hands the printer and a number's length on.
fn put(
    call: &mut Call,
    before: fn(&mut Printer),
    after: fn(&mut Printer, Option<usize>),
) -> Outcome {
    let (text, is_text) = (call.state.printed(&call.datum(1)), call.is_text(1));
    on_line(call, |printer| {
        if is_text {
            before(printer);
            printer.fold(&text);
        } else {
            printer.place(&text);
        }
        after(printer, (!is_text).then_some(text.len()));
    })
}

fn bare(call: &mut Call) -> Outcome {
    put(call, |_| {}, |_, _| {})
}

fn full(call: &mut Call) -> Outcome {
    let make_room = |printer: &mut Printer| {
        if printer.room() < ZONE {
            printer.finish_line();
        }
    };
    put(call, make_room, |printer, _| {
        let used = printer.column - printer.zone_start.min(printer.column);
        pad(
            printer,
            printer.zone_start + used.max(1).next_multiple_of(ZONE),
        );
    })
}

fn packed(call: &mut Call) -> Outcome {
    put(
        call,
        |_| {},
        |printer, length| {
            if let Some(length) = length {
                pad(
                    printer,
                    printer.column
                        + (length + 2)
                            .next_multiple_of(PACKED)
                            .clamp(2 * PACKED, ZONE)
                            .saturating_sub(length),
                );
            }
        },
    )
}

/// The step that starts a line with the image of a line.
pub fn begin_image(p: &mut Parser) -> Parsed<Step> {
    let (at, line) = (p.position(), p.line_ref()?);
    let begin = |call: &mut Call| {
        print::finish_line(call).and_then(|_| runtime::image::begin(call, &image::STYLE))
    };
    Ok(Step::with(begin, ExprKind::Image(line).at(at)))
}

pub fn end_image(call: &mut Call) -> Outcome {
    runtime::image::end(call)?;
    print::newline(call)
}

fn using(p: &mut Parser) -> Parsed<Vec<Step>> {
    let mut steps = vec![begin_image(p)?];
    while p.eat(',') {
        steps.push(Step::with(runtime::image::value, item(p)?.0));
    }
    steps.push(Step::just(end_image));
    Ok(steps)
}
