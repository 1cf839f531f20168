//! FILE, RENAME, MARGIN, RESET and SCRATCH.

mod functions;

use std::ops::RangeInclusive;

pub use functions::{LOC, LOF, MAR, PER, TYP, at_end, has_more, length, position};

use super::file_names::{self, FileSpec};
use crate::dialect::definitions::Keyword;
use crate::dialect::standard::terminal::{channel, channel_or_terminal};
use crate::fault::{Cause, Fault};
use crate::runtime::files::{Channel, Found, Home, Mode, OpenFile};
use crate::runtime::{Call, DONE, Native, Outcome, State, Trap};
use crate::syntax::ast::Stmt;
use crate::syntax::{Parsed, Parser};

pub const CHANNELS: RangeInclusive<i64> = 1..=4095;
const DEFAULT_MARGIN: usize = 256;
const MOST_WORK_FILES: usize = 32;

const WIDEST_TERMINAL: i64 = 4095;
const WIDEST_TEMPORARY: i64 = 496;
const WIDEST_ELEMENT: i64 = 256;
pub const WIDEST_MIRAM: i64 = 16_384;

const OPENS_TERMINAL: Cause = Cause::Own("BA016", "channel 0 is the terminal");
const HOLDS_RECORDS: Cause = Cause::Own(
    "BA072",
    "a MIRAM file's margin can be set only while it is empty",
);
const BAD_RENAME: Cause = Cause::Own(
    "BA088",
    "only a temporary or library file can be renamed, and only to one",
);
pub const ELEMENT_UNREADABLE: Cause = Cause::Own("BA098", "the library element cannot be read");
const MIRAM_UNREADABLE: Cause = Cause::Own("BA107", "the file cannot be read");
const LIBRARY_UNOPENED: Cause = Cause::Own("BA111", "the library element cannot be opened");

pub const FILE: Keyword = Keyword::new(
    "FILE",
    "FILE #c: \"*\"  or  \"element,library\"  or  \"'name'\"",
    "Opens a temporary file, a copy of a library element that is stored when it is closed, or a MIRAM file that is changed in place and can be shared.",
    |p| channel_and_name(p, open),
);
pub const RENAME: Keyword = Keyword::new(
    "RENAME",
    "RENAME #c: \"element,library\"  or  \"*\"",
    "Changes where a temporary or library file goes when it is closed.",
    |p| channel_and_name(p, rename),
);
pub const MARGIN: Keyword = Keyword::new(
    "MARGIN",
    "MARGIN [#c:] width",
    "Sets the longest line of the terminal, or the longest record of a file.",
    margin_statement,
);
pub const RESET: Keyword = Keyword::new(
    "RESET",
    "RESET [#c[: record]]",
    "Moves to a record of a file, counted from 0. With no channel it is RESTORE.",
    reset_statement,
);
pub const SCRATCH: Keyword = Keyword::new(
    "SCRATCH",
    "SCRATCH #c",
    "Empties a file. A MIRAM file is deleted if nothing more is done to it.",
    |p| Ok(Stmt::native(scratch, vec![channel(p)?])),
);

fn channel_and_name(p: &mut Parser, run: Native) -> Parsed<Stmt> {
    let channel = channel(p)?;
    p.expect(':')?;
    Ok(Stmt::native(run, vec![channel, p.text_expression()?]))
}

fn margin_statement(p: &mut Parser) -> Parsed<Stmt> {
    let channel = channel_or_terminal(p, &[':'])?;
    Ok(Stmt::native(margin, vec![channel, p.number_expression()?]))
}

fn reset_statement(p: &mut Parser) -> Parsed<Stmt> {
    let Some(channel) = p.optional(channel)? else {
        return Ok(Stmt::Restore(None));
    };
    let mut arguments = vec![channel];
    if super::colon_before_more(p) {
        arguments.push(p.number_expression()?);
    }
    Ok(Stmt::native(reset, arguments))
}

/// The call's file, for any statement but PRINT. A record that a PRINT left open is written first.
pub fn file<'a>(call: &'a mut Call) -> Result<OpenFile<'a>, Fault> {
    let mut file = open_file(call)?;
    finish_record(&mut file)?;
    Ok(file)
}

fn open_file<'a>(call: &'a mut Call) -> Result<OpenFile<'a>, Fault> {
    let number = call.channel();
    if number == 0 {
        return Err(Cause::FileMode.because("channel 0 is the terminal"));
    }
    let has_twin = call.state.files.has_twin(number);
    let mut file = call.state.file(number)?;
    if has_twin {
        file.forget_window();
    }
    Ok(file)
}

