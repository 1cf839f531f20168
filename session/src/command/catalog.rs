//! Seeing what is in the catalog.

use timeshare_config::Size;
use timeshare_store::{self as store, Actor, FileInfo, Kind, LibraryRef, Store};

use super::{Command, Scope, files, handler, no_arguments};
use crate::conversation::Session;
use crate::fault::Outcome;
use crate::wording::{count, minute, table};

/// The most files in one listing, so that it costs the same in a library of any size.
const PAGE: usize = 1000;
const RECORDS_AT_ONCE: u32 = 512;

pub(super) const COMMANDS: &[Command] = &[
    Command::new(
        Scope::System,
        "CATALOG [library] [AFTER name]",
        "List the files in a library",
        handler!(catalog),
    )
    .detail("Alone, it lists HOME. Try CATALOG PUBLIC.")
    .aliases(&["FSTATUS"])
    .shortest(3)
    .names_a_file(),
    Command::new(
        Scope::System,
        "LIBRARIES",
        "List the libraries that you may see",
        handler!(libraries),
    )
    .aliases(&["LIBS"]),
    Command::new(
        Scope::System,
        "TYPE name[,library]",
        "Show a file without loading it",
        handler!(show),
    )
    .names_a_file(),
];

pub(crate) fn catalog_arguments(arguments: &str) -> Outcome<(LibraryRef, String)> {
    let (library, after) = files::split_at_keyword(arguments, "AFTER").unwrap_or((arguments, ""));
    Ok((
        files::library(library.trim_start_matches(','))?,
        after.to_owned(),
    ))
}

pub(super) fn describe(file: &FileInfo) -> [String; 5] {
    let kind = match file.kind {
        Kind::Program => "PROGRAM",
        Kind::Data => "DATA",
    };
    let dialect = file.dialect.as_deref().unwrap_or("-").to_uppercase();
    [
        file.name.clone(),
        kind.into(),
        dialect,
        file.bytes.to_string(),
        minute(file.modified),
    ]
}

pub(crate) async fn catalog_text(
    store: &Store,
    actor: Actor,
    library: &LibraryRef,
    after: &str,
) -> store::Result<String> {
    let page = store.list(actor, library, after, PAGE as u32 + 1).await?;
    let total = count(page.total_files, "FILE");
    let mut text = format!(
        "LIBRARY {}: {total}, {}\n",
        page.library,
        Size(page.total_bytes)
    );
    let rows: Vec<_> = page.files.iter().take(PAGE).map(describe).collect();
    if !rows.is_empty() {
        text += &table(["NAME", "KIND", "DIALECT", " BYTES", "WRITTEN"], &rows);
    }
    if page.files.len() > PAGE {
        text += &format!(
            "FOR MORE: CATALOG {} AFTER {}\n",
            page.library,
            rows[PAGE - 1][0]
        );
    }
    Ok(text)
}

async fn catalog(session: &mut Session<'_>, arguments: &str) -> Outcome {
    let (library, after) = catalog_arguments(arguments)?;
    let text = catalog_text(&session.shared.store, session.actor(), &library, &after).await?;
    session.console.say(text).await
}

async fn libraries(session: &mut Session<'_>, arguments: &str) -> Outcome {
    no_arguments(arguments)?;
    let libraries = session.shared.store.libraries(session.seat.user.id).await?;
    let rows = libraries.into_iter().map(|library| {
        let right = if library.own {
            "OWNER".to_owned()
        } else {
            library.right.to_string()
        };
        let passwords = match (library.has_read_password, library.has_write_password) {
            (true, true) => "READ, WRITE",
            (true, false) => "READ",
            (false, true) => "WRITE",
            (false, false) => "",
        };
        [
            library.name,
            right,
            library.files.to_string(),
            library.bytes.to_string(),
            passwords.into(),
        ]
    });
    let text = table(
        ["LIBRARY", "RIGHT", " FILES", " BYTES", "PASSWORDS"],
        &rows.collect::<Vec<_>>(),
    );
    session.console.say(text).await
}

async fn show(session: &mut Session<'_>, arguments: &str) -> Outcome {
    let file = session.file_or_ask(arguments).await?;
    let (mut next, mut end) = (0, u64::MAX);
    while next < end {
        let part = session
            .shared
            .store
            .read_records(session.actor(), &file, next, RECORDS_AT_ONCE)
            .await?;
        // Up to its length at the start, since it may be the printout that this is going into.
        end = end.min(part.length);
        next += part.records.len() as u64;
        let text: String = part
            .records
            .iter()
            .flat_map(|record| [record, "\n"])
            .collect();
        session.console.print(&text).await?;
        session.console.look_for_break().await?;
    }
    Ok(())
}
