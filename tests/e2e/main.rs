//! The end-to-end tests: one binary, to link once, with a module for each topic.

mod nbs;
