//! The `timeshare` command.

fn main() {}
