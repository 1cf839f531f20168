//! Copying and verifying a whole catalog.

mod backup;
mod check;

pub use backup::restore;
pub use check::CheckReport;
