//! Counts use as it happens, and passes it to the ledger in batches.

use std::time::{Duration, Instant};

use jiff::{Timestamp, ZonedDateTime};
use timeshare_store::{Charge, Store};

use super::{Seat, User};
use crate::lock;
use crate::wording::log_if_grave;

/// A user's CPU time since local midnight.
pub(super) struct Day {
    ends: Timestamp,
    /// As the ledger last said. That includes other processes, such as a batch run.
    billed: Duration,
    unbilled: Duration,
}

impl Day {
    pub fn new(billed: Duration) -> Self {
        let midnight = ZonedDateTime::now()
            .tomorrow()
            .and_then(|day| day.start_of_day());
        Self {
            ends: midnight.map_or(Timestamp::MAX, |midnight| midnight.timestamp()),
            billed,
            unbilled: Duration::ZERO,
        }
    }
}

/// What a session has used since its last entry in the ledger.
pub(super) struct Bill {
    cpu: Duration,
    runs: u32,
    connected_from: Instant,
}

impl Default for Bill {
    fn default() -> Self {
        Self {
            cpu: Duration::ZERO,
            runs: 0,
            connected_from: Instant::now(),
        }
    }
}

impl User {
    pub fn cpu_today(&self) -> Duration {
        let mut day = lock(&self.day);
        if Timestamp::now() >= day.ends {
            *day = Day::new(Duration::ZERO);
        }
        day.billed + day.unbilled
    }
}

impl Seat {
    pub fn charge(&self, cpu: Duration) {
        lock(&self.user.day).unbilled += cpu;
        lock(&self.bill).cpu += cpu;
        lock(&self.window.activity).session_cpu += cpu;
        self.stir();
    }

    pub fn count_run(&self) {
        lock(&self.bill).runs += 1;
    }

    pub fn unbilled_cpu(&self) -> Duration {
        lock(&self.bill).cpu
    }

    /// Writes the bill to the ledger. If that fails it stays owing, and the day's limit still holds.
    pub async fn settle(&self, store: &Store) {
        let _one_at_a_time = self.user.billing.lock().await;
        let bill = std::mem::take(&mut *lock(&self.bill));
        let charge = Charge {
            code: self.code.clone(),
            cpu: bill.cpu,
            connect: bill.connected_from.elapsed(),
            runs: bill.runs,
            ..Charge::default()
        };
        match store.charge(self.user.id, charge).await {
            Ok(today) => {
                let mut day = lock(&self.user.day);
                day.billed = today;
                day.unbilled = day.unbilled.saturating_sub(bill.cpu);
            }
            Err(error) => {
                log_if_grave(&error);
                let mut owing = lock(&self.bill);
                owing.cpu += bill.cpu;
                owing.runs += bill.runs;
                owing.connected_from = bill.connected_from;
            }
        }
    }
}
