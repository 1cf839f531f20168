//! The settings of Timeshare, with their defaults and validation, and the one place where a
//! user's file becomes text.

mod load;
mod settings;
mod text;
mod units;
mod validate;

pub use load::{ConfigError, DEFAULT_FILE_NAME, DEFAULT_TEXT};
pub use settings::*;
pub use text::{Decoded, NotText, decode_records, decode_text};
pub use units::{Size, Time, UnitError};
