//! Compiling the bodies of functions and subprograms.

use std::collections::HashSet;

use super::blocks::BlockKind;
use super::registers::Pool;
use super::symbols::{FunctionBinding, Kind};
use super::{Compiled, Compiler, Purpose};
use crate::dialect::rules::{Definitions, Recursion};
use crate::fault::Cause;
use crate::runtime::Slot;
use crate::syntax::ast::{Definition, Expr, ExprKind, Name, RoutineKind};
use crate::vm::op::Op;

impl Compiler {
    /// A routine with no parameters that computes a number.
    pub(super) fn computation(formula: Expr) -> Definition {
        let name = Name {
            text: String::new(),
            at: formula.at,
        };
        Definition {
            kind: RoutineKind::Function,
            external: false,
            name,
            parameters: Vec::new(),
            locals: Vec::new(),
            formula: Some(formula),
        }
    }

    pub(super) fn declare_computation(&mut self, formula: Expr) -> usize {
        let id = self.routines.len();
        if let Err(problem) = self.add_routine(Self::computation(formula)) {
            self.record(problem, crate::Severity::Error);
        }
        self.pending.computations.push((id, self.here.line));
        id
    }

    pub(super) fn compile_computations(&mut self) {
        for (id, line) in std::mem::take(&mut self.pending.computations) {
            self.here.line = line;
            self.compile_formula(id);
        }
    }

    /// Emits a one-line function's code. A fault in it is raised when it is called.
    pub(super) fn compile_formula(&mut self, id: usize) {
        let (definition, kind) = (
            self.routines[id].definition.clone(),
            self.routines[id].key.kind,
        );
        let routine = self.here.routine.replace(id);
        let pool = std::mem::replace(&mut self.registers.pool, Pool::of(Some(id)));
        self.program.routines[id].entry = self.program.code.len();
        if let (Some(formula), Some(result)) =
            (&definition.formula, self.program.routines[id].result)
        {
            self.emit_formula(formula, kind, result);
        }
        (self.here.routine, self.registers.pool) = (routine, pool);
    }

    pub(super) fn emit_formula(&mut self, formula: &Expr, kind: Kind, result: Slot) {
        let first_label = self.label();
        match self
            .value(formula, None)
            .and_then(|slot| self.convert(slot, kind, formula.at))
        {
            Ok(slot) => self.copy(slot, result),
            Err(problem) => {
                self.bind_leftovers(first_label);
                self.fail_here(problem);
            }
        }
        self.emit(Op::Leave);
    }

    /// The compiler's part of a definition. Control passes over it.
    pub(super) fn define(&mut self, definition: &Definition, at: usize) -> Compiled<()> {
        let Some(&id) = self.pending.definitions.get(&(self.here.line, at)) else {
            return Ok(());
        };
        let is_nested = self
            .here
            .routine
            .is_some_and(|routine| !self.program.routines[routine].is_external);
        if definition.formula.is_some() {
            let after = self.label();
            self.emit(Op::Jump { target: after });
            self.compile_formula(id);
            self.bind(after);
        } else if definition.external {
            let exit = self.open_block(
                BlockKind::Routine(definition.kind, Some(id), Pool::of(Some(id))),
                at,
            );
            self.bind(exit);
        } else {
            let pool = std::mem::replace(&mut self.registers.pool, Pool::of(Some(id)));
            let outer = self.here.routine.replace(id);
            let target = self.open_block(BlockKind::Routine(definition.kind, outer, pool), at);
            self.emit(Op::Jump { target });
            self.program.routines[id].entry = self.program.code.len();
        }
        self.take_effect(id)?;
        let may_nest = definition.formula.is_some() && self.rules.routines.functions_by_reference;
        if is_nested && !may_nest {
            return Err(Cause::NestedRoutine.at(at));
        }
        if self.rules.routines.recursion == Recursion::NotInFormulas && self.leads_back(id) {
            return Err(Cause::Recursion.at(definition.name.at));
        }
        Ok(())
    }

