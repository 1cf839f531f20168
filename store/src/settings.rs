//! Single values that belong to the whole system.

use rusqlite::types::FromSql;
use rusqlite::{Connection, ToSql};
use timeshare_config::Config;

use crate::db::Tx;
use crate::{CatalogFault, Error, Result, Store, audit};

const BULLETIN: &str = "bulletin";
const CONFIG: &str = "config";
const LONGEST_BULLETIN: usize = 8192;

pub(crate) fn get<T: FromSql>(tx: Tx, key: &str) -> Result<Option<T>> {
    let sql = "SELECT value FROM settings WHERE key = ?1";
    tx.row(sql, [key], |row| row.get(0))
}

pub(crate) fn set(tx: Tx, key: &str, value: impl ToSql) -> Result<()> {
    tx.execute("REPLACE INTO settings VALUES (?1, ?2)", (key, value))?;
    Ok(())
}

/// Keeps what the catalog takes from the server's configuration, so that `timeshare admin` gives
/// a new account the same quotas without being told where that file is.
pub(crate) fn record_config(tx: Tx) -> Result<()> {
    let (auth, limits, quota) = (&tx.config.auth, &tx.config.limits, &tx.config.quota);
    let keys = [
        ("auth.argon2_memory_kib", auth.argon2_memory_kib.into()),
        ("auth.argon2_iterations", auth.argon2_iterations.into()),
        ("auth.argon2_parallelism", auth.argon2_parallelism.into()),
        ("limits.program_size", limits.program_size as u64),
        ("limits.files_per_library", limits.files_per_library),
        ("limits.libraries_per_user", limits.libraries_per_user),
        ("limits.public_storage", limits.public_storage),
        ("limits.versions", limits.versions.into()),
        ("quota.memory", quota.memory),
        ("quota.storage", quota.storage),
        ("quota.sessions", quota.sessions.into()),
    ];
    let mut text = format!(
        "quota.cpu_per_run = '{}ns'\nquota.cpu_per_day = '{}ns'\n",
        quota.cpu_per_run.as_nanos(),
        quota.cpu_per_day.as_nanos()
    );
    text.extend(keys.map(|(key, value)| format!("{key} = {value}\n")));
    set(tx, CONFIG, text)
}

pub(crate) fn recorded_config(connection: &Connection) -> Result<Config> {
    let text: String = get(Tx::new(connection, &Config::default()), CONFIG)?.unwrap_or_default();
    text.parse()
        .map_err(|error| CatalogFault::Damaged(format!("recorded settings: {error}")).into())
}

impl Store {
    /// What is shown at logon; empty if there is nothing.
    pub async fn bulletin(&self) -> Result<String> {
        let bulletin = self.read(|tx| get(tx, BULLETIN)).await?;
        Ok(bulletin.unwrap_or_default())
    }

    /// Sets the bulletin on the authority of `by`. Empty text removes it.
    pub async fn set_bulletin(&self, by: &str, text: &str) -> Result<()> {
        if text.len() > LONGEST_BULLETIN {
            let cause = format!("a bulletin may have at most {LONGEST_BULLETIN} characters");
            return Err(Error::Limit(cause));
        }
        let (by, text) = (by.to_owned(), text.to_owned());
        self.write(move |tx| {
            set(tx, BULLETIN, &text)?;
            audit::record_for_ever(tx, &by, "bulletin", "", &text)
        })
        .await
    }
}
