//! The commands. Each file defines a few that belong together, with their syntax and help.

mod account;
mod blocks;
mod catalog;
mod codes;
mod community;
mod debugging;
mod decks;
pub(crate) mod files;
mod filing;
mod help;
mod history;
mod lines;
mod listing;
mod loading;
mod lookup;
mod modes;
mod operator;
mod renumbering;
mod running;
mod saving;
mod sharing;

use futures::future::BoxFuture;
use timeshare_basic::Dialect;

use crate::conversation::Session;
use crate::fault::Outcome;
pub(crate) use account::{force_new_password, usage_text};
pub(crate) use catalog::{catalog_arguments, catalog_text};
pub(crate) use codes::code_in;
pub(crate) use community::who_text;
pub(crate) use help::is_named;
pub(crate) use lookup::{find, nearest, respace, secret_from, split_word, tidy, unrecognised};

/// Every command, under the headings of `HELP COMMANDS`.
const GROUPS: &[(&str, &[&[Command]])] = &[
    ("Coming and going", &[modes::COMMANDS, help::COMMANDS]),
    (
        "Writing",
        &[
            listing::COMMANDS,
            lines::COMMANDS,
            blocks::COMMANDS,
            renumbering::COMMANDS,
        ],
    ),
    (
        "Running",
        &[running::COMMANDS, debugging::COMMANDS, decks::COMMANDS],
    ),
    (
        "Keeping",
        &[
            saving::COMMANDS,
            loading::COMMANDS,
            catalog::COMMANDS,
            filing::COMMANDS,
            history::COMMANDS,
        ],
    ),
    ("Sharing", &[sharing::COMMANDS, community::COMMANDS]),
    ("Your account", &[account::COMMANDS]),
    ("For operators", &[operator::COMMANDS]),
];

fn all() -> impl Iterator<Item = &'static Command> {
    GROUPS
        .iter()
        .flat_map(|group| group.1.iter().copied().flatten())
}

type Handler = for<'a, 't> fn(&'a mut Session<'t>, &'a str) -> BoxFuture<'a, Outcome>;

/// Makes a [`Handler`] of an `async fn(&mut Session, &str) -> Outcome`.
macro_rules! handler {
    ($function:path) => {
        |session, arguments| Box::pin($function(session, arguments))
    };
}
use handler;

/// What must be so before a command runs.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Scope {
    /// Nothing: it works in either mode.
    System,
    /// The session is in BASIC.
    Basic,
    /// The session is in BASIC, and the command works on the text in the workspace.
    Program,
    /// The user is an operator.
    Operator,
}

/// Where a password may start in a command's arguments.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Secret {
    Nowhere,
    /// After the `(` that follows a library's name.
    InParentheses,
    AfterFirstField,
    Everywhere,
}

/// How a line that starts with a command's name was typed.
#[derive(Clone, Copy)]
struct Use<'a> {
    dialect: &'static Dialect,
    in_basic: bool,
    arguments: &'a str,
}

pub(crate) struct Command {
    /// It starts with the command's name.
    pub syntax: &'static str,
    pub scope: Scope,
    pub run: Handler,
    summary: &'static str,
    detail: &'static str,
    aliases: &'static [&'static str],
    /// The fewest letters of the name that will do, if it may be cut short.
    shortest: usize,
    secret: Secret,
    /// False where the same word means a statement, or nothing.
    applies: fn(Use) -> bool,
}

impl Command {
    const fn new(scope: Scope, syntax: &'static str, summary: &'static str, run: Handler) -> Self {
        Self {
            syntax,
            scope,
            run,
            summary,
            detail: "",
            aliases: &[],
            shortest: usize::MAX,
            secret: Secret::Nowhere,
            applies: |_| true,
        }
    }

    const fn detail(self, detail: &'static str) -> Self {
        Self { detail, ..self }
    }

    const fn aliases(self, aliases: &'static [&'static str]) -> Self {
        Self { aliases, ..self }
    }

    const fn shortest(self, shortest: usize) -> Self {
        Self { shortest, ..self }
    }

    const fn secret(self, secret: Secret) -> Self {
        Self { secret, ..self }
    }

    /// Its arguments may name a library and its password.
    const fn names_a_file(self) -> Self {
        self.secret(Secret::InParentheses)
    }

    const fn only_if(self, applies: fn(Use) -> bool) -> Self {
        Self { applies, ..self }
    }

    /// One of the Series 16's own commands.
    const fn teletype(self) -> Self {
        self.only_if(|used| used.dialect.console.teletype)
    }

    pub fn name(&self) -> &'static str {
        split_word(self.syntax).0
    }

    pub fn explains_errors(&self) -> bool {
        self.name() == "HELP"
    }

    fn answers_to(&self, word: &str) -> bool {
        let name = self.name();
        let is = |name: &str| name.eq_ignore_ascii_case(word);
        is(name)
            || self.aliases.iter().copied().any(is)
            || word.len() >= self.shortest && name.get(..word.len()).is_some_and(is)
    }
}

fn no_arguments(arguments: &str) -> Outcome {
    if arguments.is_empty() {
        Ok(())
    } else {
        Err(crate::fault::Fault::Syntax)
    }
}

/// ON or OFF; `None` for neither.
fn switch(word: &str) -> Option<bool> {
    match word.to_ascii_uppercase().as_str() {
        "ON" => Some(true),
        "OFF" => Some(false),
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_word_names_two_commands() {
        for command in all() {
            let name = command.name();
            let short = (command.shortest..name.len()).map(|length| &name[..length]);
            for word in short.chain([name]).chain(command.aliases.iter().copied()) {
                assert_eq!(
                    all().filter(|other| other.answers_to(word)).count(),
                    1,
                    "{word}"
                );
            }
        }
    }

    #[test]
    fn help_fits_a_teletype() {
        for command in all() {
            assert!(command.summary.len() <= 58, "{}", command.name());
            for line in command.detail.lines().chain([command.syntax]) {
                assert!(line.len() <= 72, "{line}");
            }
        }
    }
}
