//! IF, ON, FOR, PAUSE, TIME and SYSTEM.

use super::{files, is_strict};
use crate::dialect::definitions::Keyword;
use crate::dialect::messages::Notice;
use crate::dialect::standard::{control, terminal};
use crate::fault::{Cause, Fault, Want};
use crate::host::{HostError, Reply, Request};
use crate::runtime::call::Exit;
use crate::runtime::link::unexpected;
use crate::runtime::state::Event;
use crate::runtime::{Call, DONE, Outcome, State, Trap, Type};
use crate::syntax::ast::{Expr, ExprKind, For, Stmt};
use crate::syntax::{Parsed, Parser};

const JUMPS: &[&str] = &["THEN", "GO TO", "GO SUB"];

pub const IF: Keyword = Keyword::new(
    "IF",
    "IF a < b THEN line  (or GOTO, GOSUB; also IF END #c, IF MORE #c)",
    "Goes to the line if the comparison holds, or if the file has no more records, or has more.",
    condition,
);
pub const ON: Keyword = Keyword::new(
    "ON",
    "ON n GOTO line, ...  (or THEN, GOSUB)",
    "Goes to the nth line of the list.",
    |p| control::on(p, JUMPS, "GOTO or GOSUB", control::out_of_range),
);
pub const FOR: Keyword = Keyword {
    parse: for_loop,
    ..control::FOR
};
pub const PAUSE: Keyword = Keyword::new("PAUSE", "PAUSE", "Asks whether to go on.", |_| {
    Ok(Stmt::native(pause, Vec::new()))
});
pub const TIME: Keyword = Keyword::new(
    "TIME",
    "TIME seconds",
    "Limits the program's CPU time. It can lower your own limit, but not raise it.",
    time_limit,
);
pub const SYSTEM: Keyword = Keyword::new(
    "SYSTEM",
    "SYSTEM command$",
    "Runs one of this system's informational or file commands. A failure is shown, and the program goes on.",
    |p| Ok(Stmt::native(system, vec![p.text_expression()?])),
);

fn condition(p: &mut Parser) -> Parsed<Stmt> {
    let condition = file_test(p)?.map_or_else(|| p.condition(JUMPS), Ok)?;
    control::conditional_jump(p, condition, JUMPS, "THEN, GOTO or GOSUB")
}

fn time_limit(p: &mut Parser) -> Parsed<Stmt> {
    let at = p.position();
    match p.integer() {
        Ok(seconds @ 1..) => Ok(Stmt::Time(seconds)),
        _ => Err(Cause::Expected(Want::Word("a whole number above zero")).at(at)),
    }
}

/// `END #c` or `MORE #c`, if one is next.
pub fn file_test(p: &mut Parser) -> Parsed<Option<Expr>> {
    let at = p.position();
    let may_be_name = !is_strict(p.dialect);
    let test = ["END", "MORE"]
        .into_iter()
        .find(|word| p.eat_if(|p| p.eat_letters(word) && (!may_be_name || p.peek() == Some('#'))));
    let Some(test) = test else { return Ok(None) };
    let run = if test == "END" {
        files::at_end
    } else {
        files::has_more
    };
    let test = ExprKind::Native {
        run,
        arguments: vec![p.before(JUMPS, terminal::channel)?],
        gives: Type::Real,
    };
    Ok(Some(test.at(at)))
}

/// TO and STEP may come in either order.
fn for_loop(p: &mut Parser) -> Parsed<Stmt> {
    let variable = p.loop_variable()?;
    p.expect('=')?;
    let (start, mut limit, mut step) = (p.number_expression()?, None, None);
    while !p.at_end() {
        let at = p.position();
        let (clause, twice) = match p.keyword_among(&["TO", "STEP"], "TO or STEP")? {
            "TO" => (&mut limit, Cause::Own("BA142", "TO appears twice")),
            _ => (&mut step, Cause::Own("BA143", "STEP appears twice")),
        };
        if clause.is_some() {
            return Err(twice.at(at));
        }
        *clause = Some(p.number_expression()?);
    }
    let Some(limit) = limit else {
        return p.expected(Want::Word("TO"));
    };
    Ok(Stmt::For(Box::new(For {
        variable,
        start,
        limit,
        step,
    })))
}

/// Asks BA063 until it is answered.
pub fn go_on(state: &mut State) -> Outcome<bool> {
    if !state.console.dialogue.prompted {
        state.console.printer.finish_line();
        state.events.push(Event::Notice(Notice::Pause));
    }
    if state.settings.unattended {
        return Ok(true);
    }
    match state.console.ask("")?.trim().to_ascii_uppercase().as_str() {
        "Y" | "YES" => Ok(true),
        "N" | "NO" => Ok(false),
        _ => Err(Trap::Again),
    }
}

fn pause(call: &mut Call) -> Outcome {
    if go_on(call.state)? {
        DONE
    } else {
        Err(Trap::Exit(Exit::Quietly))
    }
}

/// Has the host run a command, and prints what it says.
pub fn command(call: &mut Call) -> Outcome {
    let request = Request::Command(call.string(0).trim().to_owned());
    match call.state.link.try_ask(request)? {
        Ok(Reply::Printed(text)) if text.is_empty() => DONE,
        Ok(Reply::Printed(text)) => {
            let printer = &mut call.state.console.printer;
            printer.finish_line();
            printer.write(&text);
            printer.finish_line();
            DONE
        }
        Ok(_) => Err(unexpected()),
        Err(error @ HostError::OverQuota(_)) => Err(Fault::from(error).into()),
        Err(error) => Err(Cause::CommandFailed.because(error).into()),
    }
}

pub fn system(call: &mut Call) -> Outcome {
    match command(call) {
        Err(Trap::Fault(fault)) => {
            call.state.warn(fault);
            DONE
        }
        outcome => outcome,
    }
}
