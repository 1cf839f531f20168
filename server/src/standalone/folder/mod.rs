//! A folder of plain text files, standing in for the catalog.

mod records;
mod root;

use std::collections::HashMap;
use std::collections::hash_map::Entry;
use std::fs;
use std::io;
use std::path::{Path, PathBuf};

use timeshare_basic::{FileAction, FileName, HostError, Reply};

use records::Records;
use root::Root;

pub struct Folder {
    root: Root,
    /// The files in use, so that no request has to read one again.
    files: HashMap<PathBuf, Records>,
    /// The library of the program last chained to.
    own_library: Option<String>,
}

impl Folder {
    pub fn open(path: &Path) -> io::Result<Self> {
        Ok(Self {
            root: Root::new(path)?,
            files: HashMap::new(),
            own_library: None,
        })
    }

    pub fn act(&mut self, name: &FileName, action: &FileAction) -> Result<Reply, HostError> {
        let path = self.root.locate(name.library.as_deref(), &name.name)?;
        self.act_on(path, action).map_err(host_error)
    }

    fn act_on(&mut self, path: PathBuf, action: &FileAction) -> io::Result<Reply> {
        match action {
            FileAction::Open { create } => {
                let file = self.records(path, *create)?;
                let (length, writable) = (file.len(), file.is_writable());
                return Ok(Reply::Opened { length, writable });
            }
            FileAction::Read { first, count } => {
                let file = self.records(path, false)?;
                let (records, length) = (file.read(*first, *count), file.len());
                return Ok(Reply::Records { records, length });
            }
            FileAction::Overwrite { index, record } => {
                self.records(path, false)?.overwrite(*index, record)?;
            }
            FileAction::Append(records) => self.records(path, true)?.append(records)?,
            FileAction::Replace(records) => {
                let file = Records::create(path.clone(), records.clone())?;
                self.files.insert(path, file);
            }
            FileAction::Delete => {
                fs::remove_file(&path)?;
                self.files.remove(&path);
            }
        }
        Ok(Reply::Done)
    }

    fn records(&mut self, path: PathBuf, create: bool) -> io::Result<&mut Records> {
        match self.files.entry(path) {
            Entry::Occupied(entry) if entry.get().is_current() => Ok(entry.into_mut()),
            entry => {
                let path = entry.key().clone();
                let file = if create && !path.exists() {
                    Records::create(path, Vec::new())?
                } else {
                    Records::load(path)?
                };
                Ok(entry.insert_entry(file).into_mut())
            }
        }
    }

    /// Writes out the records that were changed in place.
    pub fn commit(&mut self) -> Result<(), HostError> {
        self.files.iter_mut().try_for_each(|(path, file)| {
            file.commit().map_err(|error| {
                HostError::Failed(format!("cannot write {}: {error}", path.display()))
            })
        })
    }

    pub fn chain(&mut self, name: &FileName) -> Result<Reply, HostError> {
        let source = self.source(name.library.as_deref(), &name.name)?;
        self.own_library.clone_from(&name.library);
        Ok(source)
    }

    pub fn subprogram(&mut self, name: &FileName) -> Result<Reply, HostError> {
        let library = name.library.clone().or_else(|| self.own_library.clone());
        self.source(library.as_deref(), &name.name)
    }

    fn source(&mut self, library: Option<&str>, name: &str) -> Result<Reply, HostError> {
        let mut path = self.root.locate(library, name)?;
        if !path.is_file() {
            path = self.root.locate(library, &format!("{name}.bas"))?;
        }
        Ok(Reply::Source {
            text: self.records(path, false).map_err(host_error)?.text(),
            dialect: None,
            run_only: false,
        })
    }

    /// The names in a library, or at the top if `library` is empty.
    pub fn list(&self, library: &str) -> Result<Vec<String>, HostError> {
        let folder = self.root.follow(library)?;
        let mut names: Vec<String> = fs::read_dir(folder)
            .map_err(host_error)?
            .filter_map(|entry| entry.ok()?.file_name().into_string().ok())
            .filter(|name| !name.starts_with('.'))
            .collect();
        names.sort();
        Ok(names)
    }
}

fn host_error(error: io::Error) -> HostError {
    use io::ErrorKind::*;
    match error.kind() {
        NotFound | NotADirectory => HostError::NotFound,
        PermissionDenied | ReadOnlyFilesystem => HostError::Denied(error.to_string()),
        InvalidFilename => HostError::BadName(error.to_string()),
        _ => HostError::Failed(error.to_string()),
    }
}
