//! Reads a user's file from the host.

use std::io::Write;
use std::path::Path;

use anyhow::Context;
use timeshare_config::{NotText, decode_text};

use crate::exit::{Exit, Failure};

/// The text of a file that was named on the command line.
pub fn read(path: &Path) -> Result<String, Failure> {
    let bytes = std::fs::read(path)
        .with_context(|| format!("cannot read {}", path.display()))
        .map_err(|error| Failure::new(Exit::Usage, error))?;
    decode(path, &bytes)
        .with_context(|| path.display().to_string())
        .map_err(|error| Failure::new(Exit::Refused, error))
}

/// A file's text, whatever its encoding and line endings. A guess is told on standard error.
pub fn decode(path: &Path, bytes: &[u8]) -> Result<String, NotText> {
    let decoded = decode_text(bytes)?;
    if let Some(notice) = decoded.notice() {
        let _ = writeln!(std::io::stderr(), "timeshare: {}: {notice}", path.display());
    }
    Ok(decoded.text)
}
