//! Why the catalog refuses or fails, in words fit for a user.

use std::io;
use std::path::{Path, PathBuf};

use jiff::Timestamp;
use rusqlite::ErrorCode;
use timeshare_config::Size;

/// The result of a catalog operation.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why an operation did not happen. Nothing has changed.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A name cannot be used; the text says why.
    #[error("{0}")]
    BadName(String),
    /// Some other value cannot be used; the text says why.
    #[error("{0}")]
    Invalid(String),
    /// There is no such user.
    #[error("there is no user {0}")]
    NoUser(String),
    /// There is no such library, or none that the user may see.
    #[error("library {0} not found")]
    NoLibrary(String),
    /// There is no such file.
    #[error("file {0} not found")]
    NoFile(String),
    /// The user-id is taken.
    #[error("user {0} already exists")]
    UserExists(String),
    /// [`Condition::New`](crate::Condition::New) does not hold.
    #[error("file {0} already exists")]
    FileExists(String),
    /// [`Condition::Unchanged`](crate::Condition::Unchanged) does not hold.
    #[error("{name} was changed by {by} after it was loaded")]
    Changed {
        /// The file.
        name: String,
        /// Who last wrote it.
        by: String,
        /// When.
        at: Timestamp,
    },
    /// The user lacks the right; the text says which.
    #[error("{0}")]
    Denied(String),
    /// A library's password was not given, or was wrong.
    #[error("the {kind} password of library {library} is missing or wrong")]
    WrongPassword {
        /// `read` or `write`.
        kind: &'static str,
        /// The library.
        library: String,
    },
    /// Someone else's program wants to use its runner's rights. Ask the runner, set
    /// [`Actor::consent`](crate::Actor::consent), and try again.
    #[error("the program has no leave to use your files")]
    NeedsConsent,
    /// The write would take the library's owner past the storage quota.
    #[error(
        "storage quota of {owner} exceeded: {} used of {} allowed, and {} more needed",
        Size(*used), Size(*allowed), Size(*wanted)
    )]
    OverQuota {
        /// Who is charged for the library.
        owner: String,
        /// Bytes in use before the write.
        used: u64,
        /// The quota.
        allowed: u64,
        /// Bytes that the write would add.
        wanted: u64,
    },
    /// A configured limit refuses it; the text gives the figure.
    #[error("{0}")]
    Limit(String),
    /// The change would leave no operator who can log on.
    #[error("{0} is the last operator who can log on; make another operator first")]
    LastOperator(String),
    /// The catalog itself cannot be used.
    #[error(transparent)]
    Catalog(#[from] CatalogFault),
    /// A catalog, its folder or a backup cannot be used. For operators: it shows a host path.
    #[error("{}: {fault}", path.display())]
    At {
        /// The file or folder.
        path: PathBuf,
        /// What is wrong with it.
        fault: CatalogFault,
    },
}

/// What is wrong with a catalog.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum CatalogFault {
    /// None has been made.
    #[error("there is no catalog here; `timeshare serve` or `timeshare admin user add` makes one")]
    Missing,
    /// There is no room.
    #[error("the catalog cannot be written: the disk is full")]
    Full,
    /// The file, its folder or its disk forbids it.
    #[error(
        "the catalog cannot be written: its folder or file is read-only, or permission is denied"
    )]
    ReadOnly,
    /// Another program holds SQLite's lock and does not let go.
    #[error("the catalog is locked by another program")]
    Locked,
    /// A server holds the folder.
    #[error("the catalog is already in use by another timeshare server or command")]
    InUse,
    /// SQLite cannot make sense of it.
    #[error("the catalog is damaged ({0}); `timeshare admin restore` puts back a backup")]
    Damaged(String),
    /// It is some other program's database.
    #[error("this is a database, but not a Timeshare catalog")]
    Foreign,
    /// Its schema is not known to this version.
    #[error(
        "the catalog is from a newer version of Timeshare (schema {found}; this one reads up to {known})"
    )]
    Newer {
        /// The catalog's schema version.
        found: u32,
        /// The latest that this program knows.
        known: u32,
    },
    /// The store was closed.
    #[error("the catalog is closed")]
    Closed,
    /// Anything else.
    #[error("catalog fault: {0}")]
    Other(String),
}

impl Error {
    /// Says which file or folder a fault of the catalog is in.
    pub(crate) fn at(self, path: &Path) -> Self {
        match self {
            Self::Catalog(fault) => Self::At {
                path: path.to_owned(),
                fault,
            },
            other => other,
        }
    }

    pub(crate) fn other(cause: impl ToString) -> Self {
        CatalogFault::Other(cause.to_string()).into()
    }
}

impl From<rusqlite::Error> for Error {
    fn from(error: rusqlite::Error) -> Self {
        use rusqlite::Error::{FromSqlConversionFailure, InvalidColumnType, Utf8Error};
        let fault = match error.sqlite_error_code() {
            Some(ErrorCode::DiskFull) => CatalogFault::Full,
            Some(ErrorCode::ReadOnly | ErrorCode::PermissionDenied) => CatalogFault::ReadOnly,
            Some(ErrorCode::DatabaseBusy | ErrorCode::DatabaseLocked) => CatalogFault::Locked,
            Some(ErrorCode::DatabaseCorrupt | ErrorCode::NotADatabase) => {
                CatalogFault::Damaged(error.to_string())
            }
            Some(ErrorCode::CannotOpen) => CatalogFault::Other(
                "cannot open the file: permission denied, or too many are open".into(),
            ),
            // SQLite reports a disk quota, a file-size limit and a full disk under its index of
            // the log as plain I/O errors.
            Some(ErrorCode::SystemIoFailure) => {
                CatalogFault::Other(format!("{error}; the disk is full or failing"))
            }
            _ => match error {
                FromSqlConversionFailure(..) | InvalidColumnType(..) | Utf8Error(..) => {
                    CatalogFault::Damaged(error.to_string())
                }
                _ => CatalogFault::Other(error.to_string()),
            },
        };
        fault.into()
    }
}

impl From<io::Error> for Error {
    fn from(error: io::Error) -> Self {
        use io::ErrorKind::*;
        match error.kind() {
            StorageFull | QuotaExceeded | FileTooLarge => CatalogFault::Full.into(),
            PermissionDenied | ReadOnlyFilesystem => CatalogFault::ReadOnly.into(),
            _ => Self::other(error),
        }
    }
}
