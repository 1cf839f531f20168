//! Finding out who someone is. Every wire and every check of a password comes through here.

use std::net::IpAddr;

use timeshare_store::{Account, PublicKey, Result};
use tokio::time::{Instant, sleep_until};

use crate::system::{Shared, System};
use crate::wording::log_if_grave;

/// Proof that a user has been authenticated.
#[derive(Debug, Clone)]
pub struct Identity {
    pub(crate) account: Box<Account>,
    /// The account code that this session's use is charged to, if not the account's own.
    pub(crate) code: Option<String>,
}

impl Identity {
    pub(crate) fn new(account: Account) -> Self {
        Self {
            account: Box::new(account),
            code: None,
        }
    }
}

impl System {
    /// Checks a password. A rejection is audited, and delayed by more the more there have been.
    pub async fn check_password(
        &self,
        user: &str,
        password: &str,
        from: IpAddr,
    ) -> Option<Identity> {
        self.0.check_password(user, password, from).await.ok()?
    }

    /// Checks that a public key, in OpenSSH's form, is one that the user has registered. The caller
    /// proves that the client holds it. A miss is not delayed, since clients try each key they have.
    pub async fn check_key(&self, user: &str, key: &str, from: IpAddr) -> Option<Identity> {
        let key: PublicKey = key.parse().ok()?;
        let found = self.0.store.authenticate_key(user, &key.fingerprint).await;
        let account = found.inspect_err(log_if_grave).ok()?;
        if account.is_none() {
            tracing::debug!(%from, "public key not registered");
        }
        account.map(Identity::new)
    }
}

impl Shared {
    pub(crate) async fn check_password(
        &self,
        user: &str,
        password: &str,
        from: IpAddr,
    ) -> Result<Option<Identity>> {
        let started = Instant::now();
        let checking = self.store.authenticate(user, password);
        let Some(checked) = self.shutdown.run_until_cancelled(checking).await else {
            return Ok(None);
        };
        let account = checked.inspect_err(log_if_grave)?;
        if account.is_none() {
            self.reject(user, from, started).await;
        }
        Ok(account.map(Identity::new))
    }

    /// Records a failure and waits out its delay. That runs from `started`, so that it hides how
    /// long the check took.
    pub(crate) async fn reject(&self, user: &str, from: IpAddr, started: Instant) {
        let delay = self.throttle.fail(from, user.trim(), started.into_std());
        self.metrics.logons(false).inc();
        // A name that is no account's may be a password typed in the wrong place.
        let account = self.store.account_named(user).await;
        let user = account
            .as_ref()
            .map_or("(unknown)", |account| &account.name);
        tracing::warn!(user, %from, "logon rejected");
        self.audit(user, "logon rejected", user, &from.to_string())
            .await;
        let waiting = sleep_until(started + delay);
        self.shutdown.run_until_cancelled(waiting).await;
    }

    /// What is audited has already happened, so a failure to record it is only logged.
    pub(crate) async fn audit(&self, actor: &str, action: &str, subject: &str, detail: &str) {
        if let Err(error) = self.store.audit(actor, action, subject, detail).await {
            tracing::error!(%error, action, "cannot write the audit log");
        }
    }
}
