//! PRINT, whose USING clauses can start and end anywhere, even in another statement.

use super::image;
use crate::dialect::definitions::Keyword;
use crate::dialect::standard::terminal::{channel_prefix, mover, separator, terminal};
use crate::fault::{Cause, Fault, Want};
use crate::runtime::image::Placer;
use crate::runtime::print::{self, PrintStyle};
use crate::runtime::printer::{Printer, width};
use crate::runtime::{self, Call, DONE, Outcome, decimal};
use crate::syntax::ast::{Step, Stmt};
use crate::syntax::{Parsed, Parser};

const TAB_IN_USING: Cause = Cause::Own("BA165", "TAB cannot be used in a USING list");
const USING_IN_USING: Cause = Cause::Own(
    "BA166",
    "a semicolon must end one USING list before the next",
);

pub const STYLE: PrintStyle = PrintStyle {
    margin: 80,
    zone: 15,
    number: |value| decimal::shortest(value, 6, 2),
    item,
    comma,
    tab,
    end,
};

pub const PRINT: Keyword = Keyword::new(
    "PRINT",
    "PRINT [#c:] item, item; TAB(column); USING image$, value, ...",
    "Prints values, or adds them to the end of a file. A comma moves to the next zone of 15. In an image, a field starts with + - or $ for a number and < or > for a string, and # marks its other places.",
    statement,
);

fn statement(p: &mut Parser) -> Parsed<Stmt> {
    let Some((channel, _)) = channel_prefix(p, &[':'])? else {
        return Ok(Stmt::on(terminal(p), list(p)?));
    };
    let mut steps = vec![Step::just(|call| note_printing(call, true))];
    steps.extend(list(p)?);
    steps.push(Step::just(|call| note_printing(call, false)));
    Ok(Stmt::on(channel, steps))
}

fn list(p: &mut Parser) -> Parsed<Vec<Step>> {
    let (mut steps, mut in_using) = (Vec::new(), false);
    loop {
        if !p.at_end() && !matches!(p.peek(), Some(',' | ';')) {
            steps.push(entry(p, &mut in_using)?);
        }
        match separator(p) {
            Some(',') => steps.push(Step::just(comma)),
            Some(_) => {
                steps.push(Step::just(runtime::image::end));
                in_using = false;
            }
            None if p.at_end() => steps.push(Step::just(end)),
            None => return p.expected(Want::Separator),
        }
        if p.at_end() {
            return Ok(steps);
        }
    }
}

/// A value, a TAB, or the start of a USING clause.
fn entry(p: &mut Parser, in_using: &mut bool) -> Parsed<Step> {
    let at = p.position();
    if p.eat_keyword("USING") {
        if std::mem::replace(in_using, true) {
            return Err(USING_IN_USING.at(at));
        }
        return Ok(Step::with(using, p.text_expression()?));
    }
    match mover(p, "TAB", tab)? {
        Some(_) if *in_using => Err(TAB_IN_USING.at(at)),
        Some(step) => Ok(step),
        None => Ok(Step::with(item, p.expression()?)),
    }
}

fn note_printing(call: &mut Call, in_print: bool) -> Outcome {
    if call.channel() != 0 {
        call.state.file(call.channel())?.channel.history.in_print = in_print;
    }
    DONE
}

fn placer(channel: i64) -> Placer {
    if channel == 0 {
        place_on_terminal
    } else {
        place_in_record
    }
}

/// A control character shows as a blank, except to return the carriage or feed a line.
fn place_on_terminal(printer: &mut Printer, item: &str) -> Result<(), Fault> {
    let is_blanked = |c: char| c.is_control() && c != '\r' && c != '\n';
    if item.contains(is_blanked) {
        printer.place(&item.replace(is_blanked, " "));
    } else {
        printer.place(item);
    }
    Ok(())
}

fn place_in_record(printer: &mut Printer, item: &str) -> Result<(), Fault> {
    if width(item) > printer.margin {
        return Err(Cause::ItemTooLong.into());
    }
    printer.place(item);
    Ok(())
}

pub fn using(call: &mut Call) -> Outcome {
    runtime::image::end(call)?;
    runtime::image::begin_whole(call, &image::STYLE, placer(call.channel()))
}

fn is_using(call: &Call) -> bool {
    let printer = match call.channel() {
        0 => Some(&call.state.console.printer),
        number => call.state.files.get(number).map(|file| &file.printer),
    };
    printer.is_some_and(|printer| printer.image.is_some())
}

fn item(call: &mut Call) -> Outcome {
    if is_using(call) {
        return runtime::image::value(call);
    }
    let (channel, text) = (call.channel(), print::spaced_item(call));
    let place = placer(channel);
    call.state
        .print(channel, |printer| Ok(place(printer, &text)?))
}

fn comma(call: &mut Call) -> Outcome {
    if is_using(call) {
        DONE
    } else {
        print::comma(call)
    }
}

fn tab(call: &mut Call) -> Outcome {
    match call.truncated(1) {
        _ if is_using(call) => Err(Cause::BadTab.because("a USING list is still open").into()),
        ..1 => Err(Cause::BadTab.into()),
        column => print::on_line(call, |printer| print::move_to(printer, column)),
    }
}

fn end(call: &mut Call) -> Outcome {
    runtime::image::end(call)?;
    print::newline(call)
}
