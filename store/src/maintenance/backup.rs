//! Backup and restore. Each builds a whole file beside its target, then renames it into place.

use std::fs::{self, File};
use std::io::{self, Read};
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};

use rusqlite::Connection;
use rusqlite::backup::{Backup, StepResult};
use tempfile::{NamedTempFile, TempPath};
use timeshare_config::Config;

use super::check::check;
use crate::db::folder::{CATALOG_FILES, Folder};
use crate::db::{Tx, connection};
use crate::{CatalogFault, Error, Result, Store};

const PAGES_A_STEP: i32 = 1024;

/// Copies one snapshot. Holding it in a transaction keeps SQLite from starting again whenever
/// the server commits.
fn copy(from: &mut Connection, to: &Path, progress: &mut dyn FnMut(u64, u64)) -> Result<()> {
    let snapshot = from.transaction()?;
    connection::schema_version(&snapshot)?;
    let mut target = connection::open(to)?;
    let backup = Backup::new(&snapshot, &mut target)?;
    loop {
        let step = backup.step(PAGES_A_STEP)?;
        let pages = backup.progress();
        let done = pages.pagecount - pages.remaining;
        progress(
            done.unsigned_abs().into(),
            pages.pagecount.unsigned_abs().into(),
        );
        match step {
            StepResult::Done => break,
            StepResult::More => {}
            _ => return Err(CatalogFault::Locked.into()),
        }
    }
    drop(backup);
    // Without a log the copy is one file, and can be read from a read-only disk.
    target.query_row("PRAGMA journal_mode = DELETE", [], |_| Ok(()))?;
    connection::require_sound(&target)
}

/// An empty file that only its owner can read, removed unless it is persisted.
fn scratch_in(folder: &Path) -> Result<NamedTempFile> {
    Ok(NamedTempFile::with_prefix_in(".catalog-", folder)?)
}

fn refusal(file: &Path, cause: impl std::fmt::Display) -> Error {
    Error::Invalid(format!("{}: {cause}", file.display()))
}

/// A backup may take the place of an earlier one, and of nothing else.
fn require_replaceable(file: &Path, catalog: &Path) -> Result<()> {
    let Ok(existing) = fs::metadata(file) else {
        return Ok(());
    };
    let identity = |metadata: &fs::Metadata| (metadata.dev(), metadata.ino());
    let is_live = CATALOG_FILES.iter().any(|name| {
        fs::metadata(catalog.with_file_name(name))
            .is_ok_and(|m| identity(&m) == identity(&existing))
    });
    if is_live {
        return Err(refusal(file, "this is the catalog itself"));
    }
    // The header's bytes 18 and 68 on hold the journal mode and the application's mark.
    let is_backup = || {
        let mut header = [0; 72];
        let read = File::open(file).and_then(|mut file| file.read_exact(&mut header));
        read.is_ok() && header[18] == 1 && header.ends_with(b"TSHR")
    };
    if existing.is_file() && (existing.len() == 0 || is_backup()) {
        return Ok(());
    }
    Err(refusal(file, "already exists, and is not a backup"))
}

impl Store {
    /// Copies the catalog as it is at one moment, while others go on using it. It blocks, and
    /// tells `progress` the pages done and the pages in all.
    pub fn backup(&self, file: &Path, mut progress: impl FnMut(u64, u64)) -> Result<()> {
        require_replaceable(file, self.catalog_path())?;
        let mut write = || {
            let whole_path = std::path::absolute(file)?;
            let folder = whole_path.parent().filter(|folder| folder.is_dir());
            let folder = folder.ok_or_else(|| refusal(file, "there is no such folder"))?;
            let scratch = scratch_in(folder)?.into_temp_path();
            let mut catalog = connection::open_reader(self.catalog_path())?;
            copy(&mut catalog, &scratch, &mut progress)?;
            scratch.persist(file).map_err(io::Error::from)?;
            Ok(File::open(folder)?.sync_all()?)
        };
        write().map_err(|error: Error| error.at(file))
    }
}

/// Makes a backup the catalog of `folder`, which nothing may have open. The backup is verified
/// first. Returns where the catalog that it replaces has been kept. It blocks.
pub fn restore(
    folder: &Path,
    file: &Path,
    mut progress: impl FnMut(u64, u64),
) -> Result<Option<PathBuf>> {
    if !file.is_file() {
        return Err(refusal(file, "there is no such file"));
    }
    let in_folder = |error: Error| match error {
        Error::Catalog(CatalogFault::InUse) => refusal(
            folder,
            "the catalog is in use; stop the running server before a restore",
        ),
        error => error.at(folder),
    };
    Folder::create(folder).map_err(in_folder)?;
    let claim = Folder::take_alone(folder).map_err(in_folder)?;
    let (file_made, scratch) = scratch_in(folder).map_err(in_folder)?.into_parts();
    claim.give_to_owner(file_made);
    copy_verified(file, &scratch, &mut progress).map_err(|error| match error {
        Error::Catalog(CatalogFault::Damaged(cause)) => {
            refusal(file, format!("damaged, or not a backup ({cause})"))
        }
        error => error.at(file),
    })?;
    install(&claim, scratch).map_err(in_folder)
}

fn copy_verified(file: &Path, to: &Path, progress: &mut dyn FnMut(u64, u64)) -> Result<()> {
    let mut source = connection::open_reader(file)?;
    if connection::schema_version(&source)? == 0 {
        return Err(CatalogFault::Damaged("it is empty".into()).into());
    }
    copy(&mut source, to, progress)?;
    let mut copy = connection::open(to)?;
    connection::prepare_writer(&mut copy)?;
    if let Some(problem) = check(Tx::new(&copy, &Config::default()))?.problems.pop() {
        return Err(CatalogFault::Damaged(problem).into());
    }
    copy.close().map_err(|(_, error)| error.into())
}

/// The old catalog keeps its log: left behind, the log would be replayed into the new catalog.
fn install(folder: &Folder, restored: TempPath) -> Result<Option<PathBuf>> {
    let catalog = folder.catalog();
    let mut names = (1..).map(|n| catalog.with_file_name(format!("before-restore-{n}.db")));
    let kept = names.find(|path| !path.exists()).unwrap_or_default();
    let had_catalog = catalog.exists();
    // A link and not a rename, so that a crash here never leaves the folder without a catalog.
    if had_catalog {
        fs::hard_link(&catalog, &kept).or_else(|_| fs::copy(&catalog, &kept).map(drop))?;
    }
    for extension in ["db-wal", "db-shm"] {
        if catalog.with_extension(extension).exists() {
            let (from, to) = (&catalog, &kept);
            fs::rename(from.with_extension(extension), to.with_extension(extension))?;
        }
    }
    folder.sync()?;
    restored.persist(&catalog).map_err(io::Error::from)?;
    folder.sync()?;
    Ok(had_catalog.then_some(kept))
}
