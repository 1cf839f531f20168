//! OPEN and CLOSE, and the functions on open files.

use crate::dialect::definitions::{Function, Keyword, Param, Returns};
use crate::dialect::os3::file_names;
use crate::fault::{Cause, Fault, Want};
use crate::host::{FileAction, FileName, Request};
use crate::runtime::files::{Channel, Home, Mode};
use crate::runtime::printer::WIDEST;
use crate::runtime::{Call, DONE, Datum, Outcome, Trap};
use crate::syntax::ast::{Expr, Step, Stmt};
use crate::syntax::{Parsed, Parser};

const HIGHEST_CHANNEL: i64 = 255;
const DEFAULT_RECORD: f64 = 128.0;
const LONGEST_RECORD: usize = 32_767;

pub const OPEN: Keyword = Keyword::new(
    "OPEN",
    "OPEN name$ [FOR INPUT | OUTPUT | APPEND] AS #c [LEN = n]  or  OPEN \"I\" | \"O\" | \"A\" | \"R\", #c, name$[, n]",
    "Opens a file to read, to write afresh or to add to. With no mode it is a random file of records n long.",
    open_statement,
);
pub const CLOSE: Keyword = Keyword::new(
    "CLOSE",
    "CLOSE [#c, ...]",
    "Closes the files, or all of them.",
    |p| {
        let steps = p.optional(|p| p.list(|p| Ok(Step::with(close, number(p)?))))?;
        Ok(Stmt::Steps {
            context: Vec::new(),
            steps: steps.unwrap_or_else(|| vec![Step::just(close)]),
        })
    },
);
pub const KILL: Keyword = Keyword::new("KILL", "KILL name$", "Deletes a file.", |p| {
    Ok(Stmt::native(kill, vec![p.text_expression()?]))
});

const CHANNEL: &[&[Param]] = &[&[Param::Channel]];

pub const EOF: Function = Function::native(
    "EOF",
    "EOF(c)",
    "True, -1, if nothing is left to read in the file.",
    at_end,
)
.taking(CHANNEL)
.giving(Returns::Whole);
pub const LOC: Function = Function::native(
    "LOC",
    "LOC(c)",
    "The number of the record or line last read or written.",
    position,
)
.taking(CHANNEL)
.giving(Returns::Whole);
pub const LOF: Function = Function::native(
    "LOF",
    "LOF(c)",
    "The length of the file in characters, counting two for the end of a line.",
    length,
)
.taking(CHANNEL)
.giving(Returns::Whole);

/// A channel, whose `#` may be left out.
pub fn number(p: &mut Parser) -> Parsed<Expr> {
    p.eat('#');
    p.number_expression()
}

fn open_statement(p: &mut Parser) -> Parsed<Stmt> {
    let first = p.before(&["FOR", "AS"], Parser::text_expression)?;
    let (mode, channel, name, has_length);
    if p.eat(',') {
        (mode, channel) = (first, number(p)?);
        p.expect(',')?;
        (name, has_length) = (p.text_expression()?, p.eat(','));
    } else {
        let modes = ["INPUT", "OUTPUT", "APPEND", "RANDOM"];
        let word = if p.eat_keyword("FOR") {
            p.keyword_among(&modes, "INPUT, OUTPUT or APPEND")?
        } else {
            "RANDOM"
        };
        (name, mode) = (first, p.implied_text(word));
        p.expect_keyword("AS")?;
        p.eat_keyword("FILE");
        (channel, has_length) = (p.before(&["LEN"], number)?, p.eat_keyword("LEN"));
        if has_length && !p.eat('=') {
            return p.expected(Want::Symbol('='));
        }
    }
    let length = if has_length {
        p.number_expression()?
    } else {
        p.implied_number(DEFAULT_RECORD)
    };
    Ok(Stmt::native(open, vec![channel, mode, name, length]))
}

