//! INPUT and LINE INPUT, from the terminal and from files.

use crate::dialect::standard::terminal::{
    ask_for, channel_prefix, fetches, separator, terminal, text_place,
};
use crate::fault::{Cause, Want};
use crate::runtime::{Call, DONE, Native, Outcome, Trap, Type, input};
use crate::syntax::ast::{Expr, Step, Stmt};
use crate::syntax::{Parsed, Parser};

/// The text to prompt with: `question` comes last, unless a comma follows the program's own text.
pub fn prompt(p: &mut Parser, question: &str, longest: usize) -> Parsed<String> {
    p.eat(';');
    let text = match p.quoted()? {
        None => question.to_owned(),
        Some(text) => match separator(p) {
            Some(',') => text,
            Some(_) => text + question,
            None if p.at_letter() && p.dialect.syntax.brackets => text + question,
            None => return p.expected(Want::Separator),
        },
    };
    Ok(text.chars().take(longest).collect())
}

pub fn from_terminal(p: &mut Parser, prompt: &str, ask: Native) -> Parsed<Stmt> {
    let (channel, prompt) = (terminal(p), p.implied_text(prompt));
    Ok(ask_for(
        channel,
        prompt,
        p.list(Parser::place)?,
        ask,
        input::take_accepted,
    ))
}

/// `INPUT #c, list`, if a channel is next.
pub fn from_file(p: &mut Parser) -> Parsed<Option<Stmt>> {
    channel_prefix(p, &[','])?
        .map(|(channel, _)| file_list(p, channel))
        .transpose()
}

/// The variables of an `INPUT #c`. A blank line is an empty string, except before a list of several.
pub fn file_list(p: &mut Parser, channel: Expr) -> Parsed<Stmt> {
    let mut steps = fetches(p, file_item)?;
    if steps.len() > 1 {
        steps.insert(0, Step::just(skip_blank_lines));
    }
    Ok(Stmt::on(channel, steps))
}

fn skip_blank_lines(call: &mut Call) -> Outcome {
    let mut file = call.state.file(call.channel())?;
    if file.channel.rest.is_some() {
        return DONE;
    }
    let line = file.rest_or_next()?;
    if line.trim().is_empty() {
        return Err(Trap::Again);
    }
    file.channel.rest = Some(line);
    DONE
}

pub fn line_input(p: &mut Parser, question: &str, longest: usize) -> Parsed<Stmt> {
    if let Some((channel, _)) = channel_prefix(p, &[','])? {
        return Ok(Stmt::on(
            channel,
            vec![Step::Fetch(file_line, text_place(p)?)],
        ));
    }
    let prompt = prompt(p, question, longest)?;
    Ok(Stmt::on(
        p.implied_text(&prompt),
        vec![Step::Fetch(typed_line, text_place(p)?)],
    ))
}

fn typed_line(call: &mut Call) -> Outcome {
    let prompt = call.string(0);
    Ok(call.state.console.ask(&prompt)?.into())
}

fn file_line(call: &mut Call) -> Outcome {
    let mut file = call.state.file(call.channel())?;
    file.channel.history.items_read = 0;
    Ok(file.rest_or_next()?.trim_end_matches(['\r', '\n']).into())
}

/// A blank ends a number as a comma does, so what PRINT wrote can be read back.
fn file_item(call: &mut Call) -> Outcome {
    let (style, is_number) = (&call.state.dialect.items, call.wanted != Type::Text);
    let mut file = call.state.file(call.channel())?;
    let text = file.rest_or_next()?;
    if is_number && text.trim().is_empty() {
        return Err(Trap::Again);
    }
    let is_delimited = is_number || text.trim_start().starts_with('"');
    let (mut item, rest) = style.scan(&text, if is_delimited { &[',', ' '] } else { &[','] })?;
    let rest = rest.trim_start();
    file.channel.rest = rest
        .strip_prefix(',')
        .or(Some(rest).filter(|rest| !rest.is_empty()))
        .map(str::to_owned);
    file.channel.history.items_read += 1;
    item.quoted &= !is_number;
    let value = call.state.item_value(&item, call.wanted);
    Ok(value.map_err(|fault| match fault.cause {
        Cause::WrongItem => {
            Cause::WrongItem.because(format!("\"{:.40}\" is not a number", item.text))
        }
        _ => fault,
    })?)
}
