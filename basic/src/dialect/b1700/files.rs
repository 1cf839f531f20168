//! The statements that change a file's mode, place and settings, and the functions that tell them.

use super::lines::DataLine;
use super::slots::{designated, designator_before_argument};
use crate::dialect::definitions::{Function, Keyword};
use crate::dialect::standard::functions::CHANNEL;
use crate::dialect::standard::terminal::channel;
use crate::fault::{Fault, Want};
use crate::runtime::files::{Channel, Mode, OpenFile};
use crate::runtime::printer::Printer;
use crate::runtime::{Call, DONE, Datum, Native, Outcome, Type};
use crate::syntax::ast::{Expr, ExprKind, Statement, Stmt};
use crate::syntax::{Parsed, Parser};

/// What WRITE adds to one line's number to get the next.
pub const LINE_STEP: u32 = 10;
const WIDEST: i64 = 158;

pub const SCRATCH: Keyword = Keyword::new(
    "SCRATCH",
    "SCRATCH #f",
    "Empties a file, ready for writing.",
    |p| Ok(Stmt::native(scratch, vec![channel(p)?])),
);
pub const APPEND: Keyword = Keyword::new(
    "APPEND",
    "APPEND #f",
    "Readies a file for writing after its last line.",
    |p| Ok(Stmt::native(append, vec![channel(p)?])),
);
pub const RESTORE: Keyword = Keyword::new(
    "RESTORE",
    "RESTORE [#f]",
    "Has READ start again from the first DATA item, or from the start of a file.",
    restoration,
);
pub const DELIMIT: Keyword = Keyword::new(
    "DELIMIT",
    "DELIMIT #f, (c)",
    "Sets the character between the items of a file, a comma until then.",
    |p| setting(p, delimit, delimiter),
);
pub const MARGIN: Keyword = Keyword::new(
    "MARGIN",
    "MARGIN #f, width",
    "Sets the longest line of a file, or for 0 of the printer: 75 until then, and at most 158.",
    |p| setting(p, margin, |p| p.number_expression()),
);

pub const HPS: Function = Function::native(
    "HPS",
    "HPS(#f)",
    "The position in the file's current line, counted from 0.",
    |call| Ok(printer(call)?.column.into()),
)
.taking(CHANNEL);
pub const LIN: Function = Function::native(
    "LIN",
    "LIN(#f)",
    "The line number of the line last read or written.",
    |call| Ok(Datum::Int(last_label(designated(call)?.channel).into())),
)
.taking(CHANNEL);
pub const VPS: Function = Function::native(
    "VPS",
    "VPS(#f)",
    "How many lines of the file have been read or written.",
    |call| Ok(Datum::Int(designated(call)?.channel.history.lines as i64)),
)
.taking(CHANNEL);

/// A condition that a native works out from `#f`.
pub fn test(p: &mut Parser, run: Native) -> Parsed<Expr> {
    let at = p.position();
    let arguments = vec![channel(p)?];
    Ok(ExprKind::Native {
        run,
        arguments,
        gives: Type::Real,
    }
    .at(at))
}

/// A designator that turns out to be 0 stands for the DATA.
fn restoration(p: &mut Parser) -> Parsed<Stmt> {
    let stmt = Stmt::Restore(None);
    if p.at_end() {
        return Ok(stmt);
    }
    let (at, keyword) = (p.position(), RESTORE.help.name);
    Ok(Stmt::If {
        condition: test(p, restore_unless_zero)?,
        then: vec![Statement { at, keyword, stmt }],
        otherwise: Vec::new(),
    })
}

fn setting(p: &mut Parser, run: Native, value: fn(&mut Parser) -> Parsed<Expr>) -> Parsed<Stmt> {
    let file = designator_before_argument(p)?;
    Ok(Stmt::native(run, vec![file, value(p)?]))
}

/// Any one character in parentheses. Blanks count only if they are all there is.
fn delimiter(p: &mut Parser) -> Parsed<Expr> {
    p.expect('(')?;
    let has_blank = p.rest().starts_with(' ');
    p.position();
    let mut rest = p.rest().chars();
    let delimiter = match rest.next() {
        Some(c) if rest.as_str().trim_start().starts_with(')') => p.take(c.len_utf8()),
        Some(')') if has_blank => " ",
        _ => return p.expected(Want::Word("one character and ')'")),
    };
    p.expect(')')?;
    Ok(p.implied_text(delimiter))
}

fn printer<'a>(call: &'a mut Call) -> Result<&'a mut Printer, Fault> {
    match call.channel() {
        0 => Ok(&mut call.state.console.printer),
        _ => Ok(&mut designated(call)?.channel.printer),
    }
}

/// The number of the line last read or written.
pub fn last_label(channel: &Channel) -> u32 {
    match channel.printer.label {
        Some(next) => next.saturating_sub(LINE_STEP),
        None => channel.history.label,
    }
}

fn enter_mode(channel: &mut Channel, mode: Mode) {
    channel.history.label = last_label(channel);
    channel.history.items_read = 0;
    channel.printer = Printer::new(channel.printer.margin);
    channel.mode = mode;
}

fn scratch(call: &mut Call) -> Outcome {
    let mut file = designated(call)?;
    file.erase()?;
    enter_mode(file.channel, Mode::Write);
    DONE
}

/// `progress` records that the file's length has been learnt.
fn append(call: &mut Call) -> Outcome {
    if call.state.progress.done == 0 {
        let mut file = designated(call)?;
        file.require_writable()?;
        file.finish_record()?;
        file.length()?;
        call.state.progress.done = 1;
    }
    let mut file = designated(call)?;
    let last = match file.channel.records.length.checked_sub(1) {
        Some(index) => file.record(index)?,
        None => None,
    };
    enter_mode(file.channel, Mode::Write);
    file.channel.history.exhausted = false;
    file.channel.history.label = last.map_or(0, |record| DataLine::numbered(&record).number);
    DONE
}

/// Ends any writing, with the place after the last line.
pub fn start_reading(file: &mut OpenFile) -> Result<(), Fault> {
    if file.channel.mode == Mode::Write {
        file.finish_record()?;
        file.seek(file.channel.records.length);
        enter_mode(file.channel, Mode::Read);
    }
    file.channel.history.exhausted = false;
    Ok(())
}

/// Rewinds a file, and tells whether the designator was 0 instead.
fn restore_unless_zero(call: &mut Call) -> Outcome {
    if call.channel() == 0 {
        return Ok(true.into());
    }
    let mut file = designated(call)?;
    start_reading(&mut file)?;
    file.seek(0);
    enter_mode(file.channel, Mode::Read);
    (file.channel.history.lines, file.channel.history.label) = (0, 0);
    Ok(false.into())
}

fn delimit(call: &mut Call) -> Outcome {
    let delimiter = call.text(1).first().copied().unwrap_or(',');
    match call.channel() {
        0 => call.state.console.delimiter = delimiter,
        _ => designated(call)?.channel.delimiter = delimiter,
    }
    DONE
}

fn margin(call: &mut Call) -> Outcome {
    let width = match call.truncated(1) {
        width @ 1..=WIDEST => width,
        _ => WIDEST,
    };
    printer(call)?.margin = width as usize;
    DONE
}
