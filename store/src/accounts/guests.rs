//! Accounts that no operator makes: guests', and those of people with the invitation code.

use timeshare_config::Quota;

use super::{Account, NewAccount, UserId, current, find_named, manage};
use crate::db::Tx;
use crate::{Error, Result, Store};

/// The start of every guest's name, and the one name that the ledger charges them all to.
pub(crate) const GUEST: &str = "GUEST";

pub(crate) fn remove_all_guests(tx: Tx) -> Result<()> {
    tx.execute("DELETE FROM accounts WHERE guest", []).map(drop)
}

fn add_guest(tx: Tx) -> Result<Account> {
    let guest = &tx.config.guest;
    let present: u32 = tx.value("SELECT count(*) FROM accounts WHERE guest", [])?;
    if present >= guest.sessions {
        let cause = format!("all {} guest places are taken", guest.sessions);
        return Err(Error::Limit(cause));
    }
    let mut number = 1;
    while find_named(tx, &format!("{GUEST}{number}"))?.is_some() {
        number += 1;
    }
    let mut quota = Quota::default();
    quota.cpu_per_run = guest.cpu_per_run;
    quota.cpu_per_day = guest.cpu_per_day;
    quota.memory = guest.memory;
    quota.storage = guest.storage;
    quota.sessions = 1;
    let id = manage::insert(tx, &format!("{GUEST}{number}"), None, &quota)?;
    current(tx, id)
}

impl Store {
    /// Makes an account for one visit, named like `GUEST1`, if the configuration allows.
    pub async fn add_guest(&self) -> Result<Account> {
        if !self.config().guest.enabled {
            return Err(Error::Denied("this system takes no guests".into()));
        }
        self.write(add_guest).await
    }

    /// Removes a guest's account and all that it holds. It leaves any other account alone.
    pub async fn remove_guest(&self, user: UserId) -> Result<()> {
        let sql = "DELETE FROM accounts WHERE id = ?1 AND guest";
        self.write(move |tx| tx.execute(sql, [user.0]).map(drop))
            .await
    }

    /// Makes an ordinary account for someone who knows the invitation code. [`Error::Denied`]
    /// means that the code is wrong or registration is off: throttle it like a failed logon.
    pub async fn register(&self, invitation: &str, name: &str, password: &str) -> Result<Account> {
        let registration = &self.config().registration;
        let code = registration.invitation_code.as_deref();
        let Some(code) = code.filter(|_| registration.enabled) else {
            return Err(Error::Denied("this system takes no registrations".into()));
        };
        // Keyed digests are compared, so that the time taken says nothing of the code.
        let digest = |code: &str| self.keyring().digest(code.trim().to_uppercase());
        if digest(code) != digest(invitation) {
            return Err(Error::Denied("the invitation code is wrong".into()));
        }
        let mut new = NewAccount {
            name: name.to_owned(),
            password: password.to_owned(),
            ..NewAccount::default()
        };
        new.settings.code = registration.account.clone();
        self.add_account("(invitation)", new).await
    }
}
