//! The machine: its instructions, and running them until it has a reason to stop.

mod calls;
mod control;
mod debug;
mod errors;
mod fast;
mod load;
mod machine;
pub mod op;
pub mod program;
mod running;
mod slow;

pub use debug::Debugging;
pub use machine::Machine;
