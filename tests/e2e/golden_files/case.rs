//! Reads the language's golden files, whose format is described beside them.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

/// The records of each file, by `NAME` or `LIBRARY/NAME`.
pub type Files = BTreeMap<String, Vec<String>>;

const FILE_STATEMENTS: [&str; 3] = ["FILE", "LIBRARY", "CHAIN"];
/// Signs that a case leans on the stand-in host: its locked and run-only files, its one command,
/// its stopped clock, its limit, its ledger, and an input that ends.
const STAND_IN_HOST: [&str; 10] = [
    "LOCKED",
    "HIDDEN",
    "ECHO ",
    "no such command",
    "NO SUCH COMMAND",
    "08:15",
    "TIME UP",
    "! counters",
    "BA112",
    "has run out",
];

#[derive(Default)]
pub struct Case {
    pub dialect: String,
    pub title: String,
    pub source: String,
    pub replies: Vec<String>,
    pub before: Files,
    /// Each line of a system message starts with `! `.
    pub transcript: Vec<String>,
    pub after: Files,
    /// The exit status of `timeshare run`.
    pub status: i32,
}

impl Case {
    fn parse(dialect: &str, text: &str) -> Self {
        let mut sections = text.trim_end_matches('\n').split("\n--- ").map(split_head);
        let (title, source) = sections.next().unwrap();
        let mut case = Self {
            dialect: dialect.to_owned(),
            title: format!("{dialect}: {title}"),
            source: format!("{source}\n"),
            ..Self::default()
        };
        sections.for_each(|(heading, body)| case.add(heading, body));
        case
    }

    fn add(&mut self, heading: &str, body: &str) {
        let lines = || body.lines().map(str::to_owned).collect();
        match heading.split(' ').collect::<Vec<_>>()[..] {
            ["input"] => self.replies = body.split('\n').map(str::to_owned).collect(),
            ["output"] => (self.transcript, self.after) = (lines(), self.before.clone()),
            ["file", "after", name] => drop(self.after.insert(name.to_owned(), lines())),
            ["file", name] => drop(self.before.insert(name.to_owned(), lines())),
            ["deleted", name] => drop(self.after.remove(name)),
            ["Paused"] => {}
            ["Failed"] => self.status = 1,
            ["Rejected"] => self.status = 3,
            _ => panic!("{}: unknown section {heading}", self.title),
        }
    }

    fn uses_files(&self) -> bool {
        let has = |word| self.source.contains(word);
        !self.before.is_empty() || !self.after.is_empty() || FILE_STATEMENTS.into_iter().any(has)
    }
}

fn split_head(section: &str) -> (&str, &str) {
    section.split_once('\n').unwrap_or((section, ""))
}

pub fn sorted_entries(folder: &Path) -> Vec<PathBuf> {
    let entries = fs::read_dir(folder).unwrap();
    let mut paths: Vec<_> = entries.map(|entry| entry.unwrap().path()).collect();
    paths.sort();
    paths
}

/// A dialect's cases that use files, LIBRARY or CHAIN, and mean the same on any host.
pub fn with_files(dialect: &str) -> Vec<Case> {
    let golden = Path::new(env!("CARGO_MANIFEST_DIR")).join("../basic/tests/language/golden");
    let is_portable = |text: &&str| !STAND_IN_HOST.iter().any(|sign| text.contains(sign));
    let mut cases = Vec::new();
    for path in sorted_entries(&golden.join(dialect)) {
        let text = format!("\n{}", fs::read_to_string(path).unwrap());
        let texts = text.split("\n=== ").skip(1).filter(is_portable);
        cases.extend(texts.map(|text| Case::parse(dialect, text)));
    }
    cases.retain(Case::uses_files);
    cases
}
