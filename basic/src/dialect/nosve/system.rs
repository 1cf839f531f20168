//! What a program asks of the system: commands, and a seed.

use crate::dialect::definitions::Keyword;
use crate::fault::Cause;
use crate::host::{HostError, Reply, Request};
use crate::runtime::call::Exit;
use crate::runtime::input::retry;
use crate::runtime::link::unexpected;
use crate::runtime::{Call, DONE, Datum, Native, Outcome, Trap, Type, random};
use crate::syntax::ast::Stmt;
use crate::syntax::{Parsed, Parser};

pub const SCL: Keyword = Keyword::new(
    "SCL",
    "SCL command$",
    "Runs one of this system's informational or file commands. A failure is an error, unless the command has a STATUS= parameter.",
    |p| command_statement(p, |call| command(call, Cause::CommandFailed)),
);
pub const RUN: Keyword = Keyword::new(
    "RUN",
    "RUN command$",
    "Closes the files, runs a command as SCL does, and ends the program.",
    |p| command_statement(p, run),
);
pub const RANDOMIZE: Keyword = Keyword::new(
    "RANDOMIZE",
    "RANDOMIZE [seed]",
    "Starts the sequence of random numbers that the seed fixes. Without one, it asks.",
    randomize,
);

fn command_statement(p: &mut Parser, run: Native) -> Parsed<Stmt> {
    Ok(Stmt::native(run, vec![p.text_expression()?]))
}

fn is_status(word: &str) -> bool {
    word.to_ascii_uppercase().starts_with("STATUS=")
}

/// A command that is given somewhere to put its status fails without a word.
fn command(call: &mut Call, failure: Cause) -> Outcome {
    let text = call.string(0);
    let (status, words): (Vec<_>, Vec<_>) = text.split(' ').partition(|word| is_status(word));
    let request = Request::Command(words.join(" ").trim().to_owned());
    match call.state.link.try_ask(request)? {
        Ok(Reply::Printed(text)) => show(call, &text),
        Ok(_) => Err(unexpected()),
        Err(limit @ HostError::OverQuota(_)) => Err(Trap::Fault(limit.into())),
        Err(error) if status.is_empty() => Err(failure.because(error).into()),
        Err(_) => DONE,
    }
}

fn show(call: &mut Call, text: &str) -> Outcome {
    let printer = &mut call.state.console.printer;
    for line in text.lines() {
        printer.finish_line();
        printer.write(line);
        printer.newline();
    }
    DONE
}

/// The program is over either way, so no handler at any level sees a failure.
fn run(call: &mut Call) -> Outcome {
    call.state.close_all();
    command(call, Cause::LastCommandFailed)?;
    Err(Trap::Exit(Exit::End))
}

fn randomize(p: &mut Parser) -> Parsed<Stmt> {
    Ok(match p.optional(Parser::number_expression)? {
        Some(seed) => Stmt::native(random::randomize, vec![seed]),
        None => Stmt::native(ask_seed, Vec::new()),
    })
}

fn ask_seed(call: &mut Call) -> Outcome {
    let line = call.state.console.ask("Random number seed? ")?;
    match call.state.whole_reply(&line, &[Type::Real]).as_deref() {
        Ok(&[Datum::Real(seed)]) => call.state.random.seed(seed),
        _ => return Err(retry(call.state, Cause::BadReply.into())),
    }
    DONE
}
