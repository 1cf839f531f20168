//! PRINT, PRINT USING, WRITE, WIDTH and BEEP.

use crate::dialect::definitions::Keyword;
use crate::dialect::standard::terminal::{PrintList, channel_prefix, separator, terminal};
use crate::fault::{Cause, Want};
use crate::runtime::print::{self, on_line};
use crate::runtime::printer::{Printer, WIDEST};
use crate::runtime::{Call, DONE, Datum, Native, Outcome, image};
use crate::syntax::ast::{Expr, Step, Stmt};
use crate::syntax::{Parsed, Parser};

const NARROWEST: i64 = 14;

pub const BEEP: Keyword = Keyword::new("BEEP", "BEEP", "Rings the terminal's bell.", |p| {
    Ok(Stmt::native(
        |call| on_line(call, |printer| printer.write("\u{7}")),
        vec![terminal(p)],
    ))
});
pub const WIDTH: Keyword = Keyword::new(
    "WIDTH",
    "WIDTH [#c,] n",
    "Sets the longest line of the terminal or of a file, at least 14.",
    |p| {
        let channel =
            channel_prefix(p, &[','])?.map_or_else(|| terminal(p), |(channel, _)| channel);
        Ok(Stmt::native(width, vec![channel, p.number_expression()?]))
    },
);

/// The list of a PRINT. `using` puts an image in force.
pub fn print_list(
    p: &mut Parser,
    channel: Expr,
    movers: &'static [(&'static str, Native)],
    using: Native,
) -> Parsed<Stmt> {
    let style = &p.dialect.print;
    if !p.eat_unless_name("USING") {
        return Ok(Stmt::on(
            channel,
            PrintList {
                item: style.item,
                movers,
                loose: true,
            }
            .parse(p)?,
        ));
    }
    let mut steps = vec![Step::with(using, p.text_expression()?)];
    let mut last = Some(separator(p).map_or_else(|| p.expected(Want::Symbol(';')), Ok)?);
    while steps.len() == 1 || !p.at_end() {
        steps.push(Step::with(image::value, p.expression()?));
        last = separator(p);
    }
    steps.push(Step::just(image::end));
    steps.extend(match last {
        None => Some(Step::just(style.end)),
        Some(',') => Some(Step::just(style.comma)),
        Some(_) => None,
    });
    Ok(Stmt::on(channel, steps))
}

/// The list of a WRITE.
pub fn write_list(p: &mut Parser, channel: Expr) -> Parsed<Stmt> {
    let mut steps = Vec::new();
    while !p.at_end() {
        steps.push(Step::with(write_item, p.expression()?));
        if separator(p).is_some() && !p.at_end() {
            steps.push(Step::just(|call| {
                on_line(call, |printer| printer.fold(","))
            }));
        } else if !p.at_end() {
            return p.expected(Want::Separator);
        }
    }
    steps.push(Step::just(print::newline));
    Ok(Stmt::on(channel, steps))
}

fn write_item(call: &mut Call) -> Outcome {
    let text = match call.datum(1) {
        Datum::Text(_) if call.state.dialect.items.doubled_quotes => {
            format!("\"{}\"", call.string(1).replace('"', "\"\""))
        }
        Datum::Text(_) => format!("\"{}\"", call.string(1)),
        number => call.state.printed(&number).trim_start().to_owned(),
    };
    let put = call
        .state
        .dialect
        .rules
        .place_value
        .unwrap_or(Printer::place);
    on_line(call, |printer| put(printer, &text))
}

fn width(call: &mut Call) -> Outcome {
    let width = Some(call.rounded(1))
        .filter(|&width| width >= NARROWEST)
        .ok_or(Cause::BadMargin)?;
    on_line(call, |printer| {
        printer.margin = (width as usize).min(WIDEST)
    })?;
    DONE
}
