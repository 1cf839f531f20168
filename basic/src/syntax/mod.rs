//! Source text to syntax trees: one parser core, steered by the dialect's tables.

pub mod ast;
mod expression;
mod line;
mod names;
mod operand;
mod parser;
pub mod program;
mod scan;
pub mod tidy;

pub use line::{Reader, split_number};
pub use names::Vocabulary;
pub use parser::{Context, Parsed, Parser};