    fn take_effect(&mut self, id: usize) -> Compiled<()> {
        let key = self.routines[id].key.clone();
        let Some(binding) = self.scope().names.functions.get_mut(&key) else {
            return Ok(());
        };
        binding.is_announced = true;
        if let Some(to) = binding.held.filter(|_| binding.definitions.contains(&id)) {
            let from = self.int_constant(id as i64)?;
            self.emit(Op::Move { to, from });
        }
        Ok(())
    }

    /// Whether a one-line function calls itself, perhaps through others. Where definitions must
    /// come before their uses, it cannot.
    fn leads_back(&self, id: usize) -> bool {
        let (mut waiting, mut seen) = (vec![id], HashSet::new());
        while let Some(next) = waiting
            .pop()
            .filter(|_| self.rules.routines.definitions != Definitions::BeforeUse)
        {
            let Some(formula) = &self.routines[next].definition.formula else {
                continue;
            };
            formula.any(&mut |expr| {
                if let ExprKind::Name(name, _) = &expr.kind {
                    let called = self.units[self.here.unit]
                        .names
                        .functions
                        .get(&self.key(name));
                    waiting.extend(
                        called
                            .iter()
                            .flat_map(|binding| &binding.definitions)
                            .filter(|&&other| seen.insert(other)),
                    );
                }
                false
            });
        }
        seen.contains(&id)
    }

    pub(super) fn end_routine(&mut self, kind: RoutineKind, at: usize) -> Compiled<()> {
        let depth = self
            .blocks
            .iter()
            .rposition(|block| matches!(block.kind, BlockKind::Routine(open, ..) if open == kind));
        let depth = depth.ok_or_else(|| unopened(kind).at(at))?;
        self.emit(Op::Leave);
        self.abandon_blocks(depth + 1);
        if let Some(block) = self.blocks.pop()
            && let BlockKind::Routine(_, outer, pool) = block.kind
        {
            (self.here.routine, self.registers.pool) = (outer, pool);
            self.bind(block.exit);
        }
        Ok(())
    }

    pub(super) fn exit_routine(&mut self, kind: RoutineKind, at: usize) -> Compiled<()> {
        match self
            .here
            .routine
            .map(|routine| self.routines[routine].definition.kind)
        {
            Some(open) if open == kind => self.emit(Op::Leave),
            Some(RoutineKind::Function) => return Err(Cause::JumpAcrossRoutine.at(at)),
            _ => return Err(unopened(kind).at(at)),
        }
        Ok(())
    }

    /// DECLARE. An external routine that is nowhere to be found is an error only if it is called.
    pub(super) fn announce(
        &mut self,
        kind: RoutineKind,
        external: bool,
        name: &Name,
    ) -> Compiled<()> {
        let key = self.key(name);
        self.note_use(name);
        let found = self
            .externals
            .get(&key.base)
            .copied()
            .filter(|&id| self.routines[id].definition.kind == kind);
        let is_trusted = self.options.purpose == Purpose::Check;
        let missing = || Cause::UndefinedSubprogram.because(&name.text).at(name.at);
        match (kind, external) {
            (RoutineKind::Sub, false) => {
                return self
                    .scope()
                    .subs
                    .get(&key.base)
                    .map(drop)
                    .ok_or_else(missing);
            }
            (RoutineKind::Sub, true) if found.is_none() && !is_trusted => {}
            (RoutineKind::Sub, true) => drop(self.scope().subs.entry(key.base).or_insert(found)),
            (RoutineKind::Function, false) => {
                self.scope()
                    .names
                    .functions
                    .get_mut(&key)
                    .ok_or_else(missing)?
                    .is_announced = true
            }
            (RoutineKind::Function, true)
                if found.is_some_and(|id| self.routines[id].key.kind != key.kind) =>
            {
                return Err(Cause::ArgumentType
                    .because("the function is of another type")
                    .at(name.at));
            }
            (RoutineKind::Function, true) => {
                let binding = FunctionBinding {
                    definitions: found.into_iter().collect(),
                    held: None,
                    is_announced: true,
                };
                self.scope().names.functions.insert(key, binding);
            }
        }
        Ok(())
    }
}

fn unopened(kind: RoutineKind) -> Cause {
    Cause::Unopened(if kind == RoutineKind::Function {
        "function"
    } else {
        "subprogram"
    })
}
