//! Rows of figures as a table for people, or as CSV or JSON for programs.

use std::time::Duration;

use clap::{Args, ValueEnum};
use jiff::Timestamp;
use jiff::tz::TimeZone;
use serde_json::{Map, Value};
use timeshare_config::{Size, Time};
use unicode_width::UnicodeWidthStr;

#[derive(Debug, Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Format {
    Table,
    Csv,
    Json,
}

// The option of every command that prints rows.
#[derive(Debug, Clone, Copy, Args)]
pub(super) struct Layout {
    /// How to print the result
    #[arg(long, value_enum, default_value = "table", ignore_case = true)]
    format: Format,
}

/// One value. Programs get times in seconds, sizes in bytes and moments in UTC.
pub(super) enum Cell {
    Text(String),
    Count(u64),
    Time(Duration),
    Size(u64),
    Moment(Option<Timestamp>),
    Counts(Vec<i64>),
}

impl Cell {
    pub fn for_people(&self) -> String {
        match self {
            Self::Text(text) => text.replace(char::is_control, " "),
            Self::Count(count) => count.to_string(),
            Self::Time(time) => Time(*time).to_string(),
            Self::Size(size) => Size(*size).to_string(),
            Self::Moment(None) => "never".into(),
            Self::Moment(Some(moment)) => {
                let local = TimeZone::system().to_datetime(*moment);
                format!("{} {}", local.date(), local.time())
            }
            Self::Counts(counts) => {
                let counts: Vec<_> = counts.iter().map(i64::to_string).collect();
                counts.join(" ")
            }
        }
    }

    fn for_json(&self) -> Value {
        match self {
            Self::Text(text) => text.as_str().into(),
            Self::Count(number) | Self::Size(number) => (*number).into(),
            Self::Time(time) => (time.as_micros() as f64 / 1e6).into(),
            Self::Moment(moment) => moment.map(|moment| moment.to_string()).into(),
            Self::Counts(counts) => counts.as_slice().into(),
        }
    }

    fn for_csv(&self) -> String {
        match self {
            // A spreadsheet would run such text as a formula.
            Self::Text(text) if text.trim_start().starts_with(['=', '+', '-', '@']) => {
                format!("'{}", self.for_people())
            }
            Self::Size(bytes) => bytes.to_string(),
            Self::Time(time) => format!("{:.6}", time.as_secs_f64()),
            Self::Moment(moment) => moment.map(|m| m.to_string()).unwrap_or_default(),
            Self::Text(_) | Self::Count(_) | Self::Counts(_) => self.for_people(),
        }
    }
}

/// A column's key in CSV and JSON, and how to get its value. The table's heading is the key
/// without its unit.
pub(super) type Column<T> = (&'static str, fn(&T) -> Cell);

pub(super) fn heading(key: &str) -> String {
    let name = key.trim_end_matches("_seconds").trim_end_matches("_bytes");
    name.replace('_', " ")
}

impl Layout {
    pub fn is_for_people(self) -> bool {
        self.format == Format::Table
    }

    pub fn render<T>(self, columns: &[Column<T>], rows: &[T]) -> String {
        match self.format {
            Format::Table => table(&grid(columns, rows, heading, Cell::for_people)),
            Format::Csv => csv(&grid(columns, rows, str::to_owned, Cell::for_csv)),
            Format::Json => json(columns, rows),
        }
    }
}

/// The headings, then the rows.
fn grid<T>(
    columns: &[Column<T>],
    rows: &[T],
    heading: fn(&str) -> String,
    text: fn(&Cell) -> String,
) -> Vec<Vec<String>> {
    let headings = columns.iter().map(|(key, _)| heading(key)).collect();
    let line = |row| columns.iter().map(|(_, get)| text(&get(row))).collect();
    [headings]
        .into_iter()
        .chain(rows.iter().map(line))
        .collect()
}

fn table(grid: &[Vec<String>]) -> String {
    let widest = |column: usize| grid.iter().map(|row| row[column].width()).max();
    let widths: Vec<_> = (0..grid[0].len()).filter_map(widest).collect();
    let mut text = String::new();
    for (number, row) in grid.iter().enumerate() {
        let padded = row.iter().zip(&widths);
        let padded =
            padded.map(|(cell, width)| cell.clone() + &" ".repeat(width + 2 - cell.width()));
        let mut line: String = padded.collect();
        if number == 0 {
            line.make_ascii_uppercase();
        }
        text.extend([line.trim_end(), "\n"]);
    }
    text
}

fn csv(grid: &[Vec<String>]) -> String {
    let mut writer = csv::Writer::from_writer(Vec::new());
    for row in grid {
        // Writing rows of one length to memory cannot fail.
        let _ = writer.write_record(row);
    }
    String::from_utf8_lossy(&writer.into_inner().unwrap_or_default()).into_owned()
}

fn json<T>(columns: &[Column<T>], rows: &[T]) -> String {
    let object = |row| {
        let entry = |&(key, get): &Column<T>| (key.to_owned(), get(row).for_json());
        columns.iter().map(entry).collect::<Map<_, _>>()
    };
    format!("{:#}\n", rows.iter().map(object).collect::<Value>())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn render(format: Format) -> String {
        let columns: [Column<&str>; 2] = [
            ("name", |name| Cell::Text((*name).into())),
            ("cpu_seconds", |_| Cell::Time(Duration::from_millis(1500))),
        ];
        Layout { format }.render(&columns, &["=SUM(1,2)", "A\x1b[2J"])
    }

    #[test]
    fn text_stays_text_in_every_format() {
        let table = "NAME       CPU\n=SUM(1,2)  1s 500ms\nA [2J      1s 500ms\n";
        assert_eq!(render(Format::Table), table);
        let csv = "name,cpu_seconds\n\"'=SUM(1,2)\",1.500000\nA [2J,1.500000\n";
        assert_eq!(render(Format::Csv), csv);
        let json: Value = render(Format::Json).parse().unwrap();
        assert_eq!(json[1]["name"], "A\x1b[2J");
        assert_eq!(json[1]["cpu_seconds"], 1.5);
    }
}
