//! Where a program came from, which decides what it may do when it runs.

use timeshare_store::Origin;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Provenance {
    pub origin: Origin,
    /// The user wrote it and owns its library, so it has no right that the user lacks.
    own: bool,
}

impl Provenance {
    /// Of a file in `library`, which is `OWNER.LIBRARY` or `PUBLIC`, for the user named.
    pub fn new(origin: Origin, library: &str, user: &str) -> Self {
        let owner = library.split_once('.').map(|(owner, _)| owner);
        Self {
            origin,
            own: owner == Some(user) && !origin.is_foreign(),
        }
    }

    /// What is left once the user has changed the text or the course of a run. The user's own
    /// statements must not act with the rights of someone else's library.
    #[must_use]
    pub fn altered(self) -> Self {
        let origin = if self.own {
            self.origin
        } else {
            self.origin.edited()
        };
        Self { origin, ..self }
    }
}
