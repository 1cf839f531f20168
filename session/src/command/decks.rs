//! Background jobs.

use std::sync::Arc;

use timeshare_store::{LibraryRef, Purpose};

use super::{Command, Scope, files, handler};
use crate::batch::run_in_background;
use crate::conversation::Session;
use crate::fault::{Fault, Outcome, refuse};
use crate::gate::Identity;
use crate::system::Arrival;

pub(super) const COMMANDS: &[Command] = &[Command::new(
    Scope::System,
    "ENTER deck[,library] [TO printout]",
    "Run a file of commands in the background",
    handler!(enter),
)
.detail(
    "The deck holds what you would type, and needs no LOGON. It runs as you,\n\
                 even after you log off, and its questions answer themselves Y. The\n\
                 printout is the file deck.LOG, which TYPE shows. COMPOSE makes a deck,\n\
                 and CANCEL stops your decks.",
)
.names_a_file()];

async fn enter(session: &mut Session<'_>, arguments: &str) -> Outcome {
    let (shared, user) = (Arc::clone(&session.shared), Arc::clone(&session.seat.user));
    if session.seat.background {
        refuse!("A DECK CANNOT ENTER ANOTHER");
    }
    if user.guest {
        refuse!("A GUEST CANNOT RUN BACKGROUND JOBS");
    }
    let (deck, printout) = files::split_at_keyword(arguments, "TO").unwrap_or((arguments, ""));
    let deck = session.file_or_ask(deck).await?;
    let deck = shared
        .store
        .load(session.actor(), &deck, Purpose::Read)
        .await?;
    let printout = match printout {
        "" => LibraryRef::default().file(&format!("{}.LOG", deck.info.name)),
        named => files::file(named)?,
    };
    if deck.origin.is_foreign() {
        let question =
            "SOMEONE ELSE MAY HAVE WRITTEN THIS DECK, AND IT WILL ACT AS YOU. RUN IT? (Y,N)";
        if !session.console.confirm(question).await? {
            return Ok(());
        }
    }
    let Ok(permit) = Arc::clone(&user.decks).try_acquire_owned() else {
        refuse!(
            "TOO MANY BACKGROUND JOBS: THE LIMIT IS {}",
            shared.config.limits.background_jobs
        );
    };
    let account = shared
        .store
        .account(user.id)
        .await?
        .ok_or(Fault::Cancelled)?;
    let identity = Identity {
        code: session.seat.code.clone(),
        ..Identity::new(account)
    };
    shared
        .store
        .replace(session.actor(), &printout, &[])
        .await?;
    let notice = format!(
        "BACKGROUND JOB STARTED. ITS PRINTOUT WILL BE {}",
        printout.name.to_uppercase()
    );
    let arrival = Arrival::new(session.seat.address, "batch");
    let job = run_in_background(
        Arc::clone(&shared),
        identity,
        arrival,
        deck.text,
        printout,
        permit,
    );
    shared.tasks.spawn(job);
    session.console.say(notice).await
}
