//! Declaring files, and changing their modes and settings.

use std::collections::HashSet;

use super::reading::leading_number;
use crate::dialect::definitions::{Function, Keyword};
use crate::dialect::standard::functions::CHANNEL;
use crate::dialect::standard::terminal::channel;
use crate::fault::{Cause, Fault, Want};
use crate::host::FileName;
use crate::runtime::files::{Channel, Found, Home, Mode, OpenFile};
use crate::runtime::printer::Printer;
use crate::runtime::{Call, DONE, Datum, Native, Outcome, State};
use crate::syntax::ast::{Expr, ExprKind, Line, Step, Stmt};
use crate::syntax::{Parsed, Parser};

pub const AFTER_CHANNEL: &[char] = &[',', ':'];
const MOST_FILES: usize = 16;
const LONGEST_PART: usize = 10;
const WIDEST: i64 = 158;
const EMPTY_SLOT: &str = "*";

pub const FILES: Keyword = Keyword::new(
    "FILES",
    "FILES name; *; ...",
    "Gives files the numbers 1, 2 and so on, and opens them for reading. A * keeps a number for FILE.",
    |p| {
        let mut steps = vec![Step::with(declare, name(p)?)];
        while p.eat(';') {
            steps.push(Step::with(declare, name(p)?));
        }
        Ok(Stmt::Prologue(Box::new(Stmt::Steps {
            context: Vec::new(),
            steps,
        })))
    },
);
pub const FILE: Keyword = Keyword::new(
    "FILE",
    "FILE #f, \"name\"  or  FILE #f, \"*\"",
    "Closes the file of a number, and opens another for reading, or none.",
    |p| {
        with_argument(p, replace, |p| {
            p.expect('"')?;
            name(p).and_then(|name| p.expect('"').map(|()| name))
        })
    },
);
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
    |p| {
        Ok(p.optional(channel)?
            .filter(|file| file.literal() != Some(0.0))
            .map_or(Stmt::Restore(None), |file| {
                Stmt::native(restore, vec![file])
            }))
    },
);
pub const DELIMIT: Keyword = Keyword::new(
    "DELIMIT",
    "DELIMIT #f, (c)",
    "Sets the character between the items of a file, a comma until then.",
    |p| {
        with_argument(p, delimit, |p| {
            p.expect('(')?;
            let inside = p
                .rest()
                .char_indices()
                .skip(1)
                .find(|&(_, c)| c == ')')
                .map_or("", |(length, _)| &p.rest()[..length]);
            let delimiter = if inside.trim().is_empty() {
                &inside[..inside.len().min(1)]
            } else {
                inside.trim()
            };
            if delimiter.chars().count() != 1 {
                return p.expected(Want::Word("one character and ')'"));
            }
            p.take(inside.len() + 1);
            Ok(p.implied_text(delimiter))
        })
    },
);
pub const MARGIN: Keyword = Keyword::new(
    "MARGIN",
    "MARGIN #f, width",
    "Sets the longest line of a file, or for 0 of the printer: 75 until then, and at most 158.",
    |p| with_argument(p, margin, |p| p.number_expression()),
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
    |call| {
        let channel = checked(call)?.channel;
        Ok(Datum::Int(
            channel
                .printer
                .label
                .map_or(channel.history.label, |next| next.saturating_sub(10))
                .into(),
        ))
    },
)
.taking(CHANNEL);
pub const VPS: Function = Function::native(
    "VPS",
    "VPS(#f)",
    "How many lines of the file have been read or written.",
    |call| Ok(Datum::Int(checked(call)?.channel.history.lines as i64)),
)
.taking(CHANNEL);

fn with_argument(
    p: &mut Parser,
    run: Native,
    argument: fn(&mut Parser) -> Parsed<Expr>,
) -> Parsed<Stmt> {
    let file = channel(p)?;
    if !p.eat(':') {
        p.expect(',')?;
    }
    Ok(Stmt::native(run, vec![file, argument(p)?]))
}

/// Up to three parts with slashes between, or a star.
fn name(p: &mut Parser) -> Parsed<Expr> {
    let at = p.position();
    let text = if p.eat('*') {
        EMPTY_SLOT.to_owned()
    } else {
        p.eat_run(|c| c.is_ascii_alphanumeric() || c == '/')
    };
    let text = text.strip_suffix('/').unwrap_or(&text);
    if text.split('/').count() > 3
        || text
            .split('/')
            .any(|part| part.is_empty() || part.len() > LONGEST_PART)
    {
        return Err(Cause::BadFileName
            .because("a name has up to three parts, each of 1 to 10 letters and digits")
            .at(at));
    }
    Ok(ExprKind::Text(text.to_owned()).at(at))
}

