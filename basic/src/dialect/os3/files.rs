//! Opening, positioning and asking about files.

use super::file_names::{self, FileSpec};
use crate::dialect::definitions::{Function, Keyword, Param};
use crate::dialect::standard::functions::CHANNEL;
use crate::dialect::standard::terminal::{channel, channel_or_terminal};
use crate::fault::{Cause, Fault};
use crate::runtime::files::{Channel, Found, Home, Mode, OpenFile};
use crate::runtime::{Call, DONE, Datum, Native, Outcome, State};
use crate::syntax::ast::Stmt;
use crate::syntax::{Parsed, Parser};

const DEFAULT_MARGIN: usize = 256;
const HIGHEST_CHANNEL: i64 = 4095;
const MOST_WORK_FILES: usize = 32;

pub const FILE: Keyword = Keyword::new(
    "FILE",
    "FILE #c: \"*\"  or  \"element,library\"  or  \"'name'\"",
    "Opens a temporary file, a copy of a library element that is stored when it is closed, or a MIRAM file that is changed in place and can be shared.",
    |p| named(p, open),
);
pub const RENAME: Keyword = Keyword::new(
    "RENAME",
    "RENAME #c: \"element,library\"  or  \"*\"",
    "Changes where a temporary or library file goes when it is closed.",
    |p| named(p, rename),
);
pub const MARGIN: Keyword = Keyword::new(
    "MARGIN",
    "MARGIN [#c:] width",
    "Sets the longest line of the terminal, or the longest record of a file.",
    |p| {
        Ok(Stmt::native(
            margin,
            vec![channel_or_terminal(p, &[':'])?, p.number_expression()?],
        ))
    },
);
pub const RESET: Keyword = Keyword::new(
    "RESET",
    "RESET [#c[: record]]",
    "Moves to a record of a file, counted from 0. With no channel it is RESTORE.",
    |p| {
        let Some(channel) = p.optional(channel)? else {
            return Ok(Stmt::Restore(None));
        };
        let record = p
            .eat_if(|p| p.eat(':') && !p.at_statement())
            .then(|| p.number_expression())
            .transpose()?;
        Ok(Stmt::native(
            reset,
            [channel].into_iter().chain(record).collect(),
        ))
    },
);
pub const SCRATCH: Keyword = Keyword::new(
    "SCRATCH",
    "SCRATCH #c",
    "Empties a file. A MIRAM file is deleted if nothing more is done to it.",
    |p| Ok(Stmt::native(scratch, vec![channel(p)?])),
);

const CHANNEL_AND_WORD: &[&[Param]] = &[&[Param::Channel, Param::Text]];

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
    |call| match call.channel() {
        0 => Ok(call.state.console.printer.margin.into()),
        _ => Ok(file(call)?.channel.printer.margin.into()),
    },
)
.taking(CHANNEL);
pub const PER: Function = Function::native("PER", "PER(#c, statement$)", "1 if the statement named would be allowed on the file, 0 if not, -1 if there is no such statement.", permits).taking(CHANNEL_AND_WORD);
pub const TYP: Function = Function::native("TYP", "TYP(#c, type$)", "1 if the file is of the type (TTY, WORK, LIBRARY, PERM, RANDOM, TERMINAL, ANY), 0 if not, -1 if there is no such type.", has_type).taking(CHANNEL_AND_WORD);

fn named(p: &mut Parser, run: Native) -> Parsed<Stmt> {
    let channel = channel(p)?;
    p.expect(':')?;
    Ok(Stmt::native(run, vec![channel, p.text_expression()?]))
}

/// The call's file. Any statement but PRINT first writes out a record that a PRINT left open.
pub fn file<'a>(call: &'a mut Call) -> Result<OpenFile<'a>, Fault> {
    let number = call.channel();
    if number == 0 {
        return Err(Cause::FileMode.because("channel 0 is the terminal"));
    }
    let mut file = call.state.file(number)?;
    file.finish_record()?;
    Ok(file)
}

fn open(call: &mut Call) -> Outcome {
    let number = call.channel();
    if call.state.progress.done == 0 {
        match number {
            0 => {
                return Err(
                    Cause::Own("BA016", "channel 0 is the terminal, and cannot be opened").into(),
                );
            }
            1..=HIGHEST_CHANNEL => call.state.close(number),
            _ => return Err(Cause::BadChannel.into()),
        }
        let spec = file_names::parse(&call.string(1))?;
        install(call.state, number, spec)?;
        call.state.progress.done = 1;
    }
    call.state.file(number)?.load()?;
    DONE
}

