//! What a microcomputer's BASIC does with its own hardware. Sound is left out, since nothing else
//! depends on it. The rest is refused by name, since a program could not go on rightly without it.

use crate::dialect::definitions::Keyword;
use crate::fault::{Cause, Problem, Want};
use crate::syntax::ast::{Name, Stmt};
use crate::syntax::{Parsed, Parser};

const ABSENT: Cause = Cause::Own("", "this needs a microcomputer's own hardware");
const STATEMENTS: [&str; 16] = [
    "POKE", "OUT", "WAIT", "BLOAD", "BSAVE", "PSET", "PRESET", "CIRCLE", "DRAW", "PAINT",
    "PALETTE", "LINE", "SET", "PLOT", "HPLOT", "SYS",
];
const FUNCTIONS: [&str; 3] = ["PEEK", "INP", "VARPTR"];

pub const SOUND: Keyword = Keyword::new(
    "SOUND",
    "SOUND pitch, duration",
    "Has no effect: a terminal has only its bell.",
    ignored,
);
pub const PLAY: Keyword = Keyword::new(
    "PLAY",
    "PLAY tune$",
    "Has no effect: a terminal has only its bell.",
    ignored,
);

fn ignored(p: &mut Parser) -> Parsed<Stmt> {
    p.list(Parser::expression).map(|_| Stmt::Nothing)
}

/// The `SEG [= address]` of a DEF, which matters only to what is refused.
pub fn segment(p: &mut Parser) -> Parsed<Stmt> {
    p.expect_keyword("SEG")?;
    if p.eat('=') {
        p.number_expression()?;
    }
    Ok(Stmt::Nothing)
}

/// The problem of a statement that is no assignment, in better words if it is one of these.
pub fn explain(p: &mut Parser, problem: Problem) -> Parsed<Stmt> {
    let at = p.position();
    let is_next = |word: &&&str| {
        p.sees(|p| p.eat_letters(word) && !p.rest().starts_with(char::is_alphabetic))
    };
    match (STATEMENTS.iter().find(is_next), problem.fault.cause) {
        (Some(word), Cause::Expected(Want::Symbol('=') | Want::Variable)) => {
            Err(ABSENT.because(word).at(at))
        }
        _ => Err(problem),
    }
}

/// GET and PUT move graphics when a point follows them.
pub fn refuse_point(p: &mut Parser, keyword: &str) -> Parsed<()> {
    let point = |p: &mut Parser| p.optional_list(Parser::expression);
    match p.sees(|p| point(p).is_ok_and(|coordinates| coordinates.len() == 2)) {
        true => Err(ABSENT.because(keyword).at(p.position())),
        false => Ok(()),
    }
}

pub fn refuse_function(p: &mut Parser, name: &Name) -> Parsed<()> {
    let text = name.text.as_str();
    if text == "CSRLIN" || FUNCTIONS.contains(&text) && p.peek() == Some('(') {
        return Err(ABSENT.because(text).at(name.at));
    }
    Ok(())
}
