//! Reads a user's file from the host.

use std::io::Write;
use std::path::Path;

use anyhow::Context;
use timeshare_config::{Decoded, decode_text};

use crate::exit::{Exit, Failure};

/// The text of a file that was named on the command line.
pub fn read(path: &Path) -> Result<String, Failure> {
    let bytes = std::fs::read(path)
        .with_context(|| format!("cannot read {}", path.display()))
        .map_err(|error| Failure::new(Exit::Usage, error))?;
    decode_text(&bytes)
        .map(|decoded| accept(path, decoded))
        .with_context(|| path.display().to_string())
        .map_err(|error| Failure::new(Exit::Refused, error))
}

/// Takes a file's text, telling standard error if its encoding had to be guessed.
pub fn accept(path: &Path, decoded: Decoded) -> String {
    if let Some(notice) = decoded.notice() {
        let _ = writeln!(std::io::stderr(), "timeshare: {}: {notice}", path.display());
    }
    decoded.text
}
