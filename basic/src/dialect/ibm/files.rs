//! Files: streams of items, which the first GET or PUT opens.

use super::print::scientific;
use crate::dialect::definitions::Keyword;
use crate::dialect::os3::file_names;
use crate::dialect::standard::terminal::fetches;
use crate::fault::{Cause, Fault};
use crate::host::FileName;
use crate::runtime::decimal::Decimal;
use crate::runtime::files::{Channel, Home, Mode};
use crate::runtime::image::left_justified;
use crate::runtime::print::on_line;
use crate::runtime::{Call, DONE, Datum, Native, Outcome, Trap, Type};
use crate::syntax::ast::{Expr, ExprKind, Step, Stmt};
use crate::syntax::{Parsed, Parser};

pub const GET: Keyword = Keyword::new(
    "GET",
    "GET 'file', variable, ...",
    "Reads the next items of a file. The first GET starts at its beginning.",
    |p| Ok(Stmt::on(for_reading(p)?, fetches(p, get)?)),
);
pub const PUT: Keyword = Keyword::new(
    "PUT",
    "PUT 'file', value, ...",
    "Adds items to a file. The first PUT starts it afresh.",
    |p| {
        Ok(Stmt::on(
            for_writing(p)?,
            p.list(|p| Ok(Step::with(put, p.expression()?)))?,
        ))
    },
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

/// The file that the call names, and its channel if it is open.
fn find(call: &Call) -> Result<(FileName, Option<i64>), Fault> {
    let name = file_names::stored(&call.string(0)).map_err(|_| Cause::BadFileName)?;
    let (files, home) = (&call.state.files, Home::InPlace(name.clone()));
    Ok((
        name,
        files.numbers().into_iter().find(|&number| {
            files
                .get(number)
                .is_some_and(|channel| channel.home == home)
        }),
    ))
}

fn activate(call: &mut Call, mode: Mode) -> Outcome {
    let (name, open) = find(call)?;
    let number =
        open.unwrap_or_else(|| call.state.files.numbers().into_iter().max().unwrap_or(0) + 1);
    if open.is_none() {
        let found = call.state.require_file(&name, mode == Mode::Write)?;
        let mut channel = Channel::new(
            Home::InPlace(name),
            found,
            mode,
            call.state.dialect.print.margin,
        );
        channel.history.rewound = mode == Mode::Write;
        call.state.install(number, channel)?;
    }
    let mut file = call.state.file(number)?;
    file.require(mode)?;
    if file.channel.history.rewound {
        file.erase()?;
    }
    Ok(Datum::Int(number))
}

pub fn get(call: &mut Call) -> Outcome {
    let style = &call.state.dialect.items;
    let mut file = call.state.file(call.channel())?;
    let text = file.rest_or_next()?;
    if text.trim().is_empty() {
        return Err(Trap::Again);
    }
    let (item, rest) = style
        .scan(&text, &[' ', ','])
        .map_err(|_| Cause::WrongItem)?;
    file.channel.rest = Some(rest.trim_start_matches([' ', ',']).to_owned());
    Ok(call.state.item_value(&item, call.wanted)?)
}

pub fn put(call: &mut Call) -> Outcome {
    let text = if call.is_text(1) {
        format!(
            "'{}'",
            left_justified(call.text(1), call.state.dialect.rules.strings.longest)
                .replace('\'', "''")
        )
    } else {
        // A third prints with every digit that the form has, after a blank and a point.
        let digits = (call.state.dialect.print.number)(1.0 / 3.0).len() - 2;
        scientific(&Decimal::significant(call.real(1), digits), digits)
            .trim_start()
            .to_owned()
    };
    on_line(call, |printer| {
        if printer.room() <= text.chars().count() {
            printer.finish_line();
        }
        printer.write(if printer.column > 0 { " " } else { "" });
        printer.write(&text);
    })
}

fn reset(call: &mut Call) -> Outcome {
    if let (_, Some(number)) = find(call)? {
        let mut file = call.state.file(number)?;
        file.finish_record()?;
        file.seek(0);
        file.channel.history.rewound = file.channel.mode == Mode::Write;
    }
    DONE
}

fn close(call: &mut Call) -> Outcome {
    find(call)?
        .1
        .into_iter()
        .for_each(|number| call.state.close(number));
    DONE
}
