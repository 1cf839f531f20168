//! Writing a user's libraries out, a folder each.

use std::fs;
use std::path::{Path, PathBuf};

use clap::Args;
use timeshare_store::{Actor, Error, FileInfo, FileRef, LibraryRef, Purpose, Store};

use super::naming;
use crate::admin::{AdminError, Host, Result, counted};

const FILES_A_PAGE: u32 = 500;

#[derive(Debug, Clone, Args)]
pub(in crate::admin) struct Export {
    /// Whose libraries
    #[arg(long, value_name = "NAME")]
    user: String,
    /// Only this library
    #[arg(long, value_name = "LIB")]
    library: Option<String>,
    /// The folder to write in, which is made if it is missing
    #[arg(value_name = "DIR")]
    folder: PathBuf,
}

impl Export {
    pub async fn run(self, store: &Store, host: &mut dyn Host) -> Result<()> {
        let actor = Actor::from(store.account_named(&self.user).await?.id);
        let files = self.list(store, actor).await?;
        let total = files.len() as u64;
        for (done, (library, file)) in (1..).zip(files) {
            let text = text_of(store, actor, &LibraryRef::named(&library).file(&file.name)).await?;
            write(&self.folder.join(naming::escape(&library)), &file, &text)?;
            host.progress(done, total);
        }
        let (files, folder) = (counted(total, "file", "files"), self.folder.display());
        Ok(host.print(&format!("exported {files} to {folder}\n"))?)
    }

    /// Each file, with its library's name.
    async fn list(&self, store: &Store, actor: Actor) -> Result<Vec<(String, FileInfo)>> {
        let libraries: Vec<_> = match &self.library {
            Some(library) => vec![library.trim().to_ascii_uppercase()],
            None => {
                let own = store.libraries(actor.user).await?.into_iter();
                own.filter(|l| l.own).map(|l| l.name).collect()
            }
        };
        let mut files = Vec::new();
        for name in libraries {
            let (library, mut after) = (LibraryRef::named(&name), String::new());
            loop {
                let page = store.list(actor, &library, &after, FILES_A_PAGE).await?;
                let Some(last) = page.files.last() else { break };
                after.clone_from(&last.name);
                files.extend(page.files.into_iter().map(|file| (name.clone(), file)));
            }
        }
        Ok(files)
    }
}

/// A file as it was at one moment, unless it is too large to be loaded whole.
async fn text_of(store: &Store, actor: Actor, file: &FileRef) -> Result<String> {
    match store.load(actor, file, Purpose::Read).await {
        Err(Error::Limit(_)) => {}
        loaded => return Ok(loaded?.text),
    }
    let (mut text, mut next) = (String::new(), 0);
    loop {
        let part = store.read_records(actor, file, next, u32::MAX).await?;
        if part.records.is_empty() {
            return Ok(text);
        }
        next += part.records.len() as u64;
        text.extend(part.records.iter().flat_map(|record| [record, "\n"]));
    }
}

fn write(folder: &Path, file: &FileInfo, text: &str) -> Result<()> {
    let path = folder.join(naming::host_name(file));
    let written = fs::create_dir_all(folder).and_then(|()| fs::write(&path, text));
    written.map_err(|error| AdminError::file(&path, error))
}
