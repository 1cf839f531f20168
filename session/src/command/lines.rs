//! Changing the program's lines.

use super::{Command, Scope, handler, tidy};
use crate::conversation::Session;
use crate::fault::{Fault, Outcome, refuse};
use crate::terminal::LineRequest;
use crate::workspace::{Selection, SelectionError, Workspace, parse_number};

pub(super) const COMMANDS: &[Command] = &[
    Command::new(Scope::Basic, "NEW", "Empty the workspace", handler!(new)).shortest(2),
    Command::new(
        Scope::Basic,
        "JOB",
        "Empty the workspace (SERIES16)",
        handler!(new),
    )
    .teletype(),
    Command::new(
        Scope::Program,
        "DELETE [lines] [\"text\"]",
        "Remove lines",
        handler!(delete),
    )
    .detail(
        "Lines are chosen as for LIST, and DELETE alone removes them all.\n\
                 A line's number typed alone also removes it. UNSAVE removes a file.",
    )
    .shortest(2),
    Command::new(
        Scope::Program,
        "EDIT line [\"old\" \"new\"]",
        "Change one line",
        handler!(edit),
    )
    .detail(
        "Alone, it offers the line to be edited. With two strings it replaces\n\
                 the first with the second, which works on any terminal.",
    ),
    Command::new(
        Scope::Program,
        "AUTO [first][,step]",
        "Number lines as you type them",
        handler!(auto),
    )
    .detail("An empty line or Break ends it."),
];

async fn new(session: &mut Session<'_>, _: &str) -> Outcome {
    session
        .replace_workspace(Workspace::new(session.dialect()))
        .await;
    Ok(())
}

async fn delete(session: &mut Session<'_>, arguments: &str) -> Outcome {
    if arguments.starts_with(|c: char| c.is_ascii_alphabetic()) {
        refuse!(
            "{}: DELETE REMOVES LINES, AND UNSAVE REMOVES A FILE",
            SelectionError::Range
        );
    }
    let selection = Selection::parse(arguments)?;
    let (doomed, positional) = {
        let workspace = session.seat.workspace();
        let lines = workspace.program().within(selection.bounds());
        let doomed = lines.filter(|&(number, line)| selection.includes(number, line));
        (
            doomed.map(|line| line.0).collect::<Vec<_>>(),
            workspace.is_positional(),
        )
    };
    if doomed.is_empty() {
        return Ok(());
    }
    session
        .edit(|program| {
            doomed.into_iter().for_each(|number| program.remove(number));
            if positional {
                program.close_gaps();
            }
        })
        .await;
    Ok(())
}

async fn edit(session: &mut Session<'_>, arguments: &str) -> Outcome {
    let (number, change) = arguments.split_at(arguments.find('"').unwrap_or(arguments.len()));
    let number = parse_number(number).map_err(|_| Fault::Syntax)?;
    let Some(old) = session
        .seat
        .workspace()
        .program()
        .get(number)
        .map(str::to_owned)
    else {
        refuse!("THERE IS NO LINE {number}");
    };
    let new = if change.is_empty() {
        offer(session, &old).await?
    } else {
        let [from, to] = two_strings(change).ok_or(Fault::Syntax)?;
        if from.is_empty() || !old.contains(&from) {
            refuse!("LINE {number} DOES NOT HOLD THAT TEXT");
        }
        let new = old.replacen(&from, &to, 1);
        if new.len() > session.shared.config.limits.line_length {
            refuse!("LINE TOO LONG: IT IS NOT CHANGED");
        }
        session.console.say(&new).await?;
        new
    };
    if new.trim().is_empty() || new == old {
        Ok(())
    } else if session.seat.workspace().is_positional() {
        session.enter_at(number, 1, &new).await
    } else if new.trim_start().starts_with(|c: char| c.is_ascii_digit()) {
        session.enter_numbered(new.trim_start()).await
    } else {
        session.enter_numbered(&format!("{number} {new}")).await
    }
}

async fn offer(session: &mut Session<'_>, line: &str) -> Outcome<String> {
    if !session.console.wire.can_edit() {
        session
            .console
            .say(format!(
                "{line}\nTYPE THE LINE AGAIN, OR NOTHING TO KEEP IT"
            ))
            .await?;
    }
    let request = LineRequest {
        prompt: session.dialect().console.prompt,
        prefill: line,
        ..LineRequest::default()
    };
    Ok(tidy(&session.console.prompt(request).await?))
}

/// `"old" "new"`, in which a doubled quotation mark stands for one.
fn two_strings(text: &str) -> Option<[String; 2]> {
    fn one(text: &str) -> Option<(String, &str)> {
        let mut rest = text.trim_start_matches([' ', ',']).strip_prefix('"')?;
        let mut pieces = Vec::new();
        loop {
            let (piece, after) = rest.split_once('"')?;
            pieces.push(piece);
            match after.strip_prefix('"') {
                Some(more) => rest = more,
                None => return Some((pieces.join("\""), after)),
            }
        }
    }
    let (first, rest) = one(text)?;
    let (second, rest) = one(rest)?;
    rest.trim().is_empty().then_some([first, second])
}

async fn auto(session: &mut Session<'_>, arguments: &str) -> Outcome {
    if session.seat.workspace().is_positional() {
        return super::blocks::insert(session, "").await;
    }
    let [first, step] = super::renumbering::numbers(arguments, ',')?;
    let step = step.filter(|&step| step > 0).unwrap_or(10);
    let last = session.seat.workspace().program().last();
    let mut next = first.or_else(|| (last / step + 1).checked_mul(step));
    while let Some(number) = next {
        let taken = session.seat.workspace().program().get(number).is_some();
        let prompt = format!("{number}{}", if taken { "* " } else { " " });
        let statement = tidy(&session.console.ask(&prompt).await?);
        if statement.trim().is_empty() {
            break;
        }
        match session
            .enter_numbered(&format!("{number} {statement}"))
            .await
        {
            Ok(()) => next = number.checked_add(step),
            Err(Fault::Refused(message)) => session.console.say(message).await?,
            Err(fault) => return Err(fault),
        }
        session.forget_prefix();
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn strings_may_be_empty_or_hold_quotation_marks() {
        assert_eq!(
            two_strings(r#""A""B", """#),
            Some(["A\"B".into(), String::new()])
        );
        assert_eq!(two_strings(r#""A" "B" C"#), None);
        assert_eq!(two_strings(r#""A"#), None);
    }
}
