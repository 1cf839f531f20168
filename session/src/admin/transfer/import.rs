//! Copying the host's files into a user's libraries.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use clap::{Args, ValueEnum};
use futures::future::join_all;
use timeshare_basic::{Dialect, Severity};
use timeshare_config::{decode_records, decode_text};
use timeshare_store::{Actor, Condition, Error, FileRef, LibraryRef, Store};
use walkdir::WalkDir;

use super::naming::{HostName, unescape};
use crate::admin::host::{read, text_of};
use crate::admin::{AdminError, Host, Result, counted};

/// Files written at once, so that they share commits.
const BATCH: usize = 64;

#[derive(Debug, Clone, Args)]
pub(in crate::admin) struct Import {
    /// Whose libraries, and whose storage quota
    #[arg(long, value_name = "NAME")]
    user: String,
    /// The library for every file [default: HOME, and a library for each folder within a PATH]
    #[arg(long, value_name = "LIB")]
    library: Option<String>,
    /// The dialect of programs whose names give none [default: common]
    #[arg(long, value_name = "D")]
    dialect: Option<&'static Dialect>,
    /// What the files are [default: .bas files and numbered listings are programs]
    #[arg(long, value_enum)]
    kind: Option<Kind>,
    /// Files, or folders of them
    #[arg(value_name = "PATH", required = true)]
    paths: Vec<PathBuf>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Kind {
    Program,
    Data,
}

/// A host file, and the library that it goes to.
struct Source {
    path: PathBuf,
    library: String,
}

/// A file that is ready to be written.
struct Upload {
    file: FileRef,
    /// `None` for a data file.
    dialect: Option<&'static Dialect>,
    text: String,
}

impl Import {
    /// Imports all that it can, and fails at the end if it had to leave any file out.
    pub async fn run(self, store: &Store, host: &mut dyn Host) -> Result<()> {
        let actor = Actor::from(store.account_named(&self.user).await?.id);
        let sources = self.sources()?;
        let (total, mut done, mut imported) = (sources.len() as u64, 0, 0);
        let mut taken = HashMap::new();
        for batch in sources.chunks(BATCH) {
            let uploads = batch.iter().map(|source| {
                let upload = self.prepare(source, host)?;
                upload.claim_name(&source.path, &mut taken)?;
                Ok(upload)
            });
            let writes = batch.iter().zip(uploads);
            let writes = writes.map(|(source, upload)| write(store, actor, &source.path, upload));
            for outcome in join_all(writes).await {
                match outcome {
                    Ok(line) => imported += host.print(&line).map(|()| 1)?,
                    Err(error @ AdminError::Store(_)) => return Err(error),
                    Err(error) => host.notice(&error.to_string()),
                }
                done += 1;
                host.progress(done, total);
            }
        }
        host.print(&format!(
            "imported {}\n",
            counted(imported, "file", "files")
        ))?;
        if imported < total {
            let left_out = counted(total - imported, "file was", "files were");
            return Err(AdminError::Input(format!("{left_out} not imported")));
        }
        Ok(())
    }

    fn sources(&self) -> Result<Vec<Source>> {
        let mut sources = Vec::new();
        for root in &self.paths {
            let is_shown = |entry: &walkdir::DirEntry| {
                entry.depth() == 0 || !entry.file_name().as_encoded_bytes().starts_with(b".")
            };
            let walk = WalkDir::new(root).sort_by_file_name().into_iter();
            for entry in walk.filter_entry(is_shown) {
                let entry = entry.map_err(|error| {
                    let path = error.path().unwrap_or(root).to_owned();
                    AdminError::file(
                        &path,
                        error.io_error().map_or("a loop".into(), |e| e.to_string()),
                    )
                })?;
                if entry.path().is_file() {
                    let library = self.library_for(root, entry.path());
                    let path = entry.into_path();
                    sources.push(Source { path, library });
                }
            }
        }
        if sources.is_empty() {
            return Err(AdminError::Input("there is no file to import".into()));
        }
        Ok(sources)
    }

    fn library_for(&self, root: &Path, file: &Path) -> String {
        let folders = file.strip_prefix(root).ok().and_then(Path::parent);
        let folder = folders.and_then(|folders| folders.iter().next());
        let from_folder = folder.map(|folder| unescape(&folder.to_string_lossy()));
        let library = self.library.clone().or(from_folder);
        library.unwrap_or("HOME".into()).to_ascii_uppercase()
    }

