//! Proving who one is, and changing the password that proves it.

use super::{Account, UserId, announce_change, current, find, named};
use crate::db::Tx;
use crate::{Error, Result, Store, audit, check_password};

/// The hash to check a password against.
struct Candidate {
    /// `None` if the hash is only a decoy.
    owner: Option<UserId>,
    hash: String,
}

/// A name with no account borrows the hash of a real one, always the same, so that its rejection
/// takes as long as a real one's even while accounts are hashed at different costs.
fn candidate(tx: Tx, name: &str, decoy: u32) -> Result<Option<Candidate>> {
    let sql = "SELECT id, password_hash FROM accounts WHERE name = ?1 AND password_hash NOT NULL";
    let own = tx.row(sql, [name], |row| {
        let (owner, hash) = (Some(UserId(row.get(0)?)), row.get(1)?);
        Ok(Candidate { owner, hash })
    })?;
    let borrowed = tx.row(
        "SELECT password_hash FROM accounts
         WHERE password_hash NOT NULL AND id > ?1 % (
             SELECT id FROM accounts WHERE password_hash NOT NULL ORDER BY id DESC LIMIT 1)
         ORDER BY id LIMIT 1",
        [decoy],
        |row| row.get(0),
    )?;
    Ok(own.or(borrowed.map(|hash| Candidate { owner: None, hash })))
}

fn set_hash(tx: Tx, account: &Account, hash: &str, must_change: bool) -> Result<()> {
    if account.guest {
        return Err(Error::Denied("a guest has no password".into()));
    }
    let sql = "UPDATE accounts SET password_hash = ?2, must_change = ?3 WHERE id = ?1";
    tx.execute(sql, (account.id.0, hash, must_change)).map(drop)
}

impl Store {
    /// The account, if `password` is its password and it is not disabled. Every kind of rejection
    /// costs one hash. A hash made with other costs than the configured ones is made again.
    pub async fn authenticate(&self, name: &str, password: &str) -> Result<Option<Account>> {
        let name = name.trim().to_ascii_uppercase();
        let decoy = self.keyring().digest(&name) as u32;
        let found = self.read(move |tx| candidate(tx, &name, decoy)).await?;
        let Some(Candidate { owner, hash }) = found else {
            return self.hasher().hash(password).await.map(|_| None);
        };
        let matches = self.hasher().verify(password, &hash).await?;
        let Some(id) = owner.filter(|_| matches) else {
            return Ok(None);
        };
        // The account may have changed while the hash waited its turn.
        let verified = hash.clone();
        let reread = self.read(move |tx| {
            let sql = "SELECT password_hash FROM accounts WHERE id = ?1 AND NOT disabled";
            let latest: Option<String> = tx.row(sql, [id.0], |row| row.get(0))?;
            Ok(latest.zip(find(tx, id)?))
        });
        let Some((latest, account)) = reread.await? else {
            return Ok(None);
        };
        if latest != verified && !self.hasher().verify(password, &latest).await? {
            return Ok(None);
        }
        if !self.hasher().is_current(&latest)
            && let Err(error) = self.rehash(id, password, latest).await
        {
            tracing::warn!(%error, user = account.name, "cannot store a rehashed password");
        }
        Ok(Some(account))
    }

    async fn rehash(&self, id: UserId, password: &str, old: String) -> Result<()> {
        let new = self.hasher().hash(password).await?;
        let sql = "UPDATE accounts SET password_hash = ?3 WHERE id = ?1 AND password_hash = ?2";
        self.write(move |tx| tx.execute(sql, (id.0, old, new)).map(drop))
            .await
    }

    /// Records an accepted logon in the account and the audit log. `source` says where from.
    pub async fn record_logon(&self, user: UserId, source: &str) -> Result<()> {
        let source = source.to_owned();
        self.write(move |tx| {
            let name = current(tx, user)?.name;
            let sql = "UPDATE accounts SET last_logon = unixepoch() WHERE id = ?1";
            tx.execute(sql, [user.0])?;
            audit::record(tx, &name, "logon", &name, &source)
        })
        .await
    }

    /// Sets a user's own password. The caller has checked the old one.
    pub async fn change_password(&self, user: UserId, password: &str) -> Result<()> {
        check_password(password)?;
        let hash = self.hasher().hash(password).await?;
        self.write(move |tx| {
            let account = current(tx, user)?;
            set_hash(tx, &account, &hash, false)?;
            audit::record(tx, &account.name, "password", &account.name, "")
        })
        .await
    }

    /// Sets someone's password on the authority of the operator `by`.
    pub async fn reset_password(
        &self,
        by: &str,
        name: &str,
        password: &str,
        must_change: bool,
    ) -> Result<Account> {
        check_password(password)?;
        let hash = self.hasher().hash(password).await?;
        let (by, name) = (by.to_owned(), name.to_owned());
        self.write(move |tx| {
            let account = named(tx, &name)?;
            set_hash(tx, &account, &hash, must_change)?;
            let sql = "UPDATE accounts SET password_resets = password_resets + 1 WHERE id = ?1";
            tx.execute(sql, [account.id.0])?;
            let detail = if must_change { "one-time" } else { "" };
            audit::record_for_ever(tx, &by, "user password", &account.name, detail)?;
            announce_change(tx)?;
            current(tx, account.id)
        })
        .await
    }
}
