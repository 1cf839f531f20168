//! Who may use a library.

use timeshare_store::Right;

use super::{Command, Scope, files, handler};
use crate::conversation::Session;
use crate::fault::{Fault, Outcome, refuse};
use crate::wording::table;

pub(super) const COMMANDS: &[Command] = &[
    Command::new(
        Scope::System,
        "SHARE library WITH user|@account|ALL [RUN|READ|WRITE]",
        "Let others use one of your libraries",
        handler!(share),
    )
    .detail(
        "RUN lets them run its programs but not see them. READ, the default, also\n\
                 lets them list and copy, and WRITE lets them save there. They call it\n\
                 your-user-id.library. A program there may always use its data files.",
    ),
    Command::new(
        Scope::System,
        "UNSHARE library FROM user|@account|ALL",
        "Take back what SHARE gave",
        handler!(unshare),
    ),
    Command::new(
        Scope::System,
        "SHARES [library]",
        "List who may use your libraries",
        handler!(shares),
    ),
    Command::new(
        Scope::System,
        "PROTECT library[(read/write)]",
        "Set or remove a library's passwords",
        handler!(protect),
    )
    .detail(
        "Those it is shared with must then write library(password). You never\n\
                 need to. With none given it asks, and an empty one means no password.",
    )
    .names_a_file(),
];

async fn share(session: &mut Session<'_>, arguments: &str) -> Outcome {
    let Some((library, rest)) = files::split_at_keyword(arguments, "WITH") else {
        return if arguments.contains(' ') {
            Err(Fault::Syntax)
        } else {
            shares(session, arguments).await
        };
    };
    let rest = rest.to_ascii_uppercase();
    let (grantee, right) = match rest.split_whitespace().collect::<Vec<_>>()[..] {
        [grantee] | [grantee, "READ"] => (grantee, Right::Read),
        [grantee, "RUN"] => (grantee, Right::Run),
        [grantee, "WRITE"] => (grantee, Right::Write),
        _ => return Err(Fault::Syntax),
    };
    let grant = session
        .shared
        .store
        .share(session.seat.user.id, library, grantee, right)
        .await?;
    let owner = &session.seat.user.name;
    let notice = format!(
        "{owner}.{} IS SHARED WITH {} FOR {right}",
        grant.library, grant.grantee
    );
    session.console.say(notice).await
}

async fn unshare(session: &mut Session<'_>, arguments: &str) -> Outcome {
    let (library, grantee) = files::split_at_keyword(arguments, "FROM").ok_or(Fault::Syntax)?;
    Ok(session
        .shared
        .store
        .unshare(session.seat.user.id, library, grantee)
        .await?)
}

async fn shares(session: &mut Session<'_>, library: &str) -> Outcome {
    let library = Some(library).filter(|name| !name.is_empty());
    let grants = session
        .shared
        .store
        .grants(session.seat.user.id, library)
        .await?;
    if grants.is_empty() {
        refuse!("NOTHING IS SHARED");
    }
    let rows = grants
        .into_iter()
        .map(|grant| [grant.library, grant.grantee, grant.right.to_string()]);
    session
        .console
        .say(table(
            ["LIBRARY", "WITH", "RIGHT"],
            &rows.collect::<Vec<_>>(),
        ))
        .await
}

async fn protect(session: &mut Session<'_>, arguments: &str) -> Outcome {
    let mut library = files::library(arguments)?;
    let name = library.name.take().ok_or(Fault::Syntax)?;
    let (store, user) = (session.shared.store.clone(), session.seat.user.id);
    if !arguments.contains('(') {
        // Refuses all but the owner before the questions are put.
        store.grants(user, Some(&name)).await?;
        let given = |typed: String| Some(typed).filter(|typed| !typed.is_empty());
        library.read_password = given(session.console.ask_secret("READ PASSWORD: ").await?);
        library.write_password = given(session.console.ask_secret("WRITE PASSWORD: ").await?);
    } else if !arguments.contains('/') {
        library.write_password = library.read_password.clone();
    }
    let (read, write) = (
        library.read_password.as_deref(),
        library.write_password.as_deref(),
    );
    store
        .set_library_passwords(user, &name, read, write)
        .await?;
    let [read, write] = [read, write].map(|password| password.map_or("NONE", |_| "SET"));
    session
        .console
        .say(format!("READ PASSWORD {read}, WRITE PASSWORD {write}"))
        .await
}
