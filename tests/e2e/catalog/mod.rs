//! The catalog and the operator's commands, through the built binary.

mod accounts;
mod crashes;
mod faults;
mod public;
mod transfer;

use serde_json::Value;
use timeshare_tests::Site;

/// The rows that an `admin` command prints as JSON.
#[track_caller]
fn rows(site: &Site, args: &[&str]) -> Vec<Value> {
    let json = site.admin(args).args(["--format", "json"]).succeed();
    serde_json::from_str(&json).unwrap()
}

/// What `user show` says of an account.
#[track_caller]
fn account(site: &Site, name: &str) -> Value {
    rows(site, &["user", "show", name]).remove(0)
}

/// The message of an `admin` command that must fail with status 1.
#[track_caller]
fn refusal(site: &Site, args: &[&str]) -> String {
    site.admin(args).finish().expect_status(1).stderr
}
