//! INPUT, LINPUT, READ and WRITE, on the terminal and on files.

use super::files::{file, read_failure};
use super::{after_channel, is_strict, replies};
use crate::dialect::definitions::Keyword;
use crate::dialect::standard::definitions::function_name;
use crate::dialect::standard::terminal::{ask_for, channel_or_terminal, channel_prefix, separator};
use crate::fault::Cause;
use crate::runtime::files::Mode;
use crate::runtime::items::Item;
use crate::runtime::{Call, DONE, Native, Outcome, Trap, Type, input};
use crate::syntax::ast::{Expr, ExprKind, Step, Stmt};
use crate::syntax::{Parsed, Parser};

const NOT_A_NUMBER: Cause = Cause::Own("BA067", "the file does not hold a number here");
const BAD_FIELD: Cause = Cause::Own("BA067", "the file's next field is malformed");

pub const INPUT: Keyword = Keyword::new(
    "INPUT",
    "INPUT [#c:] variable, ...",
    "Takes values with commas between them from the terminal or a file. Typing STOP ends the program.",
    input_statement,
);
pub const LINPUT: Keyword = Keyword::new(
    "LINPUT",
    "LINPUT [#c:] variable$, ...",
    "Takes a whole line for each variable.",
    linput_statement,
);
pub const READ: Keyword = Keyword::new(
    "READ",
    "READ [#c:] variable, ...",
    "Gives each variable the next DATA item, or the next record of a file.",
    read_statement,
);
pub const WRITE: Keyword = Keyword::new(
    "WRITE",
    "WRITE #c: value, ...",
    "Writes each value as a record at the file's position, over what was there or at the end.",
    |p| channel_or_terminal(p, &[':']).and_then(|channel| records(p, channel)),
);

/// A variable or an element. Only an assignment can set a function's value.
fn variable(p: &mut Parser) -> Parsed<Expr> {
    if is_strict(p.dialect) && p.sees(|p| function_name(p).is_ok()) {
        return p.fail(Cause::NotAssignable);
    }
    p.place()
}

fn input_statement(p: &mut Parser) -> Parsed<Stmt> {
    let channel = channel_or_terminal(p, &[':'])?;
    let (prompt, places) = (p.implied_text(replies::PROMPT), p.list(variable)?);
    Ok(ask_for(channel, prompt, places, replies::ask, input_item))
}

fn linput_statement(p: &mut Parser) -> Parsed<Stmt> {
    let channel = channel_or_terminal(p, after_channel(p.dialect))?;
    let steps = p.list(|p| Ok(Step::Fetch(line, variable(p)?.wrap(ExprKind::Textual))))?;
    Ok(Stmt::on(channel, steps))
}

fn read_statement(p: &mut Parser) -> Parsed<Stmt> {
    let (source, read): (_, Native) = match channel_prefix(p, &[':'])? {
        Some((channel, _)) => (channel, record),
        None => (ExprKind::DataCursor.at(p.position()), input::read_data),
    };
    let steps = p.list(|p| Ok(Step::Fetch(read, variable(p)?)))?;
    Ok(Stmt::on(source, steps))
}

/// The list of a WRITE.
pub fn records(p: &mut Parser, channel: Expr) -> Parsed<Stmt> {
    let mut steps = vec![Step::with(write, p.expression()?)];
    while separator(p).is_some() {
        steps.push(Step::with(write, p.expression()?));
    }
    Ok(Stmt::on(channel, steps))
}

/// The next field of a file, or the next value of a typed reply. A blank record has no fields.
pub fn input_item(call: &mut Call) -> Outcome {
    if call.channel() == 0 {
        return input::take_accepted(call);
    }
    let style = &call.state.dialect.items;
    let mut file = file(call)?;
    let text = file.rest_or_next().map_err(read_failure)?;
    let (item, rest) = match text.trim_start() {
        "" => return Err(Trap::Again),
        text if text.starts_with(',') => (bare(""), text),
        text => (style.scan(text, &[','])).map_err(|fault| BAD_FIELD.because(fault))?,
    };
    file.channel.rest = rest
        .strip_prefix(',')
        .filter(|rest| !rest.trim().is_empty())
        .map(str::to_owned);
    value(call, &item)
}

fn bare(text: &str) -> Item {
    Item {
        text: text.to_owned(),
        quoted: false,
    }
}

/// Blanks inside a number mean nothing in a program's text, but in data `1 2` is not twelve.
pub fn could_be_number(item: &Item) -> bool {
    !item.text.is_empty() && !item.text.contains(' ')
}

fn value(call: &mut Call, item: &Item) -> Outcome {
    if call.wanted != Type::Text && !could_be_number(item) {
        return Err(NOT_A_NUMBER.into());
    }
    match call.state.item_value(item, call.wanted) {
        Err(fault) if fault.cause == Cause::WrongItem => Err(NOT_A_NUMBER.into()),
        value => Ok(value?),
    }
}

/// A typed line, what INPUT left of a record, or else the next record.
pub fn line(call: &mut Call) -> Outcome {
    if call.channel() == 0 {
        return Ok(call.state.console.ask(replies::PROMPT)?.into());
    }
    let text = file(call)?.rest_or_next().map_err(read_failure)?;
    Ok(text.trim_end_matches(' ').into())
}

/// The next record, as one value.
pub fn record(call: &mut Call) -> Outcome {
    let mut file = file(call)?;
    file.channel.rest = None;
    let text = file.rest_or_next().map_err(read_failure)?;
    match call.wanted {
        Type::Text => Ok(text.trim_end_matches(' ').into()),
        _ => value(call, &bare(text.trim())),
    }
}

/// At the end of the file as the program knows it, this appends, so that it never overwrites a
/// record that someone else has added meanwhile.
pub fn write(call: &mut Call) -> Outcome {
    let record = call.state.printed(&call.datum(1));
    let mut file = file(call)?;
    file.require(Mode::Write)?;
    if record.chars().count() > file.channel.printer.margin {
        return Err(Cause::ItemTooLong.into());
    }
    let position = file.channel.position;
    if file.channel.at_end || position >= file.channel.known.min(file.channel.records.length) {
        file.append(record)?;
        let channel = file.channel;
        (channel.position, channel.known) = (channel.records.length, channel.records.length);
        channel.at_end = true;
    } else {
        file.overwrite(position, record)?;
        file.channel.position += 1;
    }
    DONE
}
