//! The lists of PRINT and INPUT.

use crate::fault::{Cause, Want};
use crate::runtime::{Native, input};
use crate::syntax::ast::{Expr, ExprKind, Step, Stmt};
use crate::syntax::{Parsed, Parser};

/// What a PRINT list may hold.
#[derive(Clone, Copy)]
pub struct PrintList {
    /// Prints a value.
    pub item: Native,
    /// The functions that move the carriage, besides TAB.
    pub movers: &'static [(&'static str, Native)],
    /// Items need no separator, and a final TAB holds the line as a separator does.
    pub loose: bool,
}

impl PrintList {
    pub fn strict(p: &Parser) -> Self {
        Self {
            item: p.dialect.print.item,
            movers: &[],
            loose: false,
        }
    }

    pub fn parse(self, p: &mut Parser) -> Parsed<Vec<Step>> {
        let style = &p.dialect.print;
        let (mut steps, mut is_held, mut may_follow) = (Vec::new(), false, true);
        while !p.at_end() {
            if let Some(separator) = separator(p) {
                steps.extend((separator == ',').then(|| Step::just(style.comma)));
                (is_held, may_follow) = (true, true);
            } else if may_follow {
                let movers = [("TAB", style.tab)]
                    .into_iter()
                    .chain(self.movers.iter().copied());
                let movement = movers
                    .map(|(name, run)| mover(p, name, run))
                    .find_map(Result::transpose)
                    .transpose()?;
                (is_held, may_follow) = (movement.is_some() && self.loose, self.loose);
                steps.push(movement.map_or_else(
                    || printed_value(p).map(|value| Step::with(self.item, value)),
                    Ok,
                )?);
            } else {
                return p.expected(Want::Separator);
            }
        }
        steps.extend((!is_held).then(|| Step::just(style.end)));
        Ok(steps)
    }
}

/// An expression, or a string constant where those are not expressions.
pub fn printed_value(p: &mut Parser) -> Parsed<Expr> {
    let at = p.position();
    match (!p.dialect.syntax.string_expressions)
        .then(|| p.quoted())
        .transpose()?
        .flatten()
    {
        Some(text) if text.chars().count() > p.dialect.rules.strings.longest => {
            Err(Cause::StringTooLong.at(at))
        }
        Some(text) => Ok(ExprKind::Text(text).at(at)),
        None => p.expression(),
    }
}

pub fn separator(p: &mut Parser) -> Option<char> {
    [',', ';'].into_iter().find(|&separator| p.eat(separator))
}

/// `NAME(number)`, if that is next.
pub fn mover(p: &mut Parser, name: &str, run: Native) -> Parsed<Option<Step>> {
    if !p.eat_if(|p| p.eat_letters(name) && p.peek() == Some('(')) {
        return Ok(None);
    }
    Ok(Some(Step::with(
        run,
        p.parenthesised(Parser::number_expression)?,
    )))
}

/// The channel of a statement that names none.
pub fn terminal(p: &mut Parser) -> Expr {
    p.implied_number(0.0)
}

/// `#n`.
pub fn channel(p: &mut Parser) -> Parsed<Expr> {
    p.expect('#')?;
    p.number_expression()
}

/// `#n` and the one of the separators that follows it, if a channel is next.
pub fn channel_prefix(p: &mut Parser, separators: &[char]) -> Parsed<Option<(Expr, char)>> {
    if p.peek() != Some('#') {
        return Ok(None);
    }
    let channel = channel(p)?;
    match separators.iter().find(|&&separator| p.eat(separator)) {
        Some(&separator) => Ok(Some((channel, separator))),
        None if p.at_end() => Ok(Some((channel, separators[0]))),
        None => p.expected(Want::Symbol(separators[0])),
    }
}

/// The channel before a list, or the terminal's.
pub fn channel_or_terminal(p: &mut Parser, separators: &[char]) -> Parsed<Expr> {
    Ok(channel_prefix(p, separators)?.map_or_else(|| terminal(p), |(channel, _)| channel))
}

/// An INPUT. `ask` is given the prompt and the variables' types, and gathers the reply; `take`
/// then gives each value.
pub fn ask_for(channel: Expr, prompt: Expr, places: Vec<Expr>, ask: Native, take: Native) -> Stmt {
    let types = places
        .iter()
        .map(|place| place.clone().wrap(ExprKind::Like));
    let mut steps = vec![Step::Do(ask, [prompt].into_iter().chain(types).collect())];
    steps.extend(places.into_iter().map(|place| Step::Fetch(take, place)));
    Stmt::on(channel, steps)
}

/// An INPUT whose reply must suit its whole list.
pub fn input(p: &mut Parser, prompt: &str) -> Parsed<Stmt> {
    let (channel, prompt) = (terminal(p), p.implied_text(prompt));
    Ok(ask_for(
        channel,
        prompt,
        p.list(Parser::place)?,
        input::ask_whole,
        input::take_accepted,
    ))
}

/// A list of variables, each given what the native reads.
pub fn fetches(p: &mut Parser, run: Native) -> Parsed<Vec<Step>> {
    p.list(|p| Ok(Step::Fetch(run, p.place()?)))
}

pub fn text_place(p: &mut Parser) -> Parsed<Expr> {
    Ok(p.place()?.wrap(ExprKind::Textual))
}
