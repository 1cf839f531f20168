//! One conversation: the lobby, then a session that reads lines until it ends.

mod editing;
mod entry;
mod lobby;
mod recovery;

use std::num::NonZero;
use std::panic::AssertUnwindSafe;
use std::sync::Arc;

use futures::FutureExt;
use governor::clock::Clock;
use governor::{DefaultDirectRateLimiter, Quota, RateLimiter};
use timeshare_basic::{Debugging, Diagnostic, Dialect};
use timeshare_store::{Actor, Origin};

use crate::command;
use crate::console::Console;
use crate::fault::{Departure, Fault, Outcome};
use crate::gate::Identity;
use crate::job::{Job, crashed};
use crate::presence::Seat;
use crate::system::{Arrival, Shared};
use crate::terminal::{LineRequest, Secrecy};
use crate::wording::time_and_date;
use crate::workspace::Provenance;
pub(crate) use lobby::choose_password;

const SYSTEM_PROMPT: &str = ">";

/// Everything about one logged-on user's terminal that only its own task touches.
pub(crate) struct Session<'t> {
    pub console: Console<'t>,
    pub shared: Arc<Shared>,
    pub seat: Arc<Seat>,
    /// In BASIC, as against system mode.
    pub in_basic: bool,
    pub job: Option<Job>,
    pub debugging: Debugging,
    pub static_arrays: bool,
    /// How many machines it has made.
    pub jobs_made: u64,
    /// What a bare HELP would explain.
    pub last_error: Option<LastError>,
    /// A deck had a line refused, so RUN must not run what is left.
    pub lost_a_line: bool,
    /// The good prefix of a refused line, which the next line may complete.
    prefix: Option<String>,
    /// Another terminal of this user's, whose unsaved program a command here would copy.
    offer: Option<Arc<Seat>>,
    pace: DefaultDirectRateLimiter,
}

#[derive(Debug, Clone)]
pub(crate) enum LastError {
    /// The code of a refused command.
    Command(String),
    Line(Box<Diagnostic>),
    /// A run failed, with this code if its dialect has them.
    Run(Option<&'static str>),
}

/// Holds a conversation to its end. False if nobody logged on.
pub(crate) async fn hold(
    shared: &Arc<Shared>,
    mut console: Console<'_>,
    mut arrival: Arrival,
) -> bool {
    let identity = match arrival.identity.take() {
        Some(identity) => Ok(identity),
        // Boxed, like all that is not the wait for a line, to keep an idle session small.
        None => Box::pin(lobby::admit(shared, &mut console, &arrival)).await,
    };
    let identity = match identity {
        Ok(identity) => identity,
        Err(departure) => {
            if let Some(notice) = departure.notice() {
                console.farewell(notice).await;
            }
            return false;
        }
    };
    let mut session = Session::new(shared, console, identity, &arrival);
    let departure = session.converse(&arrival).await;
    Box::pin(session.depart(departure)).await;
    true
}

impl<'t> Session<'t> {
    fn new(
        shared: &Arc<Shared>,
        console: Console<'t>,
        identity: Identity,
        arrival: &Arrival,
    ) -> Self {
        let limits = &shared.config.limits;
        let window = Arc::clone(&console.window);
        let seat = (shared.roll).join(identity, arrival, window, console.unattended, limits);
        let rate = NonZero::new(limits.commands_per_second).unwrap_or(NonZero::<u32>::MIN);
        shared.metrics.sessions.inc();
        Self {
            console,
            shared: Arc::clone(shared),
            seat,
            in_basic: false,
            job: None,
            debugging: Debugging::default(),
            static_arrays: false,
            jobs_made: 0,
            last_error: None,
            lost_a_line: false,
            prefix: None,
            offer: None,
            pace: RateLimiter::direct(Quota::per_second(rate)),
        }
    }

    pub fn dialect(&self) -> &'static Dialect {
        self.seat.workspace().dialect
    }

    /// The user in person, as against a program.
    pub fn actor(&self) -> Actor {
        self.seat.user.id.into()
    }

    pub fn provenance(&self, origin: Origin, library: &str) -> Provenance {
        Provenance::new(origin, library, &self.seat.user.name)
    }

    pub async fn enter_basic(&mut self) -> Outcome {
        self.in_basic = true;
        let title = self.dialect().title.to_uppercase();
        let version = concat!(
            env!("CARGO_PKG_VERSION_MAJOR"),
            ".",
            env!("CARGO_PKG_VERSION_MINOR")
        );
        self.console
            .say(format!("BA001 {title} READY (VER {version}) BEGIN"))
            .await
    }

    async fn converse(&mut self, arrival: &Arrival) -> Departure {
        let mut outcome = Box::pin(self.greet(arrival)).await;
        loop {
            outcome = match outcome {
                Ok(()) => self.read_and_obey().await,
                Err(Fault::Ended(departure)) => return departure,
                Err(fault) => Box::pin(self.report(fault)).await,
            };
        }
    }

