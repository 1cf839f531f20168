//! PRINT, whose USING clauses can start and end anywhere, even in another statement.

use super::image;
use crate::dialect::definitions::Keyword;
use crate::dialect::standard::terminal::{channel_or_terminal, mover, separator};
use crate::fault::{Cause, Want};
use crate::runtime::print::{self, PrintStyle};
use crate::runtime::printer::width;
use crate::runtime::{self, Call, DONE, Outcome, decimal};
use crate::syntax::ast::{Step, Stmt};
use crate::syntax::{Parsed, Parser};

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
    let channel = channel_or_terminal(p, &[':'])?;
    let (mut steps, mut last, mut in_using) = (Vec::new(), Some(' '), false);
    while !p.at_end() {
        let at = p.position();
        if let Some(separator) = separator(p) {
            steps.push(Step::just(if separator == ',' {
                comma
            } else {
                runtime::image::end
            }));
            (last, in_using) = (Some(separator), in_using && separator == ',');
            continue;
        }
        if last.take().is_none() {
            return p.expected(Want::Separator);
        }
        if p.eat_keyword("USING") {
            if std::mem::replace(&mut in_using, true) {
                return Err(Cause::Own(
                    "BA166",
                    "a semicolon must end one USING list before the next",
                )
                .at(at));
            }
            steps.push(Step::with(using, p.text_expression()?));
        } else if let Some(step) = mover(p, "TAB", tab)? {
            if in_using {
                return Err(Cause::Own("BA165", "TAB cannot be used in a USING list").at(at));
            }
            steps.push(step);
        } else {
            steps.push(Step::with(item, p.expression()?));
        }
    }
    steps.extend((!matches!(last, Some(',' | ';'))).then(|| Step::just(end)));
    Ok(Stmt::on(channel, steps))
}

pub fn using(call: &mut Call) -> Outcome {
    runtime::image::end(call)?;
    runtime::image::begin(call, &image::STYLE)
}

fn is_using(call: &mut Call) -> bool {
    match call.channel() {
        0 => call.state.console.printer.image.is_some(),
        number => call
            .state
            .files
            .get(number)
            .is_some_and(|channel| channel.printer.image.is_some()),
    }
}

/// The terminal shows a control character as a blank, except to return the carriage or feed a line.
fn item(call: &mut Call) -> Outcome {
    if is_using(call) {
        return runtime::image::value(call);
    }
    let (channel, mut text) = (call.channel(), print::spaced_item(call));
    if channel == 0 && text.contains(char::is_control) {
        text = text.replace(|c: char| c.is_control() && c != '\r' && c != '\n', " ");
    }
    call.state.print(channel, |printer| {
        if channel != 0 && width(&text) > printer.margin {
            return Err(Cause::ItemTooLong.into());
        }
        printer.place(&text);
        Ok(())
    })
}

fn comma(call: &mut Call) -> Outcome {
    if is_using(call) {
        DONE
    } else {
        print::comma(call)
    }
}

fn tab(call: &mut Call) -> Outcome {
    let column = Some(call.truncated(1))
        .filter(|&column| column >= 1)
        .ok_or(Cause::BadTab)?;
    print::on_line(call, |printer| print::move_to(printer, column))
}

fn end(call: &mut Call) -> Outcome {
    runtime::image::end(call)?;
    print::newline(call)
}
