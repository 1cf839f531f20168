//! Compiling one statement, or sending it to the module that does.

use super::registers::Used;
use super::units::Work;
use super::{Compiled, Compiler};
use crate::dialect::rules::Checking;
use crate::fault::Cause;
use crate::runtime::call::Exit;
use crate::syntax::ast::{Resume, Statement, Stmt};
use crate::vm::op::{Address, Op};

impl Compiler {
    pub(super) fn statement(&mut self, statement: &Statement, starts_line: bool) {
        self.here.keyword = statement.keyword;
        self.guarded(starts_line, |compiler| {
            compiler.stmt(&statement.stmt, statement.at)
        });
    }

    pub(super) fn statements(&mut self, statements: &[Statement]) {
        statements
            .iter()
            .for_each(|statement| self.statement(statement, false));
    }

    /// Compiles one statement's worth of code. What it emitted before a fault stays, followed by
    /// the fault, so that a dialect that finds errors as it runs does as much as it would have.
    pub(super) fn guarded(
        &mut self,
        starts_line: bool,
        compile: impl FnOnce(&mut Self) -> Compiled<()>,
    ) {
        let (origin, first_label) = (self.begin_origin(starts_line), self.label());
        self.registers.pool.used = Used::default();
        if let Err(problem) = compile(self) {
            self.here.inlined.clear();
            self.bind_leftovers(first_label);
            self.fail_here(problem);
        }
        self.program.origins[origin].end = self.address();
    }

    pub(super) fn stmt(&mut self, stmt: &Stmt, at: usize) -> Compiled<()> {
        match stmt {
            _ if self.here.is_typed && is_declaration(stmt) => {
                return if self.rules.checking == Checking::WhenReached {
                    Ok(())
                } else {
                    Err(Cause::NotImmediate.at(at))
                };
            }
            Stmt::Nothing
            | Stmt::Data(_)
            | Stmt::ComputedData(_)
            | Stmt::Image(_)
            | Stmt::Library(_)
            | Stmt::Time(_) => {}
            Stmt::Fail(problem) => return Err(problem.clone()),
            Stmt::Sequence(statements) => self.statements(statements),
            Stmt::Prologue(stmt) => self.hoist(Work::Statement((**stmt).clone())),
            Stmt::Let { targets, value } => self.assignment(targets, value)?,
            Stmt::Swap(a, b) => self.swap(a, b)?,
            Stmt::Steps { context, steps } => self.steps_in(context, steps)?,

            Stmt::Goto(line)
            | Stmt::Resume(Resume::At(line))
            | Stmt::Gosub(line)
            | Stmt::Return(Some(line))
            | Stmt::OnError(Some(line)) => {
                let target = self.jump_to(line);
                self.emit(transfer(stmt, target));
            }
            Stmt::Return(None) => self.emit(Op::Return),
            Stmt::OnError(None) => self.emit(Op::OffError),
            Stmt::Resume(Resume::Retry) => self.emit(Op::Retry),
            Stmt::Resume(Resume::Next) => self.emit(Op::ResumeNext),
            Stmt::On {
                selector,
                targets,
                gosub,
                outside,
            } => self.on(selector, targets, *gosub, *outside)?,
            Stmt::If {
                condition,
                then,
                otherwise,
            } => self.line_if(condition, then, otherwise)?,
            Stmt::BlockIf(condition) => self.block_if(condition, at)?,
            Stmt::ElseIf(condition) => self.else_branch(Some(condition), at)?,
            Stmt::Else => self.else_branch(None, at)?,
            Stmt::EndIf => self.end_if(at)?,
            Stmt::While(condition) => self.begin_while(condition, at)?,
            Stmt::Wend => self.wend(at)?,
            Stmt::For(header) => self.begin_loop(header, at)?,
            Stmt::Next(variable) => self.next(variable.as_ref(), at)?,
            Stmt::Exit(exit) => self.emit(Op::Exit(*exit)),
            Stmt::EndMain if self.here.routine.is_some() => {
                return Err(Cause::Unopened("main program").at(at));
            }
            Stmt::EndMain => self.emit(Op::Exit(Exit::End)),

            Stmt::Dim(dimensions) => dimensions
                .iter()
                .try_for_each(|dimension| self.dimension(dimension))?,
            Stmt::OptionBase(_) => self.option_base(at)?,
            Stmt::DefaultType { suffix, letters } => self.default_type(*suffix, letters, at)?,
            Stmt::Common(members) => members.iter().try_for_each(|member| self.share(member))?,
            Stmt::Clear => self.emit(Op::Clear {
                unit: self.here.unit as u32,
            }),
            Stmt::Restore(line) => self.restore(line.as_ref())?,

            Stmt::Define(definition) => self.define(definition, at)?,
            Stmt::EndRoutine(kind) => self.end_routine(*kind, at)?,
            Stmt::ExitRoutine(kind) => self.exit_routine(*kind, at)?,
            Stmt::Declare {
                kind,
                external,
                names,
            } => names
                .iter()
                .try_for_each(|name| self.announce(*kind, *external, name))?,
            Stmt::Call { name, arguments } => self.call_sub(name, arguments)?,
        }
        Ok(())
    }
}

fn transfer(stmt: &Stmt, target: Address) -> Op {
    match stmt {
        Stmt::Gosub(_) => Op::Gosub { target },
        Stmt::Return(_) => Op::ReturnTo { target },
        Stmt::OnError(_) => Op::OnError { target },
        Stmt::Resume(_) => Op::ResumeAt { target },
        _ => Op::Jump { target },
    }
}

/// Whether it means something only as part of a program.
fn is_declaration(stmt: &Stmt) -> bool {
    use Stmt::*;
    matches!(
        stmt,
        Data(_)
            | ComputedData(_)
            | Image(_)
            | Library(_)
            | Time(_)
            | Prologue(_)
            | OptionBase(_)
            | Common(_)
            | Define(_)
            | EndRoutine(_)
            | ExitRoutine(_)
            | Declare { .. }
    )
}
