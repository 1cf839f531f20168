//! The screen statements, as the escape sequences that terminals know.

use crate::dialect::definitions::Keyword;
use crate::runtime::{Call, DONE, Native, Outcome};
use crate::syntax::ast::Stmt;
use crate::syntax::{Parsed, Parser};

/// Stands for an argument that was left out.
const OMITTED: f64 = -1.0;
/// The terminal's number for each of the PC's first eight colours.
const COLOURS: [i64; 8] = [0, 4, 2, 6, 1, 5, 3, 7];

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
pub const KEY: Keyword = Keyword::new(
    "KEY",
    "KEY ON  or  KEY OFF",
    "Is accepted and has no effect: there is no row of function keys to show.",
    |p| {
        p.keyword_among(&["ON", "OFF"], "ON or OFF")
            .map(|_| Stmt::Nothing)
    },
);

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
