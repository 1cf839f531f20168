//! Compiling the bodies of functions and subprograms.

use std::collections::HashSet;

use super::blocks::BlockKind;
use super::registers::Pool;
use super::signatures::{Expected, RoutineScope};
use super::symbols::{Key, Kind};
use super::{Compiled, Compiler};
use crate::dialect::rules::{Definitions, Recursion};
use crate::fault::Cause;
use crate::runtime::Slot;
use crate::syntax::ast::{Definition, Expr, ExprKind, Name, Parameter, RoutineKind};
use crate::vm::op::Op;

const NO_RESULT: Cause = Cause::Own("", "the function is never given a value");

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
        self.note_header(definition);
        if let Some(formula) = &definition.formula {
            if let Some(host) = self.here.routine.filter(|_| is_nested) {
                self.capture(id, host, formula);
            }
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

    /// A header fixes the types of its plain names, unless it starts a program unit.
    fn note_header(&mut self, definition: &Definition) {
        let is_function = definition.kind == RoutineKind::Function;
        if !definition.external {
            let parameters = definition.parameters.iter().filter_map(data_name);
            for name in parameters.chain(is_function.then_some(&definition.name)) {
                self.note_use(name);
            }
        }
        let has_body = is_function && definition.formula.is_none();
        let name = &definition.name;
        if has_body && self.rules.routines.warns_of_no_result && !self.is_ever_assigned(name) {
            self.record(NO_RESULT.at(name.at), crate::Severity::Warning);
        }
    }

    fn is_ever_assigned(&mut self, name: &Name) -> bool {
        let assigned = &self.scope().assigned;
        let is_assigned = |suffix| assigned.contains(&(format!("{}{suffix}", name.base()), false));
        ["", "%", "!", "#", "$"].into_iter().any(is_assigned)
    }

    /// Lets a one-line function see the parameters of the internal routine around it.
    fn capture(&mut self, id: usize, host: usize, formula: &Expr) {
        formula.any(&mut |expr| {
            if let ExprKind::Name(name, _) | ExprKind::Array(name, _) = &expr.kind
                && self.capture_name(id, host, self.key(name))
            {
                self.routines[id].confined_to = Some(host);
            }
            false
        });
        let captured = self.routines[id].confined_to;
        self.program.routines[id].hosts.extend(captured);
    }

    /// Whether the name means something only inside the host.
    fn capture_name(&mut self, id: usize, host: usize, key: Key) -> bool {
        let callees = self.look_up(|names| Some(names.functions.get(&key)?.definitions.clone()));
        let is_confined = |&callee: &usize| self.routines[callee].confined_to.is_some();
        let calls_confined = callees.iter().flatten().any(is_confined);
        let outer = &self.routines[host].names;
        let (simple, array) = (
            outer.simples.get(&key).copied(),
            outer.arrays.get(&key).copied(),
        );
        let RoutineScope {
            names, signature, ..
        } = &mut self.routines[id];
        let is_own = |expected: &Expected| matches!(expected, Expected::Value(own) if *own == key);
        let simple = simple.filter(|_| !signature.iter().any(is_own));
        names.simples.extend(simple.map(|it| (key.clone(), it)));
        names.arrays.extend(array.map(|it| (key, it)));
        calls_confined || simple.is_some() || array.is_some()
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
}

fn data_name(parameter: &Parameter) -> Option<&Name> {
    match parameter {
        Parameter::Variable(name) | Parameter::Array(name, _) => Some(name),
        Parameter::Channel(_) | Parameter::Function(_) => None,
    }
}

fn unopened(kind: RoutineKind) -> Cause {
    Cause::Unopened(if kind == RoutineKind::Function {
        "function"
    } else {
        "subprogram"
    })
}
