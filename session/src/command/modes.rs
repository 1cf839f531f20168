//! Into and out of BASIC, and off the system.

use timeshare_basic::Dialect;

use super::{Command, Scope, Secret, find, handler, no_arguments};
use crate::conversation::Session;
use crate::fault::{Departure, Fault, Outcome, refuse};
use crate::wording::count;
use crate::workspace::Workspace;

pub(super) const COMMANDS: &[Command] = &[
    Command::new(
        Scope::System,
        "LOGON user-id[,account][,password]",
        "Begin a session",
        handler!(logon),
    )
    .detail(
        "With no password it asks for one. The account code, of up to 4\n\
                 characters, is what the session's use is charged to.",
    )
    .aliases(&["LOGIN"])
    .secret(Secret::AfterFirstField),
    Command::new(
        Scope::System,
        "REGISTER [user-id]",
        "Make an account with an invitation code",
        handler!(logon),
    )
    .detail("Give it before logging on. The operator must have allowed it.")
    .secret(Secret::AfterFirstField),
    Command::new(
        Scope::System,
        "BASIC [dialect]",
        "Enter BASIC, or change dialect",
        handler!(basic),
    )
    .detail(
        "A program in the workspace stays there, and is read in the new dialect.\n\
                 HELP DIALECTS lists them.",
    ),
    Command::new(
        Scope::Basic,
        "SYSTEM [command]",
        "Go to system mode, or give one system command",
        handler!(system),
    )
    .detail("The workspace stays as it is, and RESUME returns to it.")
    .shortest(2),
    Command::new(
        Scope::System,
        "RESUME",
        "Return to BASIC after SYSTEM",
        handler!(resume),
    )
    .only_if(|used| used.arguments.is_empty()),
    Command::new(
        Scope::System,
        "BYE",
        "Leave BASIC and empty the workspace",
        handler!(bye),
    )
    .detail("It asks first if the program is not saved.")
    .shortest(2),
    Command::new(
        Scope::System,
        "QUIT",
        "Leave BASIC, keeping the workspace",
        handler!(quit),
    )
    .detail("In system mode it logs off.")
    .aliases(&["EXIT"])
    .only_if(|used| used.arguments.is_empty()),
    Command::new(Scope::System, "LOGOFF", "End the session", handler!(logoff))
        .detail("An unsaved program is kept, and given back at your next logon.")
        .aliases(&["LOGOUT"]),
];

async fn logon(session: &mut Session<'_>, _: &str) -> Outcome {
    let name = session.seat.user.name.clone();
    if session.seat.background {
        return session
            .console
            .say(format!("THIS JOB RUNS AS {name}"))
            .await;
    }
    refuse!("YOU ARE ALREADY LOGGED ON AS {name}")
}

async fn basic(session: &mut Session<'_>, name: &str) -> Outcome {
    if !name.is_empty() {
        let Some(dialect) =
            Dialect::named(name).or_else(|| Dialect::named(&name.replace(['/', ' '], "")))
        else {
            let names: Vec<_> = Dialect::all().iter().map(|dialect| dialect.name).collect();
            refuse!(
                "NO SUCH DIALECT. THERE ARE: {}",
                names.join(" ").to_uppercase()
            );
        };
        if dialect.name != session.dialect().name {
            return change_dialect(session, dialect).await;
        }
    }
    session.enter_basic().await
}

async fn change_dialect(session: &mut Session<'_>, dialect: &'static Dialect) -> Outcome {
    if session.seat.workspace().program().is_empty() {
        session.discard_job().await;
        *session.seat.workspace() = Workspace::new(dialect);
        session.seat.workspace().differs_from_kept = true;
        return session.enter_basic().await;
    }
    let (text, lines) = {
        let workspace = session.seat.workspace();
        (
            workspace.program().text(),
            workspace.program().lines().count(),
        )
    };
    let mut intake = session.read_program(dialect, text).await?;
    if intake.workspace.program().lines().count() < lines {
        refuse!(
            "THE PROGRAM IN THE WORKSPACE HAS LINES THAT {} CANNOT NUMBER.\nSAVE IT IF YOU WANT IT, THEN TYPE NEW",
            dialect.name.to_uppercase()
        );
    }
    intake.workspace.succeed(&session.seat.workspace());
    session.replace_workspace(intake.workspace).await;
    session.enter_basic().await?;
    let notice = format!(
        "THE WORKSPACE STILL HOLDS {}: NEW EMPTIES IT",
        count(lines, "LINE")
    );
    session.console.say(notice).await
}

async fn system(session: &mut Session<'_>, line: &str) -> Outcome {
    let line = line.trim_matches('"').trim();
    if line.is_empty() {
        session.in_basic = false;
        return Ok(());
    }
    match find(line, session.dialect(), false) {
        Some((command, arguments)) if matches!(command.scope, Scope::System | Scope::Operator) => {
            session.run_command(command, arguments).await
        }
        _ => refuse!("BA110 SYSTEM COMMAND REJECTED"),
    }
}

async fn resume(session: &mut Session<'_>, _: &str) -> Outcome {
    session.in_basic = true;
    Ok(())
}

async fn bye(session: &mut Session<'_>, arguments: &str) -> Outcome {
    no_arguments(arguments)?;
    let unsaved = session.seat.workspace().is_unsaved();
    if !session.in_basic && session.seat.workspace().program().is_empty() {
        refuse!("YOU ARE NOT IN BASIC. TYPE LOGOFF TO END THE SESSION");
    }
    if unsaved
        && !session
            .console
            .confirm("BA118 SOURCE MODULE NOT SAVED - TERMINATE (Y,N)?")
            .await?
    {
        return Ok(());
    }
    session.replace_workspace(Workspace::default()).await;
    session.in_basic = false;
    session.debugging.trace = false;
    session.static_arrays = false;
    session
        .console
        .say("BA113 BASIC TASK NORMAL TERMINATION")
        .await
}

async fn quit(session: &mut Session<'_>, _: &str) -> Outcome {
    if !std::mem::take(&mut session.in_basic) {
        return Err(Fault::Ended(Departure::LoggedOff));
    }
    session.discard_job().await;
    Ok(())
}

async fn logoff(session: &mut Session<'_>, user: &str) -> Outcome {
    if user.is_empty() {
        return Err(Fault::Ended(Departure::LoggedOff));
    }
    session
        .run_command(&super::operator::DISCONNECT, user)
        .await
}
