//! A machine as the scheduler runs it: in slices, under its CPU limits.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use jiff::ZonedDateTime;
use timeshare_basic::{Halt, Machine, Output, Reply, Request, Stop};
use timeshare_config::Time;

use crate::lock;
use crate::presence::Seat;
use crate::scheduler::{Task, thread_cpu_time};

/// The work between two looks at the clock: a small part of a slice.
const FUEL: u32 = 50_000;
/// Output goes to the terminal in pieces of this size, or when it has waited this long. Handing
/// over each line would cost more than printing it.
const OUTPUT_PIECE: usize = 8 << 10;
const OUTPUT_WAIT: Duration = Duration::from_millis(20);

pub(super) struct Engine {
    pub machine: Machine,
    /// Why the machine last stopped.
    pub stop: Stop,
    /// The CPU time of this run, over any CONTINUE.
    pub used: Duration,
    /// The run has been told to end, and is only closing its files.
    pub halted: bool,
    /// Set to have the engine handed back at its next slice.
    pub recall: Arc<AtomicBool>,
    seat: Arc<Seat>,
    output: Vec<Output>,
    output_bytes: usize,
    output_due: Instant,
}

impl Engine {
    pub fn new(machine: Machine, seat: Arc<Seat>) -> Box<Self> {
        Box::new(Self {
            machine,
            stop: Stop::OutOfFuel,
            used: Duration::ZERO,
            halted: false,
            recall: Arc::default(),
            seat,
            output: Vec::new(),
            output_bytes: 0,
            output_due: Instant::now(),
        })
    }

    pub fn take_output(&mut self) -> Vec<Output> {
        if !self.output.is_empty() {
            self.output_due = Instant::now() + OUTPUT_WAIT;
        }
        self.output_bytes = 0;
        std::mem::take(&mut self.output)
    }

    pub fn halt(&mut self, why: Halt) {
        if !std::mem::replace(&mut self.halted, true) {
            self.machine.halt(why);
        }
    }

    pub fn charge(&mut self, cpu: Duration) {
        self.used += cpu;
        self.seat.charge(cpu);
        let mut activity = lock(&self.seat.window.activity);
        activity.run_cpu = self.used;
        activity.line = self.machine.line();
    }

    /// The limit that the run has passed, in words.
    fn limit_passed(&self) -> Option<String> {
        let quota = self.seat.user.quota();
        let declared = self.machine.declared_cpu_limit();
        if let Some(limit) = declared.filter(|&limit| self.used >= limit) {
            Some(format!(
                "the program's own CPU limit of {} has passed",
                Time(limit)
            ))
        } else if self.used >= quota.cpu_per_run {
            Some(format!(
                "the CPU limit of {} for one run has passed",
                Time(quota.cpu_per_run)
            ))
        } else {
            daily_limit_passed(&self.seat)
        }
    }

    fn collect_output(&mut self) {
        for piece in self.machine.take_output() {
            let (Output::Text(text) | Output::Message(text)) = &piece;
            self.output_bytes += text.len();
            self.output.push(piece);
        }
    }

    fn can_go_on(&self) -> bool {
        matches!(self.stop, Stop::OutOfFuel | Stop::OutputReady)
            && self.output_bytes < OUTPUT_PIECE
            && !self.recall.load(Ordering::Relaxed)
    }
}

pub(super) fn daily_limit_passed(seat: &Seat) -> Option<String> {
    let limit = seat.user.quota().cpu_per_day;
    (seat.user.cpu_today() >= limit).then(|| {
        format!(
            "the daily CPU limit of {} is used up for today",
            Time(limit)
        )
    })
}

impl Task for Box<Engine> {
    fn work(&mut self, deadline: Instant) {
        if let Some(limit) = self.limit_passed() {
            self.halt(Halt::TimeUp(limit));
        }
        let started = thread_cpu_time();
        self.stop = Stop::OutOfFuel;
        while self.can_go_on() {
            self.stop = self.machine.run(FUEL);
            self.collect_output();
            if self.stop == Stop::Request(Request::Clock) {
                let now = ZonedDateTime::now().datetime();
                let cpu = self.used + thread_cpu_time().saturating_sub(started);
                self.machine.answer(Ok(Reply::Clock { now, cpu }));
                self.stop = Stop::OutOfFuel;
            }
            if Instant::now() >= deadline {
                break;
            }
        }
    }

    fn settle(&mut self, cpu: Duration) -> bool {
        self.charge(cpu);
        self.can_go_on() && (self.output.is_empty() || Instant::now() < self.output_due)
    }
}
