//! One text file as a list of records.

use std::fs::{self, File, Permissions};
use std::io::{self, Write};
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant, SystemTime};

use timeshare_config::decode_records;

use crate::text_file;

/// The bytes of records after which a read stops early.
const REPLY_BYTES: usize = 64 << 10;

/// Changing a record means writing the whole file, so such changes are gathered for this long.
const REWRITE_INTERVAL: Duration = Duration::from_secs(1);

pub struct Records {
    path: PathBuf,
    records: Vec<String>,
    /// The file's size and time when it last matched `records`.
    stamp: (u64, SystemTime),
    /// The file is UTF-8 with a line feed after each record, so more can simply follow.
    appendable: bool,
    /// When `records` first came to differ from the file.
    changed: Option<Instant>,
}

impl Records {
    pub fn load(path: PathBuf) -> io::Result<Self> {
        let stamp = stamp(&path)?;
        let bytes = fs::read(&path)?;
        let decoded = decode_records(&bytes).map_err(io::Error::other)?;
        let text = text_file::accept(&path, decoded);
        Ok(Self {
            path,
            records: text.split_terminator('\n').map(str::to_owned).collect(),
            stamp,
            appendable: text.as_bytes() == bytes,
            changed: None,
        })
    }

    /// Makes the file, or replaces it in one step.
    pub fn create(path: PathBuf, records: Vec<String>) -> io::Result<Self> {
        replace(&path, &lines(&records))?;
        Ok(Self {
            stamp: stamp(&path)?,
            path,
            records,
            appendable: true,
            changed: None,
        })
    }

    /// False if another process has changed the file, and nothing is lost by loading it again.
    pub fn is_current(&self) -> bool {
        self.changed.is_some() || stamp(&self.path).is_ok_and(|now| now == self.stamp)
    }

    pub fn is_writable(&self) -> bool {
        check_writable(&self.path).is_ok()
    }

    pub fn len(&self) -> u64 {
        self.records.len() as u64
    }

    pub fn text(&self) -> String {
        lines(&self.records)
    }

    pub fn read(&self, first: u64, count: u32) -> Vec<String> {
        let first = usize::try_from(first).unwrap_or(usize::MAX);
        let mut bytes = 0;
        let wanted = self.records.iter().skip(first).take(count as usize);
        let bounded = wanted.take_while(|record| {
            let has_room = bytes < REPLY_BYTES;
            bytes += record.len() + 1;
            has_room
        });
        bounded.cloned().collect()
    }

    pub fn overwrite(&mut self, index: u64, record: &str) -> io::Result<()> {
        if self.changed.is_none() {
            check_writable(&self.path)?;
        }
        let slot = usize::try_from(index).ok();
        let slot = slot.and_then(|index| self.records.get_mut(index));
        let slot = slot.ok_or_else(|| io::Error::other(format!("there is no record {index}")))?;
        record.clone_into(slot);
        if self.changed.get_or_insert_with(Instant::now).elapsed() > REWRITE_INTERVAL {
            self.commit()?;
        }
        Ok(())
    }

    pub fn append(&mut self, records: &[String]) -> io::Result<()> {
        if !self.appendable {
            self.rewrite()?;
        }
        let added = lines(records);
        let mut file = File::options().append(true).open(&self.path)?;
        file.write_all(added.as_bytes())?;
        self.records.extend_from_slice(records);
        // The size expected, not the size found: another process's append must show as a change.
        self.stamp = (self.stamp.0 + added.len() as u64, stamp(&self.path)?.1);
        Ok(())
    }

    pub fn commit(&mut self) -> io::Result<()> {
        match self.changed {
            Some(_) => self.rewrite(),
            None => Ok(()),
        }
    }

    fn rewrite(&mut self) -> io::Result<()> {
        replace(&self.path, &self.text())?;
        self.stamp = stamp(&self.path)?;
        self.appendable = true;
        self.changed = None;
        Ok(())
    }
}

fn lines(records: &[String]) -> String {
    records.iter().flat_map(|line| [line, "\n"]).collect()
}

/// Fails for a device or a pipe, which a read could wait on for ever.
fn stamp(path: &Path) -> io::Result<(u64, SystemTime)> {
    let metadata = fs::metadata(path)?;
    if !metadata.is_file() {
        return Err(io::Error::other("the name is that of a folder or a device"));
    }
    Ok((metadata.len(), metadata.modified()?))
}

fn check_writable(path: &Path) -> io::Result<Permissions> {
    stamp(path)?;
    let file = File::options().append(true).open(path)?;
    Ok(file.metadata()?.permissions())
}

/// Writes beside the file and renames, so that a reader sees the old text or the new.
fn replace(path: &Path, text: &str) -> io::Result<()> {
    let permissions = if path.exists() {
        check_writable(path)?
    } else {
        // Less the umask, as for any new file.
        Permissions::from_mode(0o666)
    };
    let folder = path.parent().unwrap_or(path);
    if let Some(file) = folder.ancestors().find(|path| path.is_file()) {
        let name = file.file_name().unwrap_or_default().display();
        return Err(io::Error::other(format!(
            "{name} is a file, so it cannot hold other files"
        )));
    }
    fs::create_dir_all(folder)?;
    let mut draft = tempfile::Builder::new()
        .permissions(permissions)
        .tempfile_in(folder)?;
    draft.write_all(text.as_bytes())?;
    draft.persist(path)?;
    Ok(())
}