fn finish_record(file: &mut OpenFile) -> Result<(), Fault> {
    file.channel.printer.end_image()?;
    file.finish_record()
}

/// Gives a failure of the host's storage the code for what was being done.
pub fn failure_as(cause: Cause) -> impl Fn(Trap) -> Trap {
    move |trap| match trap {
        Trap::Fault(fault) if fault.cause == Cause::HostFailure => {
            cause.because(&fault.detail).into()
        }
        trap => trap,
    }
}

/// Once a file is open, only a MIRAM file is read from the host.
pub fn read_failure(trap: Trap) -> Trap {
    failure_as(MIRAM_UNREADABLE)(trap)
}

fn open(call: &mut Call) -> Outcome {
    let number = call.channel();
    if call.state.progress.done == 0 {
        match number {
            0 => return Err(OPENS_TERMINAL.into()),
            _ if CHANNELS.contains(&number) => call.state.close(number),
            _ => return Err(Cause::BadChannel.into()),
        }
        let spec = file_names::parse(&call.string(1))?;
        install(call.state, number, spec)?;
        call.state.progress.done = 1;
    }
    let loaded = call.state.file(number)?.load();
    loaded.map_err(failure_as(ELEMENT_UNREADABLE)).and(DONE)
}

fn install(state: &mut State, number: i64, spec: FileSpec) -> Outcome<()> {
    let channels = state.files.open_channels();
    let work_files = channels.filter(|channel| !channel.home.is_in_place());
    let is_full = work_files.count() >= MOST_WORK_FILES;
    let (home, found, margin, initialise) = match spec {
        FileSpec::Miram {
            name,
            initialise,
            record_size,
        } => {
            let found = state.require_file(&name, true).map_err(read_failure)?;
            (Home::InPlace(name), found, record_size, initialise)
        }
        _ if is_full => return Err(Cause::TooManyFiles.into()),
        FileSpec::Temporary => (Home::Temporary, Found::NEW, None, false),
        FileSpec::Element(name) => {
            let found = state.require_file(&name, false);
            let found = found.map_err(failure_as(LIBRARY_UNOPENED))?;
            (Home::Copy(name), found, None, false)
        }
    };
    let margin = margin.unwrap_or(DEFAULT_MARGIN);
    state.install(number, Channel::new(home, found, Mode::Update, margin))?;
    if initialise {
        state.file(number)?.erase()?;
    }
    Ok(())
}

fn margin(call: &mut Call) -> Outcome {
    let width = call.truncated(1);
    let (printer, widest) = if call.channel() == 0 {
        (&mut call.state.console.printer, WIDEST_TERMINAL)
    } else {
        let channel = file(call)?.channel;
        let widest = match channel.home {
            Home::Temporary => WIDEST_TEMPORARY,
            Home::Copy(_) => WIDEST_ELEMENT,
            Home::InPlace(_) if channel.records.length == 0 => WIDEST_MIRAM,
            Home::InPlace(_) => return Err(HOLDS_RECORDS.into()),
        };
        channel.history.doomed = false;
        (&mut channel.printer, widest)
    };
    if !(1..=widest).contains(&width) {
        let rule = format!("it must be from 1 to {widest}");
        return Err(Cause::BadMargin.because(rule).into());
    }
    printer.margin = width as usize;
    DONE
}

fn rename(call: &mut Call) -> Outcome {
    let spec = file_names::parse(&call.string(1));
    let channel = file(call)?.channel;
    channel.home = match spec {
        _ if channel.home.is_in_place() => return Err(BAD_RENAME.into()),
        Ok(FileSpec::Temporary) => Home::Temporary,
        Ok(FileSpec::Element(name)) => Home::Copy(name),
        Ok(FileSpec::Miram { .. }) | Err(_) => return Err(BAD_RENAME.into()),
    };
    (channel.writable, channel.history.changed) = (true, true);
    DONE
}

fn reset(call: &mut Call) -> Outcome {
    let record = call.real(1).floor() as i64;
    let mut file = file(call)?;
    let record = u64::try_from(record).map_err(|_| Cause::BadRecord)?;
    // The length is asked for only when it must be, so that RESET to LOF stays at the end
    // however others have appended since.
    if record > file.channel.known && record > file.length().map_err(read_failure)? {
        return Err(Cause::BadRecord.into());
    }
    file.seek(record);
    file.channel.history.doomed = false;
    DONE
}

fn scratch(call: &mut Call) -> Outcome {
    let mut file = file(call)?;
    file.erase()?;
    file.channel.history.doomed = true;
    DONE
}
