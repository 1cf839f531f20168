//! Giving lines new numbers.

use timeshare_basic::{Renumbering, renumber};

use super::{Command, Scope, handler};
use crate::conversation::Session;
use crate::fault::{Fault, Outcome, refuse};
use crate::workspace::{first_bad_line, parse_number};

/// The longest line that the OS/3 terminal took.
const CARD_WIDTH: usize = 80;

pub(super) const COMMANDS: &[Command] = &[
    Command::new(
        Scope::Program,
        "RENUMBER [first][,step][,from]",
        "Renumber the program in the workspace",
        handler!(in_place),
    )
    .detail(
        "Lines from the old number \"from\" on are numbered first, first+step...\n\
                 and every reference follows. The defaults are 10,10 and every line.",
    )
    .aliases(&["RENUM"]),
    Command::new(
        Scope::Program,
        "RESEQUENCE [first][:step][:name[,library]]",
        "Save a renumbered copy",
        handler!(resequence),
    )
    .detail("The defaults are 100:100. The workspace keeps its old numbers.")
    .shortest(4)
    .names_a_file(),
];

/// Up to N numbers, any of which may be left out.
pub(super) fn numbers<const N: usize>(text: &str, separator: char) -> Outcome<[Option<u32>; N]> {
    let mut numbers = [None; N];
    for (index, field) in text.split(separator).enumerate() {
        let number = numbers.get_mut(index).ok_or(Fault::Syntax)?;
        if !field.trim().is_empty() {
            *number = Some(parse_number(field).map_err(|_| Fault::Syntax)?);
        }
    }
    Ok(numbers)
}

async fn renumbered(session: &mut Session<'_>, plan: Renumbering) -> Outcome<String> {
    if session.seat.workspace().is_positional() {
        refuse!("THIS PROGRAM'S LINES GO BY POSITION, SO THERE IS NOTHING TO RENUMBER");
    }
    if plan.step == 0 {
        refuse!("THE STEP MUST BE AT LEAST 1");
    }
    let program = session.launch_of_workspace();
    let text = session.compute(move || renumber(program.dialect, &program.text, plan));
    text.await?.map_err(Fault::refused)
}

async fn in_place(session: &mut Session<'_>, arguments: &str) -> Outcome {
    let [first, step, from] = numbers(&arguments.replace(':', ","), ',')?;
    let plan = Renumbering {
        first: first.unwrap_or(10),
        step: step.unwrap_or(10),
        from: from.unwrap_or(0),
    };
    let (text, dialect) = (renumbered(session, plan).await?, session.dialect());
    session.require_room(text.len())?;
    let intake = session.read_program(dialect, text).await?;
    session.debugging.breakpoints.clear();
    session
        .edit(|program| *program = intake.workspace.into_program())
        .await;
    Ok(())
}

async fn resequence(session: &mut Session<'_>, arguments: &str) -> Outcome {
    let name_at = arguments.find(|c: char| !c.is_ascii_digit() && c != ':' && c != ' ');
    let file_at = name_at.map_or(arguments.len(), |at| {
        arguments[..at].rfind(':').map_or(0, |colon| colon + 1)
    });
    let (plan, file) = arguments.split_at(file_at);
    let [first, step] = numbers(plan.trim_end_matches([':', ' ']), ':')?;
    let plan = Renumbering {
        first: first.unwrap_or(100),
        step: step.unwrap_or(100),
        from: 0,
    };
    let copy = session.seat.workspace().clone();
    if let Some(line) = session.compute(move || first_bad_line(&copy)).await? {
        refuse!("BA021 ERROR IN SOURCE - RESEQUENCE TERMINATED AT LINE {line:05}");
    }
    let text = renumbered(session, plan).await?;
    let file = session.file_or_ask(file.trim()).await?;
    let fits = |line: &str| line.chars().count() <= CARD_WIDTH;
    let old = session.launch_of_workspace().text;
    for (old, new) in old.lines().zip(text.lines()) {
        if fits(old) && !fits(new) {
            let notice = format!("BA019 GIVEN LINE EXCEEDS 80 CHARS WHEN RESEQUENCED\n{new}");
            session.console.say(notice).await?;
        }
    }
    super::saving::store_text(session, &file, &text, None)
        .await
        .map(drop)
}
