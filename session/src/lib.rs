//! One user's conversation with Timeshare, and the scheduler that runs programs.
//!
//! A server starts one [`System`] and calls [`System::converse`] for each connection, whatever
//! wire it is on.

pub mod admin;
mod batch;
mod command;
mod console;
mod conversation;
mod fault;
mod filter;
mod gate;
mod job;
mod metrics;
mod presence;
mod scheduler;
mod system;
pub mod terminal;
mod throttle;
mod wording;
mod workspace;

use std::sync::{Mutex, MutexGuard, PoisonError};

pub use filter::OutputFilter;
pub use gate::Identity;
pub use scheduler::thread_cpu_time;
pub use system::{Arrival, System};

/// A panic in one session must not spread to those that share a lock with it.
fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

#[cfg(test)]
fn seeded() -> proptest::test_runner::Config {
    proptest::test_runner::Config {
        rng_seed: proptest::test_runner::RngSeed::Fixed(1),
        failure_persistence: None,
        ..Default::default()
    }
}
