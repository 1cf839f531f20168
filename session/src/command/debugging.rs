//! Watching a program run. The machine itself ignores all of this for a run-only program.

use super::{Command, Scope, handler, no_arguments, switch};
use crate::conversation::Session;
use crate::fault::{Fault, Outcome, refuse};
use crate::wording::fill;
use crate::workspace::parse_number;

pub(super) const COMMANDS: &[Command] = &[
    Command::new(
        Scope::Program,
        "BREAK [line,...]",
        "Stop before these lines, or list the breakpoints",
        handler!(set),
    )
    .detail(
        "At a stop, a statement typed with no line number sees the program's\n\
                 variables (in NOSVE, put ! before it). CONTINUE and STEP go on.",
    ),
    Command::new(
        Scope::Basic,
        "UNBREAK [line,...]",
        "Remove these breakpoints, or all",
        handler!(unset),
    )
    .aliases(&["NOBREAK"]),
    Command::new(
        Scope::Program,
        "STEP",
        "Run one line and stop",
        handler!(step),
    ),
    Command::new(
        Scope::Basic,
        "TRACE [ON|OFF]",
        "Print each line's number as it runs",
        handler!(trace),
    )
    .aliases(&["TRON"]),
    Command::new(
        Scope::Basic,
        "NOTRACE",
        "The same as TRACE OFF",
        handler!(no_trace),
    )
    .aliases(&["TROFF"]),
    Command::new(
        Scope::Basic,
        "VARIABLES",
        "Show the variables of the last run",
        handler!(variables),
    )
    .aliases(&["VARS"]),
];

fn lines(arguments: &str) -> Outcome<Vec<u32>> {
    let fields = arguments
        .split([',', ' '])
        .filter(|field| !field.is_empty());
    Ok(fields.map(parse_number).collect::<Result<_, _>>()?)
}

async fn set(session: &mut Session<'_>, arguments: &str) -> Outcome {
    if switch(arguments) == Some(false) {
        return unset(session, "").await;
    }
    let lines = lines(arguments)?;
    let missing = |line: &&u32| session.seat.workspace().program().get(**line).is_none();
    if let Some(line) = lines.iter().find(missing) {
        refuse!("THERE IS NO LINE {line}");
    }
    session.debugging.breakpoints.extend(lines);
    let numbers: Vec<_> = session
        .debugging
        .breakpoints
        .iter()
        .map(u32::to_string)
        .collect();
    if numbers.is_empty() {
        return session.console.say("NO BREAKPOINTS").await;
    }
    let words = ["BREAKPOINTS:"]
        .into_iter()
        .chain(numbers.iter().map(String::as_str));
    session.console.say(fill("", words)).await
}

async fn unset(session: &mut Session<'_>, arguments: &str) -> Outcome {
    let lines = lines(arguments)?;
    (session.debugging.breakpoints).retain(|line| !lines.is_empty() && !lines.contains(line));
    Ok(())
}

async fn step(session: &mut Session<'_>, arguments: &str) -> Outcome {
    no_arguments(arguments)?;
    session.debugging.step = true;
    match session.take_paused_job() {
        Some(job) => session.drive(job).await.map(drop),
        None => super::running::run_workspace(session, None).await,
    }
}

async fn trace(session: &mut Session<'_>, arguments: &str) -> Outcome {
    session.debugging.trace = arguments.is_empty() || switch(arguments).ok_or(Fault::Syntax)?;
    Ok(())
}

async fn no_trace(session: &mut Session<'_>, arguments: &str) -> Outcome {
    no_arguments(arguments)?;
    trace(session, "OFF").await
}

async fn variables(session: &mut Session<'_>, arguments: &str) -> Outcome {
    no_arguments(arguments)?;
    let mut variables = Vec::new();
    if let Some(job) = session.job.take() {
        let listed = session.compute(move || (job.variables(), job)).await?;
        (variables, session.job) = (listed.0, Some(listed.1));
    }
    if variables.is_empty() {
        refuse!("THERE ARE NO VARIABLES TO SHOW");
    }
    let lines = variables
        .iter()
        .map(|(name, value)| format!("{name} = {value}\n"));
    session.console.say(lines.collect::<String>()).await
}
