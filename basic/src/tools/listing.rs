//! Listings: a line as LIST shows it, and a compile listing with a cross-reference.

use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet};

use super::{check::check, reader};
use crate::dialect::Dialect;
use crate::syntax::ast::{Line, Stmt, walk};
use crate::syntax::{program, tidy};

/// A stored line, number included, as LIST shows it.
pub fn list_line<'a>(dialect: &'static Dialect, line: &'a str) -> Cow<'a, str> {
    dialect
        .syntax
        .listed
        .map_or(Cow::Borrowed(line), |listed| Cow::Owned(listed(line)))
}

/// The source by position, each fault under its line, and a cross-reference of each program
/// unit's names and labels. A `*` marks a line that defines one or gives it a value.
pub fn compile_listing(dialect: &'static Dialect, source: &str) -> String {
    let tidied = tidy::program(dialect, source);
    let diagnostics = check(dialect, source);
    let mut by_row = BTreeMap::<_, Vec<_>>::new();
    diagnostics
        .iter()
        .for_each(|diagnostic| by_row.entry(diagnostic.row).or_default().push(diagnostic));
    let mut text = String::new();
    for (row, line) in &tidied.rows {
        text += &format!("{row:6}  {line}\n");
        for diagnostic in by_row.get(row).into_iter().flatten() {
            let column = diagnostic.text[..diagnostic.span.start].chars().count();
            text += &format!("{:8}{:column$}^ {}\n", "", "", diagnostic.cause);
        }
    }
    let lines = reader(dialect).program(&tidied);
    let mut units = BTreeMap::<_, CrossReference>::new();
    for (line, unit) in lines.iter().zip(program::units(&lines)) {
        units.entry(unit).or_default().note(line);
    }
    text.extend(units.values().map(CrossReference::table));
    text + &format!(
        "\n{} DIAGNOSTIC{}\n",
        diagnostics.len(),
        if diagnostics.len() == 1 { "" } else { "S" }
    )
}

/// The rows that mention something, and whether each defines it.
type Uses = BTreeSet<(usize, bool)>;

#[derive(Default)]
struct CrossReference {
    unit: Option<String>,
    names: BTreeMap<String, Uses>,
    labels: BTreeMap<u32, Uses>,
}

impl CrossReference {
    fn note(&mut self, line: &Line) {
        let mut note = |name: String, defines| {
            _ = self
                .names
                .entry(name)
                .or_default()
                .insert((line.row, defines))
        };
        for mention in &line.notes.names {
            let brackets = if mention.subscripts > 0 { "()" } else { "" };
            note(format!("{}{brackets}", mention.name.text), mention.assigned);
        }
        walk(
            &line.statements,
            &mut |statement, _| match &statement.stmt {
                Stmt::Call { name, .. } => note(name.text.clone(), false),
                Stmt::Define(definition) => {
                    note(definition.name.text.clone(), true);
                    if definition.external {
                        self.unit = Some(definition.name.text.clone());
                    }
                }
                _ => {}
            },
        );
        let references = line
            .notes
            .lines
            .iter()
            .map(|reference| (reference.number, false));
        for (number, defines) in references.chain(line.number.map(|number| (number, true))) {
            self.labels
                .entry(number)
                .or_default()
                .insert((line.row, defines));
        }
    }

    fn table(&self) -> String {
        let referenced = self
            .labels
            .iter()
            .filter(|(_, uses)| uses.iter().any(|&(_, defines)| !defines));
        let labels = referenced.map(|(number, uses)| (number.to_string(), uses));
        let entries = self
            .names
            .iter()
            .map(|(name, uses)| (name.clone(), uses))
            .chain(labels);
        let entry = |(name, uses): (String, &Uses)| {
            let distinct = uses
                .iter()
                .filter(|&&(row, defines)| defines || !uses.contains(&(row, true)));
            let rows: String = distinct
                .map(|&(row, defines)| format!(" {row}{}", if defines { "*" } else { "" }))
                .collect();
            format!("  {name:16}{rows}\n")
        };
        let title = self.unit.as_deref().unwrap_or("THE MAIN PROGRAM");
        format!(
            "\nCROSS-REFERENCE OF {title}\n{}",
            entries.map(entry).collect::<String>()
        )
    }
}
