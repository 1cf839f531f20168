//! The data folder: who may use it now, and who may read its files.
//!
//! Nothing here may open and close the catalog file while SQLite has it open: closing any
//! descriptor drops all of the process's POSIX locks on that file.

use std::fs::{self, DirBuilder, File, OpenOptions, Permissions, TryLockError};
use std::io::ErrorKind;
use std::os::unix::fs::{DirBuilderExt, MetadataExt, OpenOptionsExt, PermissionsExt, fchown};
use std::path::{Path, PathBuf};

use crate::{CatalogFault, Error, Result};

/// The catalog, then the two files that SQLite keeps beside it while it is open.
pub(crate) const CATALOG_FILES: [&str; 3] = ["catalog.db", "catalog.db-wal", "catalog.db-shm"];

const OWNER_ONLY: u32 = 0o600;

/// A claim on a data folder. The system gives it up when the process ends, however it ends.
#[derive(Debug)]
pub(crate) struct Folder {
    path: PathBuf,
    /// Locked shared by everyone who has the catalog open, and alone by a restore.
    handle: File,
    server_lock: Option<File>,
}

impl Folder {
    pub fn create(path: &Path) -> Result<()> {
        match DirBuilder::new().recursive(true).mode(0o700).create(path) {
            Err(error) if error.kind() == ErrorKind::AlreadyExists => {
                Err(Error::other("this is a file, not a folder"))
            }
            result => Ok(result?),
        }
    }

    pub fn share(path: &Path) -> Result<Self> {
        Self::claim(path, File::try_lock_shared)
    }

    pub fn take_alone(path: &Path) -> Result<Self> {
        Self::claim(path, File::try_lock)
    }

    fn claim(path: &Path, lock: fn(&File) -> Result<(), TryLockError>) -> Result<Self> {
        let handle = File::open(path)?;
        lock(&handle).map_err(in_use)?;
        Ok(Self {
            path: path.to_owned(),
            handle,
            server_lock: None,
        })
    }

    /// Keeps a second server out.
    pub fn lock_for_server(&mut self) -> Result<()> {
        let file = self.lock_file("server.lock")?;
        file.try_lock().map_err(in_use)?;
        self.server_lock = Some(file);
        Ok(())
    }

    /// Waits until no other process is making or migrating the catalog, and keeps them waiting
    /// until the result is dropped.
    pub fn lock_for_opening(&self) -> Result<File> {
        let file = self.lock_file("open.lock")?;
        file.lock()?;
        Ok(file)
    }

    fn lock_file(&self, name: &str) -> Result<File> {
        self.touch(name)?;
        Ok(File::open(self.path.join(name))?)
    }

    pub fn catalog(&self) -> PathBuf {
        self.path.join(CATALOG_FILES[0])
    }

    /// Makes an empty file if there is none. SQLite gives its own files the catalog's mode and owner.
    pub fn touch(&self, name: &str) -> Result<()> {
        let mut options = OpenOptions::new();
        options.write(true).create_new(true).mode(OWNER_ONLY);
        match options.open(self.path.join(name)) {
            Ok(file) => self.give_to_owner(file),
            Err(error) if error.kind() == ErrorKind::AlreadyExists => return Ok(()),
            Err(error) => return Err(error.into()),
        }
        self.sync()
    }

    /// A file that root makes in a service's folder must be the service's, or the server could
    /// not open it. For anyone but root this changes nothing.
    pub fn give_to_owner(&self, new_file: File) {
        if let Ok(folder) = self.handle.metadata() {
            let _ = fchown(new_file, Some(folder.uid()), None);
        }
    }

    /// Takes away whatever access a copy or an archive gave to others.
    pub fn keep_private(&self) -> Result<()> {
        for path in CATALOG_FILES.map(|name| self.path.join(name)) {
            let mode = fs::metadata(&path).map_or(0, |file| file.permissions().mode());
            if mode & 0o077 != 0 {
                fs::set_permissions(&path, Permissions::from_mode(mode & 0o700))?;
            }
        }
        Ok(())
    }

    /// Makes new and renamed entries survive a power cut.
    pub fn sync(&self) -> Result<()> {
        Ok(self.handle.sync_all()?)
    }
}

fn in_use(error: TryLockError) -> Error {
    match error {
        TryLockError::WouldBlock => CatalogFault::InUse.into(),
        TryLockError::Error(error) => error.into(),
    }
}
