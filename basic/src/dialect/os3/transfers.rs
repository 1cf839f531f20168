//! INPUT, LINPUT, READ and WRITE, on the terminal and on files.

use super::files::file;
use super::replies;
use crate::dialect::definitions::Keyword;
use crate::dialect::standard::data;
use crate::dialect::standard::terminal::{
    ask_for, channel_or_terminal, fetches, separator, text_place,
};
use crate::fault::Cause;
use crate::runtime::files::Mode;
use crate::runtime::items::Item;
use crate::runtime::{Call, DONE, Outcome, Trap, Type, input};
use crate::syntax::ast::{Expr, Step, Stmt};
use crate::syntax::{Parsed, Parser};

const NOT_A_NUMBER: Cause = Cause::Own("BA067", "the file does not hold a number here");

pub const INPUT: Keyword = Keyword::new(
    "INPUT",
    "INPUT [#c:] variable, ...",
    "Takes values with commas between them from the terminal or a file. Typing STOP ends the program.",
    |p| {
        let (channel, prompt) = (
            channel_or_terminal(p, &[':'])?,
            p.implied_text(replies::PROMPT),
        );
        Ok(ask_for(
            channel,
            prompt,
            p.list(Parser::place)?,
            replies::ask,
            input_item,
        ))
    },
);
pub const LINPUT: Keyword = Keyword::new(
    "LINPUT",
    "LINPUT [#c:] variable$, ...",
    "Takes a whole line for each variable.",
    |p| {
        Ok(Stmt::on(
            channel_or_terminal(p, &[':', ','])?,
            p.list(|p| Ok(Step::Fetch(line, text_place(p)?)))?,
        ))
    },
);
pub const READ: Keyword = Keyword::new(
    "READ",
    "READ [#c:] variable, ...",
    "Gives each variable the next DATA item, or the next record of a file.",
    |p| {
        if p.peek() == Some('#') {
            Ok(Stmt::on(
                channel_or_terminal(p, &[':'])?,
                fetches(p, record)?,
            ))
        } else {
            data::read(p)
        }
    },
);
pub const WRITE: Keyword = Keyword::new(
    "WRITE",
    "WRITE #c: value, ...",
    "Writes each value as a record at the file's position, over what was there or at the end.",
    |p| {
        let channel = channel_or_terminal(p, &[':'])?;
        records(p, channel)
    },
);

/// The list of a WRITE.
pub fn records(p: &mut Parser, channel: Expr) -> Parsed<Stmt> {
    let mut steps = vec![Step::with(write, p.expression()?)];
    while separator(p).is_some() {
        steps.push(Step::with(write, p.expression()?));
    }
    Ok(Stmt::on(channel, steps))
}

/// The next field of a file, or the next value of a typed reply.
pub fn input_item(call: &mut Call) -> Outcome {
    if call.channel() == 0 {
        return input::take_accepted(call);
    }
    let style = &call.state.dialect.items;
    let mut file = file(call)?;
    let text = file.rest_or_next()?;
    if text.trim().is_empty() {
        return Err(Trap::Again);
    }
    let (item, rest) = style
        .scan(&text, &[','])
        .map_err(|fault| NOT_A_NUMBER.because(fault))?;
    file.channel.rest = rest
        .strip_prefix(',')
        .filter(|rest| !rest.trim().is_empty())
        .map(str::to_owned);
    value(call, &item)
}

fn value(call: &mut Call, item: &Item) -> Outcome {
    call.state
        .item_value(item, call.wanted)
        .map_err(|fault| match fault.cause {
            Cause::WrongItem => NOT_A_NUMBER.into(),
            _ => fault.into(),
        })
}

pub fn line(call: &mut Call) -> Outcome {
    match call.channel() {
        0 => Ok(call.state.console.ask(replies::PROMPT)?.into()),
        _ => Ok(file(call)?.rest_or_next()?.trim_end_matches(' ').into()),
    }
}

pub fn record(call: &mut Call) -> Outcome {
    let mut file = file(call)?;
    file.channel.rest = None;
    let text = file.rest_or_next()?;
    match call.wanted {
        Type::Text => Ok(text.trim_end_matches(' ').into()),
        _ if text.trim().is_empty() => Err(NOT_A_NUMBER.into()),
        _ => value(
            call,
            &Item {
                text: text.trim().to_owned(),
                quoted: false,
            },
        ),
    }
}

pub fn write(call: &mut Call) -> Outcome {
    let record = call.state.printed(&call.datum(1));
    let mut file = file(call)?;
    file.require(Mode::Write)?;
    if record.chars().count() > file.channel.printer.margin {
        return Err(Cause::ItemTooLong.into());
    }
    let position = file.channel.position;
    if file.channel.at_end || position >= file.channel.records.length {
        file.append(record)?;
        (file.channel.position, file.channel.at_end) = (file.channel.records.length, true);
    } else {
        file.overwrite(position, record)?;
        file.channel.position += 1;
    }
    DONE
}
