//! The program that a user is working on.

mod intake;
mod program;
mod provenance;
mod selection;

use timeshare_basic::Dialect;
use timeshare_store::{self as store, Stamp};

pub(crate) use intake::{Intake, first_bad_line};
pub(crate) use program::Program;
pub(crate) use provenance::Provenance;
pub(crate) use selection::{Selection, SelectionError, parse_number, parse_range};

/// The file that a workspace was last loaded from or saved in.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Source {
    pub name: String,
    /// As `OWNER.LIBRARY` or `PUBLIC`.
    pub library: String,
    pub stamp: Stamp,
}

#[derive(Debug, Clone)]
pub(crate) struct Workspace {
    pub dialect: &'static Dialect,
    pub source: Option<Source>,
    /// What to call it until it has a source.
    pub title: String,
    pub provenance: Option<Provenance>,
    /// It was loaded with lines that do not parse, and they may still be there.
    pub suspect: bool,
    /// The copy that guards against a dropped line is out of date.
    pub differs_from_kept: bool,
    program: Program,
    positional: bool,
    edited: bool,
}

impl Default for Workspace {
    fn default() -> Self {
        Self::new(Dialect::common())
    }
}

impl Workspace {
    pub fn new(dialect: &'static Dialect) -> Self {
        Self {
            dialect,
            source: None,
            title: String::new(),
            provenance: None,
            suspect: false,
            differs_from_kept: false,
            program: Program::default(),
            positional: !dialect.console.numbered,
            edited: false,
        }
    }

    pub fn program(&self) -> &Program {
        &self.program
    }

    pub fn into_program(self) -> Program {
        self.program
    }

    /// Whether lines go by position. A file with no line numbers does so in any dialect.
    pub fn is_positional(&self) -> bool {
        self.positional
    }

    pub fn is_unsaved(&self) -> bool {
        self.edited && !self.program.is_empty()
    }

    pub fn name(&self) -> &str {
        self.source
            .as_ref()
            .map_or(&self.title, |source| &source.name)
    }

    pub fn edit(&mut self) -> &mut Program {
        self.edited = true;
        self.differs_from_kept = true;
        self.provenance = self.provenance.map(Provenance::altered);
        &mut self.program
    }

    pub fn merge(&mut self, other: &Self) {
        self.suspect |= other.suspect;
        let positional = self.positional;
        let program = self.edit();
        for (number, line) in other.program.lines() {
            program.set(
                if positional {
                    program.last() + 1
                } else {
                    number
                },
                line,
            );
        }
    }

    /// Records that the catalog holds exactly this text.
    pub fn filed(&mut self, source: Source, provenance: Provenance) {
        self.source = Some(source);
        self.provenance = Some(provenance);
        self.edited = false;
        self.differs_from_kept = true;
    }

    /// Takes on the name and standing of the workspace whose text this was made from.
    pub fn succeed(&mut self, earlier: &Self) {
        self.source.clone_from(&earlier.source);
        self.title.clone_from(&earlier.title);
        self.provenance = earlier.provenance.map(Provenance::altered);
        self.edited = earlier.edited;
    }

    /// What to keep in the catalog, if there is anything to lose.
    pub fn to_keep(&self, slot: u64) -> Option<store::Workspace> {
        let source = self.source.as_ref();
        self.is_unsaved().then(|| store::Workspace {
            slot,
            name: source.map(|source| source.name.clone()),
            library: source.map(|source| source.library.clone()),
            stamp: source.map(|source| source.stamp),
            dialect: self.dialect.name.to_owned(),
            text: self.program.text(),
        })
    }

    /// Takes on the name and standing of the kept workspace whose text this was made from.
    pub fn succeed_kept(&mut self, kept: store::Workspace) {
        if let (Some(name), Some(library), Some(stamp)) = (kept.name, kept.library, kept.stamp) {
            self.source = Some(Source {
                name,
                library,
                stamp,
            });
        }
        self.edited = true;
    }
}

pub(crate) fn dialect_or_common(name: Option<&str>) -> &'static Dialect {
    name.and_then(Dialect::named)
        .unwrap_or_else(Dialect::common)
}
