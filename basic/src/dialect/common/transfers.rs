//! INPUT, READ and WRITE, which take both Microsoft's `#c,` and OS/3's `#c:`.

use super::print::AFTER_CHANNEL;
use crate::dialect::definitions::Keyword;
use crate::dialect::microsoft::{input, print as lists};
use crate::dialect::os3::transfers as records;
use crate::dialect::standard::data;
use crate::dialect::standard::terminal::{ask_for, channel_prefix, fetches, terminal, text_place};
use crate::fault::Want;
use crate::runtime::input::{ask_whole, take_accepted};
use crate::runtime::{Call, Outcome};
use crate::syntax::ast::{Statement, Step, Stmt};
use crate::syntax::{Parsed, Parser};

const QUESTION: &str = "? ";

pub const INPUT: Keyword = Keyword::new(
    "INPUT",
    "INPUT [\"prompt\";] variable, ...  or  INPUT #c, variable, ...  or  INPUT LINE variable$",
    "Asks for one value for each variable, with commas between, or reads them from a file. INPUT LINE takes a whole line with its carriage return and line feed.",
    |p| match channel_prefix(p, AFTER_CHANNEL)? {
        Some((channel, ':')) => Ok(Stmt::on(channel, fetches(p, records::input_item)?)),
        Some((channel, _)) => input::file_list(p, channel),
        None => p.attempt(whole_line).or_else(|_| questions(p)),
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

/// DEC allows a further prompt anywhere in the list.
fn questions(p: &mut Parser) -> Parsed<Stmt> {
    let mut questions = Vec::new();
    let mut has_more = true;
    while has_more {
        let (at, prompt) = (p.position(), input::prompt(p, QUESTION, usize::MAX)?);
        let (channel, prompt) = (terminal(p), p.implied_text(&prompt));
        let mut places = vec![p.place()?];
        while p.eat_if(|p| p.eat(',') && p.peek() != Some('"')) {
            places.push(p.place()?);
        }
        has_more = p.eat_if(|p| (p.eat(',') || p.eat(';')) && p.peek() == Some('"'));
        let stmt = ask_for(channel, prompt, places, ask_whole, take_accepted);
        questions.push(Statement {
            at,
            keyword: "INPUT",
            stmt,
        });
    }
    Ok(match questions.len() {
        1 => questions.remove(0).stmt,
        _ => Stmt::Sequence(questions),
    })
}

fn whole_line(p: &mut Parser) -> Parsed<Stmt> {
    if !p.eat_whole_word("LINE") {
        return p.expected(Want::Word("LINE"));
    }
    let channel = channel_prefix(p, &[','])?.map_or_else(|| terminal(p), |(channel, _)| channel);
    Ok(Stmt::on(
        channel,
        vec![Step::Fetch(ended_line, text_place(p)?)],
    ))
}

fn ended_line(call: &mut Call) -> Outcome {
    let line = match call.channel() {
        0 => call.state.console.ask(QUESTION)?,
        channel => call.state.file(channel)?.rest_or_next()?,
    };
    Ok((line + "\r\n").into())
}
