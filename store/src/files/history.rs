//! The earlier versions that saving and removing leave. Only a library's owner sees them.

use super::write::Content;
use super::{Condition, File, FileInfo, Saved, select, whole};
use crate::db::Tx;
use crate::rights::{Need, Place};
use crate::{Actor, Error, FileRef, LibraryRef, Result, Store};

/// The most versions that one listing of a library holds.
const MOST_LISTED: u32 = 1000;

/// One version of a file.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Version {
    /// Its number among the versions of this name, from 1.
    pub number: u32,
    /// Whether it is the one in the library now.
    pub current: bool,
    /// Its name, size and date.
    pub info: FileInfo,
}

impl From<File> for Version {
    fn from(file: File) -> Self {
        Self {
            number: file.version,
            current: !file.retired,
            info: file.info,
        }
    }
}

/// The version with this number, or else the latest one that is not current.
fn find(tx: Tx, place: &Place, number: Option<u32>) -> Result<File> {
    let sql = select!(
        "library = ?1 AND name = ?2 AND iif(?3 IS NULL, retired, version = ?3)
         ORDER BY version DESC"
    );
    let found = tx.row(sql, (place.library.id, &place.name, number), File::read)?;
    found.ok_or_else(|| {
        let version = number.map_or("earlier version".into(), |n| format!("version {n}"));
        Error::Invalid(format!("no {version} of {} is kept", place.name))
    })
}

impl Store {
    /// The versions of a file, latest first, even if it has been removed.
    pub async fn history(&self, actor: Actor, file: &FileRef) -> Result<Vec<Version>> {
        let claim = self.claim(actor, file, Need::Own).await?;
        self.read(move |tx| {
            let place = claim.place(tx, Need::Own)?;
            let sql = select!("library = ?1 AND name = ?2 ORDER BY version DESC");
            let files = tx.rows(sql, (place.library.id, &place.name), File::read)?;
            if files.is_empty() {
                return Err(Error::NoFile(place.name));
            }
            Ok(files.into_iter().map(Version::from).collect())
        })
        .await
    }

    /// The latest earlier versions of all the files in a library, removed ones included.
    pub async fn library_history(
        &self,
        actor: Actor,
        library: &LibraryRef,
    ) -> Result<Vec<Version>> {
        let claim = self.claim_in(actor, library, None, Need::Own).await?;
        self.read(move |tx| {
            let library = claim.place(tx, Need::Own)?.library;
            let sql = select!("owner = ?1 AND retired AND +library = ?2 ORDER BY id DESC LIMIT ?3");
            let files = tx.rows(sql, (library.owner.0, library.id, MOST_LISTED), File::read)?;
            Ok(files.into_iter().map(Version::from).collect())
        })
        .await
    }

    /// One version and its text. With no number, the latest one that is not current.
    pub async fn load_version(
        &self,
        actor: Actor,
        file: &FileRef,
        number: Option<u32>,
    ) -> Result<(Version, String)> {
        let claim = self.claim(actor, file, Need::Own).await?;
        self.read(move |tx| {
            let file = find(tx, &claim.place(tx, Need::Own)?, number)?;
            whole::require_program_size(tx, &file.info.name, file.info.bytes)?;
            let text = Content::of(tx, &file)?.text;
            Ok((file.into(), text))
        })
        .await
    }

    /// Saves a copy of a version as the current one. With no number, it undoes the last save or
    /// removal.
    pub async fn revert(&self, actor: Actor, file: &FileRef, number: Option<u32>) -> Result<Saved> {
        let claim = self.claim(actor, file, Need::Own).await?;
        self.write(move |tx| {
            let place = claim.place(tx, Need::Own)?;
            let content = Content::of(tx, &find(tx, &place, number)?)?;
            whole::put(tx, place, &content, Condition::Any)
        })
        .await
    }
}
