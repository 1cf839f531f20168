//! Making, changing and removing accounts. `by` is whom the audit log names; the caller has
//! checked that they are an operator.

use std::time::Duration;

use timeshare_config::{Quota, Size, Time};

use super::{Account, UserId, announce_change, current, find_named, named};
use crate::db::{Tx, nanoseconds};
use crate::names::HOME;
use crate::{Error, Result, Store, audit, libraries};
use crate::{check_account_code, check_password, check_user_id, random_password};

const FIRST_OPERATOR: &str = "ADMIN";

/// An account to be made.
#[derive(Clone, Default)]
pub struct NewAccount {
    /// The user-id.
    pub name: String,
    /// The password.
    pub password: String,
    /// Whether the password must be changed at the first logon.
    pub must_change_password: bool,
    /// How it differs from an ordinary account with the configured quotas.
    pub settings: AccountChange,
}

/// New values for an account. `None` leaves a value as it is.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct AccountChange {
    /// Whether the user is an operator.
    pub operator: Option<bool>,
    /// Whether logon is refused.
    pub disabled: Option<bool>,
    /// The account code; empty for none.
    pub code: Option<String>,
    /// CPU time for one run.
    pub cpu_per_run: Option<Duration>,
    /// CPU time for one day.
    pub cpu_per_day: Option<Duration>,
    /// Bytes for one running program.
    pub memory: Option<u64>,
    /// Bytes in all of the user's libraries.
    pub storage: Option<u64>,
    /// Sessions at once.
    pub sessions: Option<u32>,
}

impl AccountChange {
    /// For the audit log.
    fn describe(&self) -> String {
        fn part(key: &str, value: Option<impl ToString>) -> Option<String> {
            Some(format!("{key}={}", value?.to_string()))
        }
        let parts = [
            part("operator", self.operator),
            part("disabled", self.disabled),
            part("account", self.code.as_deref().map(str::to_uppercase)),
            part("cpu-per-run", self.cpu_per_run.map(Time)),
            part("cpu-per-day", self.cpu_per_day.map(Time)),
            part("memory", self.memory.map(Size)),
            part("storage", self.storage.map(Size)),
            part("sessions", self.sessions),
        ];
        parts.into_iter().flatten().collect::<Vec<_>>().join(", ")
    }

    fn apply(&self, tx: Tx, id: UserId) -> Result<()> {
        if self.sessions == Some(0) {
            let cause = "sessions must be at least 1; disable the account to keep its user out";
            return Err(Error::Invalid(cause.into()));
        }
        let code = match self.code.as_deref() {
            Some("") => Some(String::new()),
            code => code.map(check_account_code).transpose()?,
        };
        let [per_run, per_day] = [self.cpu_per_run, self.cpu_per_day].map(|t| t.map(nanoseconds));
        tx.execute(
            "UPDATE accounts SET operator = coalesce(?2, operator),
                 disabled = coalesce(?3, disabled), code = nullif(coalesce(?4, code), ''),
                 cpu_per_run = coalesce(?5, cpu_per_run), cpu_per_day = coalesce(?6, cpu_per_day),
                 memory = coalesce(?7, memory), storage = coalesce(?8, storage),
                 sessions = coalesce(?9, sessions)
             WHERE id = ?1",
            rusqlite::params![
                id.0,
                self.operator,
                self.disabled,
                code,
                per_run,
                per_day,
                self.memory,
                self.storage,
                self.sessions
            ],
        )?;
        Ok(())
    }
}

/// Makes an account and its HOME. One without a password is a guest's.
pub(super) fn insert(tx: Tx, name: &str, hash: Option<&str>, quota: &Quota) -> Result<UserId> {
    if find_named(tx, name)?.is_some() {
        return Err(Error::UserExists(name.to_owned()));
    }
    let [per_run, per_day] = [quota.cpu_per_run, quota.cpu_per_day].map(nanoseconds);
    let (memory, storage, sessions) = (quota.memory, quota.storage, quota.sessions);
    tx.execute(
        "INSERT INTO accounts
             (name, password_hash, guest, cpu_per_run, cpu_per_day, memory, storage, sessions)
         VALUES (?1, ?2, ?2 IS NULL, ?3, ?4, ?5, ?6, ?7)",
        (name, hash, per_run, per_day, memory, storage, sessions),
    )?;
    let id = UserId(tx.connection.last_insert_rowid());
    libraries::insert(tx, id, HOME)?;
    Ok(id)
}

