//! Programs and data files. Both are lists of text records, so each can be used as the other.

mod chunks;
mod history;
mod records;
mod whole;
mod write;

use jiff::Timestamp;
use rusqlite::Row;

use crate::db::{Tx, timestamp};
use crate::rights::Need;
use crate::{Actor, LibraryRef, Result, Store, UserId};

pub use history::Version;
pub use records::{Opened, Records};
pub use whole::{Condition, Loaded, Purpose, Saved};
pub(crate) use write::{Content, insert};

/// What a file was written as.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    /// It was saved as a program.
    Program,
    /// A program wrote it.
    Data,
}

/// Identifies a file's contents: it is different after every change.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Stamp(pub(crate) i64);

/// What a listing shows of a file.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct FileInfo {
    /// Its name.
    pub name: String,
    /// Program or data.
    pub kind: Kind,
    /// A program's dialect.
    pub dialect: Option<String>,
    /// Its lines or records.
    pub records: u64,
    /// Its size, with one byte for the end of each record.
    pub bytes: u64,
    /// When it was last written.
    pub modified: Timestamp,
    /// Who last wrote it.
    pub modified_by: String,
    /// Identifies these contents.
    pub stamp: Stamp,
}

/// One part of a listing, so that its cost does not depend on the size of the library.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Page {
    /// The library, as `OWNER.LIBRARY` or `PUBLIC`.
    pub library: String,
    /// The files, by name. After the last page there are none.
    pub files: Vec<FileInfo>,
    /// The files in the whole library.
    pub total_files: u64,
    /// Their size.
    pub total_bytes: u64,
}

/// A row of `files`.
#[derive(Clone)]
pub(crate) struct File {
    pub id: i64,
    pub version: u32,
    pub retired: bool,
    pub author: UserId,
    pub info: FileInfo,
}

/// A query of the files that meet a condition, for [`File::read`].
macro_rules! select {
    ($condition:literal) => {
        concat!(
            "SELECT id, version, retired, author, name, program, dialect, records, bytes, modified,
                    coalesce((SELECT name FROM accounts WHERE id = author), '(removed)'), stamp
             FROM files WHERE ",
            $condition
        )
    };
}
use select;

impl File {
    fn read(row: &Row) -> rusqlite::Result<Self> {
        let is_program = row.get(5)?;
        Ok(Self {
            id: row.get(0)?,
            version: row.get(1)?,
            retired: row.get(2)?,
            author: UserId(row.get(3)?),
            info: FileInfo {
                name: row.get(4)?,
                kind: if is_program {
                    Kind::Program
                } else {
                    Kind::Data
                },
                dialect: row.get(6)?,
                records: row.get(7)?,
                bytes: row.get(8)?,
                modified: timestamp(row.get(9)?),
                modified_by: row.get(10)?,
                stamp: Stamp(row.get(11)?),
            },
        })
    }

    /// The current file of this name. It checks no right.
    pub fn find(tx: Tx, library: i64, name: &str) -> Result<Option<Self>> {
        let sql = select!("library = ?1 AND name = ?2 AND NOT retired");
        tx.row(sql, (library, name), Self::read)
    }
}

impl Store {
    /// Up to `limit` files of a library whose names come after `after`, which is empty at first.
    pub async fn list(
        &self,
        actor: Actor,
        library: &LibraryRef,
        after: &str,
        limit: u32,
    ) -> Result<Page> {
        let claim = self.claim_in(actor, library, None, Need::List).await?;
        let after = after.to_ascii_uppercase();
        self.read(move |tx| {
            let library = claim.place(tx, Need::List)?.library;
            let sql = select!("library = ?1 AND name > ?2 AND NOT retired ORDER BY name LIMIT ?3");
            let info = |row: &Row| Ok(File::read(row)?.info);
            Ok(Page {
                files: tx.rows(sql, (library.id, after, limit), info)?,
                library: library.full_name(),
                total_files: library.files,
                total_bytes: library.bytes,
            })
        })
        .await
    }
}
