//! Turns a program's name for a file into a path that lies inside the folder.

use std::ffi::OsString;
use std::fs;
use std::io;
use std::path::{Path, PathBuf};

use timeshare_basic::HostError;

/// The folder's real path, with no symbolic link in it.
pub struct Root(PathBuf);

impl Root {
    pub fn new(path: &Path) -> io::Result<Self> {
        let path = path.canonicalize()?;
        if !path.is_dir() {
            return Err(io::ErrorKind::NotADirectory.into());
        }
        Ok(Self(path))
    }

    /// The path of a file, which need not exist yet.
    pub fn locate(&self, library: Option<&str>, name: &str) -> Result<PathBuf, HostError> {
        if name.starts_with('/') {
            return Err(outside(name));
        }
        if name.split('/').all(|part| matches!(part, "" | ".")) {
            return Err(HostError::BadName("the file name is empty".into()));
        }
        match library {
            Some(library) => self.follow(&format!("{library}/{name}")),
            None => self.follow(name),
        }
    }

    /// Follows a relative path a part at a time, in any letter case.
    pub fn follow(&self, name: &str) -> Result<PathBuf, HostError> {
        if name.contains(char::is_control) {
            let cause = "a file name cannot hold a control character";
            return Err(HostError::BadName(cause.into()));
        }
        if name.starts_with('/') || name.split('/').any(|part| part == "..") {
            return Err(outside(name));
        }
        let mut path = self.0.clone();
        for part in name.split('/').filter(|part| !matches!(*part, "" | ".")) {
            path.push(spelling_in(&path, part));
            if path.is_symlink() {
                // A dangling link is refused too: writing through it would create its target.
                let target = path.canonicalize().ok();
                let inside = target.filter(|target| target.starts_with(&self.0));
                path = inside.ok_or_else(|| outside(name))?;
            }
        }
        Ok(path)
    }
}

/// The name that `folder` already has for `wanted`; an exact match wins.
fn spelling_in(folder: &Path, wanted: &str) -> OsString {
    if folder.join(wanted).symlink_metadata().is_ok() {
        return wanted.into();
    }
    let folded = wanted.to_lowercase();
    let entries = fs::read_dir(folder).into_iter().flatten().flatten();
    entries
        .map(|entry| entry.file_name())
        .filter(|name| name.to_string_lossy().to_lowercase() == folded)
        .min()
        .unwrap_or_else(|| wanted.into())
}

fn outside(name: &str) -> HostError {
    HostError::BadName(format!("{name} leads outside the folder of data files"))
}
