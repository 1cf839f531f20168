//! Bringing programs into the workspace.

use timeshare_basic::Dialect;
use timeshare_store::{Loaded, Purpose, check_file_name};

use super::{Command, Scope, handler, no_arguments};
use crate::conversation::Session;
use crate::fault::{Outcome, refuse};
use crate::filter::printable;
use crate::wording::count;
use crate::workspace::{Intake, Source, dialect_or_common};

pub(super) const COMMANDS: &[Command] = &[
    Command::new(
        Scope::Basic,
        "OLD name[,library[(password)]]",
        "Replace the workspace with a saved program",
        handler!(old),
    )
    .detail(
        "A name alone is looked for in HOME, then in PUBLIC. Another user's\n\
                 library is written owner.library. The program brings its dialect.",
    )
    .shortest(2)
    .names_a_file(),
    Command::new(
        Scope::Basic,
        "LOAD name[,library]",
        "The same as OLD",
        handler!(load),
    )
    .detail("In SERIES16 it reads a tape, like MERGE, and the name defaults to TAPE.")
    .names_a_file(),
    Command::new(
        Scope::Program,
        "MERGE name[,library]",
        "Add a saved program's lines to the workspace",
        handler!(merge),
    )
    .detail(
        "They replace lines with the same numbers. Where lines have no numbers,\n\
                 they go at the end.",
    )
    .shortest(2)
    .names_a_file(),
    Command::new(
        Scope::Basic,
        "RECOVER",
        "Switch to another unsaved workspace that was kept for you",
        handler!(recover),
    )
    .detail(
        "Unsaved work is kept when a session ends, however it ends. The program\n\
                 that you have now is kept in its turn.",
    ),
    Command::new(
        Scope::Basic,
        "UPLOAD",
        "Load the file dropped on the browser terminal",
        handler!(upload),
    ),
];

async fn fetch(session: &mut Session<'_>, arguments: &str) -> Outcome<Loaded> {
    let file = session.file_or_ask(arguments).await?;
    Ok(session
        .shared
        .store
        .load(session.actor(), &file, Purpose::Read)
        .await?)
}

async fn take_in(
    session: &mut Session<'_>,
    dialect: &'static Dialect,
    text: String,
) -> Outcome<Intake> {
    session.require_room(text.len())?;
    session.read_program(dialect, text).await
}

/// Makes an intake the workspace, then says what the user should know of it.
async fn install(session: &mut Session<'_>, intake: Intake) -> Outcome {
    let (report, before) = (intake.report(), session.dialect());
    session.replace_workspace(intake.workspace).await;
    if session.dialect().name != before.name {
        session.enter_basic().await?;
    }
    session.remark(report).await
}

async fn old(session: &mut Session<'_>, arguments: &str) -> Outcome {
    let loaded = fetch(session, arguments).await?;
    let dialect = dialect_or_common(
        loaded
            .info
            .dialect
            .as_deref()
            .or(Some(session.dialect().name)),
    );
    let mut intake = take_in(session, dialect, loaded.text).await?;
    let mut provenance = session.provenance(loaded.origin, &loaded.library);
    if intake.left_out > 0 {
        provenance = provenance.altered();
    }
    let source = Source {
        name: loaded.info.name,
        library: loaded.library,
        stamp: loaded.info.stamp,
    };
    intake.workspace.filed(source, provenance);
    install(session, intake).await
}

async fn load(session: &mut Session<'_>, arguments: &str) -> Outcome {
    match arguments {
        _ if !session.dialect().console.teletype => old(session, arguments).await,
        "" => merge(session, super::saving::TAPE).await,
        _ => merge(session, arguments).await,
    }
}

async fn merge(session: &mut Session<'_>, arguments: &str) -> Outcome {
    let loaded = fetch(session, arguments).await?;
    let intake = take_in(session, session.dialect(), loaded.text).await?;
    let (report, mut merged) = (intake.report(), session.seat.workspace().clone());
    if merged.is_positional() != intake.workspace.is_positional() {
        refuse!("A PROGRAM WITH LINE NUMBERS AND ONE WITHOUT CANNOT BE MERGED");
    }
    let provenance = session.provenance(loaded.origin, &loaded.library);
    let merged = session
        .compute(move || {
            merged.merge(&intake.workspace);
            if loaded.origin.is_foreign() {
                merged.provenance = Some(provenance.altered());
            }
            merged
        })
        .await?;
    session.require_room(merged.program().bytes())?;
    session.replace_workspace(merged).await;
    session.remark(report).await
}

async fn recover(session: &mut Session<'_>, arguments: &str) -> Outcome {
    no_arguments(arguments)?;
    session.recover_next().await
}

async fn upload(session: &mut Session<'_>, arguments: &str) -> Outcome {
    no_arguments(arguments)?;
    let Some(upload) = session.console.wire.take_upload() else {
        refuse!("UPLOAD NEEDS A FILE DROPPED ON THE BROWSER TERMINAL. HERE, PASTE THE PROGRAM");
    };
    if !may_discard(session).await? {
        return Ok(());
    }
    let mut intake = take_in(session, session.dialect(), upload.text).await?;
    intake.workspace.title = check_file_name(&upload.name).unwrap_or_default();
    let lines = count(intake.workspace.edit().lines().count(), "LINE");
    install(session, intake).await?;
    let name = printable(&upload.name);
    session.console.say(format!("{name} LOADED: {lines}")).await
}

async fn may_discard(session: &mut Session<'_>) -> Outcome<bool> {
    let unsaved = session.seat.workspace().is_unsaved();
    Ok(!unsaved
        || session
            .console
            .confirm("THE PROGRAM IN THE WORKSPACE IS NOT SAVED. REPLACE IT? (Y,N)")
            .await?)
}
