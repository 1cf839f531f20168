//! Moving a user's libraries to and from plain files.

mod export;
mod import;
mod naming;

pub(super) use export::Export;
pub(super) use import::Import;
