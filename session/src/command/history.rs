//! Earlier versions of files.

use timeshare_store::FileRef;

use super::{Command, Scope, files, handler};
use crate::conversation::Session;
use crate::fault::{Fault, Outcome, refuse};
use crate::wording::{minute, table};

pub(super) const COMMANDS: &[Command] = &[
    Command::new(
        Scope::System,
        "HISTORY [name][,library]",
        "List the earlier versions that SAVE and UNSAVE kept",
        handler!(history),
    )
    .detail("They give way when you need the room.")
    .names_a_file(),
    Command::new(
        Scope::System,
        "REVERT name[,library] [TO version]",
        "Bring back an earlier version",
        handler!(revert),
    )
    .detail(
        "With no version it undoes the last SAVE or UNSAVE. What it replaces is\n\
                 kept as a version too.",
    )
    .names_a_file(),
];

async fn history(session: &mut Session<'_>, arguments: &str) -> Outcome {
    let (store, actor) = (&session.shared.store, session.actor());
    let versions = match arguments
        .strip_prefix(',')
        .or(arguments.is_empty().then_some(""))
    {
        Some(library) => {
            store
                .library_history(actor, &files::library(library)?)
                .await?
        }
        None => store.history(actor, &files::file(arguments)?).await?,
    };
    if versions.is_empty() {
        refuse!("NO EARLIER VERSIONS ARE KEPT");
    }
    let rows = versions.into_iter().map(|version| {
        let file = version.info;
        let mark = if version.current { "CURRENT" } else { "" };
        [
            file.name,
            version.number.to_string(),
            file.bytes.to_string(),
            minute(file.modified),
            file.modified_by,
            mark.into(),
        ]
    });
    let text = table(
        ["NAME", " VERSION", " BYTES", "WRITTEN", "BY", ""],
        &rows.collect::<Vec<_>>(),
    );
    session
        .console
        .say(text + "REVERT NAME TO VERSION BRINGS ONE BACK")
        .await
}

fn file_and_version(arguments: &str) -> Outcome<(FileRef, Option<u32>)> {
    if let Some((file, version)) = files::split_at_keyword(arguments, "TO") {
        return Ok((
            files::file(file)?,
            Some(version.parse().map_err(|_| Fault::Syntax)?),
        ));
    }
    let trailing = arguments.rsplit_once(' ');
    match trailing.and_then(|(file, version)| Some((file, version.parse().ok()?))) {
        Some((file, version)) => Ok((files::file(file)?, Some(version))),
        None => Ok((files::file(arguments)?, None)),
    }
}

async fn revert(session: &mut Session<'_>, arguments: &str) -> Outcome {
    let (file, version) = file_and_version(arguments)?;
    let saved = session
        .shared
        .store
        .revert(session.actor(), &file, version)
        .await?;
    session
        .console
        .say(format!("{} IS BROUGHT BACK: OLD LOADS IT", saved.name))
        .await
}
