//! What a first reading of a program teaches the second.

use std::collections::{HashMap, HashSet};

use super::Origin;
use super::ast::{Line, Stmt, walk};

/// The names of a program, without their suffixes.
#[derive(Debug, Default)]
pub struct Vocabulary {
    pub(super) assigned: HashSet<String>,
    pub(super) mentioned: HashSet<String>,
    /// What DEFINT and its kin say of each initial.
    pub(super) default_suffixes: HashMap<char, char>,
    pub(super) origin: Origin,
}

impl Vocabulary {
    pub fn of(lines: &[Line]) -> Self {
        let mut vocabulary = Self {
            origin: Origin::of(lines),
            ..Self::default()
        };
        for line in lines {
            walk(&line.statements, &mut |statement, _| {
                vocabulary.note_types(&statement.stmt)
            });
        }
        for mention in lines.iter().flat_map(|line| &line.notes.names) {
            let set = if mention.assigned {
                &mut vocabulary.assigned
            } else {
                &mut vocabulary.mentioned
            };
            if !set.contains(mention.name.base()) {
                set.insert(mention.name.base().to_owned());
            }
        }
        vocabulary
    }

    fn note_types(&mut self, stmt: &Stmt) {
        if let Stmt::DefaultType { suffix, letters } = stmt {
            self.default_suffixes
                .extend(letters.iter().map(|&letter| (letter, *suffix)));
        }
    }

    /// Whether even a line with no doubtful name may now read differently.
    pub(super) fn affects_every_line(&self) -> bool {
        self.origin != Origin::default() || self.default_suffixes.values().any(|&c| c == '#')
    }
}
