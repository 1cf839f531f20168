//! The log of logons, and of every change to an account or to sharing.

use jiff::Timestamp;

use crate::db::{Tx, timestamp};
use crate::names::printable;
use crate::{Result, Store};

/// Entries that anyone can cause are dropped once this many newer entries exist, so that a flood
/// can neither fill the disk nor push out what operators did.
const ROUTINE_ENTRIES: i64 = 1_000_000;

/// One thing that happened. No field holds a control character.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct AuditEntry {
    /// When.
    pub at: Timestamp,
    /// Who did it.
    pub actor: String,
    /// What was done, like `user add`.
    pub action: String,
    /// The user or library that it was done to.
    pub subject: String,
    /// Anything else worth knowing.
    pub detail: String,
}

/// Which entries to list.
#[derive(Debug, Clone)]
pub struct AuditFilter {
    /// Only what this user did, or what was done to this user.
    pub user: Option<String>,
    /// Only entries from this time on.
    pub since: Option<Timestamp>,
    /// Only the latest so many.
    pub last: u32,
}

/// Records something that any user or stranger can cause.
pub(crate) fn record(tx: Tx, actor: &str, action: &str, subject: &str, detail: &str) -> Result<()> {
    insert(tx, [actor, action, subject, detail], false)
}

/// Records something that takes an operator's authority.
pub(crate) fn record_for_ever(
    tx: Tx,
    actor: &str,
    action: &str,
    subject: &str,
    detail: &str,
) -> Result<()> {
    insert(tx, [actor, action, subject, detail], true)
}

fn insert(tx: Tx, fields: [&str; 4], permanent: bool) -> Result<()> {
    let [actor, action, subject, detail] = fields.map(|field| printable(field, 200));
    tx.execute(
        "INSERT INTO audit (actor, action, subject, detail, permanent) VALUES (?1, ?2, ?3, ?4, ?5)",
        (actor, action, subject, detail, permanent),
    )?;
    let expired = tx.connection.last_insert_rowid() - ROUTINE_ENTRIES;
    let sql = "DELETE FROM audit WHERE id = ?1 AND NOT permanent";
    tx.execute(sql, [expired])?;
    Ok(())
}

impl Store {
    /// Records something that the catalog does not see for itself, such as a rejected logon, a
    /// logoff, or an operator's stopping of a job. No field may hold a password.
    pub async fn audit(
        &self,
        actor: &str,
        action: &str,
        subject: &str,
        detail: &str,
    ) -> Result<()> {
        let [actor, action, subject, detail] = [actor, action, subject, detail].map(str::to_owned);
        self.write(move |tx| record(tx, &actor, &action, &subject, &detail))
            .await
    }

    /// The entries that `filter` asks for, oldest first.
    pub async fn audit_log(&self, filter: AuditFilter) -> Result<Vec<AuditEntry>> {
        let since = filter.since.map_or(i64::MIN, Timestamp::as_second);
        let latest_first = self.read(move |tx| {
            tx.rows(
                "SELECT at, actor, action, subject, detail FROM audit
                 WHERE at >= ?1 AND (?2 IS NULL OR upper(?2) IN (actor, subject))
                 ORDER BY id DESC LIMIT ?3",
                (since, filter.user, filter.last),
                |row| {
                    Ok(AuditEntry {
                        at: timestamp(row.get(0)?),
                        actor: row.get(1)?,
                        action: row.get(2)?,
                        subject: row.get(3)?,
                        detail: row.get(4)?,
                    })
                },
            )
        });
        Ok(latest_first.await?.into_iter().rev().collect())
    }
}
