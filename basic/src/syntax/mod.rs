//! Source text to syntax trees: one parser core, steered by the dialect's tables.

pub mod ast;
mod expression;
mod line;
mod names;
mod operand;
mod origin;
mod parser;
pub mod program;
mod scan;
mod statement;
pub mod tidy;
mod vocabulary;

pub use line::{Reader, split_number};
pub use origin::Origin;
pub use parser::{Context, Parsed, Parser};
pub use vocabulary::Vocabulary;
