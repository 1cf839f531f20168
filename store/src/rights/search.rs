//! Where a name leads.

use super::{Caller, Claim, Library, LibraryPath, Need};
use crate::db::Tx;
use crate::files::File;
use crate::names::{HOME, PUBLIC};
use crate::{Error, Kind, Result};

/// Where a claim's name leads, before anything is decided.
pub(super) struct Found {
    pub caller: Caller,
    /// The library that the running program came from.
    pub origin: Option<Library>,
    /// `None` if the name leads to no library that the caller may see.
    pub library: Option<Library>,
    pub file: Option<File>,
    /// Whether a bare name was found only in PUBLIC.
    pub borrowed: bool,
}

impl Claim {
    /// Takes the first library that has the file, or else the first that could hold it.
    pub(super) fn search(&self, tx: Tx, need: Need) -> Result<Found> {
        let caller = Caller::read(tx, self.actor.user)?;
        let origin = self.origin(tx, &caller)?;
        let mut found = Found {
            caller,
            origin,
            library: None,
            file: None,
            borrowed: false,
        };
        for path in self.candidates(found.origin.as_ref(), need) {
            let Some(library) = found.caller.library(tx, &path)? else {
                continue;
            };
            if let Some(file) = File::find(tx, library.id, &self.name)? {
                (found.library, found.file) = (Some(library), Some(file));
                return Ok(found);
            }
            found.library.get_or_insert(library);
        }
        // Nothing is ever changed in PUBLIC through a bare name, even by an operator.
        let only_looks = matches!(need, Need::Run | Need::Read | Need::ReadOrCreate);
        if self.library == LibraryPath::Unnamed && only_looks {
            self.borrow_from_public(tx, need, &mut found)?;
        }
        Ok(found)
    }

    /// A program whose library was taken away must not quietly go on in its runner's files.
    fn origin(&self, tx: Tx, caller: &Caller) -> Result<Option<Library>> {
        let Some(id) = self.actor.program.and_then(|origin| origin.library) else {
            return Ok(None);
        };
        let gone = || Error::Denied("you may no longer use this program's library".into());
        caller.library_numbered(tx, id)?.ok_or_else(gone).map(Some)
    }

    /// A program's author names libraries as the author sees them, so those are tried too.
    fn candidates(&self, origin: Option<&Library>, need: Need) -> Vec<LibraryPath> {
        let given = self.library.clone();
        let origin = origin.filter(|_| need != Need::Write(Kind::Program));
        let Some(origin) = origin else {
            return vec![given];
        };
        let authors = |name: &str| LibraryPath::Qualified {
            owner: origin.owner_name.clone(),
            name: name.to_owned(),
        };
        match &self.library {
            LibraryPath::Unnamed => vec![authors(&origin.name), given],
            LibraryPath::Plain(name) if *name == origin.name => vec![authors(name), given],
            LibraryPath::Plain(name) if name != HOME && !origin.is_public() => {
                vec![given, authors(name)]
            }
            _ => vec![given],
        }
    }

    fn borrow_from_public(&self, tx: Tx, need: Need, found: &mut Found) -> Result<()> {
        let Some(public) = found.caller.library(tx, &LibraryPath::Public)? else {
            return Err(Error::NoLibrary(PUBLIC.into()));
        };
        let wanted = |file: &File| need != Need::ReadOrCreate || file.info.kind == Kind::Data;
        if let Some(file) = File::find(tx, public.id, &self.name)?.filter(wanted) {
            (found.library, found.file, found.borrowed) = (Some(public), Some(file), true);
        }
        Ok(())
    }

    /// The name under which the caller may make the library that this claim names.
    pub(super) fn own_library_name(&self, caller: &Caller) -> Option<&str> {
        match &self.library {
            LibraryPath::Plain(name) => Some(name),
            LibraryPath::Qualified { owner, name } if *owner == caller.name && name != PUBLIC => {
                Some(name)
            }
            _ => None,
        }
    }
}
