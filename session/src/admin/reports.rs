//! The usage report and the audit log.

use std::collections::BTreeMap;

use clap::Args;
use jiff::civil::Date;
use jiff::tz::TimeZone;
use timeshare_store::{AuditEntry, AuditFilter, Error, Store, UsageFilter, UsageRow};

use super::Result;
use super::table::{Cell, Column, Layout};

#[derive(Debug, Clone, Args)]
pub(super) struct Usage {
    /// Only this user
    #[arg(long, value_name = "NAME")]
    user: Option<String>,
    /// Only this account code
    #[arg(long, value_name = "ACCT")]
    account: Option<String>,
    /// From this day on, like 2026-09-01
    #[arg(long, value_name = "DATE")]
    since: Option<Date>,
    /// Up to and including this day
    #[arg(long, value_name = "DATE")]
    until: Option<Date>,
    #[command(flatten)]
    layout: Layout,
}

/// A row of the ledger, and what its user has stored now.
type Use = (UsageRow, u64);

const USE: [Column<Use>; 7] = [
    ("user", |(row, _)| Cell::Text(row.user.clone())),
    ("account", |(row, _)| Cell::Text(row.code.clone())),
    ("cpu_seconds", |(row, _)| Cell::Time(row.cpu)),
    ("connect_seconds", |(row, _)| Cell::Time(row.connect)),
    ("runs", |(row, _)| Cell::Count(row.runs)),
    ("stored_bytes", |(_, stored)| Cell::Size(*stored)),
    ("counters", |(row, _)| Cell::Counts(row.counters.clone())),
];

impl Usage {
    pub async fn run(self, store: &Store) -> Result<String> {
        let filter = UsageFilter {
            user: self.user.as_deref().map(str::to_ascii_uppercase),
            code: self.account.as_deref().map(str::to_ascii_uppercase),
            since: self.since,
            until: self.until,
        };
        let ledger = store.usage(filter.clone()).await?.into_iter();
        let keyed = ledger.map(|row| ((row.user.clone(), row.code.clone()), (row, 0)));
        let mut rows: BTreeMap<_, Use> = keyed.collect();
        // Every account has a row, even if it has never been used.
        let mut user_exists = false;
        for account in store.all_accounts().await? {
            let (user, code) = (account.name, account.code.unwrap_or_default());
            let wanted = |only: &Option<String>, value| only.as_ref().is_none_or(|o| o == value);
            user_exists |= wanted(&filter.user, &user);
            if wanted(&filter.user, &user) && wanted(&filter.code, &code) {
                let (row, stored) = rows.entry((user.clone(), code.clone())).or_default();
                (row.user, row.code, *stored) = (user, code, account.stored);
            }
        }
        if let Some(user) = filter.user.filter(|_| rows.is_empty() && !user_exists) {
            return Err(Error::NoUser(user).into());
        }
        let rows: Vec<_> = rows.into_values().collect();
        Ok(self.layout.render(&USE, &rows))
    }
}

#[derive(Debug, Clone, Args)]
pub(super) struct Audit {
    /// Only what this user did, or what was done to this user
    #[arg(long, value_name = "NAME")]
    user: Option<String>,
    /// From this day on, like 2026-09-01
    #[arg(long, value_name = "DATE")]
    since: Option<Date>,
    /// Only the latest so many entries
    #[arg(long, value_name = "N", default_value_t = 1000)]
    last: u32,
    #[command(flatten)]
    layout: Layout,
}

const ENTRY: [Column<AuditEntry>; 5] = [
    ("time", |entry| Cell::Moment(Some(entry.at))),
    ("by", |entry| Cell::Text(entry.actor.clone())),
    ("action", |entry| Cell::Text(entry.action.clone())),
    ("subject", |entry| Cell::Text(entry.subject.clone())),
    ("detail", |entry| Cell::Text(entry.detail.clone())),
];

impl Audit {
    pub async fn run(self, store: &Store) -> Result<String> {
        let midnight = |day: Date| TimeZone::system().to_timestamp(day.into()).ok();
        let filter = AuditFilter {
            user: self.user,
            since: self.since.and_then(midnight),
            last: self.last,
        };
        Ok(self.layout.render(&ENTRY, &store.audit_log(filter).await?))
    }
}
