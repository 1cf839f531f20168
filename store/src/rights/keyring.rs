//! Proving library passwords. A hash is too slow for a transaction, so it is checked beforehand,
//! and the transaction only asks whether the library still has the hash that was proved.

use std::collections::HashMap;
use std::hash::{BuildHasher, Hash, RandomState};
use std::sync::Mutex;
use std::time::Duration;

use timeshare_config::Auth;
use tokio::time::Instant;

use super::{Actor, Claim, FileRef, LibraryRef, Need};
use crate::db::pool::lock;
use crate::{Result, Store, UserId, password};

/// The most verdicts remembered.
const VERDICTS: usize = 4096;

/// What has been learnt of library passwords since the catalog was opened.
#[derive(Default)]
pub(crate) struct Keyring {
    secret: RandomState,
    /// By digest of user, hash and password, so that a program pays for one hash and not for one
    /// at every record.
    verdicts: Mutex<HashMap<u64, bool>>,
    /// By user. Guests share one entry, since a guest can become another at will.
    guessers: Mutex<HashMap<UserId, Guesser>>,
}

struct Guesser {
    failures: u32,
    next_try: Instant,
}

impl Keyring {
    /// A digest under a key that only this process knows.
    pub fn digest(&self, value: impl Hash) -> u64 {
        self.secret.hash_one(value)
    }

    /// Counts a try as a failure before it is made, so that neither hanging up nor trying in many
    /// sessions at once avoids the delay. Returns that delay, or else when to ask again.
    fn begin_try(&self, who: UserId, auth: &Auth) -> Result<Duration, Instant> {
        let (mut guessers, now) = (lock(&self.guessers), Instant::now());
        guessers.retain(|_, guesser| guesser.next_try + auth.failure_memory > now);
        let guesser = guessers.entry(who).or_insert(Guesser {
            failures: 0,
            next_try: now,
        });
        if guesser.next_try > now {
            return Err(guesser.next_try);
        }
        let delay = auth
            .failure_delay
            .saturating_mul(1 << guesser.failures.min(20));
        let delay = delay.min(auth.max_failure_delay);
        guesser.failures += 1;
        guesser.next_try = now + delay;
        Ok(delay)
    }

    /// Takes back one try only: a password that one knows must not wipe out guesses at another.
    fn forgive_try(&self, who: UserId) {
        if let Some(guesser) = lock(&self.guessers).get_mut(&who) {
            guesser.failures = guesser.failures.saturating_sub(1);
            guesser.next_try = Instant::now();
        }
    }

    fn remember(&self, digest: u64, verdict: bool) {
        let mut verdicts = lock(&self.verdicts);
        if verdicts.len() >= VERDICTS {
            verdicts.clear();
        }
        verdicts.insert(digest, verdict);
    }
}

impl Store {
    pub(crate) async fn claim(&self, actor: Actor, file: &FileRef, need: Need) -> Result<Claim> {
        self.claim_in(actor, &file.library, Some(&file.name), need)
            .await
    }

    /// Checks the names, and proves those of the given passwords that `need` could use.
    pub(crate) async fn claim_in(
        &self,
        actor: Actor,
        library: &LibraryRef,
        name: Option<&str>,
        need: Need,
    ) -> Result<Claim> {
        let mut claim = Claim::new(actor, library, name)?;
        let [read, write] = [&library.read_password, &library.write_password]
            .map(|password| password.as_deref().filter(|password| !password.is_empty()));
        if read.or(write).is_none() {
            return Ok(claim);
        }
        let probe = claim.clone();
        let found = self.read(move |tx| probe.search(tx, need)).await?;
        let Some(locked) = found.library else {
            if need.may_create() && claim.own_library_name(&found.caller).is_some() {
                claim.new_hashes = self.hash_pair(read.or(write), write.or(read)).await?;
            }
            return Ok(claim);
        };
        let tries = match need {
            _ if locked.owned => [None, None],
            Need::Change | Need::Write(_) => [None, write.or(read)],
            _ => [read.or(write), write.filter(|_| read.is_some())],
        };
        let guest = found.caller.guest;
        let who = if guest { UserId::NOBODY } else { actor.user };
        for (password, hash) in tries.into_iter().zip([locked.read_hash, locked.write_hash]) {
            if let Some((password, hash)) = password.zip(hash)
                && self.prove(who, password, &hash).await?
            {
                claim.proved.push(hash);
            }
        }
        Ok(claim)
    }

    /// Library passwords have no letter case, like the commands and statements that hold them.
    async fn prove(&self, who: UserId, password: &str, hash: &str) -> Result<bool> {
        let (keyring, password) = (self.keyring(), password.to_uppercase());
        let digest = keyring.digest((who, hash, &password));
        let delay = loop {
            if let Some(&verdict) = lock(&keyring.verdicts).get(&digest) {
                return Ok(verdict);
            }
            match keyring.begin_try(who, &self.config().auth) {
                Ok(delay) => break delay,
                Err(next_try) => tokio::time::sleep_until(next_try).await,
            }
        };
        let rejection = Instant::now() + delay;
        let verdict = self.hasher().verify(&password, hash).await?;
        keyring.remember(digest, verdict);
        if verdict {
            keyring.forgive_try(who);
        } else {
            tokio::time::sleep_until(rejection).await;
        }
        Ok(verdict)
    }

    /// Hashes a library's read and write passwords. If they are the same, so are the hashes, and
    /// proving one proves both.
    pub(crate) async fn hash_pair(
        &self,
        read: Option<&str>,
        write: Option<&str>,
    ) -> Result<[Option<String>; 2]> {
        let [read, write] = [read, write].map(|password| password.map(str::to_uppercase));
        let read_hash = self.hash_library_password(read.as_deref()).await?;
        if read == write {
            return Ok([read_hash.clone(), read_hash]);
        }
        let write_hash = self.hash_library_password(write.as_deref()).await?;
        Ok([read_hash, write_hash])
    }

    async fn hash_library_password(&self, password: Option<&str>) -> Result<Option<String>> {
        let Some(password) = password else {
            return Ok(None);
        };
        password::check_length(password, 1)?;
        self.hasher().hash(password).await.map(Some)
    }
}
