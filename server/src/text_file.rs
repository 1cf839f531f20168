//! Reads a file that was named on the command line.

use std::io::Write;
use std::path::Path;

use anyhow::Context;

use crate::exit::{Exit, Failure};

/// The file's text, whatever its encoding and line endings.
pub fn read(path: &Path) -> Result<String, Failure> {
    let bytes = std::fs::read(path)
        .with_context(|| format!("cannot read {}", path.display()))
        .map_err(|error| Failure::new(Exit::Usage, error))?;
    let decoded = timeshare_config::decode_text(&bytes)
        .with_context(|| path.display().to_string())
        .map_err(|error| Failure::new(Exit::Refused, error))?;
    if let Some(notice) = decoded.notice() {
        writeln!(std::io::stderr(), "timeshare: {}: {notice}", path.display())?;
    }
    Ok(decoded.text)
}
