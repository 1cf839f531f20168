//! Showing the program.

use std::fmt::Write;

use timeshare_basic::{compile_listing, list_line};

use super::{Command, Scope, Use, handler, no_arguments};
use crate::conversation::Session;
use crate::fault::{Outcome, refuse};
use crate::workspace::{Selection, Workspace, parse_number};

/// Lines looked at between two chances for Break, and for other users of this thread.
const LINES_AT_ONCE: usize = 256;
const TELETYPE_LINES: std::ops::RangeInclusive<u32> = 1..=9999;

pub(super) const COMMANDS: &[Command] = &[
    Command::new(
        Scope::Program,
        "LIST [lines] [\"text\"]",
        "Show the program, or some of it",
        handler!(list),
    )
    .detail(
        "  LIST 10,100-200    line 10, and lines 100 to 200\n  \
                 LIST 500-          from line 500 on\n  \
                 LIST \"GOSUB\"       the lines that hold GOSUB\n\
                 In SERIES16, LIST 100 is from line 100 on and LIST 100,200 is a range.",
    )
    .shortest(2),
    Command::new(
        Scope::Program,
        "PRINT [lines] [\"text\"]",
        "The same as LIST",
        handler!(list),
    )
    .detail("Outside OS3, PRINT with anything after it is the statement.")
    .shortest(2)
    .only_if(print_lists),
    Command::new(
        Scope::Program,
        "COMPILE",
        "List the program with its faults and a cross-reference",
        handler!(compile),
    )
    .aliases(&["XREF"]),
    Command::new(
        Scope::Program,
        "DOWNLOAD",
        "Send the listing to the browser as a file",
        handler!(download),
    ),
];

fn print_lists(used: Use) -> bool {
    let (rules, arguments) = (used.dialect.console, used.arguments);
    let is_line_list = arguments
        .chars()
        .all(|c| c.is_ascii_digit() || ",- ".contains(c));
    arguments.is_empty() && !rules.teletype
        || rules.print_lists && (is_line_list || Selection::parse(arguments).is_ok())
}

async fn list(session: &mut Session<'_>, arguments: &str) -> Outcome {
    if !session.dialect().console.teletype {
        return list_lines(session, &Selection::parse(arguments)?).await;
    }
    let selection = match teletype_range(arguments) {
        Some(selection) => selection,
        None if arguments.contains(['-', '"']) => Selection::parse(arguments)?,
        None => refuse!("\nERROR SN LINE 0"),
    };
    session.console.print("\n\n").await?;
    list_lines(session, &selection).await?;
    session.console.print("\n\n").await
}

/// Nothing, `n`, `n,m` or `,m`.
fn teletype_range(arguments: &str) -> Option<Selection> {
    let number = |text: &str| {
        parse_number(&text.replace(' ', ""))
            .ok()
            .filter(|n| TELETYPE_LINES.contains(n))
    };
    let (first, last) = match arguments.split_once(',') {
        None if arguments.is_empty() => (0, u32::MAX),
        None => (number(arguments)?, u32::MAX),
        Some(("", last)) => (0, number(last)?),
        Some((first, last)) => (number(first)?, number(last)?),
    };
    Some(Selection::range(first..=last))
}

async fn list_lines(session: &mut Session<'_>, selection: &Selection) -> Outcome {
    let (first, last) = selection.bounds().into_inner();
    let mut next = Some(first);
    while let Some(first) = next.filter(|&first| first <= last) {
        let text;
        (text, next) = page(&session.seat.workspace(), selection, first..=last);
        session.console.print(&text).await?;
        if next.is_some() {
            session.console.look_for_break().await?;
        }
    }
    Ok(())
}

/// The start of a listing, and the number to go on from.
fn page(
    workspace: &Workspace,
    selection: &Selection,
    range: std::ops::RangeInclusive<u32>,
) -> (String, Option<u32>) {
    let mut lines = workspace.program().within(range);
    let mut text = String::new();
    for (number, line) in lines.by_ref().take(LINES_AT_ONCE) {
        if selection.includes(number, line) {
            if workspace.is_positional() {
                let _ = write!(text, "{number:5}  ");
            }
            text.extend([&*list_line(workspace.dialect, line), "\n"]);
        }
    }
    (text, lines.next().map(|line| line.0))
}

async fn compile(session: &mut Session<'_>, arguments: &str) -> Outcome {
    no_arguments(arguments)?;
    let program = session.launch_of_workspace();
    let listing = session
        .compute(move || compile_listing(program.dialect, &program.text))
        .await?;
    session.console.say(listing).await
}

async fn download(session: &mut Session<'_>, arguments: &str) -> Outcome {
    no_arguments(arguments)?;
    let program = session.launch_of_workspace();
    if program.text.is_empty() {
        refuse!("THE WORKSPACE IS EMPTY");
    }
    let name = match program.name.trim_end_matches(".BAS") {
        "" => "PROGRAM.bas".to_owned(),
        name => format!("{}.bas", name.replace('/', "-")),
    };
    if !session.console.wire.download(&name, &program.text) {
        refuse!("DOWNLOAD NEEDS THE BROWSER TERMINAL. HERE, LIST THE PROGRAM AND COPY IT");
    }
    Ok(())
}
