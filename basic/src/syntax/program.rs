//! A whole program: its lines, parsed and in order.

use super::ast::{Line, Stmt};
use super::tidy::Tidied;
use super::{Reader, Vocabulary};
use crate::dialect::syntax::{Naming, Numbering};
use crate::fault::Cause;

impl Reader {
    /// Parses a program, and keeps its vocabulary for statements typed later.
    pub fn program(&mut self, source: &Tidied) -> Vec<Line> {
        let syntax = &self.dialect.syntax;
        let parse = |&(row, ref text): &(usize, String)| self.line(row, text.clone(), false);
        let mut lines: Vec<_> = source.rows.iter().map(parse).collect();
        if syntax.naming == Naming::RunTogether {
            self.vocabulary = Vocabulary::of(&lines);
            let affects_all = self.vocabulary.affects_every_line();
            for line in lines
                .iter_mut()
                .filter(|line| affects_all || line.notes.doubtful)
            {
                *line = self.line(line.row, std::mem::take(&mut line.text), false);
            }
        }
        match syntax.numbering {
            Numbering::Sorted => sort(&mut lines),
            Numbering::Ascending | Numbering::Optional => check_order(&mut lines),
        }
        (syntax.find_images)(&mut lines);
        lines
    }
}

/// Does what typing the lines would: the last of a number wins, and a bare number deletes.
fn sort(lines: &mut Vec<Line>) {
    lines.reverse();
    lines.sort_by_key(|line| line.number);
    lines.dedup_by(|earlier, later| earlier.number.is_some() && earlier.number == later.number);
    lines.retain(|line| {
        let is_bare = line.text.chars().all(|c| c.is_ascii_digit() || c == ' ');
        // Where a statement may be empty, such a line is kept as a place to jump to.
        !is_bare || line.statements.is_empty()
    });
}

fn check_order(lines: &mut [Line]) {
    let units = units(lines);
    let mut last = vec![None; units.iter().max().map_or(0, |unit| unit + 1)];
    for (line, unit) in lines.iter_mut().zip(units) {
        if line.number.is_some() && line.number <= last[unit] {
            line.refuse(Cause::LinesOutOfOrder);
        }
        last[unit] = line.number.or(last[unit]);
    }
}

/// The program unit of each line: 0 for the main program, then each external routine in turn.
pub fn units(lines: &[Line]) -> Vec<usize> {
    let (mut count, mut current) = (0, 0);
    // The routines that are open inside the current unit, itself included.
    let mut depth = 0_usize;
    let unit_of = |line: &Line| {
        let mut unit = current;
        for statement in &line.statements {
            match &statement.stmt {
                Stmt::Define(definition) if definition.external => {
                    count += 1;
                    (current, unit, depth) = (count, count, 1);
                }
                Stmt::Define(definition) if definition.formula.is_none() => depth += 1,
                Stmt::EndRoutine(_) => {
                    depth = depth.saturating_sub(1);
                    current = if depth == 0 { 0 } else { current };
                }
                _ => {}
            }
        }
        unit
    };
    lines.iter().map(unit_of).collect()
}
