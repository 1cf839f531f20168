//! The pass that gathers what a statement may refer to before the compiler has reached it.

use super::symbols::{Shape, UnitScope};
use super::{Compiler, Part, Purpose};
use crate::diagnostic::Severity;
use crate::fault::Cause;
use crate::runtime::items::DataItem;
use crate::syntax::ast::{Line, Stmt, walk};
use crate::syntax::program;
use crate::vm::program::Unit;

const NO_MAIN: Cause = Cause::Own("", "there is no main program to run");
const STRAY_LINE: Cause = Cause::Own(
    "",
    "a line between external routines starts another main program, which is ignored",
);

impl Compiler {
    pub(super) fn add_unit(&mut self, run_only: bool) {
        self.program.units.push(Unit {
            name: String::new(),
            run_only,
        });
        self.units.push(UnitScope {
            base: self.rules.arrays.base,
            ..UnitScope::default()
        });
    }

    /// The lines of each program unit, as indexes into the lines of all the parts.
    pub(super) fn divide(&mut self, parts: &[Part]) -> Vec<Vec<usize>> {
        let mut members = vec![Vec::new()];
        let mut lines = 0..;
        for (index, part) in parts.iter().enumerate() {
            let before = members.len() - 1;
            self.program.units[0].run_only |= index == 0 && part.run_only;
            for (unit, line) in program::units(&part.lines).into_iter().zip(&mut lines) {
                while members.len() <= before + unit {
                    members.push(Vec::new());
                    self.add_unit(part.run_only);
                }
                members[if unit == 0 { 0 } else { before + unit }].push(line);
            }
        }
        members
    }

    pub(super) fn survey(&mut self, unit: usize, members: &[usize], lines: &[&Line]) {
        self.here.unit = unit;
        let own = || members.iter().map(|&index| lines[index]);
        // The header of an external routine is typed by the declarations that follow it.
        own().for_each(|line| self.survey_names(line));
        let everywhere = self.scope().default_suffixes.clone();
        self.scope().data.start = self.program.data.len();
        self.here.number = None;
        let mut is_header = unit > 0;
        for &index in members {
            let line = lines[index];
            (self.here.line, self.here.number) = (index, line.number.or(self.here.number));
            if !is_header && index == members[0] && !self.rules.default_types_anywhere {
                self.scope().default_suffixes.clear();
            }
            let mut first_data = true;
            walk(&line.statements, &mut |statement, in_if| {
                self.survey_statement(&statement.stmt, statement.at, !in_if && first_data);
                first_data &= !matches!(statement.stmt, Stmt::ComputedData(_));
                if matches!(statement.stmt, Stmt::Define(_)) && std::mem::take(&mut is_header) {
                    self.scope().default_suffixes.clear();
                }
            });
        }
        if unit == 0 && self.rules.routines.needs_main && self.units.len() > 1 {
            self.survey_main(members, lines);
        }
        self.scope().data.end = self.program.data.len();
        self.program.data.push(DataItem::End);
        let anywhere = self.rules.default_types_anywhere;
        self.scope().default_suffixes = if anywhere {
            everywhere
        } else {
            Default::default()
        };
    }

    /// Looks over the lines that are outside every subprogram, in a program that has some.
    fn survey_main(&mut self, members: &[usize], lines: &[&Line]) {
        let has = |index: usize, test: fn(&Stmt) -> bool| {
            let mut statements = lines[index].statements.iter();
            statements.any(|statement| test(&statement.stmt))
        };
        let has_code = |&index: &usize| has(index, |stmt| !matches!(stmt, Stmt::Nothing));
        if !members.iter().any(has_code) {
            if self.options.purpose == Purpose::Run {
                self.here.line = 0;
                self.record(NO_MAIN.at(0), Severity::Error);
            }
            return;
        }
        let ends_main = |&index: &usize| has(index, |stmt| matches!(stmt, Stmt::EndMain));
        for run in members.chunk_by(|line, next| line + 1 == *next && !ends_main(line)) {
            let is_last = run.last().is_some_and(|&last| last + 1 == lines.len());
            if !is_last && !run.iter().any(has_code) {
                self.here.line = run[0];
                self.record(STRAY_LINE.at(0), Severity::Warning);
            }
        }
    }

    fn survey_names(&mut self, line: &Line) {
        let scope = self.scope();
        scope.numbers.extend(line.number);
        for mention in &line.notes.names {
            if mention.assigned {
                scope
                    .assigned
                    .insert((mention.name.text.clone(), mention.subscripts > 0));
            }
            if mention.subscripts > 0 && !scope.shapes.contains_key(&mention.name.text) {
                scope.shapes.insert(
                    mention.name.text.clone(),
                    Shape {
                        rank: mention.subscripts,
                        dims: 0,
                    },
                );
            }
        }
        walk(
            &line.statements,
            &mut |statement, _| match &statement.stmt {
                Stmt::DefaultType { suffix, letters } => {
                    letters.iter().for_each(|&letter| {
                        _ = scope.default_suffixes.entry(letter).or_insert(*suffix)
                    });
                }
                Stmt::OptionBase(base) => scope.base = *base,
                Stmt::Dim(dimensions) => {
                    for dimension in dimensions {
                        let shape = scope.shapes.entry(dimension.name.text.clone()).or_default();
                        shape.rank = if shape.dims == 0 {
                            dimension.bounds.len()
                        } else {
                            shape.rank
                        };
                        shape.dims += 1;
                    }
                }
                _ => {}
            },
        );
    }

    /// `computes` says whether expressions in DATA count here.
    fn survey_statement(&mut self, stmt: &Stmt, at: usize, computes: bool) {
        let number = self.here.number.unwrap_or(0);
        match stmt {
            Stmt::DefaultType { suffix, letters } => {
                self.scope()
                    .default_suffixes
                    .extend(letters.iter().map(|&letter| (letter, *suffix)));
            }
            Stmt::Image(image) => drop(self.scope().images.insert(number, image.clone())),
            Stmt::Library(_) => self.has_libraries = true,
            Stmt::Time(seconds) => {
                let limit = std::time::Duration::from_secs(u64::from(*seconds));
                self.program.cpu_limit = Some(
                    self.program
                        .cpu_limit
                        .map_or(limit, |other| other.min(limit)),
                );
            }
            Stmt::Data(items) => {
                let start = self.program.data.len();
                self.scope().data.lines.push((number, start));
                self.program.heap_bytes += items
                    .iter()
                    .map(|item| size_of::<DataItem>() + item.text.len())
                    .sum::<usize>();
                self.program
                    .data
                    .extend(items.iter().cloned().map(DataItem::Constant));
            }
            Stmt::ComputedData(items) if computes => {
                for item in items {
                    let routine = self.declare_computation(item.clone());
                    self.program.data.push(DataItem::Computed(routine as u32));
                }
            }
            Stmt::Define(definition) => {
                if let Err(problem) = self.declare_routine(definition, at) {
                    let is_ignored = problem.fault.cause == Cause::SubprogramRepeated;
                    self.record(
                        problem,
                        if is_ignored {
                            Severity::Warning
                        } else {
                            Severity::Error
                        },
                    );
                }
            }
            _ => {}
        }
    }
}
