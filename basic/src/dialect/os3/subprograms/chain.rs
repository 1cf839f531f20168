//! CHAIN.

use crate::dialect::Dialect;
use crate::dialect::definitions::Keyword;
use crate::dialect::os3::files::{ELEMENT_UNREADABLE, failure_as, file};
use crate::dialect::os3::{file_names, is_strict};
use crate::dialect::standard::terminal::channel;
use crate::fault::{Cause, Fault};
use crate::host::{FileName, HostError, Reply, Request};
use crate::runtime::call::Successor;
use crate::runtime::link::unexpected;
use crate::runtime::{Call, Outcome, State, Trap};
use crate::syntax::ast::{Expr, Stmt};
use crate::syntax::{Parsed, Parser, split_number};

const FROM_TERMINAL: Cause = Cause::Own("BA065", "a program cannot be chained from the terminal");
const REFUSED: Cause = Cause::Own("BA066", "CHAIN cannot be done");
const BAD_LIST: Cause = Cause::Own("BA170", "expected a comma and another channel");

pub const CHAIN: Keyword = Keyword::new(
    "CHAIN",
    "CHAIN \"element,library\" [WITH #c, ...]  or  CHAIN #c [WITH #c, ...]",
    "Runs another program in place of this one. The files listed become its channels 1, 2 and so on, and the others are closed.",
    statement,
);

fn statement(p: &mut Parser) -> Parsed<Stmt> {
    let mut arguments = vec![p.before(&["WITH"], program)?];
    if p.eat_keyword("WITH") {
        arguments.extend(p.list(channel)?);
        if !p.at_end() {
            return p.fail(BAD_LIST);
        }
    }
    Ok(Stmt::native(chain, arguments))
}

fn program(p: &mut Parser) -> Parsed<Expr> {
    if p.peek() == Some('#') {
        channel(p)
    } else {
        p.text_expression()
    }
}

fn chain(call: &mut Call) -> Outcome {
    let successor = if call.is_text(0) {
        stored_program(call)?
    } else {
        written_program(call)?
    };
    let named = successor.dialect.as_deref().and_then(Dialect::named);
    let dialect = named.unwrap_or(call.state.dialect);
    if is_strict(dialect) && !successor.source.iter().all(|text| ascends(dialect, text)) {
        return Err(Cause::LinesOutOfOrder.into());
    }
    call.state.console.printer.end_image()?;
    Err(Trap::Chain(Box::new(successor)))
}

/// Closes the files that are not passed, and gives the others their new numbers.
fn pass_files(call: &mut Call) -> Result<(), Fault> {
    let passed: Vec<_> = (1..call.args.len())
        .map(|index| (call.truncated(index), index as i64))
        .collect();
    let closed = call.state.close_all_but(&passed);
    closed.map_err(|fault| REFUSED.because(fault))
}

/// The files are closed first, since one of them may be the program.
fn stored_program(call: &mut Call) -> Outcome<Successor> {
    let name = file_names::stored(&call.string(0)).map_err(|fault| REFUSED.because(fault))?;
    if call.state.progress.done == 0 {
        pass_files(call)?;
        call.state.progress.done = 1;
    }
    match fetch_program(call.state, name) {
        Err(Trap::Fault(fault)) if fault.cause == Cause::BadFileName => {
            Err(REFUSED.because(&fault.detail).into())
        }
        fetched => fetched.map_err(failure_as(ELEMENT_UNREADABLE)),
    }
}

fn written_program(call: &mut Call) -> Result<Successor, Fault> {
    if call.channel() == 0 {
        return Err(FROM_TERMINAL.into());
    }
    let channel = file(call)?.channel;
    if channel.home.is_in_place() {
        return Err(REFUSED.because("a MIRAM file cannot hold the program"));
    }
    let source = channel.records.held().join("\n");
    pass_files(call)?;
    Ok(Successor {
        source: Some(source),
        run_only: call.state.settings.run_only,
        ..Successor::default()
    })
}

/// A chained program is compiled as it is read, so nothing sorts its lines.
fn ascends(dialect: &'static Dialect, source: &str) -> bool {
    source
        .lines()
        .filter_map(|line| split_number(dialect, line)?.ok())
        .is_sorted_by(|(earlier, _), (later, _)| earlier < later)
}

pub fn fetch_program(state: &mut State, name: FileName) -> Outcome<Successor> {
    match state.link.try_ask(Request::Chain(name.clone()))? {
        Ok(Reply::Source {
            text,
            dialect,
            run_only,
        }) => Ok(Successor {
            source: Some(text),
            dialect,
            run_only,
            start: None,
            inherits: true,
        }),
        Ok(_) => Err(unexpected()),
        Err(HostError::NotFound) => Err(Cause::ProgramNotFound.because(name.name).into()),
        Err(error) => Err(Fault::from(error).into()),
    }
}