/// `NAME` or `NAME,LIBRARY`. A drive, or the path of the user's own catalog, is ignored.
pub fn file_name(text: &str) -> Result<FileName, Fault> {
    let upper = text.trim().to_uppercase();
    let has_drive = matches!(upper.as_bytes(), [b'A'..=b'Z', b':', ..]);
    let path = ["$USER.", "$LOCAL."]
        .into_iter()
        .find(|path| upper.starts_with(path));
    let skipped = if has_drive {
        2
    } else {
        path.map_or(0, str::len)
    };
    file_names::stored(text.trim().get(skipped..).unwrap_or_default())
        .map_err(|_| Cause::BadFileName.into())
}

fn open(call: &mut Call) -> Outcome {
    let (number, name, record) = (
        call.channel(),
        file_name(&call.string(2))?,
        call.within(3, 1, LONGEST_RECORD)?,
    );
    let letter = call.text(1).first().map(char::to_ascii_uppercase);
    let mode = match letter {
        Some('I') => Mode::Read,
        Some('O' | 'A') => Mode::Write,
        Some('R') => Mode::Random,
        _ => return Err(Cause::FileMode.because("the mode is I, O, A or R").into()),
    };
    if !(1..=HIGHEST_CHANNEL).contains(&number) {
        return Err(Cause::BadChannel.into());
    }
    if call.state.files.get(number).is_some() {
        return Err(Cause::AlreadyOpen.into());
    }
    let found = call.state.require_file(&name, mode != Mode::Read)?;
    if mode == Mode::Write && !found.writable {
        return Err(Cause::Denied.because("the file is read-only").into());
    }
    let mut channel = Channel::new(Home::InPlace(name), found, mode, WIDEST);
    channel.buffer = vec![' '; if mode == Mode::Random { record } else { 0 }];
    call.state.install(number, channel)?;
    if letter == Some('O') {
        call.state.file(number)?.erase()?;
    }
    DONE
}

/// It waits for the host, so that a write that fails is reported here.
fn close(call: &mut Call) -> Outcome {
    let numbers = if call.has(0) {
        vec![call.channel()]
    } else {
        call.state.files.numbers()
    };
    numbers
        .into_iter()
        .for_each(|number| call.state.close(number));
    if call.state.link.has_writes() {
        Err(Trap::Flush)
    } else {
        DONE
    }
}

fn kill(call: &mut Call) -> Outcome {
    let name = file_name(&call.string(0))?;
    call.state
        .link
        .ask(Request::File(name, FileAction::Delete))?;
    DONE
}

fn at_end(call: &mut Call) -> Outcome {
    let mut file = call.state.file(call.channel())?;
    Ok(match file.channel.mode {
        Mode::Random => file.channel.history.exhausted,
        Mode::Write => true,
        _ if file.channel.rest.is_some() => false,
        _ if file.channel.history.items_read > 0 => return has_no_items(call),
        _ => !file.has_record()?,
    }
    .into())
}

/// To a program that reads items, blank lines at the end are nothing. `progress` counts them.
fn has_no_items(call: &mut Call) -> Outcome {
    let blanks = call.state.progress.done as u64;
    let mut file = call.state.file(call.channel())?;
    let record = file.record(file.channel.position + blanks)?;
    if record
        .as_ref()
        .is_some_and(|record| record.trim().is_empty())
    {
        call.state.progress.done += 1;
        return Err(Trap::Again);
    }
    Ok(record.is_none().into())
}

pub fn position(call: &mut Call) -> Outcome {
    let channel = call.state.file(call.channel())?.channel;
    Ok(Datum::Int(if channel.mode == Mode::Write {
        channel.history.lines
    } else {
        channel.position
    } as i64))
}

/// A sequential file is read through, with its count and its total so far in `progress`.
pub fn length(call: &mut Call) -> Outcome {
    let number = call.channel();
    let mut file = call.state.file(number)?;
    if file.channel.mode == Mode::Random {
        return Ok(Datum::Int(
            file.length()? as i64 * file.channel.buffer.len() as i64,
        ));
    }
    let (unfinished, index) = (
        file.channel.printer.text.chars().count(),
        call.state.progress.done as u64,
    );
    let Some(record) = call.state.file(number)?.record(index)? else {
        return Ok((call.state.progress.total + unfinished).into());
    };
    call.state.progress.done += 1;
    call.state.progress.total += record.chars().count() + 2;
    Err(Trap::Again)
}
