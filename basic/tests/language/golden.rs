//! Runs the golden files: `golden/DIALECT/TOPIC.txt`, each a list of cases like this one.
//!
//! ```text
//! === what the case shows
//! 10 INPUT A$
//! --- input
//! typed lines
//! --- file LIBRARY/NAME
//! its records before the run
//! --- output
//! the transcript, with `! ` before each line of a system message
//! --- file after LIBRARY/NAME
//! its records, if the run changed them
//! --- Failed
//! ```
//!
//! The last line appears only if the run did not end normally. Blanks at the end of a line of
//! output are not compared. `UPDATE_GOLDEN=1` rewrites everything from `--- output` on.

use std::fs;
use std::path::{Path, PathBuf};

use timeshare_basic::{Ending, Stop};

use crate::host::{Host, machine};

pub struct Case {
    pub dialect: String,
    pub source: String,
    pub host: Host,
    /// Its text up to the output.
    given: String,
}

impl Case {
    fn parse(dialect: &str, text: &str) -> Self {
        let given = format!(
            "{}\n",
            text.split("\n--- output")
                .next()
                .unwrap()
                .trim_end_matches('\n')
        );
        let mut sections = given
            .strip_suffix('\n')
            .unwrap()
            .split("\n--- ")
            .map(|section| section.split_once('\n').unwrap_or((section, "")));
        let (_, source) = sections.next().unwrap();
        let mut host = Host::default();
        for (heading, body) in sections {
            match heading.strip_prefix("file ") {
                Some(name) => drop(
                    host.files
                        .insert(name.to_owned(), body.lines().map(str::to_owned).collect()),
                ),
                None if heading == "input" => {
                    host.replies = body.split('\n').map(str::to_owned).collect()
                }
                None => panic!("unknown section {heading}"),
            }
        }
        Self {
            dialect: dialect.to_owned(),
            source: source.to_owned(),
            host,
            given,
        }
    }

    /// Everything from `--- output` on, for the case's own source or another.
    pub fn result(&self, source: &str, fuel: u32) -> String {
        let mut host = self.host.clone();
        let stop = host.drive(&mut machine(&self.dialect, source), fuel);
        let mut result = "--- output\n".to_owned();
        result.extend(
            host.transcript
                .split_terminator('\n')
                .flat_map(|line| [line.trim_end_matches(' '), "\n"]),
        );
        for (name, records) in host
            .files
            .iter()
            .filter(|(name, records)| self.host.files.get(*name) != Some(records))
        {
            result += &format!("--- file after {name}\n");
            result.extend(
                records
                    .iter()
                    .flat_map(|record| [record.trim_end_matches(' '), "\n"]),
            );
        }
        result.extend(
            self.host
                .files
                .keys()
                .filter(|name| !host.files.contains_key(*name))
                .map(|name| format!("--- deleted {name}\n")),
        );
        result += &match stop {
            Stop::Finished(Ending::Normal) => String::new(),
            Stop::Finished(ending) => format!("--- {ending:?}\n"),
            other => format!("--- {other:?}\n"),
        };
        result.replace(|c: char| c.is_control() && c != '\n', "\u{fffd}")
    }
}

fn files(dialect: &str) -> Vec<PathBuf> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR"))
        .join("tests/language/golden")
        .join(dialect);
    let mut files: Vec<_> = fs::read_dir(folder)
        .unwrap()
        .map(|entry| entry.unwrap().path())
        .collect();
    files.sort();
    files
}

fn texts(file: &Path) -> Vec<String> {
    let text = format!("\n{}", fs::read_to_string(file).unwrap());
    text.split("\n=== ")
        .skip(1)
        .map(|case| format!("=== {}\n", case.trim_end_matches('\n')))
        .collect()
}

pub fn cases(dialect: &str) -> Vec<Case> {
    files(dialect)
        .iter()
        .flat_map(|file| texts(file))
        .map(|text| Case::parse(dialect, &text))
        .collect()
}

fn check(dialect: &str) {
    let mut failures = Vec::new();
    for file in files(dialect) {
        let mut updated = Vec::new();
        for expected in texts(&file) {
            let case = Case::parse(dialect, &expected);
            let actual = format!("{}{}", case.given, case.result(&case.source, 100_000));
            if actual.trim_end() != expected.trim_end() {
                failures.push(format!(
                    "{}\nEXPECTED\n{expected}\nACTUAL\n{actual}",
                    file.display()
                ));
            }
            updated.push(actual);
        }
        if std::env::var_os("UPDATE_GOLDEN").is_some() {
            fs::write(&file, updated.join("\n")).unwrap();
        }
    }
    assert!(
        failures.is_empty() || std::env::var_os("UPDATE_GOLDEN").is_some(),
        "{}",
        failures.join("\n")
    );
    assert!(!cases(dialect).is_empty());
}

#[test]
fn ansi() {
    check("ansi");
}

#[test]
fn common() {
    check("common");
}

#[test]
fn os3() {
    check("os3");
}

#[test]
fn nosve() {
    check("nosve");
}

#[test]
fn ibm() {
    check("ibm");
}

#[test]
fn b1700() {
    check("b1700");
}

#[test]
fn series16() {
    check("series16");
}

#[test]
fn ibm_long() {
    check("ibm-long");
}
