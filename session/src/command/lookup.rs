//! Finds the command that a line names, or that it nearly names.

use timeshare_basic::{Dialect, tidy_line};

use super::{Command, Secret, Use, all};
use crate::fault::Fault;

/// What the same thing is called on other systems.
const ELSEWHERE: &[(&str, &str)] = &[
    ("DIR", "CATALOG"),
    ("LS", "CATALOG"),
    ("FILES", "CATALOG"),
    ("KILL", "UNSAVE"),
    ("PURGE", "UNSAVE"),
    ("RM", "UNSAVE"),
    ("GET", "OLD"),
    ("SCRATCH", "NEW"),
    ("QUOTA", "USAGE"),
    ("PASSWD", "PASSWORD"),
    ("SEND", "TELL"),
    ("MAN", "HELP"),
];

/// The letters that start a line, and the rest of it.
pub(crate) fn split_word(line: &str) -> (&str, &str) {
    let line = line.trim();
    let (word, rest) = line.split_at(
        line.find(|c: char| !c.is_ascii_alphabetic())
            .unwrap_or(line.len()),
    );
    (word, rest.trim_start())
}

/// Whether the line's first word is only the start of a variable's name, as in `LIST2=5`.
fn is_assignment(line: &str) -> bool {
    let rest = line
        .trim_start()
        .trim_start_matches(|c: char| c.is_ascii_alphanumeric() || c == '.');
    rest.starts_with(['$', '%', '!', '(']) || rest.trim_start().starts_with('=')
}

pub(super) fn named(word: &str) -> Option<&'static Command> {
    all().find(|command| command.answers_to(word))
}

/// The command that a line names, whatever the dialect.
fn heading(line: &str) -> Option<(&'static Command, &str)> {
    let (word, arguments) = split_word(line);
    if word.is_empty() || is_assignment(line) {
        return None;
    }
    Some((named(word)?, arguments))
}

/// The command that a line gives, and its arguments.
pub(crate) fn find<'a>(
    line: &'a str,
    dialect: &'static Dialect,
    in_basic: bool,
) -> Option<(&'static Command, &'a str)> {
    heading(line).filter(|&(command, arguments)| {
        (command.applies)(Use {
            dialect,
            in_basic,
            arguments,
        })
    })
}

/// One of the Series 16's commands, in which blanks mean nothing, written in the usual way.
pub(crate) fn respace(line: &str) -> Option<String> {
    let squeezed = line.replace(' ', "").to_ascii_uppercase();
    let names = ["JOB", "CLEAR", "RUN", "LIST", "CONTINUE", "QUIT"];
    (names.iter()).find_map(|name| Some(format!("{name} {}", squeezed.strip_prefix(name)?)))
}

/// The offset from which a line, perhaps half typed, may hold a password.
pub(crate) fn secret_from(line: &str) -> Option<usize> {
    let (mut command, mut arguments) = heading(line)?;
    if command.name() == "SYSTEM" {
        (command, arguments) = heading(arguments)?;
    }
    let within = match command.secret {
        Secret::Nowhere => return None,
        Secret::InParentheses => arguments.find('(')? + 1,
        Secret::AfterFirstField => {
            let (at, separator) = arguments
                .char_indices()
                .find(|&(_, c)| c == ',' || c.is_whitespace())?;
            at + separator.len_utf8()
        }
        Secret::Everywhere if arguments.is_empty() => return None,
        Secret::Everywhere => 0,
    };
    Some(line.trim_end().len() - arguments.len() + within)
}

/// Mends what a web page or word processor did to a line, but leaves a password as it was typed.
pub(crate) fn tidy(line: &str) -> String {
    let (open, secret) = line.split_at(secret_from(line).unwrap_or(line.len()));
    let mut tidied = tidy_line(open).into_owned();
    if open.ends_with(char::is_whitespace) && !tidied.ends_with(' ') && !secret.is_empty() {
        tidied.push(' ');
    }
    tidied + secret
}

/// The name of the command that was probably meant.
pub(crate) fn nearest(line: &str) -> Option<&'static str> {
    let word = split_word(line).0.to_ascii_uppercase();
    if let Some((_, name)) = ELSEWHERE.iter().find(|other| other.0 == word) {
        return Some(name);
    }
    let allowed = match word.len() {
        3..=5 => 1,
        6..=16 => 2,
        _ => return None,
    };
    let distance = |name: &str| match strsim::osa_distance(&word, name) {
        0 => usize::MAX,
        _ if name.starts_with(&word) => 1,
        distance => distance,
    };
    let names = all().map(Command::name);
    names
        .min_by_key(|name| distance(name))
        .filter(|name| distance(name) <= allowed)
}

/// The line is not repeated, since it may be a password typed in the wrong place.
pub(crate) fn unrecognised(line: &str) -> Fault {
    let advice = match nearest(line) {
        Some(name) => format!("DID YOU MEAN {name}?"),
        None => "A PROGRAM LINE STARTS WITH A NUMBER.".to_owned(),
    };
    Fault::Refused(format!(
        "BA002 BASIC EDITING COMMAND UNRECOGNIZABLE\n{advice} TYPE HELP FOR THE COMMANDS."
    ))
}

#[cfg(test)]
mod tests {
    use super::*;
    use proptest::prelude::*;

    fn shown(line: &str) -> &str {
        &line[..secret_from(line).unwrap_or(line.len())]
    }

    #[test]
    fn passwords_are_found_wherever_they_may_be_typed() {
        assert_eq!(shown(" logon al,secretword "), " logon al,");
        assert_eq!(shown("LOGON AL secretword"), "LOGON AL ");
        assert_eq!(
            shown("LOGON\u{a0}AL\u{a0}secretword"),
            "LOGON\u{a0}AL\u{a0}"
        );
        assert_eq!(shown("OLD X,BOB.LIB(KEY),VOL"), "OLD X,BOB.LIB(");
        assert_eq!(shown("SYSTEM COPY X,LIB(KEY) TO Y"), "SYSTEM COPY X,LIB(");
        assert_eq!(shown("PASSWORD old,new"), "PASSWORD ");
        for open in ["LOGON AL", "10 PRINT SIN(1)", "OLD(3)=1", "TELL BOB (HI)"] {
            assert_eq!(shown(open), open);
        }
    }

    #[test]
    fn slips_and_other_systems_words_get_a_suggestion() {
        for (typed, meant) in [
            ("lsit", "LIST"),
            ("CATLOG", "CATALOG"),
            ("SAEV X", "SAVE"),
            ("dir", "CATALOG"),
        ] {
            assert_eq!(nearest(typed), Some(meant));
        }
        assert_eq!(nearest("XYZZY"), None);
    }

    proptest! {
        #![proptest_config(crate::seeded())]

        #[test]
        fn a_secret_starts_on_a_character(line in "\\s?(LOGON|OLD|SY PASSWORD|SYSTEM)(\\s|[,(Aé]){0,8}") {
            prop_assert!(secret_from(&line).is_none_or(|at| line.is_char_boundary(at)));
        }
    }
}