fn add(tx: Tx, by: &str, new: &NewAccount, hash: &str) -> Result<Account> {
    let name = check_user_id(&new.name)?;
    let id = insert(tx, &name, Some(hash), &tx.config.quota)?;
    new.settings.apply(tx, id)?;
    let sql = "UPDATE accounts SET must_change = ?2 WHERE id = ?1";
    tx.execute(sql, (id.0, new.must_change_password))?;
    audit::record_for_ever(tx, by, "user add", &name, &new.settings.describe())?;
    current(tx, id)
}

/// Fails, which undoes the change, if it took away the last operator who could log on.
fn require_an_operator(tx: Tx, before: &Account) -> Result<()> {
    let sql = "SELECT EXISTS (SELECT 1 FROM accounts WHERE operator AND NOT disabled)";
    if before.operator && !before.disabled && !tx.value::<bool>(sql, [])? {
        return Err(Error::LastOperator(before.name.clone()));
    }
    Ok(())
}

fn has_accounts(tx: Tx) -> Result<bool> {
    let sql = "SELECT EXISTS (SELECT 1 FROM accounts WHERE id > 0 AND NOT guest)";
    tx.value(sql, [])
}

impl Store {
    /// Makes an account.
    pub async fn add_account(&self, by: &str, new: NewAccount) -> Result<Account> {
        let hash = self.hash_for(&new).await?;
        let by = by.to_owned();
        self.write(move |tx| add(tx, &by, &new, &hash)).await
    }

    /// Makes all of the accounts or none. `progress` is told how many passwords are hashed.
    pub async fn add_accounts(
        &self,
        by: &str,
        accounts: Vec<NewAccount>,
        mut progress: impl FnMut(usize),
    ) -> Result<Vec<Account>> {
        // One at a time, so that a long roster leaves room for logons.
        let mut hashes = Vec::with_capacity(accounts.len());
        for new in &accounts {
            hashes.push(self.hash_for(new).await?);
            progress(hashes.len());
        }
        let by = by.to_owned();
        self.write(move |tx| {
            let pairs = accounts.iter().zip(&hashes);
            pairs.map(|(new, hash)| add(tx, &by, new, hash)).collect()
        })
        .await
    }

    async fn hash_for(&self, new: &NewAccount) -> Result<String> {
        check_user_id(&new.name)?;
        check_password(&new.password)?;
        self.hasher().hash(&new.password).await
    }

    /// If the catalog has no account, makes the operator `ADMIN` and returns its random password.
    pub async fn create_first_operator(&self) -> Result<Option<String>> {
        if self.read(has_accounts).await? {
            return Ok(None);
        }
        let mut new = NewAccount {
            name: FIRST_OPERATOR.into(),
            password: random_password(),
            ..NewAccount::default()
        };
        new.settings.operator = Some(true);
        let hash = self.hash_for(&new).await?;
        self.write(move |tx| {
            if has_accounts(tx)? {
                return Ok(None);
            }
            add(tx, "(server)", &new, &hash)?;
            Ok(Some(new.password))
        })
        .await
    }

    /// Changes an account, and returns it as it now is.
    pub async fn change_account(
        &self,
        by: &str,
        name: &str,
        change: AccountChange,
    ) -> Result<Account> {
        let (by, name) = (by.to_owned(), name.to_owned());
        self.write(move |tx| {
            let before = named(tx, &name)?;
            if before.guest && change.operator == Some(true) {
                return Err(Error::Invalid("a guest cannot be an operator".into()));
            }
            change.apply(tx, before.id)?;
            require_an_operator(tx, &before)?;
            let action = match change.disabled {
                Some(true) => "user disable",
                Some(false) => "user enable",
                None => "user set",
            };
            audit::record_for_ever(tx, &by, action, &before.name, &change.describe())?;
            announce_change(tx)?;
            current(tx, before.id)
        })
        .await
    }

    /// Removes an account with its libraries, and returns it as it was. The ledger and the audit
    /// log keep their entries.
    pub async fn remove_account(&self, by: &str, name: &str) -> Result<Account> {
        let (by, name) = (by.to_owned(), name.to_owned());
        self.write(move |tx| {
            let account = named(tx, &name)?;
            tx.execute("DELETE FROM accounts WHERE id = ?1", [account.id.0])?;
            require_an_operator(tx, &account)?;
            audit::record_for_ever(tx, &by, "user remove", &account.name, "")?;
            announce_change(tx)?;
            Ok(account)
        })
        .await
    }
}
