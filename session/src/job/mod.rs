//! Running a program: the driver between a machine, its terminal and the catalog.

mod chore;
mod engine;
mod requests;
mod rights;
mod system_command;

use std::sync::Arc;
use std::sync::atomic::Ordering;
use std::time::Duration;

use timeshare_basic::{Dialect, Ending, Halt, Machine, Output, Settings, Stop};

use crate::console::State;
use crate::conversation::{LastError, Session};
use crate::fault::{Departure, Fault, Outcome, refuse};
use crate::lock;
use crate::presence::Seat;
use crate::scheduler::Owner;
use crate::terminal::LineRequest;
use crate::workspace::Provenance;
use engine::{Engine, daily_limit_passed};
use rights::Rights;

/// A run that took this long is in the ledger before the prompt returns. A shorter one does not
/// wait for the disk.
const SETTLE_AT_ONCE: Duration = Duration::from_millis(100);

/// A program that is running, paused, or finished with its variables still there.
pub(crate) struct Job {
    engine: Box<Engine>,
    rights: Rights,
    name: String,
    teletype: bool,
}

/// A program to be run.
pub(crate) struct Launch {
    pub name: String,
    pub dialect: &'static Dialect,
    pub text: String,
    pub provenance: Option<Provenance>,
    pub run_only: bool,
}

impl Job {
    pub fn variables(&self) -> Vec<(String, String)> {
        self.engine.machine.variables()
    }

    pub fn start_at(&mut self, line: u32) {
        self.rights.alter();
        self.engine.machine.start_at(line);
    }

    /// Makes an unnumbered statement the next thing to run.
    pub fn set_immediate(&mut self, statement: &str) {
        if !self.engine.machine.is_paused() {
            self.engine.used = Duration::ZERO;
        }
        self.engine.halted = false;
        self.rights.alter();
        self.engine.machine.immediate(statement);
    }
}

/// What a user is told of a panic, which the panic hook has already logged in full.
pub(crate) fn crashed(seat: &Seat) -> Fault {
    tracing::error!(user = seat.user.name, "a job panicked");
    Fault::refused("BA000 BASIC TASK ABNORMAL TERMINATION: A FAULT IN THE SYSTEM ENDED THIS JOB")
}

