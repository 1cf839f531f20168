//! One user's conversation with Timeshare, and the scheduler that runs programs.

pub mod admin;
pub mod terminal;