    fn prepare(&self, source: &Source, host: &mut dyn Host) -> Result<Upload> {
        let bytes = read(&source.path)?;
        let decoded = decode_text(&bytes);
        let name = source
            .path
            .file_name()
            .unwrap_or_default()
            .to_string_lossy();
        let (program_name, declared) = HostName(&name).as_program();
        let dialect = declared.or(self.dialect).unwrap_or(Dialect::common());
        let is_program = match self.kind {
            Some(kind) => kind == Kind::Program,
            None => {
                HostName(&name).has_extension("bas")
                    || decoded
                        .as_ref()
                        .is_ok_and(|file| is_listing(dialect, &file.text))
            }
        };
        let library = LibraryRef::named(&source.library);
        if !is_program {
            return Ok(Upload {
                file: library.file(&unescape(&name)),
                dialect: None,
                text: text_of(&source.path, decode_records(&bytes), host)?,
            });
        }
        let text = text_of(&source.path, decoded, host)?;
        let (text, left_out) = timeshare_basic::tidy(dialect, &text);
        let remarks = left_out.into_iter().map(|warning| warning.cause);
        for remark in remarks.chain(verdict(dialect, &text)) {
            host.notice(&format!("{}: {remark}", source.path.display()));
        }
        Ok(Upload {
            file: library.file(&program_name),
            dialect: Some(dialect),
            text,
        })
    }
}

impl Upload {
    fn target(&self) -> String {
        let library = self.file.library.name.as_deref().unwrap_or_default();
        format!("{},{library}", self.file.name.to_ascii_uppercase())
    }

    /// Two files must not end up under one name, with the second hiding the first.
    fn claim_name(&self, path: &Path, taken: &mut HashMap<String, PathBuf>) -> Result<()> {
        let first = taken.entry(self.target()).or_insert(path.to_owned());
        if first != path {
            let cause = format!("{} is already taken by {}", self.target(), first.display());
            return Err(AdminError::file(path, cause));
        }
        Ok(())
    }
}

/// Returns the line that reports it. Only a fault of the whole catalog is an `AdminError::Store`.
async fn write(store: &Store, actor: Actor, path: &Path, upload: Result<Upload>) -> Result<String> {
    let upload = upload?;
    let (target, file) = (upload.target(), &upload.file);
    let written = match upload.dialect {
        Some(Dialect { name, .. }) => {
            let saved = store.save(actor, file, name, upload.text, Condition::Any);
            saved.await.map(|_| *name)
        }
        None => {
            let records: Vec<_> = upload.text.lines().map(str::to_owned).collect();
            store.replace(actor, file, &records).await.map(|()| "data")
        }
    };
    match written {
        Ok(kind) => Ok(format!("{} -> {target} ({kind})\n", path.display())),
        Err(error @ Error::Catalog(_)) => Err(error.into()),
        Err(error) => Err(AdminError::file(path, error)),
    }
}

/// Whether most of a file's first lines are numbered statements.
fn is_listing(dialect: &'static Dialect, text: &str) -> bool {
    let lines = text.lines().map(timeshare_basic::tidy_line);
    let lines: Vec<_> = lines.filter(|l| !l.trim().is_empty()).take(50).collect();
    let statements = lines.iter().map(|line| line.trim()).filter(|line| {
        line.starts_with(|c: char| c.is_ascii_digit())
            && line.contains(char::is_alphabetic)
            && timeshare_basic::check_line(dialect, line).is_none()
    });
    statements.count() * 2 > lines.len()
}

/// What to say of a program that has faults. It is imported all the same, to be mended.
fn verdict(dialect: &'static Dialect, text: &str) -> Option<String> {
    let mut faults = timeshare_basic::check(dialect, text);
    faults.retain(|fault| fault.severity > Severity::Warning);
    let first = faults.first()?.message.lines().next()?;
    let count = counted(faults.len() as u64, "fault", "faults");
    let advice = timeshare_basic::better_dialect(dialect, text)
        .map(|better| format!("; it has none with --dialect {}", better.name));
    let advice = advice.unwrap_or_default();
    Some(format!(
        "{count} in {}, starting with {first:?}{advice}",
        dialect.name
    ))
}
