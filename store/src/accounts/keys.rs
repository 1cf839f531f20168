//! The SSH public keys that may log on to an account.

use ssh_key::HashAlg;

use super::{Account, find_named, named};
use crate::names::printable;
use crate::{Error, Result, Store, audit};

const MOST_KEYS: u32 = 32;
const LONGEST_LINE: usize = 4096;

/// An SSH public key.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct PublicKey {
    /// As `ssh-keygen -l` shows it: `SHA256:...`.
    pub fingerprint: String,
    /// As an `authorized_keys` file holds it: type, key and comment.
    pub line: String,
}

impl std::str::FromStr for PublicKey {
    type Err = Error;

    fn from_str(line: &str) -> Result<Self> {
        if line.contains("PRIVATE KEY") {
            let cause = "that is a private key; give the public one, from the .pub file";
            return Err(Error::Invalid(cause.into()));
        }
        let words: Vec<_> = line.split_whitespace().collect();
        let line = printable(&words.join(" "), LONGEST_LINE);
        let key = ssh_key::PublicKey::from_openssh(&line).map_err(|error| {
            let form = "a line like \"ssh-ed25519 AAAA... comment\"";
            Error::Invalid(format!("not an OpenSSH public key ({error}); give {form}"))
        })?;
        let fingerprint = key.fingerprint(HashAlg::Sha256).to_string();
        Ok(Self { fingerprint, line })
    }
}

impl Store {
    /// The keys of the user `name`, oldest first.
    pub async fn public_keys(&self, name: &str) -> Result<Vec<PublicKey>> {
        let name = name.to_owned();
        self.read(move |tx| {
            let sql = "SELECT fingerprint, line FROM public_keys WHERE user = ?1 ORDER BY rowid";
            tx.rows(sql, [named(tx, &name)?.id.0], |row| {
                let (fingerprint, line) = row.try_into()?;
                Ok(PublicKey { fingerprint, line })
            })
        })
        .await
    }

    /// Registers all of the keys or none for the user `name`, on the authority of `by`.
    pub async fn add_public_keys(&self, by: &str, name: &str, keys: Vec<PublicKey>) -> Result<()> {
        let (by, name) = (by.to_owned(), name.to_owned());
        self.write(move |tx| {
            let account = named(tx, &name)?;
            if account.guest {
                return Err(Error::Denied("a guest cannot register a key".into()));
            }
            for key in &keys {
                let sql = "REPLACE INTO public_keys VALUES (?1, ?2, ?3)";
                tx.execute(sql, (account.id.0, &key.fingerprint, &key.line))?;
                audit::record(tx, &by, "key add", &account.name, &key.fingerprint)?;
            }
            let sql = "SELECT count(*) FROM public_keys WHERE user = ?1";
            if tx.value::<u32>(sql, [account.id.0])? > MOST_KEYS {
                let cause = format!("an account may have at most {MOST_KEYS} keys");
                return Err(Error::Limit(cause));
            }
            Ok(())
        })
        .await
    }

    /// Removes the key with this fingerprint from the user `name`, on the authority of `by`.
    pub async fn remove_public_key(&self, by: &str, name: &str, fingerprint: &str) -> Result<()> {
        let [by, name, fingerprint] = [by, name, fingerprint].map(str::to_owned);
        self.write(move |tx| {
            let Account { id, name, .. } = named(tx, &name)?;
            let sql = "DELETE FROM public_keys WHERE user = ?1 AND fingerprint = ?2";
            if tx.execute(sql, (id.0, &fingerprint))? == 0 {
                let shown = printable(&fingerprint, 60);
                return Err(Error::Invalid(format!("{name} has no key {shown}")));
            }
            audit::record(tx, &by, "key remove", &name, &fingerprint)
        })
        .await
    }

    /// The account, if it has the key with this `SHA256:` fingerprint and is not disabled. The
    /// caller checks that the client holds the private key.
    pub async fn authenticate_key(&self, name: &str, fingerprint: &str) -> Result<Option<Account>> {
        let (name, fingerprint) = (name.to_owned(), fingerprint.to_owned());
        self.read(move |tx| {
            let account = find_named(tx, &name)?.filter(|account| !account.disabled);
            let id = account.as_ref().map(|account| account.id.0);
            let sql = "SELECT count(*) FROM public_keys WHERE user = ?1 AND fingerprint = ?2";
            let registered = tx.value(sql, (id, fingerprint))?;
            Ok(account.filter(|_| registered))
        })
        .await
    }
}
