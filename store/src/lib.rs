//! The SQLite catalog of Timeshare: accounts, libraries, files, rights and quotas.
//!
//! A [`Store`] is a cheap handle. Each of its methods is one transaction, run on the catalog's own
//! threads, and a change is durable when its method returns. Rights and the storage quota are
//! checked inside that transaction. Names may be given in any letter case.

mod accounts;
mod audit;
mod db;
mod error;
mod files;
mod libraries;
mod maintenance;
mod names;
mod password;
mod public;
mod rights;
mod settings;
mod sharing;
mod store;
mod usage;
mod workspaces;

pub use accounts::{Account, AccountChange, NewAccount, PublicKey, UserId};
pub use audit::{AuditEntry, AuditFilter};
pub use error::{CatalogFault, Error, Result};
pub use files::{
    Condition, FileInfo, Kind, Loaded, Opened, Page, Purpose, Records, Saved, Stamp, Version,
};
pub use libraries::LibraryInfo;
pub use maintenance::{CheckReport, restore};
pub use names::{check_account_code, check_file_name, check_user_id};
pub use password::{check_password, random_password};
pub use rights::{Actor, FileRef, LibraryRef, Origin, Right};
pub use sharing::Grant;
pub use store::Store;
pub use usage::{Charge, UsageFilter, UsageRow};
pub use workspaces::Workspace;
