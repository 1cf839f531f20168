//! A running program's use of a file, a few records at a time.

use super::write::{self, Content};
use super::{File, Kind, chunks};
use crate::db::Tx;
use crate::rights::{Need, Place};
use crate::{Actor, Error, FileRef, Result, Store};

/// A file that a program has opened. Nothing is held open: each later call checks afresh.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct Opened {
    /// Its number of records.
    pub length: u64,
    /// Whether the actor may also change it.
    pub writable: bool,
}

/// Part of a file.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Records {
    /// The records asked for, or the first of them if they are many. Empty only past the end.
    pub records: Vec<String>,
    /// The number of records in the whole file.
    pub length: u64,
}

fn join(records: &[impl AsRef<str>]) -> Result<String> {
    let mut text = String::new();
    for record in records.iter().map(AsRef::as_ref) {
        if record.contains('\n') {
            return Err(Error::Invalid("a record cannot hold a line ending".into()));
        }
        text.extend([record, "\n"]);
    }
    Ok(text)
}

/// Replaces the file at `place`. A program stays a program, with its dialect and its history.
fn put(tx: Tx, place: &Place, text: String) -> Result<()> {
    let old = place.file.as_ref().map(|file| &file.info);
    let content = Content {
        kind: old.map_or(Kind::Data, |old| old.kind),
        dialect: old.and_then(|old| old.dialect.clone()),
        text,
    };
    write::put(tx, place, &content, content.kind == Kind::Program).map(drop)
}

/// The file to change in place. A program that was saved whole first leaves an earlier version,
/// since opening it as a data file may have been a slip.
fn editable(tx: Tx, place: &Place) -> Result<File> {
    let file = place.existing()?;
    let sql = "SELECT program AND NOT edited FROM files WHERE id = ?1";
    if !tx.value::<bool>(sql, [file.id])? {
        return Ok(file.clone());
    }
    write::put(tx, place, &Content::of(tx, file)?, true)?;
    let copy = File::find(tx, place.library.id, &place.name)?;
    copy.ok_or_else(|| Error::NoFile(place.name.clone()))
}

/// Records a change that was made in place.
fn touch(tx: Tx, place: &Place, file: &File, records: u64, bytes: u64) -> Result<()> {
    let sql = "UPDATE files SET records = ?2, bytes = ?3, author = ?4, edited = 1,
                   modified = unixepoch(), stamp = random() WHERE id = ?1";
    let update = || tx.execute(sql, (file.id, records, bytes, place.user.0));
    write::within_quota(tx, &place.library, update).map(drop)
}

fn opened(place: &Place) -> Opened {
    Opened {
        length: place.file.as_ref().map_or(0, |file| file.info.records),
        writable: place.writable,
    }
}

impl Store {
    /// Looks a file up, and makes it, empty, if it is missing and `create` is set.
    pub async fn open_file(&self, actor: Actor, file: &FileRef, create: bool) -> Result<Opened> {
        let need = if create {
            Need::ReadOrCreate
        } else {
            Need::Read
        };
        let claim = self.claim(actor, file, need).await?;
        if !create {
            let look_up = move |tx: Tx| Ok(opened(&claim.place(tx, need)?));
            return self.read(look_up).await;
        }
        self.write(move |tx| {
            let place = claim.place(tx, need)?;
            if place.file.is_none() {
                put(tx, &place, String::new())?;
            }
            Ok(opened(&place))
        })
        .await
    }

    /// Reads up to `count` records from `first` on, counting from 0.
    pub async fn read_records(
        &self,
        actor: Actor,
        file: &FileRef,
        first: u64,
        count: u32,
    ) -> Result<Records> {
        let claim = self.claim(actor, file, Need::Read).await?;
        self.read(move |tx| {
            let place = claim.place(tx, Need::Read)?;
            let file = place.existing()?;
            let length = file.info.records;
            let wanted = first..first.saturating_add(count.into()).min(length);
            let records = chunks::read(tx, file.id, wanted)?;
            Ok(Records { records, length })
        })
        .await
    }

    /// Replaces one existing record.
    pub async fn overwrite_record(
        &self,
        actor: Actor,
        file: &FileRef,
        index: u64,
        record: &str,
    ) -> Result<()> {
        let text = join(&[record])?;
        let claim = self.claim(actor, file, Need::Change).await?;
        self.write(move |tx| {
            let place = claim.place(tx, Need::Change)?;
            let file = &editable(tx, &place)?;
            if index >= file.info.records {
                let cause = format!("{} has no record {index}", place.name);
                return Err(Error::Invalid(cause));
            }
            let old = chunks::overwrite(tx, file.id, index, &text)?;
            let bytes = file.info.bytes + text.len() as u64 - old;
            touch(tx, &place, file, file.info.records, bytes)
        })
        .await
    }

    /// Adds records at the end as one step, making the file if it is missing.
    pub async fn append(&self, actor: Actor, file: &FileRef, records: &[String]) -> Result<()> {
        let (text, added, need) = (join(records)?, records.len(), Need::Write(Kind::Data));
        let claim = self.claim(actor, file, need).await?;
        self.write(move |tx| {
            let place = claim.place(tx, need)?;
            if place.file.is_none() {
                return put(tx, &place, text);
            }
            let file = &editable(tx, &place)?;
            let (length, bytes) = (file.info.records, file.info.bytes + text.len() as u64);
            touch(tx, &place, file, length + added as u64, bytes)?;
            chunks::append(tx, file.id, length, &text)
        })
        .await
    }

    /// Replaces all of a file's records as one step, making the file if it is missing.
    pub async fn replace(&self, actor: Actor, file: &FileRef, records: &[String]) -> Result<()> {
        let (text, need) = (join(records)?, Need::Write(Kind::Data));
        let claim = self.claim(actor, file, need).await?;
        self.write(move |tx| put(tx, &claim.place(tx, need)?, text))
            .await
    }
}
