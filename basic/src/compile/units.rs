//! Compiling a program unit: its lines, then the prologue that its declarations call for.

use super::Compiler;
use super::jumps::Target;
use super::problems::Found;
use super::registers::Pool;
use crate::diagnostic::Severity;
use crate::runtime::call::Exit;
use crate::runtime::{Native, Reg};
use crate::syntax::ast::{Dimension, Line, LineRef, Stmt};
use crate::vm::op::{Address, Op};

/// Work that a statement wants done before the unit's first statement.
#[derive(Debug)]
pub struct Hoisted {
    line: usize,
    row: usize,
    number: Option<u32>,
    work: Work,
}

#[derive(Debug)]
pub enum Work {
    Dimension(Native, Reg, Dimension),
    Statement(Stmt),
}

impl Compiler {
    pub(super) fn unit(&mut self, unit: usize, members: &[usize], lines: &[&Line]) {
        let routine = self.units[unit].routine;
        self.here = super::Here {
            unit,
            routine,
            ..Default::default()
        };
        self.registers.pool = Pool::of(routine);
        if let Some(routine) = routine {
            self.program.routines[routine].entry = self.program.code.len();
        }
        let prologue = self.label();
        self.begin_origin(false);
        self.emit(Op::Jump { target: prologue });
        let body = self.label_here();
        for &index in members {
            self.line(index, lines[index]);
        }
        self.begin_origin(false);
        self.emit(if routine.is_some() {
            Op::Leave
        } else {
            Op::Exit(Exit::LastLine)
        });
        self.close_blocks();
        self.bind(prologue);
        self.prologue(body);
        self.compile_computations();
        self.resolve_jumps();
    }

    pub(super) fn line(&mut self, index: usize, line: &Line) {
        let here = &mut self.here;
        (here.line, here.row, here.number) = (index, line.row, line.number.or(here.number));
        if let Some(number) = line.number {
            let target = Target {
                address: self.address(),
                routine: self.here.routine,
                within: self.loops.innermost(),
            };
            self.scope().lines.insert(number, target);
        }
        if let Some(refusal) = &line.refusal {
            let (unit, problem, on_entry) =
                (self.here.unit, refusal.problem.clone(), refusal.on_entry);
            self.found.push(Found {
                line: index,
                unit,
                problem,
                severity: Severity::Error,
                on_entry,
            });
        }
        if line.statements.is_empty() {
            self.begin_origin(true);
        }
        for (position, statement) in line.statements.iter().enumerate() {
            self.statement(statement, position == 0);
        }
    }

    pub(super) fn hoist(&mut self, work: Work) {
        self.hoisted.push(Hoisted {
            line: self.here.line,
            row: self.here.row,
            number: self.here.number,
            work,
        });
    }

    fn prologue(&mut self, body: Address) {
        for Hoisted {
            line,
            row,
            number,
            work,
        } in std::mem::take(&mut self.hoisted)
        {
            (self.here.line, self.here.row, self.here.number) = (line, row, number);
            self.guarded(false, |compiler| match &work {
                Work::Dimension(run, handle, dimension) => {
                    compiler.emit_dimension(*run, *handle, dimension)
                }
                Work::Statement(stmt) => compiler.stmt(stmt, 0),
            });
        }
        (self.here.row, self.here.number) = (0, None);
        self.guarded(false, |compiler| {
            if compiler.here.routine.is_some() && compiler.rules.routines.fresh_subprograms {
                compiler.restore(None)?;
            }
            let start = compiler.options.start.filter(|_| compiler.here.unit == 0);
            let target = start.map_or(body, |number| {
                compiler.jump_to_start(LineRef { number, span: 0..0 })
            });
            compiler.emit(Op::Jump { target });
            Ok(())
        });
    }
}
