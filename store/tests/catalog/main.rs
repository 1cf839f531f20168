//! The catalog through its public interface, on real SQLite files.

mod accounts;
mod files;
mod rights;
mod site;
