//! Types, SWAP, ERASE, COMMON and random numbers.

use crate::dialect::definitions::{Function, Keyword, Returns};
use crate::dialect::standard::functions::math;
use crate::fault::Want;
use crate::runtime::arithmetic::Math;
use crate::runtime::{Call, Outcome, arrays};
use crate::syntax::ast::{Parameter, Step, Stmt};
use crate::syntax::{Parsed, Parser};

pub const DEFINT: Keyword = Keyword::new(
    "DEFINT",
    "DEFINT A, I-N",
    "Makes plain names with these initials integers.",
    |p| default_type(p, '%'),
);
pub const DEFSNG: Keyword = Keyword::new(
    "DEFSNG",
    "DEFSNG A, I-N",
    "Makes plain names with these initials reals.",
    |p| default_type(p, '!'),
);
pub const DEFDBL: Keyword = Keyword::new(
    "DEFDBL",
    "DEFDBL A, I-N",
    "Makes plain names with these initials the reals that end in #.",
    |p| default_type(p, '#'),
);
pub const DEFSTR: Keyword = Keyword::new(
    "DEFSTR",
    "DEFSTR A, I-N",
    "Makes plain names with these initials strings.",
    |p| default_type(p, '$'),
);
pub const SWAP: Keyword = Keyword::new(
    "SWAP",
    "SWAP a, b",
    "Exchanges the values of two variables.",
    |p| {
        let first = p.place()?;
        p.expect(',')?;
        Ok(Stmt::Swap(first, p.place()?))
    },
);
pub const ERASE: Keyword = Keyword::new(
    "ERASE",
    "ERASE array, ...",
    "Gives up the elements of arrays.",
    |p| {
        Ok(Stmt::Steps {
            context: Vec::new(),
            steps: p.list(|p| Ok(Step::with(arrays::erase, p.array()?)))?,
        })
    },
);
pub const RESTORE: Keyword = Keyword::new(
    "RESTORE",
    "RESTORE [line]",
    "Has READ go on from the first DATA item, or from the first at or after the line.",
    |p| p.optional(Parser::line_ref).map(Stmt::Restore),
);

pub const CINT: Function = math(
    "CINT",
    "CINT(x)",
    "x rounded to a whole number, halves away from zero.",
    &Math::new(f64::round),
)
.giving(Returns::Whole);
pub const CSNG: Function = math("CSNG", "CSNG(x)", "x as a real.", &Math::new(|x| x));
pub const CDBL: Function = CSNG.alias("CDBL", "CDBL(x)");

fn default_type(p: &mut Parser, suffix: char) -> Parsed<Stmt> {
    let letter = |p: &mut Parser| {
        p.position();
        p.eat_joined(|c| c.is_ascii_alphabetic())
            .map_or_else(|| p.expected(Want::Word("a letter")), Ok)
    };
    let range = |p: &mut Parser| {
        let first = letter(p)?;
        let last = if p.eat('-') { letter(p)? } else { first };
        if last < first {
            p.expected(Want::Word("letters in alphabetical order"))
        } else {
            Ok(first..=last)
        }
    };
    Ok(Stmt::DefaultType {
        suffix,
        letters: p.list(range)?.into_iter().flatten().collect(),
    })
}

/// A variable, or a whole array as `A()`.
pub fn member(p: &mut Parser) -> Parsed<Parameter> {
    if !p.sees(|p| p.name().is_ok() && p.peek() == Some('(')) {
        return p.variable().map(Parameter::Variable);
    }
    let (name, rank) = p.whole_array()?;
    p.note_assigned(name.at);
    Ok(Parameter::Array(name, rank))
}

/// The next number for a positive argument or none, the last again for 0, and a new sequence for
/// a negative one.
pub fn random(call: &mut Call) -> Outcome {
    let (argument, random) = (
        if call.has(0) { call.real(0) } else { 1.0 },
        &mut call.state.random,
    );
    if argument == 0.0 {
        return Ok(random.repeat().into());
    }
    if argument < 0.0 {
        random.seed(argument);
    }
    random.has_drawn = true;
    Ok(random.next().into())
}
