//! The SQLite catalog of Timeshare: accounts, libraries, files, rights and quotas.
