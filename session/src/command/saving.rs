//! Putting the workspace into the catalog.

use timeshare_store::{FileInfo, FileRef, LibraryRef, Purpose, Saved, Stamp};

use super::{Command, Scope, handler};
use crate::conversation::Session;
use crate::fault::{Outcome, refuse};
use crate::wording::minute;
use crate::workspace::Source;

pub(super) const COMMANDS: &[Command] = &[
    Command::new(
        Scope::Program,
        "SAVE [name[,library[(password)]]]",
        "Keep the program in the catalog",
        handler!(save),
    )
    .detail(
        "The library is HOME unless you name one, which is made on first use.\n\
                 It asks before replacing a file, and HISTORY keeps what is replaced.\n\
                 SAVE alone saves under the name last used.",
    )
    .shortest(2)
    .names_a_file(),
    Command::new(
        Scope::Program,
        "PUNCH [name[,library]]",
        "Save the program as a paper tape (SERIES16)",
        handler!(punch),
    )
    .detail("The name is TAPE unless you give one. LOAD reads it back.")
    .teletype()
    .names_a_file(),
];

/// The file of PUNCH and LOAD when none is named.
pub(super) const TAPE: &str = "TAPE";

async fn save(session: &mut Session<'_>, arguments: &str) -> Outcome {
    let text = session.launch_of_workspace().text;
    if text.is_empty() {
        refuse!("THERE IS NO PROGRAM IN THE WORKSPACE TO SAVE");
    }
    let source = session.seat.workspace().source.clone();
    let file = match &source {
        Some(source) if arguments.is_empty() => {
            LibraryRef::named(&source.library).file(&source.name)
        }
        _ => session.file_or_ask(arguments).await?,
    };
    let loaded = source.filter(|source| is_same_file(source, &file, &session.seat.user.name));
    let expected = match loaded {
        Some(source) => warn_if_changed(session, &file, source.stamp).await?,
        None => None,
    };
    let Some(saved) = store_text(session, &file, &text, expected).await? else {
        return Ok(());
    };
    let provenance = session.provenance(saved.origin, &saved.library);
    let source = Source {
        name: saved.name,
        library: saved.library,
        stamp: saved.stamp,
    };
    session.seat.workspace().filed(source, provenance);
    session.drop_kept_copy().await;
    Ok(())
}

/// Says so if the file has changed since it was loaded, and gives what is there now.
async fn warn_if_changed(
    session: &mut Session<'_>,
    file: &FileRef,
    loaded: Stamp,
) -> Outcome<Option<Stamp>> {
    // If it cannot be read, the save itself will say why.
    let Ok(now) = session
        .shared
        .store
        .load(session.actor(), file, Purpose::Read)
        .await
    else {
        return Ok(Some(loaded));
    };
    let FileInfo {
        name,
        modified_by,
        modified,
        stamp,
        ..
    } = now.info;
    if stamp != loaded {
        let notice = format!(
            "{name} WAS CHANGED BY {modified_by} AT {}, AFTER YOU LOADED IT",
            minute(modified)
        );
        session.console.say(notice).await?;
    }
    Ok(Some(stamp))
}

async fn punch(session: &mut Session<'_>, arguments: &str) -> Outcome {
    save(
        session,
        if arguments.is_empty() {
            TAPE
        } else {
            arguments
        },
    )
    .await
}

fn is_same_file(source: &Source, file: &FileRef, user: &str) -> bool {
    let library = file.library.name.as_deref().unwrap_or("HOME");
    let is = |name: &str| source.library.eq_ignore_ascii_case(name);
    source.name.eq_ignore_ascii_case(&file.name)
        && (is(library) || is(&format!("{user}.{library}")))
}

/// Saves a program, asking before it replaces a file. `None` if the user says no.
pub(super) async fn store_text(
    session: &mut Session<'_>,
    file: &FileRef,
    text: &str,
    expected: Option<Stamp>,
) -> Outcome<Option<Saved>> {
    let (store, actor, dialect) = (
        session.shared.store.clone(),
        session.actor(),
        session.dialect().name,
    );
    let write = |condition| store.save(actor, file, dialect, text.to_owned(), condition);
    session.write_asking(expected, write).await
}
