//! Keeping the write-ahead log short.
//!
//! SQLite starts the log afresh only at a moment when nobody is reading from it. On a busy server
//! reads may overlap for ever, so the writer has to make that moment.

use std::fs;
use std::path::{Path, PathBuf};
use std::time::Duration;

use rusqlite::Connection;

use super::connection::wait_for_lock;

/// How much the log may grow before the writer waits for readers.
const GROWTH: u64 = 32 << 20;

/// Ordinary reads end well within this. A backup does not, and must not hold up writes.
const PATIENCE: Duration = Duration::from_millis(200);

pub(super) struct Log {
    path: PathBuf,
    /// Its size after the last attempt to empty it.
    floor: u64,
}

impl Log {
    pub fn of(connection: &Connection) -> Self {
        let path = Path::new(connection.path().unwrap_or_default()).with_extension("db-wal");
        Self { path, floor: 0 }
    }

    fn size(&self) -> u64 {
        fs::metadata(&self.path).map_or(0, |file| file.len())
    }

    /// Call it between transactions.
    pub fn keep_short(&mut self, connection: &mut Connection) {
        let size = self.size();
        self.floor = self.floor.min(size);
        if size > self.floor + GROWTH {
            if let Err(error) = truncate(connection) {
                tracing::warn!(%error, "cannot empty the catalog's log");
            }
            self.floor = self.size();
        }
    }
}

fn truncate(connection: &mut Connection) -> rusqlite::Result<()> {
    connection.busy_timeout(PATIENCE)?;
    let attempt = connection.query_row("PRAGMA wal_checkpoint(TRUNCATE)", [], |_| Ok(()));
    connection.busy_handler(Some(wait_for_lock))?;
    attempt
}
