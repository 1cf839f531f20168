//! The handle on an open catalog.

use std::fmt;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use rusqlite::Connection;
use timeshare_config::Config;

use crate::db::folder::{CATALOG_FILES, Folder};
use crate::db::pool::{Pool, lock};
use crate::db::writer::{CommitObserver, Writer};
use crate::db::{Tx, connection};
use crate::password::Hasher;
use crate::rights::Keyring;
use crate::{CatalogFault, Result, accounts, public, settings};

/// Enough that a long listing or two does not hold up short reads.
const READERS: usize = 3;

/// An open catalog. Clones share it; the last one to be dropped closes it.
#[derive(Clone)]
pub struct Store(Arc<Shared>);

/// Fields drop in this order, so that the writer closes last and folds the log into the catalog.
struct Shared {
    hasher: Hasher,
    readers: Pool<Connection>,
    writer: Writer,
    folder: Mutex<Option<Folder>>,
    catalog: PathBuf,
    config: Arc<Config>,
    keyring: Keyring,
    observer: Arc<CommitObserver>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Role {
    Server,
    Creator,
    Visitor,
}

impl Store {
    /// Opens the catalog in `folder` for the one server that may use it, making both if need be.
    /// It checks for damage, removes the guests of an earlier run, and records `config` for
    /// commands that are given none. It blocks, like [`Store::open`] and [`Store::create`].
    pub fn serve(folder: &Path, config: &Config) -> Result<Self> {
        Self::start(folder, Some(config), Role::Server).map_err(|error| error.at(folder))
    }

    /// Opens an existing catalog, whether or not a server has it open. Without a configuration it
    /// uses the quotas, limits and hash costs that the server last ran with.
    pub fn open(folder: &Path, config: Option<&Config>) -> Result<Self> {
        Self::start(folder, config, Role::Visitor).map_err(|error| error.at(folder))
    }

    /// Like [`Store::open`], but makes the folder and the catalog if there is none.
    pub fn create(folder: &Path, config: Option<&Config>) -> Result<Self> {
        Self::start(folder, config, Role::Creator).map_err(|error| error.at(folder))
    }

    fn start(path: &Path, config: Option<&Config>, role: Role) -> Result<Self> {
        let folder = claim_folder(path, role)?;
        let _opening = folder.lock_for_opening()?;
        folder.touch(CATALOG_FILES[0])?;
        folder.keep_private()?;
        let catalog = folder.catalog();
        let (writing, config) = open_writer(&catalog, config, role)?;
        let reading = (0..READERS).map(|_| connection::open_reader(&catalog));
        let (config, observer) = (Arc::new(config), Arc::default());
        Ok(Self(Arc::new(Shared {
            hasher: Hasher::new(&config.auth)?,
            readers: Pool::with_states("catalog-reader", reading.collect::<Result<_>>()?)?,
            writer: Writer::with_connection(writing, Arc::clone(&config), Arc::clone(&observer))?,
            folder: Mutex::new(Some(folder)),
            catalog,
            config,
            keyring: Keyring::default(),
            observer,
        })))
    }

    /// Finishes the queued work and closes the catalog for every clone of this handle.
    pub async fn close(&self) {
        let shared = Arc::clone(&self.0);
        let closing = tokio::task::spawn_blocking(move || {
            shared.readers.finish();
            shared.writer.finish();
            lock(&shared.folder).take();
        });
        if let Err(error) = closing.await {
            tracing::error!(%error, "the catalog did not close cleanly");
        }
    }

    /// The configuration in force.
    pub fn config(&self) -> &Config {
        &self.0.config
    }

    /// Has `observer` told how long each commit takes. Only the first call counts.
    pub fn observe_commits(&self, observer: impl Fn(Duration) + Send + Sync + 'static) {
        let _ = self.0.observer.set(Box::new(observer));
    }

    /// Does `work` on one snapshot, which holds every change acknowledged so far.
    pub(crate) async fn read<T: Send + 'static>(
        &self,
        work: impl FnOnce(Tx) -> Result<T> + Send + 'static,
    ) -> Result<T> {
        let config = Arc::clone(&self.0.config);
        let in_snapshot = move |connection: &mut Connection| {
            let snapshot = connection.transaction()?;
            work(Tx::new(&snapshot, &config))
        };
        self.0.readers.run(in_snapshot).await
    }

    /// Does all of `work` or none of it, durably.
    pub(crate) async fn write<T: Send + 'static>(
        &self,
        work: impl FnOnce(Tx) -> Result<T> + Send + 'static,
    ) -> Result<T> {
        self.0.writer.run(work).await
    }

    pub(crate) fn hasher(&self) -> &Hasher {
        &self.0.hasher
    }

    pub(crate) fn keyring(&self) -> &Keyring {
        &self.0.keyring
    }

    pub(crate) fn catalog_path(&self) -> &Path {
        &self.0.catalog
    }
}

impl fmt::Debug for Store {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Store").field(&self.0.catalog).finish()
    }
}

fn claim_folder(path: &Path, role: Role) -> Result<Folder> {
    if role != Role::Visitor {
        Folder::create(path)?;
    } else if !path.join(CATALOG_FILES[0]).try_exists()? {
        return Err(CatalogFault::Missing.into());
    }
    let mut folder = Folder::share(path)?;
    if role == Role::Server {
        folder.lock_for_server()?;
    }
    Ok(folder)
}

/// Returns the connection, and the configuration that applies.
fn open_writer(catalog: &Path, given: Option<&Config>, role: Role) -> Result<(Connection, Config)> {
    let mut connection = connection::open(catalog)?;
    if connection.is_readonly(rusqlite::MAIN_DB)? {
        return Err(CatalogFault::ReadOnly.into());
    }
    if connection::schema_version(&connection)? == 0 && role == Role::Visitor {
        return Err(CatalogFault::Missing.into());
    }
    if role == Role::Server {
        connection::require_sound(&connection)?;
    }
    connection::prepare_writer(&mut connection)?;
    let config = match given {
        Some(config) => config.clone(),
        None => settings::recorded_config(&connection)?,
    };
    // A visitor may only want to read, so it does not wait for the lock here.
    if role != Role::Visitor {
        let transaction = connection.transaction()?;
        let tx = Tx::new(&transaction, &config);
        public::stock_once(tx)?;
        if role == Role::Server {
            accounts::remove_all_guests(tx)?;
            settings::record_config(tx)?;
        }
        transaction.commit()?;
    }
    Ok((connection, config))
}
