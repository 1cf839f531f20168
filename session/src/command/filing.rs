//! Making, moving and removing files and libraries.

use timeshare_store::{Condition, Error, LibraryRef};

use super::{Command, Scope, files, handler};
use crate::conversation::Session;
use crate::fault::{Fault, Outcome};
use crate::wording::count;

pub(super) const COMMANDS: &[Command] = &[
    Command::new(
        Scope::System,
        "UNSAVE name[,library]",
        "Remove a file",
        handler!(unsave),
    )
    .detail("REVERT brings it back, for as long as HISTORY lists it.")
    .names_a_file(),
    Command::new(
        Scope::System,
        "COPY name[,library] TO name[,library]",
        "Copy a file",
        handler!(copy),
    )
    .detail("COPY name,owner.library alone copies it to your HOME.")
    .names_a_file(),
    Command::new(
        Scope::System,
        "RENAME name[,library] TO name[,library]",
        "Rename a file, or move it to another library",
        handler!(rename),
    )
    .only_if(|used| !used.arguments.starts_with('#'))
    .names_a_file(),
    Command::new(
        Scope::System,
        "COMPOSE name[,library]",
        "Type a data file or a deck",
        handler!(compose),
    )
    .detail("It takes lines, typed or pasted, until one that is only a dot.")
    .names_a_file(),
    Command::new(
        Scope::System,
        "DESTROY library",
        "Remove one of your libraries and all in it, for good",
        handler!(destroy),
    ),
];

async fn unsave(session: &mut Session<'_>, arguments: &str) -> Outcome {
    let file = session.file_or_ask(arguments).await?;
    Ok(session.shared.store.remove(session.actor(), &file).await?)
}

async fn copy(session: &mut Session<'_>, arguments: &str) -> Outcome {
    let (from, to) = files::pair(arguments).or_else(|fault| {
        let from = files::file(arguments).map_err(|_| fault.clone())?;
        let is_anothers = |name: &str| name.contains('.') || name.eq_ignore_ascii_case("PUBLIC");
        let to = LibraryRef::default().file(&from.name);
        from.library
            .name
            .as_deref()
            .is_some_and(is_anothers)
            .then_some((from, to))
            .ok_or(fault)
    })?;
    let (store, actor) = (session.shared.store.clone(), session.actor());
    let copy = |condition| store.copy(actor, &from, &to, condition);
    session.write_asking(None, copy).await.map(drop)
}

async fn rename(session: &mut Session<'_>, arguments: &str) -> Outcome {
    let (from, to) = files::pair_in_one_library(arguments)?;
    let (store, actor) = (session.shared.store.clone(), session.actor());
    let rename = |condition| store.rename(actor, &from, &to, condition);
    session.write_asking(None, rename).await.map(drop)
}

async fn compose(session: &mut Session<'_>, arguments: &str) -> Outcome {
    let file = session.file_or_ask(arguments).await?;
    timeshare_store::check_file_name(&file.name)?;
    let lines = session.read_block("the lines").await?;
    let (store, actor) = (&session.shared.store.clone(), session.actor());
    let (file, lines) = (&file, &lines);
    let write = |condition| async move {
        let opened = store.open_file(actor, file, false).await;
        if condition == Condition::New && opened.is_ok_and(|opened| opened.writable) {
            return Err(Error::FileExists(file.name.clone()));
        }
        store.replace(actor, file, lines).await
    };
    session.write_asking(None, write).await.map(drop)
}

async fn destroy(session: &mut Session<'_>, library: &str) -> Outcome {
    if library.is_empty() {
        return Err(Fault::Syntax);
    }
    let (store, user) = (session.shared.store.clone(), session.seat.user.id);
    // Refuses all but the owner before the question is put.
    store.grants(user, Some(library)).await?;
    let page = store
        .list(user.into(), &LibraryRef::named(library), "", 0)
        .await?;
    let files = count(page.total_files, "FILE");
    let question = format!("REMOVE {} AND ITS {files} FOR GOOD? (Y,N)", page.library);
    if session.console.confirm(&question).await? {
        store.remove_library(user, library).await?;
    }
    Ok(())
}
