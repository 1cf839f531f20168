//! Tests of the language through the crate's public interface.

mod golden;
mod host;
mod nosve;
mod os3;
