//! The statements and functions that several dialects have in common.

pub mod control;
pub mod data;
pub mod definitions;
pub mod functions;
pub mod mat;
pub mod terminal;

use crate::runtime::{Call, DONE, Outcome};

/// For a step that is to do nothing.
pub fn nothing(_: &mut Call) -> Outcome {
    DONE
}
