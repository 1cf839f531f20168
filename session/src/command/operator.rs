//! The operator's console.

use super::community::seats_named;
use super::{Command, Scope, handler};
use crate::admin::{TerminalCommand, Wanted};
use crate::console::State;
use crate::conversation::{Session, choose_password};
use crate::fault::{Fault, Outcome};
use crate::filter::printable;
use crate::wording::count;

pub(super) const ADMIN: Command = Command::new(
    Scope::Operator,
    "ADMIN command",
    "Manage accounts, as timeshare admin does",
    handler!(admin),
)
.detail(
    "  ADMIN USER ADD BOB --STORAGE 1MIB\n  ADMIN USAGE --FORMAT CSV\n\
                 ADMIN HELP lists the rest.",
);
pub(super) const STOP: Command = Command::new(
    Scope::Operator,
    "STOP user",
    "Stop whatever a user is running",
    handler!(stop),
)
.only_if(|used| {
    used.arguments
        .starts_with(|c: char| c.is_ascii_alphabetic())
});
pub(super) const DISCONNECT: Command = Command::new(
    Scope::Operator,
    "DISCONNECT user",
    "Log a user off, keeping the workspace",
    handler!(disconnect),
)
.detail("LOGOFF user does the same.")
.aliases(&["KICK"]);

pub(super) const COMMANDS: &[Command] = &[
    ADMIN,
    Command::new(
        Scope::Operator,
        "USER command",
        "The same as ADMIN USER",
        handler!(user),
    )
    .aliases(&["USERS"]),
    Command::new(
        Scope::Operator,
        "AUDIT [options]",
        "The same as ADMIN AUDIT",
        handler!(audit),
    ),
    STOP,
    DISCONNECT,
    Command::new(
        Scope::Operator,
        "BROADCAST message",
        "Send a line to every terminal",
        handler!(broadcast),
    ),
    Command::new(
        Scope::System,
        "BULLETIN [text|EDIT|OFF]",
        "Show the bulletin, or as an operator set it",
        handler!(bulletin),
    )
    .detail("Everyone sees it at logon. EDIT takes several lines, and OFF removes it."),
];

impl Session<'_> {
    /// Asked of the catalog each time, so that a change takes effect at once.
    pub(crate) async fn is_operator(&mut self) -> Outcome<bool> {
        let account = self.shared.store.account(self.seat.user.id).await?;
        Ok(account.is_some_and(|account| account.operator && !account.disabled))
    }

    pub(crate) async fn require_operator(&mut self) -> Outcome {
        if self.is_operator().await? {
            Ok(())
        } else {
            Err(Fault::refused("NOT ALLOWED: ONLY AN OPERATOR MAY DO THAT"))
        }
    }

    async fn record(&mut self, action: &str, subject: &str, detail: &str) {
        self.shared
            .audit(
                &self.seat.user.name,
                action,
                &subject.to_ascii_uppercase(),
                detail,
            )
            .await;
    }
}

async fn admin(session: &mut Session<'_>, arguments: &str) -> Outcome {
    let command = TerminalCommand::parse(arguments).map_err(Fault::Refused)?;
    let input = match command.wants() {
        None => String::new(),
        Some(Wanted::Password) => choose_password(&mut session.console).await?,
        Some(Wanted::Lines(what)) => session.read_block(what).await?.join("\n"),
        Some(Wanted::Confirmation(question)) => {
            if !session
                .console
                .confirm(&format!("{} (Y,N)", question.to_uppercase()))
                .await?
            {
                return Ok(());
            }
            String::new()
        }
    };
    let report = command
        .run(&session.shared.store, session.seat.user.id, &input)
        .await;
    session.console.say(report.map_err(Fault::refused)?).await
}

async fn user(session: &mut Session<'_>, arguments: &str) -> Outcome {
    let arguments = if arguments.is_empty() {
        "LIST"
    } else {
        arguments
    };
    admin(session, &format!("USER {arguments}")).await
}

async fn audit(session: &mut Session<'_>, arguments: &str) -> Outcome {
    admin(session, &format!("AUDIT {arguments}")).await
}

async fn stop(session: &mut Session<'_>, user: &str) -> Outcome {
    let mut jobs = seats_named(session, user)?;
    jobs.retain(|seat| seat.background || seat.state() != State::Command);
    for seat in &jobs {
        if seat.background {
            seat.window
                .mailbox
                .dismiss("THE OPERATOR HAS STOPPED THIS JOB");
        } else {
            seat.window.mailbox.cancel();
        }
    }
    session.record("stop", user, "").await;
    session
        .console
        .say(format!("{} STOPPED", count(jobs.len(), "JOB")))
        .await
}

async fn disconnect(session: &mut Session<'_>, user: &str) -> Outcome {
    let seats = seats_named(session, user)?;
    for seat in &seats {
        seat.window
            .mailbox
            .dismiss("THE OPERATOR HAS LOGGED YOU OFF");
    }
    session.record("disconnect", user, "").await;
    session
        .console
        .say(format!("{} LOGGED OFF", count(seats.len(), "SESSION")))
        .await
}

async fn broadcast(session: &mut Session<'_>, message: &str) -> Outcome {
    if message.is_empty() {
        return Err(Fault::Syntax);
    }
    let notice = format!(
        "BROADCAST FROM {}: {}",
        session.seat.user.name,
        printable(message)
    );
    let seats = session
        .shared
        .roll
        .seats(|seat| !seat.background && !std::ptr::eq(seat, &*session.seat));
    for seat in &seats {
        seat.window.mailbox.notify(notice.clone());
    }
    session.record("broadcast", "", message).await;
    session
        .console
        .say(format!("SENT TO {}", count(seats.len(), "TERMINAL")))
        .await
}

async fn bulletin(session: &mut Session<'_>, arguments: &str) -> Outcome {
    if !arguments.is_empty() {
        session.require_operator().await?;
        let lines = match arguments.to_ascii_uppercase().as_str() {
            "OFF" => Vec::new(),
            "EDIT" => session.read_block("the bulletin").await?,
            _ => vec![arguments.to_owned()],
        };
        let lines: Vec<_> = lines.iter().map(|line| printable(line)).collect();
        session
            .shared
            .store
            .set_bulletin(&session.seat.user.name, &lines.join("\n"))
            .await?;
    }
    match session.shared.store.bulletin().await? {
        text if text.is_empty() => session.console.say("THERE IS NO BULLETIN").await,
        text => {
            session
                .console
                .say(format!("IS27 TODAYS BULLETIN IS:\n{text}"))
                .await
        }
    }
}
