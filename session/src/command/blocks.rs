//! Text that is typed or pasted a block at a time, and programs that are edited by position.

use timeshare_basic::tidy_line;

use super::{Command, Scope, handler, secret_from};
use crate::conversation::Session;
use crate::fault::{Fault, Outcome, refuse};
use crate::terminal::Secrecy;
use crate::workspace::{parse_number, parse_range};

const END_OF_BLOCK: &str = ".";

pub(super) const COMMANDS: &[Command] = &[
    Command::new(
        Scope::Program,
        "INSERT [position] [text]",
        "Add lines to a program that has no line numbers",
        handler!(insert),
    )
    .detail(
        "They go before the position that LIST shows, or at the end. With no\n\
                 text it takes lines, typed or pasted, until one that is only a dot.",
    )
    .aliases(&["APPEND"]),
    Command::new(
        Scope::Program,
        "REPLACE first[-last] [text]",
        "Replace lines of a program that has no line numbers",
        handler!(replace),
    )
    .detail("With no text it takes lines until one that is only a dot."),
];

/// The position or range that starts the arguments, the text after it, and the last position in use.
fn by_position<'a>(session: &Session<'_>, arguments: &'a str) -> Outcome<(&'a str, &'a str, u32)> {
    let workspace = session.seat.workspace();
    if !workspace.is_positional() {
        refuse!("THIS PROGRAM HAS LINE NUMBERS: TYPE A LINE WITH THE NUMBER YOU WANT");
    }
    let end = arguments.find(|c: char| !c.is_ascii_digit() && c != '-');
    let (place, text) = arguments.split_at(end.unwrap_or(arguments.len()));
    Ok((
        place,
        text.strip_prefix(' ').unwrap_or(text),
        workspace.program().last(),
    ))
}

pub(super) async fn insert(session: &mut Session<'_>, arguments: &str) -> Outcome {
    let (place, text, last) = by_position(session, arguments)?;
    let position = if place.is_empty() {
        last + 1
    } else {
        parse_number(place)?
    };
    put(session, position.clamp(1, last + 1), 0, text).await
}

async fn replace(session: &mut Session<'_>, arguments: &str) -> Outcome {
    let (place, text, last) = by_position(session, arguments)?;
    let (first, end) = parse_range(place)?.into_inner();
    let (first, end) = (first.max(1), end.min(last));
    if first > end {
        refuse!("THERE IS NO LINE {place}");
    }
    put(session, first, end - first + 1, text).await
}

/// Each line is stored as it comes, so that a dropped connection loses none. The old lines go
/// only when the first new one arrives.
async fn put(
    session: &mut Session<'_>,
    mut position: u32,
    mut replaced: u32,
    text: &str,
) -> Outcome {
    if !text.is_empty() {
        return session.enter_at(position, replaced, text).await;
    }
    session
        .console
        .say("TYPE OR PASTE THE LINES, THEN A LINE THAT IS ONLY A DOT")
        .await?;
    loop {
        let line = session.console.ask(&format!("{position:5}  ")).await?;
        if line.trim() == END_OF_BLOCK {
            return Ok(());
        }
        match session
            .enter_at(position, replaced, &tidy_line(&line))
            .await
        {
            Ok(()) => (position, replaced) = (position + 1, 0),
            Err(Fault::Refused(message)) => session.console.say(message).await?,
            Err(fault) => return Err(fault),
        }
    }
}

impl Session<'_> {
    /// Reads lines up to one that is only a dot.
    pub(super) async fn read_block(&mut self, what: &str) -> Outcome<Vec<String>> {
        let notice = format!(
            "TYPE OR PASTE {}, THEN A LINE THAT IS ONLY A DOT",
            what.to_uppercase()
        );
        self.console.say(notice).await?;
        let (mut lines, mut bytes) = (Vec::new(), 0);
        loop {
            let secrecy = Secrecy::MaskedFrom(secret_from);
            let line = self.console.ask_with(": ", secrecy).await?;
            if line.trim() == END_OF_BLOCK {
                return self.require_room(bytes).map(|()| lines);
            }
            // Too much is still read to its end, or the rest would be taken for commands.
            bytes += line.len() + size_of::<String>();
            if self.require_room(bytes).is_ok() {
                lines.push(line);
            }
        }
    }
}
