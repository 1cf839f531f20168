//! DECLARE, which makes a routine known before its definition.

use super::symbols::FunctionBinding;
use super::{Compiled, Compiler, Purpose};
use crate::diagnostic::Severity;
use crate::fault::{Cause, Problem};
use crate::syntax::ast::{Name, RoutineKind};

const DECLARED_FORMULA: Cause = Cause::Own("", "a function that DEF defines cannot be declared");
const UNDECLARED: Cause = Cause::Own(
    "",
    "this is an array, since the external function of its name is not declared",
);

impl Compiler {
    /// An external routine that is nowhere to be found is an error only if it is called.
    pub(super) fn announce(
        &mut self,
        kind: RoutineKind,
        external: bool,
        name: &Name,
    ) -> Compiled<()> {
        match kind {
            RoutineKind::Sub => self.announce_sub(external, name),
            RoutineKind::Function => {
                self.note_use(name);
                if external {
                    self.announce_external_function(name)
                } else {
                    self.announce_internal_function(name)
                }
            }
        }
    }

    fn external(&self, kind: RoutineKind, name: &Name) -> Option<usize> {
        let id = *self.externals.get(name.base())?;
        (self.routines[id].definition.kind == kind).then_some(id)
    }

    /// Without its DECLARE, a call of an external function reads as an element of an array.
    pub(super) fn warn_if_undeclared(&mut self, name: &Name) {
        let is_filled = self.scope().assigned.contains(&(name.text.clone(), true));
        if !is_filled && self.external(RoutineKind::Function, name).is_some() {
            self.record(UNDECLARED.at(name.at), Severity::Warning);
        }
    }

    fn announce_sub(&mut self, external: bool, name: &Name) -> Compiled<()> {
        let found = self.external(RoutineKind::Sub, name);
        let is_trusted = self.options.purpose == Purpose::Check;
        let subs = &mut self.scope().subs;
        if !external && !subs.contains_key(name.base()) {
            return Err(undefined(name));
        }
        if found.is_some() || is_trusted {
            subs.entry(name.base().to_owned()).or_insert(found);
        }
        Ok(())
    }

    fn announce_internal_function(&mut self, name: &Name) -> Compiled<()> {
        let key = self.key(name);
        let functions = &mut self.units[self.here.unit].names.functions;
        let binding = functions.get_mut(&key).ok_or_else(|| undefined(name))?;
        let is_formula = |&id: &usize| self.program.routines[id].is_formula;
        if binding.definitions.iter().any(is_formula) {
            return Err(DECLARED_FORMULA.at(name.at));
        }
        binding.is_announced = true;
        Ok(())
    }

    fn announce_external_function(&mut self, name: &Name) -> Compiled<()> {
        let (key, found) = (self.key(name), self.external(RoutineKind::Function, name));
        if found.is_some_and(|id| self.routines[id].key.kind != key.kind) {
            let fault = Cause::NameInUse.because("the function is of another type");
            return Err(fault.at(name.at));
        }
        let binding = FunctionBinding {
            definitions: found.into_iter().collect(),
            held: None,
            is_announced: true,
        };
        self.scope().names.functions.insert(key, binding);
        Ok(())
    }
}

pub(super) fn undefined(name: &Name) -> Problem {
    Cause::UndefinedSubprogram.because(&name.text).at(name.at)
}
