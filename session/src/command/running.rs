//! Starting programs.

use timeshare_basic::{BadLine, Ending, better_dialect};
use timeshare_store::Purpose;

use super::{Command, Scope, handler, no_arguments};
use crate::conversation::Session;
use crate::fault::{Fault, Outcome, refuse};
use crate::job::Launch;
use crate::workspace::{dialect_or_common, first_bad_line, parse_number};

const UNCORRECTED: &str = "BA026 UNCORRECTED ERROR IN SOURCE";

pub(super) const COMMANDS: &[Command] = &[
    Command::new(
        Scope::Program,
        "RUN [line]",
        "Run the program in the workspace",
        handler!(run),
    )
    .detail("Ctrl-C stops it. Ctrl-T shows its line and CPU time without stopping it.")
    .shortest(2)
    .names_a_file(),
    Command::new(
        Scope::Basic,
        "RUNOLD name[,library]",
        "Run a saved program, leaving the workspace alone",
        handler!(run_old),
    )
    .detail("Another user's library is written owner.library.")
    .shortest(4)
    .names_a_file(),
    Command::new(
        Scope::Basic,
        "CONTINUE",
        "Go on after a break",
        handler!(resume),
    )
    .detail("A program cannot go on once a line has been changed.")
    .shortest(3),
    Command::new(
        Scope::Basic,
        "CLEAR",
        "Forget all variables (SERIES16)",
        handler!(clear),
    )
    .teletype(),
    Command::new(
        Scope::Basic,
        "ARRAYS [STATIC|DYNAMIC]",
        "Choose how NOSVE treats DIM",
        handler!(arrays),
    )
    .detail("DYNAMIC, the default, executes DIM. STATIC makes it a declaration."),
];

async fn run(session: &mut Session<'_>, arguments: &str) -> Outcome {
    let teletype = session.dialect().console.teletype;
    let from = match parse_number(&arguments.replace(' ', "")) {
        _ if arguments.is_empty() => None,
        Ok(line) if !teletype || (1..=9999).contains(&line) => Some(line),
        _ if teletype => refuse!("\nERROR SN LINE 0"),
        _ => return run_old(session, arguments).await,
    };
    if session.seat.workspace().program().is_empty() && !teletype {
        refuse!("THERE IS NO PROGRAM IN THE WORKSPACE");
    }
    session.debugging.step = false;
    run_workspace(session, from).await
}

pub(super) async fn run_workspace(session: &mut Session<'_>, from: Option<u32>) -> Outcome {
    refuse_uncorrected(session).await?;
    let mut job = session.new_job(session.launch_of_workspace()).await?;
    if let Some(line) = from {
        job.start_at(line);
    }
    match session.start(job).await? {
        Some(Ending::Rejected | Ending::Failed) => {
            suggest_dialect(session, session.launch_of_workspace()).await
        }
        Some(Ending::Normal) | None => Ok(()),
    }
}

async fn refuse_uncorrected(session: &mut Session<'_>) -> Outcome {
    if session.lost_a_line {
        refuse!("{UNCORRECTED}");
    }
    if session.dialect().console.bad_line == BadLine::OfferPrefix
        && session.seat.workspace().suspect
    {
        let copy = session.seat.workspace().clone();
        if let Some(line) = session.compute(move || first_bad_line(&copy)).await? {
            refuse!("{UNCORRECTED}\nBA027 LOADER ERROR AT LINE {line:05}");
        }
        session.seat.workspace().suspect = false;
    }
    Ok(())
}

/// A dialect that checks nothing before a run has no faults for another to be free of.
async fn suggest_dialect(session: &mut Session<'_>, program: Launch) -> Outcome {
    if program.dialect.console.bad_line == BadLine::Silent || session.is_out_of_time() {
        return Ok(());
    }
    let Some(better) = session
        .compute(move || better_dialect(program.dialect, &program.text))
        .await?
    else {
        return Ok(());
    };
    let name = better.name.to_uppercase();
    session
        .console
        .say(format!(
            "THIS PROGRAM IS VALID IN THE DIALECT {name}: TRY BASIC {name}"
        ))
        .await
}

async fn run_old(session: &mut Session<'_>, arguments: &str) -> Outcome {
    let file = session.file_or_ask(arguments).await?;
    let loaded = session
        .shared
        .store
        .load(session.actor(), &file, Purpose::Run)
        .await?;
    session.lost_a_line = false;
    let provenance = session.provenance(loaded.origin, &loaded.library);
    let launch = Launch {
        name: loaded.info.name,
        dialect: loaded
            .info
            .dialect
            .as_deref()
            .map_or(session.dialect(), |name| dialect_or_common(Some(name))),
        text: loaded.text,
        provenance: Some(provenance),
        run_only: loaded.run_only,
    };
    let foreign_dialect = launch.dialect.name != session.dialect().name;
    // Breakpoints belong to the workspace's program.
    let breakpoints = std::mem::take(&mut session.debugging.breakpoints);
    session.debugging.step = false;
    let ending = match session.new_job(launch).await {
        Ok(job) => session.start(job).await,
        Err(fault) => Err(fault),
    };
    session.debugging.breakpoints = breakpoints;
    // What is typed next must be free to run, and in the dialect of the workspace.

    if (loaded.run_only || foreign_dialect) && ending != Ok(None) {
        session.discard_job().await;
    }
    ending.map(drop)
}

async fn resume(session: &mut Session<'_>, arguments: &str) -> Outcome {
    no_arguments(arguments)?;
    session.debugging.step = false;
    match session.take_paused_job() {
        Some(job) => session.drive(job).await.map(drop),
        None if session.dialect().console.teletype => Ok(()),
        None => refuse!("THERE IS NO STOPPED PROGRAM TO CONTINUE"),
    }
}

async fn clear(session: &mut Session<'_>, _: &str) -> Outcome {
    session.discard_job().await;
    Ok(())
}

async fn arrays(session: &mut Session<'_>, mode: &str) -> Outcome {
    match mode.to_ascii_uppercase().as_str() {
        "STATIC" => session.static_arrays = true,
        "DYNAMIC" => session.static_arrays = false,
        "" => {}
        _ => return Err(Fault::Syntax),
    }
    let mode = if session.static_arrays {
        "STATIC"
    } else {
        "DYNAMIC"
    };
    session.console.say(format!("ARRAYS ARE {mode}")).await
}