/// At most sixteen files, and no name twice.
pub fn audit(lines: &mut Vec<Line>) {
    let (mut count, mut seen) = (0, HashSet::new());
    for line in lines {
        let Some(Stmt::Prologue(declaration)) = line.first() else {
            continue;
        };
        let Stmt::Steps { steps, .. } = &**declaration else {
            continue;
        };
        count += steps.len();
        let names = steps.iter().filter_map(|step| match step {
            Step::Do(_, arguments)
                if let [
                    Expr {
                        kind: ExprKind::Text(name),
                        ..
                    },
                ] = &arguments[..] =>
            {
                Some(name.clone())
            }
            _ => None,
        });
        if names
            .filter(|name| name != EMPTY_SLOT)
            .any(|name| !seen.insert(name))
        {
            line.refuse(Cause::AlreadyOpen.because("the file is named twice"));
        } else if count > MOST_FILES {
            line.refuse(Cause::TooManyFiles.because(format!("the limit is {MOST_FILES}")));
        }
    }
}

fn designator(call: &Call) -> Result<i64, Fault> {
    let (number, declared) = (call.channel(), call.state.files.declared);
    (1..=declared)
        .contains(&number)
        .then_some(number)
        .ok_or_else(|| Cause::BadChannel.because(format!("{number} is not in 1 to {declared}")))
}

pub fn checked<'a>(call: &'a mut Call) -> Result<OpenFile<'a>, Fault> {
    call.state.file(designator(call)?)
}

fn printer<'a>(call: &'a mut Call) -> Result<&'a mut Printer, Fault> {
    if call.channel() == 0 {
        Ok(&mut call.state.console.printer)
    } else {
        Ok(&mut checked(call)?.channel.printer)
    }
}

/// A file that does not exist reads as empty.
fn open(state: &mut State, number: i64, name: String) -> Outcome {
    if name != EMPTY_SLOT {
        let name = FileName {
            name,
            ..FileName::default()
        };
        let found = state.find_file(&name, false)?.unwrap_or(Found::NEW);
        state.install(
            number,
            Channel::new(
                Home::InPlace(name),
                found,
                Mode::Read,
                state.dialect.print.margin,
            ),
        )?;
    }
    DONE
}

fn declare(call: &mut Call) -> Outcome {
    let (number, name) = (call.state.files.declared + 1, call.string(0));
    open(call.state, number, name)?;
    call.state.files.declared = number;
    DONE
}

fn replace(call: &mut Call) -> Outcome {
    let (number, name) = (designator(call)?, call.string(1));
    call.state.close(number);
    open(call.state, number, name)
}

fn scratch(call: &mut Call) -> Outcome {
    let mut file = checked(call)?;
    file.erase()?;
    file.channel.mode = Mode::Write;
    DONE
}

fn append(call: &mut Call) -> Outcome {
    let is_measured = call.state.progress.done > 0;
    let mut file = checked(call)?;
    file.require_writable()?;
    if !is_measured {
        file.finish_record()?;
        file.length()?;
        call.state.progress.done = 1;
    }
    let mut file = checked(call)?;
    let last = file
        .channel
        .records
        .length
        .checked_sub(1)
        .map(|index| file.record(index))
        .transpose()?
        .flatten();
    let channel = file.channel;
    (channel.mode, channel.history.exhausted) = (Mode::Write, false);
    channel.history.label = last.map_or(0, |line| leading_number(&line).0);
    channel.printer = Printer::new(channel.printer.margin);
    DONE
}

/// Ends writing, with the position after the last line.
pub fn start_reading(file: &mut OpenFile) -> Result<(), Fault> {
    if file.channel.mode == Mode::Write {
        file.finish_record()?;
        file.seek(file.channel.records.length);
        (file.channel.mode, file.channel.history.items_read) = (Mode::Read, 0);
        file.channel.printer = Printer::new(file.channel.printer.margin);
    }
    file.channel.history.exhausted = false;
    Ok(())
}

fn restore(call: &mut Call) -> Outcome {
    let mut file = checked(call)?;
    start_reading(&mut file)?;
    file.seek(0);
    let history = &mut file.channel.history;
    (
        history.items_read,
        history.lines,
        history.label,
        file.channel.printer.column,
    ) = (0, 0, 0, 0);
    DONE
}

fn delimit(call: &mut Call) -> Outcome {
    let delimiter = call.text(1).first().copied().unwrap_or(',');
    match call.channel() {
        0 => call.state.console.delimiter = delimiter,
        _ => checked(call)?.channel.delimiter = delimiter,
    }
    DONE
}

fn margin(call: &mut Call) -> Outcome {
    let width = Some(call.truncated(1))
        .filter(|width| (1..=WIDEST).contains(width))
        .unwrap_or(WIDEST);
    printer(call)?.margin = width as usize;
    DONE
}
