//! The one place that decides who may do what with a file or a library.
//!
//! Every operation turns its [`Actor`] and [`FileRef`] into a [`Claim`], and inside its transaction
//! asks the claim for a [`Place`]. `search` says where a name leads, `decide` says whether the
//! claim holds there, and `keyring` proves library passwords beforehand.

mod decide;
mod keyring;
mod library;
mod search;

use std::fmt;

use crate::names::{HOME, PUBLIC, check_library_name};
use crate::{Kind, Result, UserId, check_file_name, check_user_id};

pub(crate) use decide::Place;
pub(crate) use keyring::Keyring;
pub(crate) use library::{Caller, Library};

/// What a library is shared for. Each right includes those before it.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Right {
    /// List it, and run its programs without seeing them.
    Run = 1,
    /// Also read and copy its files.
    Read = 2,
    /// Also save, change and remove its files.
    Write = 3,
}

impl Right {
    pub(crate) fn from_level(level: i64) -> Option<Self> {
        let rights = [Self::Run, Self::Read, Self::Write];
        rights.into_iter().find(|&right| right as i64 == level)
    }
}

impl fmt::Display for Right {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Run => "RUN",
            Self::Read => "READ",
            Self::Write => "WRITE",
        })
    }
}

/// Who is asking: a user at the prompt, or a program that the user is running.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Actor {
    /// The user.
    pub user: UserId,
    /// Where the running program came from. Give it only while the program is exactly as it was
    /// loaded: it opens that library's data files.
    pub program: Option<Origin>,
    /// Whether the user has agreed that someone else's program may use the user's own rights.
    pub consent: bool,
}

impl From<UserId> for Actor {
    fn from(user: UserId) -> Self {
        Self {
            user,
            program: None,
            consent: false,
        }
    }
}

/// Where a program was loaded from. Only the catalog can make one.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Origin {
    library: Option<i64>,
    foreign: bool,
}

impl Origin {
    /// Whether someone other than its runner wrote the program.
    pub fn is_foreign(self) -> bool {
        self.foreign
    }

    /// What is left once the user has edited the program: it may no longer use its library's data
    /// files, and it still needs consent if it was someone else's.
    #[must_use]
    pub fn edited(self) -> Self {
        Self {
            library: None,
            ..self
        }
    }
}

/// A library as a user or a program names it.
#[derive(Clone, Default, PartialEq, Eq)]
pub struct LibraryRef {
    /// `LIBRARY` or `OWNER.LIBRARY`; `None` if no library was named.
    pub name: Option<String>,
    /// Its read password. If only one password is given, it serves for whichever is needed.
    pub read_password: Option<String>,
    /// Its write password.
    pub write_password: Option<String>,
}

impl LibraryRef {
    /// A library with no password given.
    pub fn named(name: &str) -> Self {
        Self {
            name: Some(name.to_owned()),
            ..Self::default()
        }
    }

    /// A file in this library.
    pub fn file(&self, name: &str) -> FileRef {
        FileRef {
            library: self.clone(),
            name: name.to_owned(),
        }
    }
}

impl fmt::Debug for LibraryRef {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut without_passwords = f.debug_struct("LibraryRef");
        without_passwords.field("name", &self.name);
        without_passwords.finish_non_exhaustive()
    }
}

/// A file as a user or a program names it.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct FileRef {
    /// Its library.
    pub library: LibraryRef,
    /// Its name there.
    pub name: String,
}

/// A library's name, checked.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) enum LibraryPath {
    Unnamed,
    Public,
    Plain(String),
    Qualified { owner: String, name: String },
}

impl LibraryPath {
    pub fn parse(text: Option<&str>) -> Result<Self> {
        let Some(text) = text else {
            return Ok(Self::Unnamed);
        };
        Ok(match text.split_once('.') {
            Some((owner, name)) => Self::Qualified {
                owner: check_user_id(owner)?,
                name: check_library_name(name)?,
            },
            None => match check_library_name(text)? {
                name if name == PUBLIC => Self::Public,
                name => Self::Plain(name),
            },
        })
    }
}

impl fmt::Display for LibraryPath {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Unnamed => f.write_str(HOME),
            Self::Public => f.write_str(PUBLIC),
            Self::Plain(name) => f.write_str(name),
            Self::Qualified { owner, name } => write!(f, "{owner}.{name}"),
        }
    }
}

/// What an operation wants of a name.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Need {
    /// See the names in the library.
    List,
    /// See the library's earlier versions, or bring one back.
    Own,
    /// Run an existing file.
    Run,
    /// See an existing file.
    Read,
    /// See a data file, making it if it is missing.
    ReadOrCreate,
    /// Change or remove an existing file.
    Change,
    /// Write a file of this kind, making it and the user's library if they are missing.
    Write(Kind),
}

/// A request for access, with its names checked and its passwords proved.
#[derive(Clone)]
pub(crate) struct Claim {
    actor: Actor,
    library: LibraryPath,
    /// Empty when only the library is wanted.
    name: String,
    /// The hashes of library passwords that the actor has shown to know.
    proved: Vec<String>,
    /// The read and write hashes for the library, should it have to be made.
    new_hashes: [Option<String>; 2],
}

impl Claim {
    fn new(actor: Actor, library: &LibraryRef, name: Option<&str>) -> Result<Self> {
        Ok(Self {
            actor,
            library: LibraryPath::parse(library.name.as_deref())?,
            name: name.map(check_file_name).transpose()?.unwrap_or_default(),
            proved: Vec::new(),
            new_hashes: [None, None],
        })
    }
}
