//! Adding to a program that has been compiled: typed statements, and expressions typed as replies.

use super::registers::{Pool, Used};
use super::symbols::Kind;
use super::{Compiler, Here, Options, Purpose};
use crate::diagnostic::{Diagnostic, Severity};
use crate::fault::Fault;
use crate::syntax::Reader;
use crate::syntax::ast::{Expr, Line};
use crate::syntax::tidy::tidy_line;
use crate::vm::op::{Address, Op};

#[derive(Debug, Default)]
pub struct Typed {
    /// Temporaries apart from those of a paused statement.
    pool: Pool,
    reply: Option<Reply>,
    /// Where the first typed statement's code starts.
    first: Option<Address>,
}

/// One routine serves for every reply, and the last one's code is taken back if it can be.
#[derive(Debug)]
struct Reply {
    routine: usize,
    pool: Pool,
    code: std::ops::Range<Address>,
}

impl Compiler {
    /// Whether an instruction was added after the program was compiled.
    pub fn is_typed(&self, pc: usize) -> bool {
        self.typed.first.is_some_and(|first| pc >= first as usize)
    }

    /// Compiles a statement in the scope of a routine, and gives its first instruction.
    pub fn typed(&mut self, text: &str, routine: Option<usize>) -> Result<usize, Diagnostic> {
        let line = self.reader.line(0, tidy_line(text).into_owned(), true);
        let entry = self.address();
        self.typed.first.get_or_insert(entry);
        self.here = Here {
            unit: self.unit_of(routine),
            routine,
            is_typed: true,
            ..Here::default()
        };
        std::mem::swap(&mut self.registers.pool, &mut self.typed.pool);
        self.line(0, &line);
        self.begin_origin(false);
        self.emit(Op::Done);
        self.close_blocks();
        self.resolve_jumps();
        self.resolve_labels();
        std::mem::swap(&mut self.registers.pool, &mut self.typed.pool);
        let refusal = self
            .diagnostics(&[&line])
            .into_iter()
            .find(|diagnostic| diagnostic.severity == Severity::Error);
        refusal.map_or(Ok(entry as usize), Err)
    }

    /// Compiles an expression of the main program as a routine, and gives its number.
    pub fn reply(&mut self, formula: &Expr) -> Result<usize, Fault> {
        self.here = Here {
            is_typed: true,
            ..Here::default()
        };
        let mut reply = match self.typed.reply.take() {
            Some(reply) => reply,
            None => {
                let routine = self
                    .add_routine(Self::computation(formula.clone()))
                    .map_err(|problem| problem.fault)?;
                Reply {
                    routine,
                    pool: Pool::default(),
                    code: 0..0,
                }
            }
        };
        if reply.code.end == self.address() {
            self.retract(reply.code.start);
        }
        let (start, routine) = (self.address(), &mut self.program.routines[reply.routine]);
        routine.entry = start as usize;
        if let Some(result) = routine.result {
            reply.pool.used = Used::default();
            std::mem::swap(&mut self.registers.pool, &mut reply.pool);
            self.emit_formula(formula, Kind::Real, result);
            std::mem::swap(&mut self.registers.pool, &mut reply.pool);
        }
        self.resolve_labels();
        self.found.clear();
        reply.code = start..self.address();
        Ok(self.typed.reply.insert(reply).routine)
    }

    /// The first fault that a line shows without the rest of its program.
    pub fn check_alone(reader: Reader, line: &Line) -> Option<Diagnostic> {
        // Where names can be given other types, only the whole program shows a mismatch.
        let has_fixed_types = reader
            .dialect
            .statements
            .iter()
            .all(|keyword| keyword.help.name != "DEFSTR");
        let mut compiler = Self::new(
            reader,
            Options {
                purpose: Purpose::Check,
                ..Options::default()
            },
        );
        compiler.survey(0, &[0], &[line]);
        compiler.line(0, line);
        compiler.compile_computations();
        let failures = line.failures();
        compiler.found.retain(|found| {
            let is_own = found.on_entry
                || failures
                    .iter()
                    .any(|failure| failure.at == found.problem.at);
            is_own || has_fixed_types && found.problem.fault.cause.is_type_fault()
        });
        compiler.diagnostics(&[line]).into_iter().next()
    }
}
