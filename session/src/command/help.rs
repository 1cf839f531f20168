//! HELP, from the definitions of the commands and of the current dialect.

use timeshare_basic::{Dialect, Help};

use super::{Command, GROUPS, Scope, codes, handler, lookup, nearest, split_word};
use crate::conversation::{LastError, Session};
use crate::fault::{Outcome, refuse};
use crate::wording::{fill, marked};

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

const FAILED_RUN: &str = "\
The run ended at the line that the message names, and LIST shows it.
VARIABLES shows the values at that moment. TIME UP means that the
program used all the CPU time allowed: USAGE shows your limits.";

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
    fill("", text.split_whitespace())
}

fn explain_error(dialect: &Dialect, error: LastError) -> Option<String> {
    let code = |code: Option<String>| explain_code(dialect, &code?);
    match error {
        // Someone who typed an unknown command is better served by the list of them.
        LastError::Command(code) if code == "BA002" => None,
        LastError::Command(code) => codes::explain(&code).map(|meaning| paragraph(&meaning)),
        LastError::Run(run) => code(run.map(str::to_owned)).or_else(|| Some(FAILED_RUN.to_owned())),
        LastError::Line(fault) => {
            let statement = fault
                .text
                .trim_start_matches(|c: char| c.is_ascii_digit() || c == ' ');
            let parts = [
                code(fault.code.map(str::to_owned)),
                Some(marked(&fault.cause, &fault)),
                about_language(dialect, &split_word(statement).0.to_ascii_uppercase()),
            ];
            Some(parts.into_iter().flatten().collect::<Vec<_>>().join("\n"))
        }
    }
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
    match (
        lookup::named(topic).map(about_command),
        about_language(dialect, topic),
    ) {
        (Some(command), Some(language)) => Some(format!("{command}\n\n{language}")),
        (command, language) => command
            .or(language)
            .or_else(|| explain_code(dialect, topic)),
    }
}

fn about_language(dialect: &Dialect, topic: &str) -> Option<String> {
    let entries = [dialect.statement_help(), dialect.function_help()].concat();
    let entries = entries.iter().filter(|entry| is_named(entry, topic));
    let texts: Vec<_> = entries
        .map(|entry| {
            format!(
                "{}\n{}",
                paragraph(entry.syntax),
                fill("  ", entry.summary.split_whitespace())
            )
        })
        .collect();
    (!texts.is_empty()).then(|| texts.join("\n"))
}

/// GOTO names GO TO, LEFT names LEFT$, and OPTION names OPTION BASE.
pub(crate) fn is_named(entry: &Help, name: &str) -> bool {
    let squeezed = |name: &str| name.replace([' ', '$'], "");
    squeezed(entry.name).eq_ignore_ascii_case(&squeezed(name))
        || entry
            .name
            .split(' ')
            .next()
            .is_some_and(|first| first.eq_ignore_ascii_case(name))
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
    format!(
        "The commands are:\n{}\n",
        fill("  ", shown.map(Command::name))
    )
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
    let names = fill("  ", names.iter().map(String::as_str));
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
