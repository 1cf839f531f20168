//! Drives the built binary as its users do: by its command line and over real sockets.
//!
//! ```text
//! let site = Site::with_users(&["ALICE"]);
//! let server = site.serve();
//! let mut alice = server.logon("ALICE");
//! alice.enter("10 PRINT 6*7");
//! assert_eq!(alice.command("RUN").trim(), "42");
//! ```
//!
//! Everything here waits for a condition, and panics with the transcript if it does not come.

mod client;
mod command;
mod server;
mod site;

use std::time::{Duration, Instant};

pub use client::Client;
pub use command::{Outcome, Run, binary, timeshare};
pub use server::Server;
pub use site::{PASSWORD, Site};

/// How long anything is waited for. Only a failing test waits it out.
pub const PATIENCE: Duration = Duration::from_secs(60);

/// Polls until `condition` holds; `what` names it in the panic if it never does.
#[track_caller]
pub fn eventually(what: &str, mut condition: impl FnMut() -> bool) {
    let deadline = Instant::now() + PATIENCE;
    while !condition() {
        assert!(Instant::now() < deadline, "gave up waiting until {what}");
        std::thread::sleep(Duration::from_millis(5));
    }
}

/// Asserts that a text holds another, and shows the text if it does not.
#[track_caller]
pub fn assert_has(text: &str, wanted: &str) {
    assert!(text.contains(wanted), "no {wanted:?} in:\n{text}");
}

/// Asserts that a text does not hold another, and shows the text if it does.
#[track_caller]
pub fn assert_lacks(text: &str, unwanted: &str) {
    assert!(!text.contains(unwanted), "{unwanted:?} in:\n{text}");
}
