//! `timeshare check`: every fault of a program, marked in its line.

use std::io::Write;
use std::path::{Path, PathBuf};

use annotate_snippets::{AnnotationKind, Level, Renderer, Snippet};
use timeshare_basic::{Diagnostic, Severity};

use super::Language;
use crate::exit::{Exit, Failure, Outcome};
use crate::text_file;

#[derive(Debug, clap::Args)]
pub struct Args {
    #[command(flatten)]
    language: Language,
    /// The programs to check
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
}

/// Checks every file, whatever the ones before it held.
pub fn main(args: &Args) -> Outcome {
    let mut exit = Exit::Success;
    for path in &args.files {
        let verdict = check(path, &args.language).unwrap_or_else(Failure::report);
        if exit != Exit::Usage && verdict != Exit::Success {
            exit = verdict;
        }
    }
    Ok(exit)
}

fn check(path: &Path, language: &Language) -> Outcome {
    let source = text_file::read(path)?;
    let faults = timeshare_basic::check(language.dialect(), &source);
    let name = path.display().to_string();
    let mut stderr = anstream::stderr().lock();
    for fault in &faults {
        writeln!(stderr, "{}\n", render(&name, fault))?;
    }
    if faults.iter().all(|f| f.severity == Severity::Warning) {
        return Ok(Exit::Success);
    }
    if let Some(hint) = language.hint(&source) {
        writeln!(stderr, "{name}: {hint}")?;
    }
    Ok(Exit::Refused)
}

fn render(name: &str, fault: &Diagnostic) -> String {
    let level = match fault.severity {
        Severity::Warning => Level::WARNING,
        Severity::Deferred | Severity::Error => Level::ERROR,
    };
    let span = fault.text.floor_char_boundary(fault.span.start)
        ..fault.text.ceil_char_boundary(fault.span.end);
    let place = Snippet::source(&fault.text)
        .path(name)
        .line_start(fault.row)
        .annotation(AnnotationKind::Primary.span(span));
    let report = level
        .primary_title(&fault.cause)
        .element(place)
        .element(Level::NOTE.no_name().message(&fault.message));
    Renderer::styled().render(&[report])
}
