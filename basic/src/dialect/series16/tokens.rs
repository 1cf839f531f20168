//! A line as the original stores it: checked and packed on entry, and rebuilt by LIST.

use super::{NUMBERS, SERIES16, print};
use crate::fault::Cause;
use crate::syntax::{Parsed, Parser, Reader};

const CLAUSES: [&str; 3] = ["THEN", "TO", "STEP"];

enum Token<'a> {
    /// A statement's keyword, THEN, TO or STEP.
    Word(&'static str),
    Number(f64),
    /// A literal or a remark, which keeps its blanks.
    Verbatim(&'a str),
    Other(String),
}

fn token<'a>(p: &mut Parser<'a>) -> Parsed<Token<'a>> {
    let (at, rest) = (p.position(), p.rest());
    let words = p
        .dialect
        .statements
        .iter()
        .map(|keyword| keyword.help.name)
        .chain(CLAUSES);
    if let Some(word) = words.into_iter().find(|word| p.eat_keyword(word)) {
        return Ok(Token::Word(word));
    }
    if p.quoted()?.is_some() {
        return Ok(Token::Verbatim(&rest[..rest.len() - p.rest().len()]));
    }
    if let Some(numeral) = p.numeral("E") {
        return match numeral.value() {
            _ if p.peek() == Some('.') => Err(Cause::BadNumber.at(at)),
            value if value > NUMBERS.largest => Err(Cause::Overflow.at(at)),
            value
                if value < NUMBERS.smallest
                    && numeral.mantissa.contains(|c| ('1'..='9').contains(&c)) =>
            {
                Err(Cause::Underflow.at(at))
            }
            value => Ok(Token::Number(value)),
        };
    }
    Ok(Token::Other(p.name().map_or_else(
        |_| p.eat_joined(|_| true).into_iter().collect(),
        |name| name.text,
    )))
}

fn tokens<'a>(p: &mut Parser<'a>) -> Parsed<Vec<Token<'a>>> {
    let mut tokens = Vec::new();
    while p.peek().is_some() {
        tokens.push(token(p)?);
        if matches!(tokens.last(), Some(Token::Word("REM"))) {
            tokens.push(Token::Verbatim(
                p.take(p.rest().find(':').unwrap_or(p.rest().len())),
            ));
        }
    }
    Ok(tokens)
}

/// The faults that keep a line, or a reply, from being entered.
pub fn screen(line: &str) -> Parsed<()> {
    tokens(&mut Reader::new(&SERIES16, 1).scanner(line)).map(drop)
}

pub fn listed(line: &str) -> String {
    let reader = Reader::new(&SERIES16, 1);
    let mut p = reader.scanner(line);
    let (Ok(number), Ok(tokens)) = (p.integer(), tokens(&mut p)) else {
        return line.to_owned();
    };
    let spelled = |(index, token): (usize, &Token)| match token {
        Token::Word(word) => format!(
            "{}{} ",
            if index == 0 { "" } else { " " },
            word.replace(' ', "")
        ),
        Token::Number(value) => print::number(*value).replace(' ', ""),
        Token::Verbatim(text) => (*text).to_owned(),
        Token::Other(text) => text.clone(),
    };
    format!(
        "{number}  {}",
        tokens.iter().enumerate().map(spelled).collect::<String>()
    )
}
