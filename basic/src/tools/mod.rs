//! Work on a program's text that needs no machine: checking, tidying, listing and renumbering.

pub mod check;
pub mod listing;
pub mod renumber;

use crate::dialect::Dialect;
use crate::host::Settings;
use crate::syntax::Reader;

fn reader(dialect: &'static Dialect) -> Reader {
    Reader::new(dialect, Settings::default().nesting)
}
