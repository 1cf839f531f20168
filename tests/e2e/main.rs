//! The end-to-end tests: one binary, to link once, with a module for each topic.

mod batch_command;
mod catalog;
mod connections;
mod conversation;
mod editing;
mod golden_files;
mod nbs;
mod os3_files;
mod plain_files;
mod run_and_check;
mod serve;
mod ssh;
mod terminals;
mod web;
