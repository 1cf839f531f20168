//! SQLite itself: the folder, connections, and the threads that use them.

pub(crate) mod connection;
pub(crate) mod folder;
mod log;
pub(crate) mod pool;
pub(crate) mod writer;

use std::time::Duration;

use jiff::Timestamp;
use rusqlite::types::FromSql;
use rusqlite::{Connection, OptionalExtension, Params, Row};
use timeshare_config::Config;

use crate::Result;

/// An open transaction, with the limits that apply in it. Its statements are prepared once.
#[derive(Clone, Copy)]
pub(crate) struct Tx<'a> {
    pub connection: &'a Connection,
    pub config: &'a Config,
}

impl<'a> Tx<'a> {
    pub fn new(connection: &'a Connection, config: &'a Config) -> Self {
        Self { connection, config }
    }

    /// Returns the number of rows changed.
    pub fn execute(self, sql: &str, params: impl Params) -> Result<usize> {
        Ok(self.connection.prepare_cached(sql)?.execute(params)?)
    }

    /// The first column of a query that always gives a row.
    pub fn value<T: FromSql>(self, sql: &str, params: impl Params) -> Result<T> {
        let mut statement = self.connection.prepare_cached(sql)?;
        Ok(statement.query_row(params, |row| row.get(0))?)
    }

    pub fn row<T>(
        self,
        sql: &str,
        params: impl Params,
        read: impl FnOnce(&Row) -> rusqlite::Result<T>,
    ) -> Result<Option<T>> {
        let mut statement = self.connection.prepare_cached(sql)?;
        Ok(statement.query_row(params, read).optional()?)
    }

    pub fn rows<T>(
        self,
        sql: &str,
        params: impl Params,
        read: impl FnMut(&Row) -> rusqlite::Result<T>,
    ) -> Result<Vec<T>> {
        let mut statement = self.connection.prepare_cached(sql)?;
        let rows = statement.query_map(params, read)?;
        Ok(rows.collect::<rusqlite::Result<_>>()?)
    }
}

pub(crate) fn timestamp(seconds: i64) -> Timestamp {
    Timestamp::from_second(seconds).unwrap_or_default()
}

pub(crate) fn nanoseconds(duration: Duration) -> i64 {
    i64::try_from(duration.as_nanos()).unwrap_or(i64::MAX)
}

/// The local date, as the catalog writes days.
pub(crate) fn today() -> String {
    jiff::ZonedDateTime::now().date().to_string()
}