    async fn greet(&mut self, arrival: &Arrival) -> Outcome {
        let (shared, user) = (Arc::clone(&self.shared), Arc::clone(&self.seat.user));
        self.console.wire.logged_on(Some(&user.name));
        shared.metrics.logons(true).inc();
        tracing::info!(user = user.name, from = %arrival.address, wire = arrival.wire, "logon");
        // Read again now that the seat is on the roll, so that no change can fall between the two.
        let account = shared.store.account(user.id).await;
        let account = account
            .map_err(|_| Fault::Ended(Departure::Dismissed("THE CATALOG CANNOT BE READ")))?;
        user.refresh(account.as_ref());
        if let Err(error) = shared.store.record_logon(user.id, &arrival.source()).await {
            tracing::error!(%error, "cannot record a logon");
        }
        let mut welcome = self
            .console
            .say(format!("IS19 LOGON ACCEPTED AT {}", time_and_date()))
            .await;
        if account.is_some_and(|account| account.must_change_password) {
            welcome = command::force_new_password(self).await;
        }
        if self.seat.background || matches!(welcome, Err(Fault::Ended(_))) {
            return welcome;
        }
        // Before anything more is printed, so that a Break cannot skip the quota of sessions.
        let notice = self.recover_at_logon().await?;
        let bulletin = shared.store.bulletin().await?;
        if !bulletin.is_empty() {
            self.console
                .say(format!("IS27 TODAYS BULLETIN IS:\n{bulletin}"))
                .await?;
        }
        self.console.say(notice).await
    }

    async fn read_and_obey(&mut self) -> Outcome {
        let rules = self.dialect().console;
        let prefix = self.prefix.take();
        let prefill = prefix.as_deref().filter(|_| self.console.wire.can_edit());
        let request = LineRequest {
            prompt: if self.in_basic {
                rules.prompt
            } else {
                SYSTEM_PROMPT
            },
            prefill: prefill.unwrap_or_default(),
            secrecy: Secrecy::MaskedFrom(command::secret_from),
            teletype_keys: self.in_basic && rules.teletype,
        };
        let line = self.console.prompt(request).await?;
        self.seat.note_typing();
        let obeying = AssertUnwindSafe(Box::pin(self.take_line(&line, prefix.as_deref())));
        let outcome = obeying.catch_unwind().await;
        outcome.unwrap_or_else(|_| Err(crashed(&self.seat)))
    }

    /// Slows a flood of commands to the configured rate. None is dropped.
    async fn keep_pace(&mut self) {
        while let Err(early) = self.pace.check() {
            tokio::time::sleep(early.wait_time_from(self.pace.clock().now())).await;
        }
    }

    async fn report(&mut self, fault: Fault) -> Outcome {
        match fault {
            Fault::Refused(message) => {
                if let Some(code) = command::code_in(&message) {
                    self.last_error = Some(LastError::Command(code.to_owned()));
                }
                self.console.say(message).await
            }
            Fault::Cancelled => self.console.say("THE OPERATOR HAS STOPPED YOUR JOB").await,
            Fault::Break | Fault::Syntax | Fault::Ended(_) => Ok(()),
        }
    }

    async fn depart(&mut self, departure: Departure) {
        let (shared, seat) = (Arc::clone(&self.shared), Arc::clone(&self.seat));
        self.discard_job().await;
        let detail = format!("{} {}: {}", seat.wire, seat.address, departure.cause());
        let audit = shared.audit(&seat.user.name, "logoff", &seat.user.name, &detail);
        let (kept, (), ()) =
            tokio::join!(seat.keep(&shared.store), seat.settle(&shared.store), audit);
        if seat.user.guest
            && let Err(error) = shared.store.remove_guest(seat.user.id).await
        {
            tracing::error!(%error, "cannot remove a guest");
        }
        shared.roll.leave(&seat);
        shared.metrics.sessions.dec();
        tracing::info!(user = seat.user.name, cause = departure.cause(), "logoff");

        let mut words: Vec<String> = departure.notice().map(str::to_owned).into_iter().collect();
        if seat.keeps_work() && seat.workspace().is_unsaved() {
            words.push(match kept {
                Ok(()) => "YOUR UNSAVED WORKSPACE IS KEPT FOR YOUR NEXT LOGON".into(),
                Err(error) => format!("YOUR UNSAVED WORKSPACE COULD NOT BE KEPT: {error}"),
            });
        }
        if seat.background && departure == Departure::EndOfInput {
            words.push("BA112 BATCH END-OF-DATA REACHED".into());
        }
        words.push(format!("IS73 LOGOFF ACCEPTED AT {}", time_and_date()));
        self.console.farewell(&words.join("\n")).await;
        self.console.wire.logged_on(None);
    }
}
