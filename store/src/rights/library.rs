//! A library as one user sees it. One that the user may not see is never returned.

use rusqlite::Row;

use super::{LibraryPath, Right};
use crate::db::Tx;
use crate::names::{HOME, PUBLIC};
use crate::{Error, Result, UserId, accounts};

/// What rights depend on in an account, read afresh in each transaction.
pub(crate) struct Caller {
    pub id: UserId,
    pub name: String,
    pub guest: bool,
    code: Option<String>,
    operator: bool,
}

#[derive(Clone)]
pub(crate) struct Library {
    pub id: i64,
    pub owner: UserId,
    pub owner_name: String,
    pub name: String,
    pub read_hash: Option<String>,
    pub write_hash: Option<String>,
    pub files: u64,
    pub bytes: u64,
    /// The most that the caller may do.
    pub right: Right,
    /// Whether the caller is its owner, or an operator if it is PUBLIC.
    pub owned: bool,
}

impl Library {
    pub fn is_public(&self) -> bool {
        self.owner == UserId::NOBODY
    }

    /// The name that means this library to anyone.
    pub fn full_name(&self) -> String {
        if self.is_public() {
            return PUBLIC.to_owned();
        }
        format!("{}.{}", self.owner_name, self.name)
    }
}

/// A query of the libraries that meet a condition, with the most that is granted in each to the
/// user named `?1` of the account code `?2`. An owner's grants are not worth looking up.
macro_rules! select {
    ($condition:literal) => {
        concat!(
            "SELECT l.id, l.owner, a.name, l.name, l.read_hash, l.write_hash, l.files, l.bytes,
                    iif(a.name = ?1, 0,
                        (SELECT coalesce(max(level), 0) FROM grants
                         WHERE library = l.id AND grantee IN ('ALL', ?1, '@' || ?2)))
             FROM libraries l JOIN accounts a ON a.id = l.owner WHERE ",
            $condition
        )
    };
}

impl Caller {
    pub fn read(tx: Tx, id: UserId) -> Result<Self> {
        let sql = "SELECT name, guest, code, operator FROM accounts WHERE id = ?1 AND id > 0";
        let caller = tx.row(sql, [id.0], |row| {
            let (name, guest, code, operator) = row.try_into()?;
            Ok(Self {
                id,
                name,
                guest,
                code,
                operator,
            })
        })?;
        caller.ok_or_else(accounts::removed)
    }

    fn view(&self, row: &Row) -> rusqlite::Result<Option<Library>> {
        let owner = UserId(row.get(1)?);
        let owned = owner == self.id || (owner == UserId::NOBODY && self.operator);
        let right = match Right::from_level(row.get(8)?) {
            _ if owned => Right::Write,
            // What a guest saved in another's library would outlast the visit.
            Some(granted) if self.guest => granted.min(Right::Read),
            Some(granted) => granted,
            None => return Ok(None),
        };
        Ok(Some(Library {
            id: row.get(0)?,
            owner,
            owner_name: row.get(2)?,
            name: row.get(3)?,
            read_hash: row.get(4)?,
            write_hash: row.get(5)?,
            files: row.get(6)?,
            bytes: row.get(7)?,
            right,
            owned,
        }))
    }

    pub(super) fn library_numbered(&self, tx: Tx, id: i64) -> Result<Option<Library>> {
        let params = (&self.name, &self.code, id);
        let found = tx.row(select!("l.id = ?3"), params, |row| self.view(row))?;
        Ok(found.flatten())
    }

    /// The library that `path` means at the prompt.
    pub(super) fn library(&self, tx: Tx, path: &LibraryPath) -> Result<Option<Library>> {
        let (owner, name) = match path {
            LibraryPath::Unnamed => (self.name.as_str(), HOME),
            LibraryPath::Public => (PUBLIC, PUBLIC),
            LibraryPath::Plain(name) => (self.name.as_str(), name.as_str()),
            LibraryPath::Qualified { owner, name } => (owner.as_str(), name.as_str()),
        };
        let params = (&self.name, &self.code, owner, name);
        let sql = select!("a.name = ?3 AND l.name = ?4");
        Ok(tx.row(sql, params, |row| self.view(row))?.flatten())
    }

    /// The caller's own libraries, then the others by name.
    pub fn libraries(&self, tx: Tx) -> Result<Vec<Library>> {
        let sql = select!(
            "l.id IN (SELECT id FROM libraries WHERE owner = ?3
                      UNION SELECT library FROM grants WHERE grantee IN ('ALL', ?1, '@' || ?2))
             ORDER BY l.owner != ?3, a.name, l.name"
        );
        let found = tx.rows(sql, (&self.name, &self.code, self.id.0), |row| {
            self.view(row)
        })?;
        Ok(found.into_iter().flatten().collect())
    }

    /// A library that the caller means to share, protect or remove.
    pub fn own_library(&self, tx: Tx, name: &str) -> Result<Library> {
        let path = LibraryPath::parse(Some(name))?;
        match self.library(tx, &path)? {
            None => Err(Error::NoLibrary(path.to_string())),
            Some(library) if library.owner == self.id => Ok(library),
            Some(library) if library.is_public() => Err(Error::Denied(
                "PUBLIC is always there for everyone to read".into(),
            )),
            Some(library) => Err(library.owner_only()),
        }
    }
}

impl Library {
    pub(super) fn owner_only(&self) -> Error {
        let who = if self.is_public() {
            "an operator"
        } else {
            "its owner"
        };
        let library = self.full_name();
        Error::Denied(format!("only {who} may do that with library {library}"))
    }
}
