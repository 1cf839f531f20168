//! Accounts: what one is, and how to look it up.

mod guests;
mod keys;
mod logon;
mod manage;

use std::time::Duration;

use jiff::Timestamp;
use rusqlite::Row;
use timeshare_config::Quota;

use crate::db::{Tx, timestamp, today};
use crate::names::printable;
use crate::{Error, Result, Store, settings};

pub(crate) use guests::{GUEST, remove_all_guests};
pub use keys::PublicKey;
pub use manage::{AccountChange, NewAccount};

/// An account's number. No two accounts ever have the same one, even if they have the same name.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct UserId(pub i64);

impl UserId {
    /// The owner of PUBLIC, who is not a user.
    pub(crate) const NOBODY: Self = Self(0);
}

/// An account as it was when it was read.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Account {
    /// Its number.
    pub id: UserId,
    /// The user-id.
    pub name: String,
    /// The account code, which is also the group that `@code` shares with.
    pub code: Option<String>,
    /// Whether the user may manage accounts and write in PUBLIC.
    pub operator: bool,
    /// Whether it lasts only for one visit.
    pub guest: bool,
    /// Whether logon is refused.
    pub disabled: bool,
    /// Whether the password was given out for one logon only.
    pub must_change_password: bool,
    /// How many times an operator has reset the password.
    pub password_resets: u32,
    /// What the user may take.
    pub quota: Quota,
    /// Bytes charged against the storage quota.
    pub stored: u64,
    /// Bytes of earlier versions, which give way when the room is needed.
    pub retained: u64,
    /// CPU time charged since local midnight.
    pub cpu_today: Duration,
    /// When it was made.
    pub created: Timestamp,
    /// The latest logon.
    pub last_logon: Option<Timestamp>,
}

/// A query of the accounts that meet a condition. Its first parameter is today's date.
macro_rules! select {
    ($condition:literal) => {
        concat!(
            "SELECT id, name, code, operator, guest, disabled, must_change, password_resets,
                    cpu_per_run, cpu_per_day, memory, storage, sessions, stored, retained,
                    iif(cpu_day = ?1, cpu_used, 0), created, last_logon
             FROM accounts WHERE id > 0 AND ",
            $condition
        )
    };
}

fn read(row: &Row) -> rusqlite::Result<Account> {
    let mut quota = Quota::default();
    quota.cpu_per_run = Duration::from_nanos(row.get(8)?);
    quota.cpu_per_day = Duration::from_nanos(row.get(9)?);
    quota.memory = row.get(10)?;
    quota.storage = row.get(11)?;
    quota.sessions = row.get(12)?;
    Ok(Account {
        id: UserId(row.get(0)?),
        name: row.get(1)?,
        code: row.get(2)?,
        operator: row.get(3)?,
        guest: row.get(4)?,
        disabled: row.get(5)?,
        must_change_password: row.get(6)?,
        password_resets: row.get(7)?,
        quota,
        stored: row.get(13)?,
        retained: row.get(14)?,
        cpu_today: Duration::from_nanos(row.get(15)?),
        created: timestamp(row.get(16)?),
        last_logon: row.get::<_, Option<i64>>(17)?.map(timestamp),
    })
}

fn find(tx: Tx, id: UserId) -> Result<Option<Account>> {
    tx.row(select!("id = ?2"), (today(), id.0), read)
}

fn find_named(tx: Tx, name: &str) -> Result<Option<Account>> {
    tx.row(select!("name = upper(?2)"), (today(), name.trim()), read)
}

/// The account of a user who is on.
pub(crate) fn current(tx: Tx, id: UserId) -> Result<Account> {
    find(tx, id)?.ok_or_else(removed)
}

pub(crate) fn removed() -> Error {
    Error::Denied("your account has been removed".into())
}

pub(crate) fn named(tx: Tx, name: &str) -> Result<Account> {
    find_named(tx, name)?.ok_or_else(|| Error::NoUser(printable(name, 20).to_ascii_uppercase()))
}

/// Lets [`Store::accounts_version`] show that a session's copy of an account may be stale.
fn announce_change(tx: Tx) -> Result<()> {
    let sql = "UPDATE settings SET value = value + 1 WHERE key = 'accounts_version'";
    tx.execute(sql, []).map(drop)
}

impl Store {
    /// The account with this number, unless it has been removed.
    pub async fn account(&self, id: UserId) -> Result<Option<Account>> {
        self.read(move |tx| find(tx, id)).await
    }

    /// The account with this user-id, or [`Error::NoUser`].
    pub async fn account_named(&self, name: &str) -> Result<Account> {
        let name = name.to_owned();
        self.read(move |tx| named(tx, &name)).await
    }

    /// Those of the accounts that still exist.
    pub async fn accounts(&self, ids: Vec<UserId>) -> Result<Vec<Account>> {
        let each = |tx: Tx, id| find(tx, id).transpose();
        self.read(move |tx| ids.into_iter().filter_map(|id| each(tx, id)).collect())
            .await
    }

    /// Every account but the guests', by name.
    pub async fn all_accounts(&self) -> Result<Vec<Account>> {
        self.read(|tx| tx.rows(select!("NOT guest ORDER BY name"), [today()], read))
            .await
    }

    /// A number that changes whenever an operator, in any process, changes or removes an account
    /// or resets its password. It reads one row, so it can be polled.
    pub async fn accounts_version(&self) -> Result<u64> {
        let version = self.read(|tx| settings::get(tx, "accounts_version"));
        Ok(version.await?.unwrap_or_default())
    }
}
