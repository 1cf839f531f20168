//! The string functions, and MID$ as a statement.

use super::item_number;
use crate::dialect::definitions::{Body, Function, Keyword, Param, Returns};
use crate::dialect::rules::Integers;
use crate::dialect::standard::data::assign_to;
use crate::dialect::standard::functions::TEXT;
use crate::dialect::standard::terminal::text_place;
use crate::runtime::{Call, Datum, Outcome, strings};
use crate::syntax::ast::{ExprKind, Slicing, Stmt};
use crate::syntax::{Parsed, Parser};

use Param::{Any, Number, Text};

const TEXT_AND_COUNT: &[&[Param]] = &[&[Text, Number]];
/// No number is written with more characters than this.
const LONGEST_NUMBER: usize = 80;

const fn text_function(
    name: &'static str,
    syntax: &'static str,
    summary: &'static str,
    body: Body,
) -> Function {
    Function::new(name, syntax, summary, body).giving(Returns::Text)
}

pub const LEFT: Function = text_function(
    "LEFT$",
    "LEFT$(s$, n)",
    "The first n characters of s$.",
    Body::Left,
)
.taking(TEXT_AND_COUNT);
pub const RIGHT: Function = text_function(
    "RIGHT$",
    "RIGHT$(s$, n)",
    "The last n characters of s$.",
    Body::Right,
)
.taking(TEXT_AND_COUNT);
pub const MID: Function = text_function(
    "MID$",
    "MID$(s$, p[, n])",
    "The n characters of s$ from position p, or all the rest.",
    Body::Mid,
)
.taking(&[&[Text, Number], &[Text, Number, Number]]);
pub const CHR: Function = text_function(
    "CHR$",
    "CHR$(n)",
    "The character whose code is n, from 0 to 255.",
    Body::Character,
);
pub const STR: Function = text_function(
    "STR$",
    "STR$(x)",
    "x as PRINT shows it, without the blank after it.",
    Body::Native(|call| Ok(call.state.printed(&call.datum(0)).into())),
);
pub const SPACE: Function = text_function(
    "SPACE$",
    "SPACE$(n)",
    "n blanks.",
    Body::Native(|call| repeated(call, ' ')),
);
pub const STRING: Function = text_function(
    "STRING$",
    "STRING$(n, code)  or  STRING$(n, s$)",
    "One character, n times.",
    Body::Native(string),
)
.taking(&[&[Number, Any]]);
pub const HEX: Function = text_function(
    "HEX$",
    "HEX$(n)",
    "n in hexadecimal.",
    Body::Native(|call| Ok(format!("{:X}", bits(call)).into())),
);
pub const OCT: Function = text_function(
    "OCT$",
    "OCT$(n)",
    "n in octal.",
    Body::Native(|call| Ok(format!("{:o}", bits(call)).into())),
);
pub const LCASE: Function = text_function(
    "LCASE$",
    "LCASE$(s$)",
    "s$ in small letters.",
    Body::Native(|call| strings::mapped(call, char::to_ascii_lowercase)),
)
.taking(TEXT);
pub const UCASE: Function = text_function(
    "UCASE$",
    "UCASE$(s$)",
    "s$ in capital letters.",
    Body::Native(|call| strings::mapped(call, char::to_ascii_uppercase)),
)
.taking(TEXT);
pub const ASC: Function = Function::new(
    "ASC",
    "ASC(s$)",
    "The code of the first character of s$.",
    Body::Code,
)
.taking(TEXT)
.giving(Returns::Whole);
pub const VAL: Function = Function::native(
    "VAL",
    "VAL(s$)",
    "The number that s$ starts with, or 0.",
    value,
)
.taking(TEXT);
pub const INSTR: Function = Function::native(
    "INSTR",
    "INSTR([p,] s$, t$)",
    "The position of the first t$ in s$, at or after p; 0 if there is none.",
    instr,
)
.taking(&[&[Text, Text], &[Number, Text, Text]])
.giving(Returns::Whole);

pub const MID_STATEMENT: Keyword = Keyword::new(
    "MID$",
    "MID$(variable$, p[, n]) = s$",
    "Writes over the variable's characters from position p, at most n of them. Its length does not change.",
    overwrite_statement,
);

static OVERWRITING: Slicing = Slicing {
    read: |call| Ok(call.datum(0)),
    write: overwrite,
};

pub fn overwrite_statement(p: &mut Parser) -> Parsed<Stmt> {
    let at = p.position();
    let target = p.parenthesised(|p| {
        let whole = Box::new(text_place(p)?);
        p.expect(',')?;
        let mut bounds = vec![p.number_expression()?];
        bounds.extend(p.eat(',').then(|| p.number_expression()).transpose()?);
        Ok(ExprKind::Part {
            whole,
            bounds,
            slicing: &OVERWRITING,
        }
        .at(at))
    })?;
    assign_to(p, vec![target])
}

fn overwrite(call: &mut Call) -> Outcome {
    let (last, start) = (call.args.len() - 1, call.within(1, 1, usize::MAX)?);
    let count = if last == 3 {
        call.within(2, 0, usize::MAX)?
    } else {
        usize::MAX
    };
    let mut text = call.text(0).to_vec();
    text.iter_mut()
        .skip(start - 1)
        .zip(call.text(last))
        .take(count)
        .for_each(|(old, new)| *old = *new);
    Ok(Datum::Text(text))
}

fn repeated(call: &Call, c: char) -> Outcome {
    Ok(Datum::Text(vec![
        c;
        call.within(
            0,
            0,
            call.state.dialect.rules.strings.longest
        )?
    ]))
}

fn string(call: &mut Call) -> Outcome {
    match call.is_text(1) {
        true => repeated(
            call,
            *call
                .text(1)
                .first()
                .ok_or(crate::fault::Cause::BadArgument)?,
        ),
        false => repeated(
            call,
            call.state
                .dialect
                .rules
                .strings
                .charset
                .character(call.within(1, 0, 255)? as u8),
        ),
    }
}

/// A negative number is shown in the dialect's word.
fn bits(call: &Call) -> u64 {
    match (call.rounded(0), call.state.dialect.rules.numbers.integers) {
        (value @ -32768..0, Integers::Narrow) => u64::from(value as u16),
        (value, _) => value as u64,
    }
}

fn value(call: &mut Call) -> Outcome {
    let text: String = call
        .text(0)
        .iter()
        .filter(|c| !c.is_whitespace())
        .take_while(|c| c.is_ascii())
        .take(LONGEST_NUMBER)
        .collect();
    call.state.burn(call.text(0).len() + 20 * text.len());
    let value = (1..=text.len())
        .rev()
        .find_map(|length| item_number(&text[..length]));
    Ok(call.state.in_range(value.unwrap_or(0.0))?.into())
}

fn instr(call: &mut Call) -> Outcome {
    if call.has(2) {
        strings::position(call, 1, 2, call.within(0, 1, u16::MAX.into())?)
    } else {
        strings::position(call, 0, 1, 1)
    }
}
