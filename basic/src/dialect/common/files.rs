//! NAME, FILES, PUT, and GET, which reads a record in GW-BASIC and a key on the Apple and the PET.

use super::functions::poll_key;
use super::hardware::refuse_point;
use crate::dialect::definitions::Keyword;
use crate::dialect::microsoft::files::file_name;
use crate::dialect::microsoft::records;
use crate::dialect::os3;
use crate::dialect::standard::terminal::text_place;
use crate::fault::Cause;
use crate::host::{FileAction, FileName, Reply, Request};
use crate::runtime::link::unexpected;
use crate::runtime::{Call, DONE, Outcome, State, Trap};
use crate::syntax::ast::{Step, Stmt};
use crate::syntax::{Parsed, Parser};

pub const EXISTS: Cause = Cause::Own("", "the file already exists");
const DECLARED_FILES: Cause =
    Cause::Own("", "FILES only lists; use FILE # or OPEN for a data file");
const RECORDS_AT_ONCE: u32 = 256;

pub const GET: Keyword = Keyword::new(
    "GET",
    "GET [#]c[, record]  or  GET variable$",
    "Reads a record of a random file into its fields, or takes a typed character as INKEY$ does.",
    get,
);
pub const PUT: Keyword = Keyword {
    parse: |p| refuse_point(p, "PUT").and_then(|()| (records::PUT.parse)(p)),
    ..records::PUT
};
pub const FILES: Keyword = Keyword::new(
    "FILES",
    "FILES [pattern$]",
    "Lists all the files, whatever the pattern.",
    files,
);
pub const NAME: Keyword = Keyword::new(
    "NAME",
    "NAME old$ AS new$",
    "Gives a file another name.",
    |p| {
        let old = p.before(&["AS"], Parser::text_expression)?;
        p.expect_keyword("AS")?;
        Ok(Stmt::native(rename, vec![old, p.text_expression()?]))
    },
);

/// Dartmouth's and HP's FILES, which opens files, has their bare names after it.
fn files(p: &mut Parser) -> Parsed<Stmt> {
    let is_pattern =
        |p: &mut Parser| p.peek() == Some('"') || p.name().is_ok_and(|name| name.is_text());
    if !p.at_end() && !p.sees(is_pattern) {
        return p.fail(DECLARED_FILES);
    }
    p.optional(Parser::text_expression)?;
    Ok(Stmt::native(
        os3::control::system,
        vec![p.implied_text("CATALOG")],
    ))
}

fn get(p: &mut Parser) -> Parsed<Stmt> {
    refuse_point(p, "GET")?;
    if !p.sees(|p| p.name().is_ok_and(|name| name.is_text())) {
        return (records::GET.parse)(p);
    }
    Ok(Stmt::Steps {
        context: Vec::new(),
        steps: vec![Step::Fetch(poll_key, text_place(p)?)],
    })
}

/// The old file goes only once the new one is whole. `progress` has the stage, and the records copied.
fn rename(call: &mut Call) -> Outcome {
    let (old, new) = (file_name(&call.string(0))?, file_name(&call.string(1))?);
    let state = &mut *call.state;
    let stage = state.progress.done;
    match stage {
        0 if state.require_file(&old, false)?.writable => {}
        0 => return Err(Cause::Denied.because("the file is read-only").into()),
        1 if state.find_file(&new, false)?.is_none() => {}
        1 => return Err(EXISTS.because(&new.name).into()),
        2 => _ = state.require_file(&new, true)?,
        3 => copy_records(state, old, &new)?,
        _ => {
            return state
                .link
                .ask(Request::File(old, FileAction::Delete))
                .and(DONE);
        }
    }
    state.progress.done += 1;
    Err(Trap::Again)
}

fn copy_records(state: &mut State, old: FileName, new: &FileName) -> Outcome<()> {
    let read = FileAction::Read {
        first: state.progress.total as u64,
        count: RECORDS_AT_ONCE,
    };
    let Reply::Records { records, .. } = state.link.ask(Request::File(old, read))? else {
        return Err(unexpected());
    };
    if records.is_empty() {
        return Ok(());
    }
    state.progress.total += records.len();
    state.burn(records.iter().map(String::len).sum());
    state.link.post(new, FileAction::Append(records));
    Err(Trap::Flush)
}
