//! HELP, from the definitions of the commands and of the current dialect.

use timeshare_basic::{Dialect, Help};

use super::{Command, GROUPS, Scope, codes, handler, lookup, nearest};
use crate::conversation::{LastError, Session};
use crate::fault::{Outcome, refuse};
use crate::wording::fill;

pub(super) const COMMANDS: &[Command] = &[Command::new(
    Scope::System,
    "HELP [topic]",
    "Explain a command, statement, function or message code",
    handler!(help),
)
.detail("Straight after an error, HELP alone explains it.")
.shortest(2)];

const START: &str = "\
A program is lines that start with numbers. Type these, one at a time:
  10 PRINT \"HELLO\"
  20 END
  RUN              runs it. Ctrl-C stops any program.
  LIST             shows it. To change a line, type it again.
  SAVE HELLO       keeps it. OLD HELLO gets it back another day.
  CATALOG          lists what you have saved.
  LOGOFF           ends your session.
For a lesson, type RUNOLD TUTOR. CATALOG PUBLIC lists games to try.";

const TOPICS: &str = "\
For more, type HELP and a command, statement, function or message code,
or one of START, COMMANDS, STATEMENTS, FUNCTIONS, DIALECTS and TERMINAL.";

const TERMINAL: &str = "\
Ctrl-C       stops a program or a listing; CONTINUE goes on
Ctrl-T       shows the running program's line and CPU time
Backspace    erases a character, and Ctrl-U the whole line
Arrow keys   move along the line, and recall earlier ones
In SERIES16, _ erases a character and @ the line.";

async fn help(session: &mut Session<'_>, topic: &str) -> Outcome {
    let dialect = session.dialect();
    let topic = topic.to_ascii_uppercase();
    let after_error = session
        .last_error
        .take()
        .and_then(|error| explain_error(dialect, error));
    let text = match topic.as_str() {
        "" if let Some(explanation) = after_error => format!("{explanation}\n{TOPICS}"),
        "" | "START" => format!(
            "{START}\n{}{TOPICS}",
            command_names(session.is_operator().await?)
        ),
        "COMMANDS" => command_summaries(),
        "STATEMENTS" => index(dialect, "Statements", &dialect.statement_help()),
        "FUNCTIONS" => index(dialect, "Functions", &dialect.function_help()),
        "DIALECTS" => dialects(),
        "TERMINAL" => TERMINAL.to_owned(),
        _ => match (about(dialect, &topic), nearest(&topic)) {
            (Some(text), _) => text,
            (None, Some(name)) => refuse!("THERE IS NO HELP ON THAT. DID YOU MEAN {name}?"),
            (None, None) => refuse!("THERE IS NO HELP ON THAT.\n{TOPICS}"),
        },
    };
    session.console.say(text).await
}

fn paragraph(text: &str) -> String {
    fill(text.split_whitespace()).trim_start().to_owned()
}

fn explain_error(dialect: &Dialect, error: LastError) -> Option<String> {
    // Someone who typed an unknown command is better served by the list of them.
    let code = error.code.filter(|code| code != "BA002");
    let meaning = code.and_then(|code| explain_code(dialect, &code));
    let parts: Vec<_> = meaning
        .into_iter()
        .chain(
            error
                .cause
                .map(|cause| paragraph(&format!("Here: {cause}"))),
        )
        .collect();
    (!parts.is_empty()).then(|| parts.join("\n"))
}

/// A program of one dialect can be run from a session in another, so every dialect is asked.
fn explain_code(dialect: &Dialect, code: &str) -> Option<String> {
    let meaning = (dialect.explain(code))
        .or_else(|| codes::explain(code))
        .or_else(|| Dialect::all().iter().find_map(|other| other.explain(code)))?;
    Some(
        meaning
            .lines()
            .map(paragraph)
            .collect::<Vec<_>>()
            .join("\n"),
    )
}

/// Everything of this name: one word can be a command, a statement and a function.
fn about(dialect: &Dialect, topic: &str) -> Option<String> {
    let mut parts: Vec<_> = lookup::named(topic)
        .map(about_command)
        .into_iter()
        .collect();
    let squeezed = |name: &str| name.replace([' ', '$'], "");
    let entries = [dialect.statement_help(), dialect.function_help()].concat();
    let is_about =
        |name: &str| squeezed(name) == squeezed(topic) || name.split(' ').next() == Some(topic);
    for entry in entries.iter().filter(|entry| is_about(entry.name)) {
        parts.push(format!(
            "{}\n{}",
            entry.syntax,
            fill(entry.summary.split_whitespace())
        ));
    }
    if parts.is_empty() {
        return explain_code(dialect, topic);
    }
    Some(parts.join("\n"))
}

fn about_command(command: &Command) -> String {
    let short = command.name().get(..command.shortest);
    let others: Vec<_> = short
        .into_iter()
        .chain(command.aliases.iter().copied())
        .collect();
    let mut lines = vec![command.syntax.to_owned(), format!("{}.", command.summary)];
    lines.extend(command.detail.lines().map(str::to_owned));
    if !others.is_empty() {
        lines.push(format!("Also written {}.", others.join(" or ")));
    }
    lines.join("\n")
}

fn command_names(operator: bool) -> String {
    let shown = super::all().filter(|command| operator || command.scope != Scope::Operator);
    format!("The commands are:\n{}\n", fill(shown.map(Command::name)))
}

fn command_summaries() -> String {
    let mut text = String::new();
    for (heading, files) in GROUPS {
        text += &format!("{heading}\n");
        for command in files.iter().copied().flatten() {
            text += &format!("  {:12}{}\n", command.name(), command.summary);
        }
    }
    text
}

fn index(dialect: &Dialect, what: &str, entries: &[Help]) -> String {
    let mut names: Vec<_> = entries
        .iter()
        .map(|entry| format!("{},", entry.name))
        .collect();
    names.sort();
    names.dedup();
    let names = fill(names.iter().map(String::as_str));
    format!(
        "{what} of {}:\n{}\nType HELP and a name for more.",
        dialect.title,
        names.trim_end_matches(',')
    )
}

fn dialects() -> String {
    let line =
        |dialect: &&Dialect| format!("  {:12}{}\n", dialect.name.to_uppercase(), dialect.title);
    let lines: String = Dialect::all().iter().map(line).collect();
    lines + "Choose one with BASIC and its name. A saved program remembers its own."
}
