//! The few commands that a SYSTEM, SCL or RUN statement can give. They have the program's rights,
//! and nothing here can reach the host, a password, sharing or an account.

use timeshare_store::{Actor, Condition, Error, Result};

use crate::command::{self, files};
use crate::conversation::Session;
use crate::fault::Fault;
use crate::wording::time_and_date;

/// Carries out one command and gives what it prints.
pub(super) async fn obey(session: &mut Session<'_>, actor: Actor, line: &str) -> Result<String> {
    let line = line.trim();
    let (word, arguments) = line.split_once([' ', ',']).unwrap_or((line, ""));
    let word = word.to_ascii_uppercase();
    // NOS/VE's spellings of a file: DELF FILE=$USER.SCORES.
    let plain = |name| {
        without(
            without(name, &["FILE=", "F=", "INPUT=", "OUTPUT="]),
            &["$LOCAL.", "$USER."],
        )
    };
    let arguments = arguments
        .split(' ')
        .map(plain)
        .collect::<Vec<_>>()
        .join(" ");
    let arguments = arguments.trim();
    let misused = |fault| match fault {
        Fault::Refused(cause) => Error::Invalid(cause),
        _ => Error::Invalid(format!("the arguments of {word} are wrong")),
    };
    let store = session.shared.store.clone();
    let done = |()| String::new();
    match word.as_str() {
        "CATALOG" | "CAT" | "FSTATUS" | "DISC" | "DISPLAY_CATALOG" => {
            let (library, from) = command::catalog_arguments(arguments).map_err(misused)?;
            command::catalog_text(&store, actor, &library, &from).await
        }
        "UNSAVE" | "ERASE" | "DELF" | "DELETE_FILE" => {
            let file = files::file(arguments).map_err(misused)?;
            store.remove(actor, &file).await.map(done)
        }
        "COPY" | "COPF" | "COPY_FILE" => {
            let (from, to) = files::pair(arguments).map_err(misused)?;
            store
                .copy(actor, &from, &to, Condition::Any)
                .await
                .map(drop)
                .map(done)
        }
        "RENAME" | "CHACE" | "CHANGE_CATALOG_ENTRY" => {
            let (from, to) = files::pair_in_one_library(arguments).map_err(misused)?;
            store
                .rename(actor, &from, &to, Condition::New)
                .await
                .map(drop)
                .map(done)
        }
        "WHO" => command::who_text(session, "", false).await.map_err(misused),
        "USAGE" => command::usage_text(session).await,
        "DATE" | "TIME" => Ok(format!("{}\n", time_and_date())),
        _ => Err(Error::Invalid(
            "a program may give only CATALOG, COPY, RENAME, UNSAVE, WHO, USAGE and DATE".into(),
        )),
    }
}

fn without<'a>(text: &'a str, prefixes: &[&str]) -> &'a str {
    let stripped = prefixes.iter().find_map(|prefix| {
        let (start, rest) = text.split_at_checked(prefix.len())?;
        start.eq_ignore_ascii_case(prefix).then_some(rest)
    });
    stripped.unwrap_or(text)
}
