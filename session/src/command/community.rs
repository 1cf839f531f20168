//! Other people.

use std::sync::Arc;
use std::sync::atomic::Ordering;

use jiff::tz::TimeZone;

use super::{Command, Scope, handler, switch};
use crate::console::State;
use crate::conversation::Session;
use crate::fault::{Fault, Outcome, refuse};
use crate::filter::printable;
use crate::lock;
use crate::presence::Seat;
use crate::wording::{count, seconds, table};

const LONGEST_MESSAGE: usize = 240;

pub(super) const COMMANDS: &[Command] = &[
    Command::new(Scope::System, "WHO [user]", "List who is on", handler!(who))
        .detail("An operator also sees everyone's program, CPU time and address."),
    Command::new(
        Scope::System,
        "TELL user message",
        "Send a line to someone who is on",
        handler!(tell),
    )
    .detail("TELL OFF stops such messages to this terminal, and TELL ON allows them."),
    Command::new(
        Scope::System,
        "CANCEL [user]",
        "Stop your background jobs",
        handler!(cancel),
    )
    .detail("An operator may name a user, to stop whatever that user is running."),
];

pub(crate) async fn who_text(
    session: &mut Session<'_>,
    user: &str,
    sees_all: bool,
) -> Outcome<String> {
    let asker = session.seat.user.id;
    let (shared, user) = (Arc::clone(&session.shared), user.to_ascii_uppercase());
    session
        .compute(move || {
            let mut seats = shared
                .roll
                .seats(|seat| user.is_empty() || seat.user.name == user);
            seats.sort_by(|a, b| (&a.user.name, a.since).cmp(&(&b.user.name, b.since)));
            let rows = seats
                .iter()
                .map(|seat| row(seat, sees_all || seat.user.id == asker));
            let headings = ["USER", "STATE", "SINCE", "LINE", "PROGRAM", " CPU", "FROM"];
            format!(
                "{}{}\n",
                table(headings, &rows.collect::<Vec<_>>()),
                count(seats.len(), "SESSION")
            )
        })
        .await
}

fn row(seat: &Seat, in_full: bool) -> [String; 7] {
    let activity = lock(&seat.window.activity).clone();
    let program = match activity.state {
        State::Command => seat.workspace().name().to_owned(),
        _ => activity.program,
    };
    let program = if program.is_empty() {
        "-".to_owned()
    } else {
        program
    };
    let private = |text| if in_full { text } else { String::new() };
    [
        seat.user.name.clone(),
        activity.state.word().to_owned(),
        seat.since
            .to_zoned_datetime(TimeZone::system())
            .strftime("%H:%M")
            .to_string(),
        seat.wire.to_uppercase(),
        private(program),
        private(seconds(activity.session_cpu)),
        private(seat.address.to_string()),
    ]
}

async fn who(session: &mut Session<'_>, user: &str) -> Outcome {
    let operator = session.is_operator().await?;
    let text = who_text(session, user, operator).await?;
    session.console.say(text).await
}

/// The sessions of the user whom a command names.
pub(super) fn seats_named(session: &Session<'_>, name: &str) -> Outcome<Vec<Arc<Seat>>> {
    if name.is_empty() {
        return Err(Fault::Syntax);
    }
    let name = timeshare_store::check_user_id(name)?;
    let seats = session.shared.roll.seats(|seat| seat.user.name == name);
    if seats.is_empty() {
        refuse!("{name} IS NOT LOGGED ON");
    }
    Ok(seats)
}

async fn tell(session: &mut Session<'_>, arguments: &str) -> Outcome {
    if let Some(on) = switch(arguments) {
        session.seat.hears_tell.store(on, Ordering::Relaxed);
        return session
            .console
            .say(if on { "TELL IS ON" } else { "TELL IS OFF" })
            .await;
    }
    let (name, message) = arguments.split_once([' ', ',']).ok_or(Fault::Syntax)?;
    let message = printable(message.trim());
    if message.chars().count() > LONGEST_MESSAGE {
        refuse!("MESSAGE TOO LONG: THE LIMIT IS {LONGEST_MESSAGE} CHARACTERS");
    }
    let (sender, limit) = (
        &session.seat.user,
        session.shared.config.limits.tells_per_minute,
    );
    if limit == 0 || sender.tells.check().is_err() {
        refuse!("TOO MANY MESSAGES: THE LIMIT IS {limit} A MINUTE");
    }
    let mut seats = seats_named(session, name)?;
    seats.retain(|seat| seat.hears_tell());
    if seats.is_empty() {
        refuse!("{} IS NOT ACCEPTING MESSAGES", name.to_uppercase());
    }
    for seat in seats {
        seat.window
            .mailbox
            .notify(format!("MESSAGE FROM {}: {message}", sender.name));
    }
    Ok(())
}

async fn cancel(session: &mut Session<'_>, user: &str) -> Outcome {
    if !user.is_empty() {
        return session.run_command(&super::operator::STOP, user).await;
    }
    let mut decks = session.seat.user.seats();
    decks.retain(|seat| seat.background && !Arc::ptr_eq(seat, &session.seat));
    for deck in &decks {
        deck.window.mailbox.dismiss("THE JOB WAS CANCELLED");
    }
    session
        .console
        .say(format!(
            "{} CANCELLED",
            count(decks.len(), "BACKGROUND JOB")
        ))
        .await
}
