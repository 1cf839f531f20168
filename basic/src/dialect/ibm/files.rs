//! Files: streams of items, which the first GET or PUT opens.

use super::numbers;
use crate::dialect::definitions::Keyword;
use crate::dialect::os3::file_names;
use crate::dialect::standard::terminal::fetches;
use crate::fault::{Cause, Fault};
use crate::host::FileName;
use crate::runtime::files::{Channel, Files, Home, Mode};
use crate::runtime::image::left_justified;
use crate::runtime::print::on_line;
use crate::runtime::{Call, DONE, Datum, Native, Outcome, State, Trap, Type};
use crate::syntax::ast::{Expr, ExprKind, Step, Stmt};
use crate::syntax::{Parsed, Parser};

/// PUT writes blanks. A file that someone typed may have the others.
const SEPARATORS: [char; 3] = [' ', '\t', ','];

pub const GET: Keyword = Keyword::new(
    "GET",
    "GET 'file', variable, ...",
    "Reads the next items of a file. The first GET starts at its beginning.",
    |p| Ok(Stmt::on(for_reading(p)?, fetches(p, get)?)),
);
pub const RESET: Keyword = Keyword::new(
    "RESET",
    "RESET 'file', ...",
    "Goes back to the beginning of files, which stay open for GET or for PUT.",
    |p| each_file(p, reset),
);
pub const CLOSE: Keyword = Keyword::new(
    "CLOSE",
    "CLOSE 'file', ...",
    "Closes files, so that one that was written can be read.",
    |p| each_file(p, close),
);

/// PUT, in a form that stores so many digits.
pub const fn put_statement<const DIGITS: usize>() -> Keyword {
    Keyword::new(
        "PUT",
        "PUT 'file', value, ...",
        "Adds items to a file. The first PUT starts it afresh.",
        |p| put_list(p, put::<DIGITS>),
    )
}

fn put_list(p: &mut Parser, put: Native) -> Parsed<Stmt> {
    let file = for_writing(p)?;
    let steps = p.list(|p| Ok(Step::with(put, p.expression()?)))?;
    Ok(Stmt::on(file, steps))
}

fn name(p: &mut Parser) -> Parsed<Expr> {
    let at = p.position();
    Ok(ExprKind::Text(p.expect_quoted()?).at(at))
}

fn each_file(p: &mut Parser, run: Native) -> Parsed<Stmt> {
    Ok(Stmt::Steps {
        context: Vec::new(),
        steps: p.list(|p| Ok(Step::with(run, name(p)?)))?,
    })
}

/// A name and its comma, as the channel that the file is open on.
fn channel(p: &mut Parser, run: Native) -> Parsed<Expr> {
    let name = name(p)?;
    p.expect(',')?;
    Ok(Expr {
        at: name.at,
        kind: ExprKind::Native {
            run,
            arguments: vec![name],
            gives: Type::Real,
        },
    })
}

pub fn for_reading(p: &mut Parser) -> Parsed<Expr> {
    channel(p, |call| activate(call, Mode::Read))
}

pub fn for_writing(p: &mut Parser) -> Parsed<Expr> {
    channel(p, |call| activate(call, Mode::Write))
}

/// The file that the call's first argument names.
fn file_name(call: &Call) -> Result<FileName, Fault> {
    let text = call.string(0);
    file_names::stored(&text).map_err(|_| Cause::BadFileName.because(format!("'{text}'")))
}

fn open_channel(files: &Files, name: &FileName) -> Option<i64> {
    let is_its = |channel: &Channel| matches!(&channel.home, Home::InPlace(open) if open == name);
    let mut numbers = files.numbers().into_iter();
    numbers.find(|&number| files.get(number).is_some_and(is_its))
}

fn open(state: &mut State, name: FileName, mode: Mode) -> Outcome<i64> {
    let found = state.require_file(&name, mode == Mode::Write)?;
    let mut channel = Channel::new(Home::InPlace(name), found, mode, state.dialect.print.margin);
    channel.history.rewound = mode == Mode::Write;
    let number = state.files.numbers().into_iter().max().unwrap_or(0) + 1;
    state.install(number, channel)?;
    Ok(number)
}

/// Gives the named file's channel, opening it if need be.
fn activate(call: &mut Call, mode: Mode) -> Outcome {
    let name = file_name(call)?;
    let number = match open_channel(&call.state.files, &name) {
        Some(number) => number,
        None => open(call.state, name, mode)?,
    };
    let mut file = call.state.file(number)?;
    if file.channel.mode != mode {
        return Err(Cause::FileMode
            .because("CLOSE it between PUT and GET")
            .into());
    }
    if file.channel.history.rewound {
        file.erase()?;
    }
    Ok(Datum::Int(number))
}

pub fn get(call: &mut Call) -> Outcome {
    let style = &call.state.dialect.items;
    let mut file = call.state.file(call.channel())?;
    let record = file.rest_or_next()?;
    let text = record.trim_start_matches(SEPARATORS);
    if text.trim().is_empty() {
        return Err(Trap::Again);
    }
    let (item, rest) = style
        .scan(text, &SEPARATORS)
        .map_err(|_| Cause::WrongItem.because("a file holds numbers and quoted strings"))?;
    file.channel.rest = Some(rest.to_owned());
    Ok(call.state.item_value(&item, call.wanted)?)
}

pub fn put<const DIGITS: usize>(call: &mut Call) -> Outcome {
    let item = if call.is_text(1) {
        let padded = left_justified(call.text(1), call.state.dialect.rules.strings.longest);
        format!("'{}'", padded.replace('\'', "''"))
    } else {
        numbers::stored(call.real(1), DIGITS)
    };
    on_line(call, |printer| {
        if printer.room() <= item.chars().count() {
            printer.finish_line();
        } else if printer.column > 0 {
            printer.write(" ");
        }
        printer.write(&item);
    })
}

fn reset(call: &mut Call) -> Outcome {
    if let Some(number) = open_channel(&call.state.files, &file_name(call)?) {
        let mut file = call.state.file(number)?;
        file.finish_record()?;
        file.seek(0);
        file.channel.history.rewound = file.channel.mode == Mode::Write;
    }
    DONE
}

fn close(call: &mut Call) -> Outcome {
    if let Some(number) = open_channel(&call.state.files, &file_name(call)?) {
        call.state.close(number);
    }
    DONE
}
