//! Loading, saving, copying, renaming and removing whole files.

use timeshare_config::Size;

use super::write::{self, Content};
use super::{FileInfo, Kind, Stamp};
use crate::db::Tx;
use crate::rights::{Need, Place};
use crate::{Actor, Error, FileRef, Origin, Result, Store};

/// Why a file's text is wanted.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    /// To run it: RUNOLD, CHAIN, a library call. See [`Loaded::run_only`].
    Run,
    /// To let the user see it: OLD, MERGE, ENTER.
    Read,
}

/// A file's text, and where it was found.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Loaded {
    /// Its lines, each ending in `\n`.
    pub text: String,
    /// Its name, dialect and stamp.
    pub info: FileInfo,
    /// Its library, as `OWNER.LIBRARY` or `PUBLIC`.
    pub library: String,
    /// The user must not be shown any of the text.
    pub run_only: bool,
    /// For [`Actor::program`] while it runs.
    pub origin: Origin,
}

/// What may be under a name for a file to be written there.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Condition {
    /// Nothing; else [`Error::FileExists`].
    New,
    /// Nothing, or the contents that were loaded; else [`Error::Changed`].
    Unchanged(Stamp),
    /// Anything.
    Any,
}

impl Condition {
    fn check(self, place: &Place) -> Result<()> {
        match (self, place.file.as_ref().map(|file| &file.info)) {
            (Self::New, Some(old)) => Err(Error::FileExists(old.name.clone())),
            (Self::Unchanged(stamp), Some(old)) if stamp != old.stamp => Err(Error::Changed {
                name: old.name.clone(),
                by: old.modified_by.clone(),
                at: old.modified,
            }),
            _ => Ok(()),
        }
    }
}

/// Where a file was written.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Saved {
    /// Its name.
    pub name: String,
    /// Its library, as `OWNER.LIBRARY` or `PUBLIC`.
    pub library: String,
    /// Identifies what was written.
    pub stamp: Stamp,
    /// For [`Actor::program`], if the program that was just saved is run.
    pub origin: Origin,
}

impl Saved {
    fn new(place: Place, kind: Kind, stamp: Stamp) -> Self {
        Self {
            library: place.library.full_name(),
            origin: place.origin_once_written(kind),
            name: place.name,
            stamp,
        }
    }
}

pub(super) fn put(tx: Tx, place: Place, content: &Content, condition: Condition) -> Result<Saved> {
    condition.check(&place)?;
    let stamp = write::put(tx, &place, content, true)?;
    Ok(Saved::new(place, content.kind, stamp))
}

pub(super) fn require_program_size(tx: Tx, name: &str, bytes: u64) -> Result<()> {
    let (size, most) = (Size(bytes), Size(tx.config.limits.program_size as u64));
    if size > most {
        let cause = format!("{name} is too large for a program: {size}, and the limit is {most}");
        return Err(Error::Limit(cause));
    }
    Ok(())
}

/// Gives a file and its earlier versions another name in the same library.
fn relabel(tx: Tx, from: &Place, to: &Place) -> Result<()> {
    if let Some(old) = &to.file {
        write::retire(tx, old)?;
    }
    let sql = "SELECT coalesce(max(version), 0) FROM files WHERE library = ?1 AND name = ?2";
    let taken: u32 = tx.value(sql, (to.library.id, &to.name))?;
    tx.execute(
        "UPDATE files SET name = ?3, version = version + ?4 WHERE library = ?1 AND name = ?2",
        (from.library.id, &from.name, &to.name, taken),
    )?;
    write::prune_versions(tx, to)
}

impl Store {
    /// Fetches a program, or a data file to be used as one.
    pub async fn load(&self, actor: Actor, file: &FileRef, purpose: Purpose) -> Result<Loaded> {
        let need = match purpose {
            Purpose::Run => Need::Run,
            Purpose::Read => Need::Read,
        };
        let claim = self.claim(actor, file, need).await?;
        self.read(move |tx| {
            let place = claim.place(tx, need)?;
            let file = place.existing()?;
            require_program_size(tx, &place.name, file.info.bytes)?;
            Ok(Loaded {
                text: Content::of(tx, file)?.text,
                info: file.info.clone(),
                library: place.library.full_name(),
                run_only: purpose == Purpose::Run && !place.readable,
                origin: place.origin,
            })
        })
        .await
    }

    /// Saves a program, and keeps what it replaces as an earlier version. It makes the user's
    /// library if need be, protected by the passwords that `file` gives.
    pub async fn save(
        &self,
        actor: Actor,
        file: &FileRef,
        dialect: &str,
        mut text: String,
        condition: Condition,
    ) -> Result<Saved> {
        if !text.is_empty() && !text.ends_with('\n') {
            text.push('\n');
        }
        let (kind, dialect) = (Kind::Program, Some(dialect.to_owned()));
        let content = Content {
            kind,
            dialect,
            text,
        };
        let claim = self.claim(actor, file, Need::Write(kind)).await?;
        self.write(move |tx| {
            let place = claim.place(tx, Need::Write(kind))?;
            require_program_size(tx, &place.name, content.text.len() as u64)?;
            put(tx, place, &content, condition)
        })
        .await
    }

    /// Removes a file, and keeps it as an earlier version.
    pub async fn remove(&self, actor: Actor, file: &FileRef) -> Result<()> {
        let claim = self.claim(actor, file, Need::Change).await?;
        self.write(move |tx| write::remove(tx, &claim.place(tx, Need::Change)?))
            .await
    }

    /// Copies a file that the actor may read.
    pub async fn copy(
        &self,
        actor: Actor,
        from: &FileRef,
        to: &FileRef,
        condition: Condition,
    ) -> Result<Saved> {
        let from = self.claim(actor, from, Need::Read).await?;
        let to = self.claim(actor, to, Need::Write(Kind::Data)).await?;
        self.write(move |tx| {
            let content = Content::of(tx, from.place(tx, Need::Read)?.existing()?)?;
            let place = to.place(tx, Need::Write(content.kind))?;
            put(tx, place, &content, condition)
        })
        .await
    }

    /// Renames a file, or moves it to another library. Within one library its earlier versions
    /// go with it.
    pub async fn rename(
        &self,
        actor: Actor,
        from: &FileRef,
        to: &FileRef,
        condition: Condition,
    ) -> Result<Saved> {
        let proved_to_read = self.claim(actor, from, Need::Read).await?;
        let from = self.claim(actor, from, Need::Change).await?;
        let to = self.claim(actor, to, Need::Write(Kind::Data)).await?;
        self.write(move |tx| {
            let source = from.place(tx, Need::Change)?;
            let file = source.existing()?;
            let target = to.place(tx, Need::Write(file.info.kind))?;
            if source.library.id != target.library.id {
                proved_to_read.place(tx, Need::Read)?;
                let content = Content::of(tx, file)?;
                write::remove(tx, &source)?;
                return put(tx, target, &content, condition);
            }
            if source.name != target.name {
                condition.check(&target)?;
                write::within_quota(tx, &target.library, || relabel(tx, &source, &target))?;
            }
            // The author is still whoever wrote it.
            let mut saved = Saved::new(target, file.info.kind, file.info.stamp);
            saved.origin = source.origin;
            Ok(saved)
        })
        .await
    }
}
