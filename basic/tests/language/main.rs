//! Tests of the language through the crate's public interface.

mod debugging;
mod golden;
mod host;
mod limits;
mod nosve;
mod os3;
mod properties;
mod text;
