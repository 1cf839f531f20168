//! FILES and FILE: the numbered slots through which a program reaches its files.

use std::collections::HashSet;

use crate::dialect::definitions::Keyword;
use crate::dialect::standard::terminal::channel;
use crate::fault::{Cause, Fault};
use crate::host::FileName;
use crate::runtime::files::{Channel, Found, Home, Mode, OpenFile};
use crate::runtime::{Call, DONE, Outcome, State};
use crate::syntax::ast::{Expr, ExprKind, Line, Step, Stmt};
use crate::syntax::{Parsed, Parser};

pub const AFTER_DESIGNATOR: &[char] = &[',', ':'];
const MOST_FILES: usize = 16;
const LONGEST_PART: usize = 10;
const EMPTY_SLOT: &str = "*";

pub const FILES: Keyword = Keyword::new(
    "FILES",
    "FILES name; *; ...",
    "Gives files the numbers 1, 2 and so on, and opens them for reading. A * keeps a number for FILE.",
    declaration,
);
pub const FILE: Keyword = Keyword::new(
    "FILE",
    "FILE #f, \"name\"  or  FILE #f, \"*\"",
    "Closes the file of a number, and opens another for reading, or none.",
    replacement,
);

fn declaration(p: &mut Parser) -> Parsed<Stmt> {
    let mut steps = vec![Step::with(declare, name(p)?)];
    while p.eat(';') {
        steps.push(Step::with(declare, name(p)?));
    }
    let context = Vec::new();
    Ok(Stmt::Prologue(Box::new(Stmt::Steps { context, steps })))
}

fn replacement(p: &mut Parser) -> Parsed<Stmt> {
    let file = designator_before_argument(p)?;
    let name = p.bracketed('"', '"', name)?;
    Ok(Stmt::native(replace, vec![file, name]))
}

/// `#f`, and the comma or colon that must follow it.
pub fn designator_before_argument(p: &mut Parser) -> Parsed<Expr> {
    let file = channel(p)?;
    if !p.eat(':') {
        p.expect(',')?;
    }
    Ok(file)
}

/// `*`, `A`, `A/B`, `PACK/A/` or `PACK/A/B`.
fn name(p: &mut Parser) -> Parsed<Expr> {
    let at = p.position();
    if p.eat('*') {
        return Ok(ExprKind::Text(EMPTY_SLOT.to_owned()).at(at));
    }
    let text = p.eat_run(|c| c.is_ascii_alphanumeric() || c == '/');
    let mut parts: Vec<_> = text.split('/').collect();
    if let [_, _, ""] = parts[..] {
        parts.pop();
    }
    if parts.len() > 3
        || parts
            .iter()
            .any(|part| !(1..=LONGEST_PART).contains(&part.len()))
    {
        let rule = "a name has up to three parts, each of 1 to 10 letters and digits";
        return Err(Cause::BadFileName.because(rule).at(at));
    }
    Ok(ExprKind::Text(parts.join("/")).at(at))
}

/// The entries of a line that is a FILES statement.
fn entries(line: &Line) -> Vec<String> {
    let Some(Stmt::Prologue(declaration)) = line.first() else {
        return Vec::new();
    };
    let Stmt::Steps { steps, .. } = &**declaration else {
        return Vec::new();
    };
    let entry = |step: &Step| match step {
        Step::Do(_, arguments) if let ExprKind::Text(name) = &arguments.first()?.kind => {
            Some(name.clone())
        }
        _ => None,
    };
    steps.iter().filter_map(entry).collect()
}

/// At most sixteen files, and no name twice.
pub fn audit(lines: &mut [Line]) {
    let (mut count, mut seen) = (0, HashSet::new());
    for line in lines {
        for name in entries(line) {
            count += 1;
            if count > MOST_FILES {
                line.refuse(Cause::TooManyFiles.because(format!("the limit is {MOST_FILES}")));
            } else if name != EMPTY_SLOT && !seen.insert(name.clone()) {
                line.refuse(Cause::BadFileName.because(format!("{name} is named twice")));
            }
        }
    }
}

/// The slot in the call's first argument, which FILES must have declared.
fn slot(call: &Call) -> Result<i64, Fault> {
    let why = match (call.channel(), call.state.files.declared) {
        (0, _) => "#0 cannot be used here".to_owned(),
        (number, declared) if (1..=declared).contains(&number) => return Ok(number),
        (number, declared) => format!("#{number}, where FILES declares {declared}"),
    };
    Err(Cause::BadChannel.because(why))
}

/// The file in the call's first argument.
pub fn designated<'a>(call: &'a mut Call) -> Result<OpenFile<'a>, Fault> {
    call.state.file(slot(call)?)
}

/// A file that does not exist reads as empty.
fn open(state: &mut State, number: i64, name: String) -> Outcome {
    if name == EMPTY_SLOT {
        return DONE;
    }
    let name = FileName {
        name,
        ..FileName::default()
    };
    let found = state.find_file(&name, false)?.unwrap_or(Found::NEW);
    let margin = state.dialect.print.margin;
    state.install(
        number,
        Channel::new(Home::InPlace(name), found, Mode::Read, margin),
    )?;
    DONE
}

fn declare(call: &mut Call) -> Outcome {
    let (number, name) = (call.state.files.declared + 1, call.string(0));
    open(call.state, number, name)?;
    call.state.files.declared = number;
    DONE
}

fn replace(call: &mut Call) -> Outcome {
    let (number, name) = (slot(call)?, call.string(1));
    call.state.close(number);
    open(call.state, number, name)
}
