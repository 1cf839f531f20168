//! Declaring functions and subprograms: their registers, and what they take.

use std::collections::HashMap;
use std::sync::Arc;

use super::symbols::{ArrayBinding, Binding, FunctionBinding, Key, Names};
use super::{Compiled, Compiler};
use crate::dialect::rules::Definitions;
use crate::fault::{Cause, Problem};
use crate::runtime::array::ArrayKind;
use crate::runtime::{Slot, Type};
use crate::syntax::ast::{Definition, Name, Parameter, RoutineKind};
use crate::vm::program::{Formal, Routine};

#[derive(Debug)]
pub struct RoutineScope {
    pub unit: usize,
    pub definition: Arc<Definition>,
    /// Its parameters and locals, unless it is a unit, whose names they then are.
    pub names: Names,
    pub signature: Vec<Expected>,
    pub key: Key,
    /// The internal routine whose parameters a one-line function uses. Only that may call it.
    pub confined_to: Option<usize>,
}

/// The routines that the survey has declared, until the compiler reaches them.
#[derive(Debug, Default)]
pub struct Pending {
    /// By line, and place in the line.
    pub definitions: HashMap<(usize, usize), usize>,
    /// DATA items, with their lines.
    pub computations: Vec<(usize, usize)>,
}

/// What a parameter takes.
#[derive(Debug, Clone)]
pub enum Expected {
    Value(Key),
    Reference(Type),
    Array(ArrayKind),
    Channel,
    Function(Type),
}

impl Compiler {
    /// Gives a routine its number and its registers, so that it can be called before it is compiled.
    pub(super) fn add_routine(&mut self, definition: Definition) -> Compiled<usize> {
        let (id, key) = (self.routines.len(), self.key(&definition.name));
        let (is_formula, is_external) = (definition.formula.is_some(), definition.external);
        let hosts = self.scope().routine.into_iter().collect();
        self.program.routines.push(Routine {
            hosts,
            is_formula,
            is_external,
            ..Routine::default()
        });
        self.program.heap_bytes += size_of::<RoutineScope>() + size_of::<Definition>();
        let definition = Arc::new(definition);
        let scope = RoutineScope {
            unit: self.here.unit,
            definition: definition.clone(),
            names: Names::default(),
            signature: Vec::new(),
            key: key.clone(),
            confined_to: None,
        };
        self.routines.push(scope);
        let by_reference = definition.kind == RoutineKind::Sub
            || !is_formula && self.rules.routines.functions_by_reference;
        for parameter in &definition.parameters {
            self.add_parameter(id, parameter, by_reference)?;
        }
        for local in &definition.locals {
            self.add_local(id, local)?;
        }
        if definition.kind == RoutineKind::Function {
            let result = self.fresh(key.kind.ty(), 0, Some(id))?;
            self.program.routines[id].result = Some(result);
            if !is_formula {
                self.has_side_effects = true;
                self.name_local(id, &definition.name, Binding::Direct(result))?;
            }
        }
        Ok(id)
    }

    fn add_local(&mut self, id: usize, name: &Name) -> Compiled<Slot> {
        let key = self.key(name);
        let slot = self.fresh(key.kind.ty(), 0, Some(id))?;
        self.name_local(id, name, Binding::Direct(slot))
            .map(|()| slot)
    }

    fn name_local(&mut self, id: usize, name: &Name, binding: Binding) -> Compiled<()> {
        let key = self.key(name);
        let earlier = self.routines[id].names.simples.insert(key, binding);
        earlier.map_or(Ok(()), |_| Err(listed_twice(name)))
    }

    fn add_parameter(
        &mut self,
        id: usize,
        parameter: &Parameter,
        by_reference: bool,
    ) -> Compiled<()> {
        let (formal, expected) = match parameter {
            Parameter::Variable(name) if by_reference => self.add_reference(id, name)?,
            Parameter::Variable(name) => (
                Formal::Value(self.add_local(id, name)?),
                Expected::Value(self.key(name)),
            ),
            Parameter::Array(name, rank) => self.add_formal_array(id, name, *rank)?,
            Parameter::Channel(number) => (Formal::Channel(*number), Expected::Channel),
            Parameter::Function(name) => self.add_formal_function(id, name)?,
        };
        self.program.routines[id].formals.push(formal);
        self.routines[id].signature.push(expected);
        Ok(())
    }

