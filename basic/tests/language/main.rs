//! Tests of the language through the crate's public interface.

mod debugging;
mod golden;
mod host;
mod nosve;
mod os3;
mod limits;
mod properties;
mod text;
