//! Compilers for eight BASIC dialects, and one resumable, metered machine.
//!
//! A [`Machine`] takes source text and runs it a slice at a time, stopping whenever it needs its
//! host: for fuel, for a typed line, for a file or for the time. It knows nothing of sockets,
//! catalogs, users or clocks. [`check`], [`renumber`] and their kin work on text alone.

mod compile;
mod diagnostic;
mod dialect;
mod fault;
mod host;
mod runtime;
mod syntax;
mod tools;
mod vm;

pub use diagnostic::{Diagnostic, Severity};
pub use dialect::{BadLine, Console, Dialect, Help, UnknownDialect};
pub use host::{
    Ending, FileAction, FileName, Halt, HostError, Output, Reply, Request, Settings, Stop,
};
pub use syntax::tidy::tidy_line;
pub use tools::check::{better_dialect, check, check_line, split_line_number, tidy};
pub use tools::listing::{compile_listing, list_line};
pub use tools::renumber::{Renumbering, renumber};
pub use vm::{Debugging, Machine};
