//! The steps that every write shares: the new row, the version kept, and the quota.

use super::{File, Kind, Stamp, chunks};
use crate::db::Tx;
use crate::rights::{Library, Place};
use crate::{Error, Result, UserId};

/// A whole file to be written.
pub(crate) struct Content {
    pub kind: Kind,
    pub dialect: Option<String>,
    /// Records that each end in a newline.
    pub text: String,
}

impl Content {
    /// What `file` holds now.
    pub(super) fn of(tx: Tx, file: &File) -> Result<Self> {
        Ok(Self {
            kind: file.info.kind,
            dialect: file.info.dialect.clone(),
            text: chunks::read_all(tx, file.id, file.info.bytes)?,
        })
    }
}

/// Adds a current file under a name that has none. It checks no right and no quota.
pub(crate) fn insert(
    tx: Tx,
    library: i64,
    name: &str,
    author: UserId,
    content: &Content,
) -> Result<Stamp> {
    let (is_program, text) = (content.kind == Kind::Program, &content.text);
    let (records, stamp) = (chunks::count_records(text), rand::random());
    tx.execute(
        "INSERT INTO files
             (library, owner, name, version, author, program, dialect, records, bytes, stamp)
         VALUES (?1, (SELECT owner FROM libraries WHERE id = ?1), ?2,
                 (SELECT coalesce(max(version), 0) + 1 FROM files WHERE library = ?1 AND name = ?2),
                 ?3, ?4, ?5, ?6, ?7, ?8)",
        rusqlite::params![
            library,
            name,
            author.0,
            is_program,
            content.dialect,
            records,
            text.len(),
            stamp
        ],
    )?;
    chunks::write(tx, tx.connection.last_insert_rowid(), 0, text)?;
    Ok(Stamp(stamp))
}

/// Writes a whole file at `place`. What was there becomes an earlier version if `keep_old`.
pub(super) fn put(tx: Tx, place: &Place, content: &Content, keep_old: bool) -> Result<Stamp> {
    within_quota(tx, &place.library, || {
        match &place.file {
            Some(old) if keep_old => retire(tx, old)?,
            Some(old) => discard(tx, old.id)?,
            None => require_room_for_file(tx, &place.library)?,
        }
        let stamp = insert(tx, place.library.id, &place.name, place.user, content)?;
        prune_versions(tx, place)?;
        Ok(stamp)
    })
}

/// Takes the file at `place` out of its library, and keeps it as an earlier version.
pub(super) fn remove(tx: Tx, place: &Place) -> Result<()> {
    within_quota(tx, &place.library, || {
        retire(tx, place.existing()?)?;
        prune_versions(tx, place)
    })
}

pub(super) fn retire(tx: Tx, file: &File) -> Result<()> {
    let sql = "UPDATE files SET retired = 1 WHERE id = ?1";
    tx.execute(sql, [file.id]).map(drop)
}

fn discard(tx: Tx, file: i64) -> Result<()> {
    let sql = "DELETE FROM files WHERE id = ?1";
    tx.execute(sql, [file]).map(drop)
}

pub(super) fn prune_versions(tx: Tx, place: &Place) -> Result<()> {
    let surplus = tx.rows(
        "SELECT id FROM files WHERE library = ?1 AND name = ?2 AND retired
         ORDER BY version DESC LIMIT -1 OFFSET ?3",
        (place.library.id, &place.name, tx.config.limits.versions),
        |row| row.get(0),
    )?;
    surplus.into_iter().try_for_each(|id| discard(tx, id))
}

fn require_room_for_file(tx: Tx, library: &Library) -> Result<()> {
    let most = tx.config.limits.files_per_library;
    let sql = "SELECT files FROM libraries WHERE id = ?1";
    if tx.value::<u64>(sql, [library.id])? >= most {
        let library = library.full_name();
        let cause = format!("library {library} is full: the limit is {most} files");
        return Err(Error::Limit(cause));
    }
    Ok(())
}

/// An account's storage, in bytes.
struct Storage {
    stored: u64,
    retained: u64,
    allowed: u64,
}

impl Storage {
    fn of(tx: Tx, library: &Library) -> Result<Self> {
        let sql = "SELECT stored, retained, iif(id = 0, ?2, storage) FROM accounts WHERE id = ?1";
        let params = (library.owner.0, tx.config.limits.public_storage);
        let row = tx.row(sql, params, |row| row.try_into())?;
        let (stored, retained, allowed) = row.unwrap_or_default();
        Ok(Self {
            stored,
            retained,
            allowed,
        })
    }
}

/// Makes a change, and fails if it takes the library's owner past the quota. An owner who is
/// already past it, because it was lowered, may still make changes that take no more room.
pub(super) fn within_quota<T>(
    tx: Tx,
    library: &Library,
    change: impl FnOnce() -> Result<T>,
) -> Result<T> {
    let before = Storage::of(tx, library)?;
    let result = change()?;
    let after = Storage::of(tx, library)?;
    if after.stored > after.allowed.max(before.stored) {
        return Err(Error::OverQuota {
            owner: library.owner_name.clone(),
            used: before.stored,
            allowed: after.allowed,
            wanted: after.stored - before.stored,
        });
    }
    let excess = (after.stored + after.retained).saturating_sub(after.allowed);
    evict_versions(tx, library.owner, excess.min(after.retained))?;
    Ok(result)
}

/// Frees at least `excess` bytes of earlier versions, oldest first.
fn evict_versions(tx: Tx, owner: UserId, mut excess: u64) -> Result<()> {
    let sql = "SELECT id, charge FROM files WHERE owner = ?1 AND retired ORDER BY id LIMIT 1";
    while excess > 0
        && let Some((id, charge)) = tx.row(sql, [owner.0], |row| row.try_into())?
    {
        discard(tx, id)?;
        excess = excess.saturating_sub(charge);
    }
    Ok(())
}
