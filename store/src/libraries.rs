//! Making, listing, protecting and removing libraries.

use crate::db::Tx;
use crate::names::HOME;
use crate::rights::Caller;
use crate::{Error, Result, Right, Store, UserId, audit};

/// A library that a user may see.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct LibraryInfo {
    /// The name that this user would type: `GAMES`, `ALICE.GAMES` or `PUBLIC`.
    pub name: String,
    /// Whether it is this user's own.
    pub own: bool,
    /// The most that this user may do in it.
    pub right: Right,
    /// Its number of files.
    pub files: u64,
    /// Their size.
    pub bytes: u64,
    /// Whether others need a password to list, run or read it.
    pub has_read_password: bool,
    /// Whether others need a password to write in it.
    pub has_write_password: bool,
}

pub(crate) fn insert(tx: Tx, owner: UserId, name: &str) -> Result<i64> {
    let most = tx.config.limits.libraries_per_user;
    let sql = "SELECT count(*) FROM libraries WHERE owner = ?1";
    if tx.value::<u64>(sql, [owner.0])? >= most {
        let cause = format!("too many libraries: the limit is {most} for each user");
        return Err(Error::Limit(cause));
    }
    let sql = "INSERT INTO libraries (owner, name) VALUES (?1, ?2)";
    tx.execute(sql, (owner.0, name))?;
    Ok(tx.connection.last_insert_rowid())
}

pub(crate) fn set_hashes(tx: Tx, library: i64, [read, write]: &[Option<String>; 2]) -> Result<()> {
    let sql = "UPDATE libraries SET read_hash = ?2, write_hash = ?3 WHERE id = ?1";
    tx.execute(sql, (library, read, write)).map(drop)
}

impl Store {
    /// The libraries that a user may see: the user's own, then the others by name.
    pub async fn libraries(&self, user: UserId) -> Result<Vec<LibraryInfo>> {
        let visible = self.read(move |tx| Caller::read(tx, user)?.libraries(tx));
        let described = visible.await?.into_iter().map(|library| {
            let own = library.owner == user;
            LibraryInfo {
                own,
                right: library.right,
                files: library.files,
                bytes: library.bytes,
                has_read_password: library.read_hash.is_some(),
                has_write_password: library.write_hash.is_some(),
                name: if own {
                    library.name
                } else {
                    library.full_name()
                },
            }
        });
        Ok(described.collect())
    }

    /// Sets both passwords of one of the user's libraries; `None` removes one. Those that the
    /// library is shared with must then give them. Its owner never has to.
    pub async fn set_library_passwords(
        &self,
        user: UserId,
        library: &str,
        read: Option<&str>,
        write: Option<&str>,
    ) -> Result<()> {
        let (name, hashes) = (library.to_owned(), self.hash_pair(read, write).await?);
        self.write(move |tx| {
            let caller = Caller::read(tx, user)?;
            let library = caller.own_library(tx, &name)?;
            set_hashes(tx, library.id, &hashes)?;
            let [read, write] = hashes.map(|hash| if hash.is_some() { "set" } else { "none" });
            let detail = format!("read password {read}, write password {write}");
            audit::record(tx, &caller.name, "protect", &library.full_name(), &detail)
        })
        .await
    }

    /// Removes one of the user's libraries for good, with its files, their earlier versions and
    /// its sharing, and returns how many files it held. HOME is made again, empty.
    pub async fn remove_library(&self, user: UserId, library: &str) -> Result<u64> {
        let name = library.to_owned();
        self.write(move |tx| {
            let caller = Caller::read(tx, user)?;
            let library = caller.own_library(tx, &name)?;
            tx.execute("DELETE FROM libraries WHERE id = ?1", [library.id])?;
            if library.name == HOME {
                insert(tx, user, HOME)?;
            }
            let (name, detail) = (library.full_name(), format!("files={}", library.files));
            audit::record(tx, &caller.name, "library remove", &name, &detail)?;
            Ok(library.files)
        })
        .await
    }
}
