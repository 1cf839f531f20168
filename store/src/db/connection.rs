//! Opening a catalog file, and bringing its schema up to date.

use std::path::Path;
use std::thread;
use std::time::Duration;

use rusqlite::config::DbConfig;
use rusqlite::{Connection, OpenFlags, TransactionBehavior};
use rusqlite_migration::{M, Migrations};

use crate::{CatalogFault, Error, Result};

/// Entry `n` takes a catalog from version `n` to `n + 1`. A released entry never changes.
const STEPS: &[M] = &[M::up(include_str!("schema-1.sql"))];

/// `TSHR`, which the first step writes in the file's header.
const APPLICATION_ID: u32 = 0x5453_4852;

/// Opens an existing file, changing nothing in it.
pub(crate) fn open(path: &Path) -> Result<Connection> {
    // Without the URI flag and with an absolute path, no file name has a special meaning.
    let flags = OpenFlags::SQLITE_OPEN_READ_WRITE | OpenFlags::SQLITE_OPEN_NO_MUTEX;
    let mut connection = Connection::open_with_flags(std::path::absolute(path)?, flags)?;
    connection.busy_handler(Some(wait_for_lock))?;
    // Otherwise SQLite compiles a statement again whenever a value that it planned with changes.
    connection.set_db_config(DbConfig::SQLITE_DBCONFIG_ENABLE_QPSG, true)?;
    connection.set_prepared_statement_cache_capacity(128);
    Ok(connection)
}

/// Tries for about five seconds. SQLite's own handler backs off to ten tries a second, at which a
/// command could miss every gap between a busy server's commits.
pub(super) fn wait_for_lock(tries: i32) -> bool {
    thread::sleep(Duration::from_millis(1));
    tries < 4500
}

/// The schema version of a catalog that this program can read; 0 for an empty file.
pub(crate) fn schema_version(connection: &Connection) -> Result<u32> {
    let (id, found, tables): (i64, i64, u32) = connection.query_row(
        "SELECT application_id, user_version, (SELECT count(*) FROM sqlite_schema)
         FROM pragma_application_id, pragma_user_version",
        [],
        |row| row.try_into(),
    )?;
    let known = STEPS.len() as u32;
    match u32::try_from(found) {
        Ok(0) if tables == 0 => Ok(0),
        _ if id != i64::from(APPLICATION_ID) => Err(CatalogFault::Foreign.into()),
        Ok(found) if found > known => Err(CatalogFault::Newer { found, known }.into()),
        Ok(found) if found > 0 => Ok(found),
        _ => Err(CatalogFault::Damaged(format!("schema version {found}")).into()),
    }
}

/// Reads every page, so that damage is found before anything is written on top of it.
pub(crate) fn require_sound(connection: &Connection) -> Result<()> {
    let verdict: String = connection.query_row("PRAGMA quick_check(1)", [], |row| row.get(0))?;
    if verdict == "ok" {
        return Ok(());
    }
    Err(CatalogFault::Damaged(verdict.replace('\n', " ")).into())
}

/// Makes a connection to a catalog of a known version the one that writes, and migrates it.
pub(crate) fn prepare_writer(connection: &mut Connection) -> Result<()> {
    // A deferred transaction that goes on to write fails at once if another process has written.
    connection.set_transaction_behavior(TransactionBehavior::Immediate);
    connection.execute_batch(
        "PRAGMA synchronous = FULL;
         PRAGMA fullfsync = ON;
         PRAGMA foreign_keys = ON;
         PRAGMA temp_store = MEMORY;
         PRAGMA journal_size_limit = 16777216;",
    )?;
    let mode: String = connection.query_row("PRAGMA journal_mode = WAL", [], |row| row.get(0))?;
    if mode != "wal" {
        let cause = "this file system cannot hold a write-ahead log; use a local disk";
        return Err(Error::other(cause));
    }
    match Migrations::from_slice(STEPS).to_latest(connection) {
        Ok(()) => Ok(()),
        Err(rusqlite_migration::Error::RusqliteError { err, .. }) => Err(err.into()),
        Err(error) => Err(Error::other(error)),
    }
}

/// Opens a connection that cannot write.
pub(crate) fn open_reader(path: &Path) -> Result<Connection> {
    let connection = open(path)?;
    connection.execute_batch("PRAGMA query_only = ON; PRAGMA temp_store = MEMORY;")?;
    // The first read opens the log. Later there may be no file descriptor to spare.
    schema_version(&connection)?;
    Ok(connection)
}
