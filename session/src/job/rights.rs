//! Whose program is running, as that changes over a run. The catalog decides what follows.

use timeshare_store::{Actor, UserId};

use crate::workspace::Provenance;

pub(super) struct Rights {
    provenance: Option<Provenance>,
    /// It has called on a subprogram that someone else wrote, so it must ask as theirs would.
    pub borrows_code: bool,
    /// The user's answer, once asked whether it may use the user's files.
    pub consent: Option<bool>,
}

impl Rights {
    pub fn new(provenance: Option<Provenance>) -> Self {
        Self {
            provenance,
            borrows_code: false,
            consent: None,
        }
    }

    pub fn actor(&self, user: UserId) -> Actor {
        Actor {
            user,
            program: self.provenance.map(|provenance| provenance.origin),
            consent: self.consent == Some(true),
        }
    }

    /// The user has taken a hand in the run.
    pub fn alter(&mut self) {
        self.provenance = self.provenance.map(Provenance::altered);
    }

    /// Consent holds among the programs of one library, and is asked again for another's.
    pub fn chained_to(&mut self, program: Provenance) {
        if self.provenance != Some(program) {
            *self = Self::new(Some(program));
        }
    }

    pub fn called(&mut self, subprogram: Provenance) {
        if self.provenance == Some(subprogram) {
            return;
        }
        if !subprogram.origin.is_foreign() {
            self.alter();
        } else if !self.provenance.is_some_and(|main| main.origin.is_foreign()) {
            self.borrows_code = true;
        }
    }
}
