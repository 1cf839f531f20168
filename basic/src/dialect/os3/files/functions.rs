//! Asking about files: LOC, LOF, MAR, PER, TYP, and the END and MORE of an IF.

use super::{finish_record, open_file, read_failure};
use crate::dialect::definitions::{Function, Param};
use crate::dialect::standard::functions::CHANNEL;
use crate::fault::Fault;
use crate::runtime::files::{Home, OpenFile};
use crate::runtime::{Call, Datum, Outcome};

const CHANNEL_AND_WORD: &[&[Param]] = &[&[Param::Channel, Param::Text]];
/// What PER and TYP give for a word that they do not know.
const UNKNOWN: Outcome = Ok(Datum::Int(-1));

pub const LOC: Function = Function::native(
    "LOC",
    "LOC(#c)",
    "The number of the file's next record, counted from 0.",
    position,
)
.taking(CHANNEL);
pub const LOF: Function = Function::native(
    "LOF",
    "LOF(#c)",
    "The number of records in the file.",
    length,
)
.taking(CHANNEL);
pub const MAR: Function = Function::native(
    "MAR",
    "MAR(#c)",
    "The margin of the file, or for 0 of the terminal.",
    margin,
)
.taking(CHANNEL);
pub const PER: Function = Function::native(
    "PER",
    "PER(#c, statement$)",
    "1 if the statement named would be allowed on the file, 0 if not, -1 if there is no such statement.",
    permits,
)
.taking(CHANNEL_AND_WORD);
pub const TYP: Function = Function::native(
    "TYP",
    "TYP(#c, type$)",
    "1 if the file is of the type (TTY, WORK, LIBRARY, PERM, RANDOM, TERMINAL, ANY), 0 if not, -1 if there is no such type.",
    has_type,
)
.taking(CHANNEL_AND_WORD);

/// The call's file, with its open record written unless the call is part of a PRINT to it.
fn queried<'a>(call: &'a mut Call) -> Result<OpenFile<'a>, Fault> {
    let mut file = open_file(call)?;
    if !file.channel.history.in_print {
        finish_record(&mut file)?;
    }
    Ok(file)
}

pub fn position(call: &mut Call) -> Outcome {
    Ok(Datum::Int(match call.channel() {
        0 => 0,
        _ => open_file(call)?.channel.position as i64,
    }))
}

pub fn length(call: &mut Call) -> Outcome {
    Ok(Datum::Int(match call.channel() {
        0 => 0,
        _ => queried(call)?.length().map_err(read_failure)? as i64,
    }))
}

fn margin(call: &mut Call) -> Outcome {
    Ok(match call.channel() {
        0 => call.state.console.printer.margin.into(),
        _ => open_file(call)?.channel.printer.margin.into(),
    })
}

fn more(call: &mut Call) -> Outcome<bool> {
    match call.channel() {
        0 => Ok(true),
        _ => queried(call)?.has_record().map_err(read_failure),
    }
}

pub fn has_more(call: &mut Call) -> Outcome {
    Ok(more(call)?.into())
}

pub fn at_end(call: &mut Call) -> Outcome {
    Ok((!more(call)?).into())
}

fn word(call: &Call) -> String {
    call.string(1).trim().to_ascii_uppercase()
}

fn permits(call: &mut Call) -> Outcome {
    let is_terminal = call.channel() == 0;
    let channel = call.state.files.get(call.channel());
    let is_open = channel.is_some();
    let is_writable = channel.is_some_and(|channel| channel.writable);
    let allowed = match word(call).as_str() {
        "INPUT" | "LINPUT" => is_terminal || is_open && more(call)?,
        "READ" => is_open && more(call)?,
        "PRINT" => is_terminal || is_writable,
        "WRITE" | "SCRATCH" => is_writable,
        "RENAME" => channel.is_some_and(|channel| !channel.home.is_in_place()),
        "RESET" => is_open,
        _ => return UNKNOWN,
    };
    Ok(Datum::Int(allowed.into()))
}

fn has_type(call: &mut Call) -> Outcome {
    let is_terminal = call.channel() == 0;
    let channel = call.state.files.get(call.channel());
    let home = channel.map(|channel| &channel.home);
    let answer = match word(call).as_str() {
        "NUMERIC" | "STRING" => true,
        "ANY" | "TERMINAL" => is_terminal || home.is_some(),
        "RANDOM" => home.is_some(),
        "TTY" => is_terminal,
        "WORK" => matches!(home, Some(Home::Temporary)),
        "LIBRARY" => matches!(home, Some(Home::Copy(_))),
        "PERM" => matches!(home, Some(Home::InPlace(_))),
        _ => return UNKNOWN,
    };
    Ok(Datum::Int(answer.into()))
}