impl Session<'_> {
    fn owner(&self) -> Owner {
        self.seat.user.id.0.cast_unsigned()
    }

    pub(crate) fn launch_of_workspace(&self) -> Launch {
        let workspace = self.seat.workspace();
        Launch {
            name: workspace.name().to_owned(),
            dialect: workspace.dialect,
            text: workspace.program().text(),
            provenance: workspace.provenance,
            run_only: false,
        }
    }

    /// Prepares a run, in place of any earlier one.
    pub(crate) async fn new_job(&mut self, launch: Launch) -> Outcome<Job> {
        self.discard_job().await;
        if let Some(limit) = daily_limit_passed(&self.seat) {
            refuse!("TIME UP: {}", limit.to_uppercase());
        }
        let (limits, user) = (&self.shared.config.limits, &self.seat.user);
        let quota = usize::try_from(user.quota().memory).unwrap_or(usize::MAX);
        let settings = Settings {
            memory: quota.saturating_sub(self.seat.workspace().program().bytes()),
            call_depth: limits.call_depth,
            open_files: limits.open_files,
            nesting: limits.nesting,
            // The Series 16 never winds RND back, so only its first run repeats.
            seed: Some(self.jobs_made).filter(|&made| made > 0 && launch.dialect.console.teletype),
            entropy: rand::random(),
            user: user.name.clone(),
            run_only: launch.run_only,
            unattended: self.console.unattended,
            static_arrays: self.static_arrays,
        };
        self.jobs_made += 1;
        let machine = Machine::new(launch.dialect, launch.text, settings);
        Ok(Job {
            engine: Engine::new(machine, Arc::clone(&self.seat)),
            rights: Rights::new(launch.provenance),
            name: launch.name,
            teletype: launch.dialect.console.teletype,
        })
    }

    /// Starts a program, and counts it as a run.
    pub(crate) async fn start(&mut self, job: Job) -> Outcome<Option<Ending>> {
        self.seat.count_run();
        self.shared.metrics.runs.inc();
        self.drive(job).await
    }

    /// Runs a job until it ends, or with `None` until it pauses. It stays as the session's job.
    pub(crate) async fn drive(&mut self, mut job: Job) -> Outcome<Option<Ending>> {
        job.engine.machine.set_debugging(self.debugging.clone());
        job.name
            .clone_into(&mut lock(&self.seat.window.activity).program);
        job.engine.charge(Duration::ZERO);
        let outcome = self.attend_to(job).await;
        self.set_state(State::Command);
        if self.seat.unbilled_cpu() >= SETTLE_AT_ONCE {
            self.seat.settle(&self.shared.store).await;
        }
        outcome
    }

    /// The paused job, made ready to go on.
    pub(crate) fn take_paused_job(&mut self) -> Option<Job> {
        self.job.take_if(|job| job.engine.machine.resume())
    }

    pub(crate) fn is_out_of_time(&self) -> bool {
        daily_limit_passed(&self.seat).is_some()
    }

    /// Forgets the last run, first letting a paused one close its files.
    pub(crate) async fn discard_job(&mut self) {
        if let Some(job) = self.job.take().filter(|job| job.engine.machine.is_paused()) {
            Box::pin(self.wind_down(job)).await;
        }
    }

    async fn attend_to(&mut self, mut job: Job) -> Outcome<Option<Ending>> {
        loop {
            let mut going;
            (job.engine, going) = self.take_turn(job.engine).await?;
            let output = job.engine.take_output();
            let stop = std::mem::replace(&mut job.engine.stop, Stop::OutOfFuel);
            let ending = match stop {
                Stop::Finished(ending) => Some(Some(ending)),
                Stop::Paused => Some(None),
                _ => None,
            };
            if let Some(ending) = ending {
                if matches!(ending, Some(Ending::Failed | Ending::Rejected)) {
                    self.last_error = Some(LastError::Run(job.engine.machine.last_code()));
                }
                self.job = Some(job);
                // A break that comes too late to stop anything must not hide how the run ended.
                going.or_else(|fault| {
                    if fault == Fault::Break {
                        Ok(())
                    } else {
                        Err(fault)
                    }
                })?;
                return self.deliver(output, false).await.map(|()| ending);
            }
            if going.is_ok() {
                going = self.deliver(output, stop == Stop::NeedsLine).await;
            }
            match stop {
                Stop::Request(request) => self.serve(&mut job, request, &mut going).await,
                Stop::NeedsLine if going.is_ok() => going = self.supply_line(&mut job).await,
                _ => {}
            }
            match going {
                Ok(()) => {}
                Err(Fault::Break) => job.engine.machine.interrupt(),
                Err(fault) => {
                    self.wind_down(job).await;
                    return Err(fault);
                }
            }
        }
    }

    /// Lets the scheduler have the engine until it needs something, minding the terminal meanwhile.
    async fn take_turn(&mut self, engine: Box<Engine>) -> Outcome<(Box<Engine>, Outcome)> {
        self.set_state(State::Running);
        let recall = Arc::clone(&engine.recall);
        let mut receipt = self.shared.scheduler.submit(self.owner(), engine);
        let mut going = Ok(());
        let returned = loop {
            tokio::select! {
                biased;
                disturbance = self.console.disturbance(), if going.is_ok() => {
                    going = self.console.attend(disturbance).await;
                    recall.store(going.is_err(), Ordering::Relaxed);
                }
                returned = &mut receipt => break returned,
            }
        };
        recall.store(false, Ordering::Relaxed);
        Ok((returned.map_err(|_| crashed(&self.seat))?, going))
    }

    /// If a line is wanted, a last message is the question, and the reply is typed beside it.
    async fn deliver(&mut self, output: Vec<Output>, line_wanted: bool) -> Outcome {
        self.set_state(State::Output);
        let mut pieces = output.into_iter().peekable();
        while let Some(piece) = pieces.next() {
            match piece {
                Output::Message(question)
                    if line_wanted && pieces.peek().is_none() && question.ends_with('?') =>
                {
                    self.console.begin_line(&format!("{question} ")).await?;
                }
                Output::Text(text) => self.console.print(&text).await?,
                Output::Message(message) => self.console.say(message).await?,
            }
        }
        Ok(())
    }

    async fn supply_line(&mut self, job: &mut Job) -> Outcome {
        self.set_state(State::Input);
        let request = LineRequest {
            teletype_keys: job.teletype,
            ..LineRequest::default()
        };
        let line = match self.console.read(request).await {
            Err(Fault::Ended(Departure::EndOfInput)) => None,
            line => Some(line?),
        };
        self.seat.note_typing();
        job.engine.machine.provide_line(line.as_deref());
        Ok(())
    }

    /// Ends a run and commits its files, without a word to a terminal that may be gone.
    async fn wind_down(&mut self, mut job: Job) {
        job.engine.halt(Halt::Abandoned);
        loop {
            let Ok(engine) = self.shared.scheduler.submit(self.owner(), job.engine).await else {
                crashed(&self.seat);
                return;
            };
            job.engine = engine;
            job.engine.take_output();
            match std::mem::replace(&mut job.engine.stop, Stop::OutOfFuel) {
                Stop::Request(request) => {
                    self.serve(&mut job, request, &mut Err(Fault::Cancelled))
                        .await;
                }
                Stop::OutOfFuel | Stop::OutputReady => {}
                Stop::Finished(_) | Stop::Paused | Stop::NeedsLine => return,
            }
        }
    }

    fn set_state(&self, state: State) {
        lock(&self.seat.window.activity).state = state;
    }
}
