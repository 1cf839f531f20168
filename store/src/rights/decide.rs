//! Whether a claim holds where its name leads.

use super::search::Found;
use super::{Caller, Claim, Library, LibraryPath, Need, Origin, Right};
use crate::db::Tx;
use crate::files::File;
use crate::{Error, Kind, Result, UserId, libraries};

/// A name in a library, at which the need that was claimed has been granted.
pub(crate) struct Place {
    pub user: UserId,
    pub library: Library,
    pub name: String,
    pub file: Option<File>,
    /// Whether the user may see the file's text, and not only run it.
    pub readable: bool,
    /// Whether a write by the same name would be allowed, given consent.
    pub writable: bool,
    /// What the file would run with, as a program.
    pub origin: Origin,
}

impl Place {
    /// The file, for the needs that are granted only if there is one.
    pub fn existing(&self) -> Result<&File> {
        let missing = || Error::NoFile(self.name.clone());
        self.file.as_ref().ok_or_else(missing)
    }

    /// What a file of `kind` that the user has just written here would run with.
    pub fn origin_once_written(&self, kind: Kind) -> Origin {
        match kind {
            Kind::Program => Origin {
                library: Some(self.library.id),
                foreign: false,
            },
            Kind::Data => self.origin,
        }
    }
}

impl Claim {
    /// Grants `need`, or says why not. Only a need to write can change the catalog, by making
    /// the caller's library.
    pub fn place(&self, tx: Tx, need: Need) -> Result<Place> {
        let mut found = self.search(tx, need)?;
        let library = match found.library.take() {
            Some(library) => library,
            None => self.make_library(tx, &found.caller, need)?,
        };
        let case = Case {
            claim: self,
            found: &found,
            library: &library,
        };
        let missing = found.file.is_none();
        let need = match need {
            Need::Run | Need::Read | Need::Change if missing => {
                // Which names are free is as private as the library's listing.
                if !case.is_in_origin() {
                    case.unlocked(Right::Run)?;
                }
                return Err(Error::NoFile(self.name.clone()));
            }
            Need::ReadOrCreate if missing => Need::Write(Kind::Data),
            need => need,
        };
        case.allows(need)?;
        if case.needs_consent(need) {
            return Err(Error::NeedsConsent);
        }
        Ok(Place {
            user: found.caller.id,
            name: self.name.clone(),
            readable: case.holds(Right::Read).is_ok(),
            writable: !found.borrowed && case.allows(Need::Change).is_ok(),
            origin: case.origin(),
            file: found.file,
            library,
        })
    }

    fn make_library(&self, tx: Tx, caller: &Caller, need: Need) -> Result<Library> {
        let missing = || Error::NoLibrary(self.library.to_string());
        let name = self.own_library_name(caller).filter(|_| need.may_create());
        let name = name.ok_or_else(missing)?;
        let id = libraries::insert(tx, caller.id, name)?;
        libraries::set_hashes(tx, id, &self.new_hashes)?;
        let made = caller.library(tx, &LibraryPath::Plain(name.to_owned()))?;
        made.ok_or_else(missing)
    }
}

impl Need {
    pub(super) fn may_create(self) -> bool {
        matches!(self, Self::Write(_) | Self::ReadOrCreate)
    }
}

/// The facts that the rules below are applied to.
struct Case<'a> {
    claim: &'a Claim,
    found: &'a Found,
    library: &'a Library,
}

impl Case<'_> {
    fn allows(&self, need: Need) -> Result<()> {
        match need {
            _ if self.is_programs_own(need) => Ok(()),
            Need::Own if self.library.owned => Ok(()),
            Need::Own => Err(self.library.owner_only()),
            Need::List => self.holds(Right::Run),
            // A data file may hold what any runner typed, so RUN is no leave to run one.
            Need::Run if self.is_data() => self.holds(Right::Read),
            Need::Run => self.holds(Right::Run),
            Need::Read | Need::ReadOrCreate => self.holds(Right::Read),
            Need::Change | Need::Write(_) => self.holds(Right::Write),
        }
    }

    /// A program may run anything in the library that it came from, and use its data files.
    fn is_programs_own(&self, need: Need) -> bool {
        self.is_in_origin()
            && match need {
                Need::Run => true,
                Need::Read | Need::ReadOrCreate | Need::Change | Need::Write(Kind::Data) => {
                    self.is_data()
                }
                Need::List | Need::Own | Need::Write(Kind::Program) => false,
            }
    }

    /// Whether the user has `right` in person.
    fn holds(&self, right: Right) -> Result<()> {
        if self.library.right < right {
            let (library, held) = (self.library.full_name(), self.library.right);
            return Err(Error::Denied(format!(
                "access denied: library {library} is shared with you for {held} only"
            )));
        }
        self.unlocked(right)
    }

    /// A password is asked of everyone but the owner, on top of the right.
    fn unlocked(&self, right: Right) -> Result<()> {
        let (kind, hash) = match right {
            Right::Run | Right::Read => ("read", &self.library.read_hash),
            Right::Write => ("write", &self.library.write_hash),
        };
        match hash {
            Some(hash) if !self.library.owned && !self.claim.proved.contains(hash) => {
                let library = self.library.full_name();
                Err(Error::WrongPassword { kind, library })
            }
            _ => Ok(()),
        }
    }

    /// Someone else's program must ask before it uses a right that its author may lack.
    fn needs_consent(&self, need: Need) -> bool {
        if !self.is_foreign_program() || self.claim.actor.consent || self.is_programs_own(need) {
            return false;
        }
        let is_runners = self.library.owner == self.found.caller.id;
        let origin = self.found.origin.as_ref();
        let is_authors = !is_runners && origin.is_some_and(|o| o.owner == self.library.owner);
        match need {
            Need::Run => is_runners,
            Need::List | Need::Read | Need::ReadOrCreate => {
                !(self.library.is_public() || is_authors)
            }
            Need::Own | Need::Change | Need::Write(_) => true,
        }
    }

    fn origin(&self) -> Origin {
        let caller = self.found.caller.id;
        let by_another = self.found.file.as_ref().is_some_and(|f| f.author != caller);
        if !self.is_data() {
            return Origin {
                library: Some(self.library.id),
                foreign: by_another,
            };
        }
        // Any program may have written this text, so it gets no right that its caller lacks.
        let trusted = self.is_in_origin() || self.holds(Right::Write).is_ok();
        Origin {
            library: trusted.then_some(self.library.id),
            foreign: by_another || self.library.owner != caller || self.is_foreign_program(),
        }
    }

    /// A file that is not there yet counts as data.
    fn is_data(&self) -> bool {
        let file = self.found.file.as_ref();
        file.is_none_or(|file| file.info.kind == Kind::Data)
    }

    fn is_in_origin(&self) -> bool {
        let origin = self.found.origin.as_ref();
        origin.is_some_and(|origin| origin.id == self.library.id)
    }

    fn is_foreign_program(&self) -> bool {
        self.claim.actor.program.is_some_and(Origin::is_foreign)
    }
}
