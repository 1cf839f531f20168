//! What a running program owns, and the work that statements and functions do on it.

pub mod arithmetic;
pub mod array;
pub mod arrays;
pub mod call;
pub mod charset;
pub mod clock;
pub mod console;
pub mod decimal;
pub mod files;
pub mod image;
pub mod input;
pub mod items;
pub mod link;
pub mod matrix;
pub mod memory;
pub mod print;
pub mod printer;
pub mod random;
pub mod reference;
pub mod state;
pub mod strings;
pub mod value;

pub use call::{Call, DONE, Native, Outcome, Trap};
pub use state::State;
pub use value::{Datum, Reg, Slot, Text, TextReg, Type};
