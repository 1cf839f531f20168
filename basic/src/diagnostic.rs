//! A fault found in program text, worded for its dialect.

use std::fmt;
use std::ops::Range;

/// How much a [`Diagnostic`] matters.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Severity {
    /// The program runs as it is.
    Warning,
    /// The program starts, and fails if it reaches this place.
    Deferred,
    /// The program is refused.
    Error,
}

/// A fault in program text.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Diagnostic {
    /// How much it matters.
    pub severity: Severity,
    /// The line's position in the text, from 1.
    pub row: usize,
    /// The line as the parser read it, with its number.
    pub text: String,
    /// The bytes of `text` at fault. What comes before them is the line's good prefix.
    pub span: Range<usize>,
    /// The manual's code, such as `BA132`, if it has one.
    pub code: Option<&'static str>,
    /// What is wrong, in plain words.
    pub cause: String,
    /// The whole report, in the dialect's own form.
    pub message: String,
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for Diagnostic {}