    fn add_reference(&mut self, id: usize, name: &Name) -> Compiled<(Formal, Expected)> {
        let (ty, reference) = (self.key(name).kind.ty(), self.fresh_word(0, Some(id))?);
        // A loop on the parameter counts in the next register.
        self.fresh_word(0, Some(id))?;
        self.name_local(id, name, Binding::Via(reference))?;
        let formal = match ty {
            Type::Text => Formal::TextReference(reference),
            Type::Real | Type::Int => Formal::WordReference(reference),
        };
        Ok((formal, Expected::Reference(ty)))
    }

    fn add_formal_array(
        &mut self,
        id: usize,
        name: &Name,
        rank: usize,
    ) -> Compiled<(Formal, Expected)> {
        let (key, handle) = (self.key(name), self.fresh_word(0, Some(id))?);
        let (ty, base) = (key.kind.ty(), self.scope().base);
        let kind = ArrayKind { ty, rank, base };
        let binding = ArrayBinding {
            handle,
            kind,
            is_dimensioned: false,
            is_parameter: true,
        };
        match self.routines[id].names.arrays.insert(key, binding) {
            Some(_) => Err(listed_twice(name)),
            None => Ok((Formal::Value(Slot::Int(handle)), Expected::Array(kind))),
        }
    }

    fn add_formal_function(&mut self, id: usize, name: &Name) -> Compiled<(Formal, Expected)> {
        let (key, held) = (self.key(name), self.fresh_word(0, Some(id))?);
        let ty = key.kind.ty();
        let binding = FunctionBinding {
            definitions: Vec::new(),
            held: Some(held),
            is_announced: true,
        };
        self.routines[id].names.functions.insert(key, binding);
        Ok((Formal::Value(Slot::Int(held)), Expected::Function(ty)))
    }

    /// The survey's part of a definition.
    pub(super) fn declare_routine(&mut self, definition: &Definition, at: usize) -> Compiled<()> {
        let id = self.routines.len();
        let added = self.add_routine(definition.clone());
        self.pending.definitions.insert((self.here.line, at), id);
        let (name, key) = (&definition.name, self.routines[id].key.clone());
        if definition.external {
            self.program.units[self.here.unit].name = name.base().to_owned();
            self.scope().routine = Some(id);
            self.scope().names = std::mem::take(&mut self.routines[id].names);
            if *self.externals.entry(key.base.clone()).or_insert(id) != id {
                let is_ignored = self.rules.routines.fresh_subprograms;
                return Err(if is_ignored {
                    Cause::SubprogramRepeated
                } else {
                    Cause::DefinedTwice
                }
                .at(name.at));
            }
        }
        added?;
        match definition.kind {
            RoutineKind::Sub
                if self
                    .scope()
                    .subs
                    .insert(key.base.clone(), Some(id))
                    .is_some() =>
            {
                Err(Cause::DefinedTwice.at(name.at))
            }
            RoutineKind::Sub => Ok(()),
            RoutineKind::Function => self.declare_function(id, key, name),
        }
    }

    fn declare_function(&mut self, id: usize, key: Key, name: &Name) -> Compiled<()> {
        let mut binding = self
            .scope()
            .names
            .functions
            .remove(&key)
            .unwrap_or_default();
        let is_repeated = !binding.definitions.is_empty() || binding.held.is_some();
        let is_held = match self.rules.routines.definitions {
            Definitions::Executed => true,
            Definitions::ExecutedIfRepeated => is_repeated,
            Definitions::Anywhere | Definitions::BeforeUse => false,
        };
        if is_held && binding.held.is_none() {
            binding.held = Some(self.fresh_word(u64::MAX, None)?);
        }
        if is_held || !is_repeated {
            binding.definitions.push(id);
        }
        self.scope().names.functions.insert(key, binding);
        if is_repeated && !is_held {
            Err(Cause::DefinedTwice.at(name.at))
        } else {
            Ok(())
        }
    }
}

fn listed_twice(name: &Name) -> Problem {
    Cause::NameInUse.because("it is listed twice").at(name.at)
}
