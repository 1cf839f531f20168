//! The catalog through its public interface, on real SQLite files.

mod accounts;
mod files;
mod model;
mod rights;
mod site;
mod upkeep;
mod version_1;
