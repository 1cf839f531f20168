//! How figures, faults and the catalog's refusals are put to a user.

use std::time::Duration;

use jiff::tz::TimeZone;
use jiff::{Timestamp, ZonedDateTime};
use timeshare_basic::{BadLine, Diagnostic, Dialect};
use timeshare_store::Error;

use crate::fault::Fault;
use crate::filter::printable;

/// How much of a long line is shown on each side of a fault.
const CONTEXT: usize = 60;

pub(crate) fn seconds(time: Duration) -> String {
    format!("{:.3} S", time.as_secs_f64())
}

/// As in the logon and logoff messages.
pub(crate) fn time_and_date() -> String {
    ZonedDateTime::now()
        .strftime("%H:%M:%S ON %y/%m/%d")
        .to_string()
}

pub(crate) fn minute(at: Timestamp) -> String {
    let local = at.to_zoned_datetime(TimeZone::system());
    local.strftime("%Y-%m-%d %H:%M").to_string()
}

pub(crate) fn count(number: impl TryInto<u64>, noun: &str) -> String {
    match number.try_into().unwrap_or(u64::MAX) {
        1 => format!("1 {noun}"),
        number => format!("{number} {noun}S"),
    }
}

/// Rows in columns as wide as their contents. A heading that starts with a blank is set right.
pub(crate) fn table<const N: usize>(headings: [&str; N], rows: &[[String; N]]) -> String {
    let titles = [headings.map(|heading| heading.trim_start().to_owned())];
    let all = || titles.iter().chain(rows);
    let widths: [usize; N] =
        std::array::from_fn(|column| all().map(|row| row[column].len()).max().unwrap_or(0));
    let mut text = String::new();
    for row in all() {
        for ((cell, width), heading) in row.iter().zip(widths).zip(headings) {
            text += &if heading.starts_with(' ') {
                format!("{cell:>width$}  ")
            } else {
                format!("{cell:width$}  ")
            };
        }
        text.truncate(text.trim_end().len());
        text.push('\n');
    }
    text
}

/// Words in lines that fit a teletype.
pub(crate) fn fill<'a>(indent: &str, words: impl IntoIterator<Item = &'a str>) -> String {
    const WIDTH: usize = 72;
    let mut lines = Vec::<String>::new();
    for word in words {
        match lines.last_mut() {
            Some(line) if line.len() + word.len() < WIDTH => line.extend([" ", word]),
            _ => lines.push(format!("{indent}{word}")),
        }
    }
    lines.join("\n")
}

/// The part of a line that comes before its fault.
pub(crate) fn good_prefix(fault: &Diagnostic) -> &str {
    &fault.text[..fault.text.floor_char_boundary(fault.span.start)]
}

/// A fault in one line, as its dialect shows it at the terminal.
pub(crate) fn line_fault(dialect: &Dialect, fault: &Diagnostic) -> String {
    match dialect.console.bad_line {
        // Its interpreter writes a new line before any message.
        BadLine::Silent => format!("\n{}", fault.message),
        _ => marked(&fault.message, fault),
    }
}

/// A message, the line, and a mark under the place.
pub(crate) fn marked(message: &str, fault: &Diagnostic) -> String {
    if fault.text.is_empty() {
        return message.to_owned();
    }
    let column = good_prefix(fault).chars().count();
    let skipped = column.saturating_sub(CONTEXT);
    let shown: String = (fault.text.chars().skip(skipped).take(2 * CONTEXT))
        .map(|c| if c.is_control() { ' ' } else { c })
        .collect();
    let indent = " ".repeat(column - skipped);
    format!("{message}\n  {shown}\n  {indent}^")
}

/// Logs a refusal that is the system's fault and not the user's.
pub(crate) fn log_if_grave(error: &Error) {
    if matches!(error, Error::Catalog(_) | Error::At { .. }) {
        tracing::error!(%error, "the catalog failed");
    }
}

impl From<Error> for Fault {
    fn from(error: Error) -> Self {
        log_if_grave(&error);
        let code = match error {
            Error::NoFile(_) => "BA114 ELEMENT IS NOT IN THE LIBRARY FILE: ",
            Error::NoLibrary(_) | Error::WrongPassword { .. } => "BA111 ",
            _ => "",
        };
        let cause = printable(&error.to_string()).to_uppercase();
        Self::Refused(format!("{code}{cause}"))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_table_sets_figures_right() {
        let rows = [["ALPHA".into(), "7".into()], ["B".into(), "12345".into()]];
        assert_eq!(
            table(["NAME", " SIZE"], &rows),
            "NAME    SIZE\nALPHA      7\nB      12345\n"
        );
    }
}