fn install(state: &mut State, number: i64, spec: FileSpec) -> Outcome<()> {
    let work_files = state
        .files
        .open_channels()
        .filter(|channel| !matches!(channel.home, Home::InPlace(_)))
        .count();
    let (home, found, initialise, margin) = match spec {
        FileSpec::Miram {
            name,
            initialise,
            record_size,
        } => {
            let margin = checked_margin(
                record_size.unwrap_or(DEFAULT_MARGIN) as i64,
                &Home::InPlace(name.clone()),
            )?;
            let found = state.require_file(&name, true)?;
            (Home::InPlace(name), found, initialise, margin)
        }
        _ if work_files >= MOST_WORK_FILES => return Err(Cause::TooManyFiles.into()),
        FileSpec::Temporary => (Home::Temporary, Found::NEW, false, DEFAULT_MARGIN),
        FileSpec::Element(name) => (
            Home::Copy(name.clone()),
            state.require_file(&name, false)?,
            false,
            DEFAULT_MARGIN,
        ),
    };
    state.install(number, Channel::new(home, found, Mode::Update, margin))?;
    if initialise {
        state.file(number)?.erase()?;
    }
    Ok(())
}

fn checked_margin(margin: i64, home: &Home) -> Result<usize, Fault> {
    let widest = match home {
        Home::Temporary => 496,
        Home::Copy(_) => 256,
        Home::InPlace(_) => 16_384,
    };
    (1..=widest)
        .contains(&margin)
        .then_some(margin as usize)
        .ok_or_else(|| Cause::BadMargin.into())
}

fn margin(call: &mut Call) -> Outcome {
    let width = call.truncated(1);
    if call.channel() == 0 {
        call.state.console.printer.margin = (1..=4095)
            .contains(&width)
            .then_some(width as usize)
            .ok_or(Cause::BadMargin)?;
        return DONE;
    }
    let channel = file(call)?.channel;
    if matches!(channel.home, Home::InPlace(_)) && channel.records.length > 0 {
        return Err(Cause::Own(
            "BA072",
            "a MIRAM file's margin can be set only while it is empty",
        )
        .into());
    }
    channel.printer.margin = checked_margin(width, &channel.home)?;
    channel.history.doomed = false;
    DONE
}

fn rename(call: &mut Call) -> Outcome {
    const REFUSED: Cause = Cause::Own(
        "BA088",
        "only a temporary or library file can be renamed, and only to one",
    );
    let home = match file_names::parse(&call.string(1)) {
        Ok(FileSpec::Temporary) => Home::Temporary,
        Ok(FileSpec::Element(name)) => Home::Copy(name),
        _ => return Err(REFUSED.into()),
    };
    let channel = file(call)?.channel;
    if matches!(channel.home, Home::InPlace(_)) {
        return Err(REFUSED.into());
    }
    (channel.home, channel.writable, channel.history.changed) = (home, true, true);
    DONE
}

fn reset(call: &mut Call) -> Outcome {
    let record = call.truncated(1);
    let mut file = file(call)?;
    let record = u64::try_from(record).map_err(|_| Cause::BadRecord)?;
    // The length is asked for only when it must be, so that RESET to LOF stays at the end
    // however others have appended since.
    if record > file.channel.records.length && record > file.length()? {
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

pub fn position(call: &mut Call) -> Outcome {
    if call.channel() == 0 {
        Ok(Datum::Int(0))
    } else {
        Ok(Datum::Int(file(call)?.channel.position as i64))
    }
}

pub fn length(call: &mut Call) -> Outcome {
    if call.channel() == 0 {
        Ok(Datum::Int(0))
    } else {
        Ok(Datum::Int(file(call)?.length()? as i64))
    }
}

fn more(call: &mut Call) -> Outcome<bool> {
    if call.channel() == 0 {
        Ok(true)
    } else {
        file(call)?.has_record()
    }
}

pub fn has_more(call: &mut Call) -> Outcome {
    Ok(more(call)?.into())
}

pub fn at_end(call: &mut Call) -> Outcome {
    Ok((!more(call)?).into())
}

fn permits(call: &mut Call) -> Outcome {
    let (number, word) = (call.channel(), call.string(1).trim().to_ascii_uppercase());
    let reads = ["INPUT", "LINPUT", "READ"].contains(&word.as_str());
    if !reads && !["PRINT", "WRITE", "SCRATCH", "RENAME", "RESET"].contains(&word.as_str()) {
        return Ok(Datum::Int(-1));
    }
    let allowed = match (call.state.files.get(number), word.as_str()) {
        (None, word) => number == 0 && ["INPUT", "LINPUT", "PRINT"].contains(&word),
        (Some(_), _) if reads => more(call)?,
        (Some(channel), "RENAME") => !matches!(channel.home, Home::InPlace(_)),
        (Some(channel), word) => channel.writable || word == "RESET",
    };
    Ok(Datum::Int(allowed.into()))
}

fn has_type(call: &mut Call) -> Outcome {
    let (is_terminal, home) = (
        call.channel() == 0,
        call.state
            .files
            .get(call.channel())
            .map(|channel| &channel.home),
    );
    let answer = match call.string(1).trim().to_ascii_uppercase().as_str() {
        "ANY" | "NUMERIC" | "STRING" | "TERMINAL" => is_terminal || home.is_some(),
        "RANDOM" => home.is_some(),
        "TTY" => is_terminal,
        "WORK" => matches!(home, Some(Home::Temporary)),
        "LIBRARY" => matches!(home, Some(Home::Copy(_))),
        "PERM" => matches!(home, Some(Home::InPlace(_))),
        _ => return Ok(Datum::Int(-1)),
    };
    Ok(Datum::Int(answer.into()))
}
