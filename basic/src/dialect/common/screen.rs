//! The screen statements, as the escape sequences that terminals know.

use crate::dialect::definitions::Keyword;
use crate::dialect::microsoft;
use crate::dialect::standard::terminal::separator;
use crate::fault::Cause;
use crate::runtime::{Call, DONE, Native, Outcome};
use crate::syntax::ast::{Step, Stmt};
use crate::syntax::{Parsed, Parser};

/// Stands for an argument that was left out.
const OMITTED: f64 = -1.0;
/// The terminal's number for each of the PC's first eight colours.
const COLOURS: [i64; 8] = [0, 4, 2, 6, 1, 5, 3, 7];
const TRS_80_COLUMNS: usize = 64;

pub const CLS: Keyword = Keyword::new("CLS", "CLS", "Clears the screen.", |p| {
    with_numbers(p, |call| send(call, "\x1b[2J\x1b[H", Some(0)))
});
pub const LOCATE: Keyword = Keyword::new(
    "LOCATE",
    "LOCATE [row][, column]",
    "Moves the cursor. Rows and columns count from 1.",
    |p| with_numbers(p, locate),
);
pub const COLOR: Keyword = Keyword::new(
    "COLOR",
    "COLOR [text][, background]",
    "Sets the colours, numbered 0 to 15 as on the PC.",
    |p| with_numbers(p, colour),
);
pub const SCREEN: Keyword = Keyword::new(
    "SCREEN",
    "SCREEN 0",
    "Asks for text, which is the only mode. Any further numbers are ignored.",
    |p| with_numbers(p, text_mode),
);
pub const VIEW_PRINT: Keyword = Keyword::new(
    "VIEW PRINT",
    "VIEW PRINT [top TO bottom]",
    "Has no effect: a terminal scrolls as a whole.",
    |p| {
        p.optional(|p| {
            p.before(&["TO"], Parser::number_expression)?;
            p.expect_keyword("TO")?;
            p.number_expression()
        })
        .map(|_| Stmt::Nothing)
    },
);
pub const WIDTH: Keyword = Keyword::new(
    "WIDTH",
    "WIDTH [#c,] n",
    "Sets the longest line of the terminal or of a file, at least 14. A printer's width is ignored.",
    width,
);
pub const KEY: Keyword = Keyword::new(
    "KEY",
    "KEY ON | OFF | LIST  or  KEY n, s$  or  KEY(n) ON | OFF | STOP",
    "Has no effect, nor has ON KEY(n) GOSUB: a terminal's function keys are its own.",
    key,
);
pub const HTAB: Keyword = Keyword::new(
    "HTAB",
    "HTAB column",
    "Moves the cursor along its row.",
    |p| {
        Ok(Stmt::native(
            locate,
            vec![p.implied_number(OMITTED), p.number_expression()?],
        ))
    },
);
pub const VTAB: Keyword = Keyword::new("VTAB", "VTAB row", "Moves the cursor to a row.", |p| {
    Ok(Stmt::native(locate, vec![p.number_expression()?]))
});
pub const INVERSE: Keyword = Keyword::new(
    "INVERSE",
    "INVERSE",
    "Swaps the colours of text and background.",
    |_| Ok(Stmt::native(|call| send(call, "\x1b[7m", None), Vec::new())),
);
pub const NORMAL: Keyword = Keyword::new("NORMAL", "NORMAL", "Undoes INVERSE and COLOR.", |_| {
    Ok(Stmt::native(|call| send(call, "\x1b[0m", None), Vec::new()))
});

fn key(p: &mut Parser) -> Parsed<Stmt> {
    let switch = |p: &mut Parser| p.keyword_among(&["ON", "OFF", "STOP", "LIST"], "ON or OFF");
    if p.attempt(switch).is_err() {
        p.number_expression()?;
        if p.eat(',') {
            p.text_expression()?;
        } else {
            switch(p)?;
        }
    }
    Ok(Stmt::Nothing)
}

/// Consumes `KEY(n)`, unless KEY is one of the program's arrays.
pub fn names_function_key(p: &mut Parser) -> bool {
    !p.starts_name("KEY")
        && p.eat_keyword("KEY")
        && p.parenthesised(Parser::number_expression).is_ok()
}

fn width(p: &mut Parser) -> Parsed<Stmt> {
    let is_terminal = match p.quoted()? {
        Some(device) => p
            .expect(',')
            .map(|()| device.eq_ignore_ascii_case("SCRN:"))?,
        None => !p.eat_keyword("LPRINT"),
    };
    let stmt = (microsoft::print::WIDTH.parse)(p)?;
    if p.eat(',') {
        p.number_expression()?;
    }
    Ok(if is_terminal { stmt } else { Stmt::Nothing })
}

/// The TRS-80's `@ position,` after PRINT, if it is next.
pub fn print_position(p: &mut Parser) -> Parsed<Option<Step>> {
    if !p.eat('@') {
        return Ok(None);
    }
    let position = p.number_expression()?;
    separator(p);
    Ok(Some(Step::with(move_to_position, position)))
}

fn move_to_position(call: &mut Call) -> Outcome {
    let position = call.within(1, 0, 1023)?;
    let (row, column) = (position / TRS_80_COLUMNS, position % TRS_80_COLUMNS);
    send(
        call,
        &format!("\x1b[{};{}H", row + 1, column + 1),
        Some(column),
    )
}

fn text_mode(call: &mut Call) -> Outcome {
    match given(call, 0) {
        None | Some(0) => DONE,
        Some(_) => Err(Cause::BadArgument
            .because("a terminal has no graphics modes")
            .into()),
    }
}

fn with_numbers(p: &mut Parser, run: Native) -> Parsed<Stmt> {
    let number = |p: &mut Parser| {
        if p.at_end() || p.peek() == Some(',') {
            Ok(p.implied_number(OMITTED))
        } else {
            p.number_expression()
        }
    };
    Ok(Stmt::native(run, p.list(number)?))
}

fn given(call: &Call, index: usize) -> Option<i64> {
    (call.has(index) && call.real(index) >= 0.0).then(|| call.rounded(index).min(255))
}

/// A sequence takes no columns, but may move the carriage to one.
fn send(call: &mut Call, sequence: &str, column: Option<usize>) -> Outcome {
    let printer = &mut call.state.console.printer;
    printer.text += sequence;
    printer.column = column.unwrap_or(printer.column);
    DONE
}

fn locate(call: &mut Call) -> Outcome {
    let column = given(call, 1).map_or(call.state.console.printer.column + 1, |column| {
        column.max(1) as usize
    });
    let sequence = given(call, 0).map_or_else(
        || format!("\x1b[{column}G"),
        |row| format!("\x1b[{row};{column}H"),
    );
    send(call, &sequence, Some(column - 1))
}

fn colour(call: &mut Call) -> Outcome {
    let text = given(call, 0)
        .map(|colour| COLOURS[colour as usize % 8] + if colour % 16 < 8 { 30 } else { 90 });
    let background = given(call, 1).map(|colour| COLOURS[colour as usize % 8] + 40);
    let sequence: String = text
        .into_iter()
        .chain(background)
        .map(|code| format!("\x1b[{code}m"))
        .collect();
    send(call, &sequence, None)
}
