//! Calls of the program's own functions and subprograms.

use super::announcements::undefined;
use super::signatures::Expected;
use super::symbols::{Binding, FunctionBinding, Key, Kind, Names};
use super::{Compiled, Compiler, Purpose};
use crate::dialect::rules::{Definitions, Recursion};
use crate::fault::Cause;
use crate::runtime::Slot;
use crate::syntax::ast::{Expr, Name, Relation};
use crate::vm::op::Op;
use crate::vm::program::{CallSite, Callee};

/// How deeply one-line functions are expanded inside each other, and the most nodes of one.
const INLINE_DEPTH: usize = 2;
const INLINE_NODES: usize = 24;

const CONFINED: Cause = Cause::Own(
    "",
    "the function uses the parameters of the routine that defines it, and works only there",
);

impl Compiler {
    pub(super) fn emit_call(&mut self, callee: Callee, arguments: Vec<Slot>, result: Option<Slot>) {
        self.program.heap_bytes += size_of_val(&*arguments);
        self.emit(Op::Call {
            site: self.program.sites.len() as u32,
        });
        self.program.sites.push(CallSite {
            callee,
            arguments,
            result,
        });
    }

    pub(super) fn call_sub(&mut self, name: &Name, arguments: &[Expr]) -> Compiled<()> {
        let needs_declaring = self.rules.routines.definitions == Definitions::BeforeUse;
        let external = self.externals.get(name.base()).copied();
        let id = match self.scope().subs.get(name.base()).copied() {
            _ if external.is_some() && !needs_declaring => external,
            Some(declared) => declared,
            None if external.is_some() => {
                return Err(Cause::UsedBeforeDefinition.because(&name.text).at(name.at));
            }
            None if self.options.purpose == Purpose::Check && self.has_libraries => None,
            None => return Err(undefined(name)),
        };
        let Some(id) = id else { return Ok(()) };
        if self.rules.routines.recursion == Recursion::Fails && self.scope().routine == Some(id) {
            return Err(Cause::Recursion.at(name.at));
        }
        let arguments = self.arguments(id, arguments, name.at)?;
        self.emit_call(Callee::Known(id), arguments, None);
        Ok(())
    }

    pub(super) fn call_function(
        &mut self,
        name: &Name,
        function: &FunctionBinding,
        arguments: &[Expr],
        wish: Option<Slot>,
    ) -> Compiled<Slot> {
        let ty = self.key(name).kind.ty();
        let (callee, arguments) = match (&function.definitions[..], function.held) {
            (&[id], held) => {
                self.check_order(name, function, id)?;
                self.check_confinement(name, id)?;
                if let Some(held) = held {
                    let (defined, expected) = (self.label(), self.int_constant(id as i64)?);
                    self.emit(Op::JumpIfInt {
                        relation: Relation::Equal,
                        a: held,
                        b: expected,
                        target: defined,
                    });
                    self.emit_fault(Cause::UndefinedFunction.because(&name.text));
                    self.bind(defined);
                }
                let arguments = self.arguments(id, arguments, name.at)?;
                if let Some(result) = self.inline(id, &arguments, wish) {
                    return Ok(result);
                }
                (
                    Callee::Known(id),
                    arguments
                        .into_iter()
                        .map(|slot| self.defined(slot))
                        .collect::<Compiled<_>>()?,
                )
            }
            (_, Some(held)) => (Callee::Held(held), self.operands(arguments)?),
            _ if self.options.purpose == Purpose::Check => return self.temporary(ty),
            _ => return Err(undefined(name)),
        };
        let result = self.destination(ty, wish)?;
        self.emit_call(callee, arguments, Some(result));
        Ok(result)
    }

    /// In its own body, the name of a function with no parameters calls it again.
    pub(super) fn own_call(&self, key: &Key) -> Option<FunctionBinding> {
        let Binding::Direct(slot) = self.look_up(|names| names.simples.get(key).copied())? else {
            return None;
        };
        let function = self.look_up(|names| names.functions.get(key).cloned())?;
        let routine = &self.program.routines[*function.definitions.first()?];
        let is_call = self.rules.routines.functions_by_reference
            && routine.formals.is_empty()
            && routine.result == Some(slot);
        is_call.then_some(function)
    }

    fn check_order(&self, name: &Name, function: &FunctionBinding, id: usize) -> Compiled<()> {
        let must_precede = match self.rules.routines.definitions {
            Definitions::BeforeUse => true,
            Definitions::Anywhere => !self.routines[id].definition.locals.is_empty(),
            Definitions::Executed | Definitions::ExecutedIfRepeated => false,
        };
        match must_precede && !function.is_announced {
            true if self.here.routine == Some(id) => Err(Cause::Recursion.at(name.at)),
            true => Err(Cause::UsedBeforeDefinition.because(&name.text).at(name.at)),
            false => Ok(()),
        }
    }

    fn check_confinement(&self, name: &Name, id: usize) -> Compiled<()> {
        let around = |routine: usize| self.routines[routine].confined_to.unwrap_or(routine);
        match self.routines[id].confined_to {
            Some(host) if self.here.routine.map(around) != Some(host) => Err(CONFINED.at(name.at)),
            _ => Ok(()),
        }
    }

    /// Expands a small one-line function at its call. One that is faulty is called instead, so
    /// that its fault is reported once, where it is.
    fn inline(&mut self, id: usize, arguments: &[Slot], wish: Option<Slot>) -> Option<Slot> {
        let scope = &self.routines[id];
        let (definition, kind) = (scope.definition.clone(), scope.key.kind);
        let formula = definition.formula.as_ref()?;
        let mut nodes = 0..INLINE_NODES;
        let is_large = formula.any(&mut |_| nodes.next().is_none());
        let is_elsewhere = scope.unit != self.here.unit
            || scope.confined_to.is_some()
            || self.here.routine == Some(id);
        if is_large
            || is_elsewhere
            || self.here.inlined.len() >= INLINE_DEPTH
            || self.may_assign(formula)
            || !definition.locals.is_empty()
        {
            return None;
        }
        let mut names = Names::default();
        for (expected, &slot) in scope.signature.iter().zip(arguments) {
            let Expected::Value(key) = expected else {
                return None;
            };
            names.simples.insert(key.clone(), Binding::Direct(slot));
        }
        let start = self.address();
        self.here.inlined.push(names);
        let wish = wish.filter(|wish| wish.ty() == kind.ty() && kind != Kind::Short);
        let result = self
            .value(formula, wish)
            .and_then(|slot| self.convert(slot, kind, 0));
        self.here.inlined.pop();
        result.inspect_err(|_| self.retract(start)).ok()
    }
}
