//! Matching the arguments of a call to what its routine takes.

use super::places::Location;
use super::signatures::Expected;
use super::symbols::{FunctionBinding, Kind};
use super::{Compiled, Compiler};
use crate::dialect::definitions::{Function, Param, Returns};
use crate::fault::Cause;
use crate::runtime::{Slot, Type};
use crate::syntax::ast::{Binary, Expr, ExprKind, Name, Parameter};
use crate::vm::op::Op;

impl Compiler {
    pub(super) fn arguments(
        &mut self,
        id: usize,
        arguments: &[Expr],
        at: usize,
    ) -> Compiled<Vec<Slot>> {
        let signature = self.routines[id].signature.clone();
        if signature.len() != arguments.len() {
            return Err(Cause::ArgumentCount
                .because(format!("{}, not {}", signature.len(), arguments.len()))
                .at(at));
        }
        let assigns = arguments
            .iter()
            .skip(1)
            .any(|argument| self.may_assign(argument));
        let argument = |(expected, argument)| {
            let slot = self.argument(expected, argument)?;
            if assigns {
                self.snapshot(slot)
            } else {
                Ok(slot)
            }
        };
        signature.iter().zip(arguments).map(argument).collect()
    }

    fn argument(&mut self, expected: &Expected, argument: &Expr) -> Compiled<Slot> {
        let mismatch = || Cause::ArgumentType.at(argument.at);
        match (expected, &argument.kind) {
            (Expected::Array(kind), ExprKind::Array(name, rank)) => {
                let array = self.array(name, *rank)?;
                if array.kind.rank != kind.rank {
                    return Err(Cause::WrongRank {
                        declared: kind.rank,
                        used: array.kind.rank,
                    }
                    .at(argument.at));
                }
                (array.kind.ty == kind.ty)
                    .then_some(Slot::Int(array.handle))
                    .ok_or_else(mismatch)
            }
            (Expected::Channel, ExprKind::Channel(channel)) => self.real(channel).map(Slot::Real),
            (Expected::Function(ty), ExprKind::Name(name, list))
                if list.is_empty() && self.key(name).kind.ty() == *ty =>
            {
                self.passed_function(name)
            }
            (Expected::Array(kind), _) => Err(Cause::WrongRank {
                declared: kind.rank,
                used: 0,
            }
            .at(argument.at)),
            (Expected::Function(_), _) => Err(Cause::FunctionExpected.at(argument.at)),
            (Expected::Channel, _) | (_, ExprKind::Channel(_)) => Err(mismatch()),
            (_, ExprKind::Array(_, rank)) => Err(Cause::WrongRank {
                declared: 0,
                used: rank.unwrap_or(1),
            }
            .at(argument.at)),
            (Expected::Value(key), _) => {
                let slot = self.value(argument, None)?;
                if (slot.ty() == Type::Text) != (key.kind == Kind::Text) {
                    return Err(mismatch());
                }
                self.convert(slot, key.kind, argument.at)
            }
            (Expected::Reference(ty), _) => {
                let location = self.passed_location(argument, *ty)?;
                if location.kind().ty() != *ty {
                    return Err(mismatch());
                }
                self.reference(&location, argument.at).map(Slot::Int)
            }
        }
    }

    /// The variable that goes by reference, or else a copy of the value.
    fn passed_location(&mut self, argument: &Expr, wanted: Type) -> Compiled<Location> {
        let elements = self.rules.routines.elements_by_reference;
        match &argument.kind {
            ExprKind::Group(inner) if !elements => return self.passed_location(inner, wanted),
            ExprKind::Name(name, list)
                if (list.is_empty() || elements) && self.is_data(name, list) =>
            {
                match self.location(argument)? {
                    Location::Part { .. } => {}
                    location => return Ok(location),
                }
            }
            _ => {}
        }
        let value = match (self.value(argument, None)?, &argument.kind) {
            // It is a whole number, whatever type its operands gave it.
            (real, ExprKind::Binary(Binary::Whole(_), ..)) if wanted == Type::Int => {
                Slot::Int(self.as_int(real, argument.at)?)
            }
            (value, _) => value,
        };
        let copy = self.temporary(value.ty())?;
        self.copy(value, copy);
        let kind = match copy.ty() {
            Type::Real => Kind::Real,
            Type::Int => Kind::Int,
            Type::Text => Kind::Text,
        };
        Ok(Location::Simple(copy, kind))
    }

    /// The number of the routine that a CALL passes.
    fn passed_function(&mut self, name: &Name) -> Compiled<Slot> {
        let key = self.key(name);
        let id = match (
            self.look_up(|names| names.functions.get(&key).cloned()),
            self.dialect.function(&name.text),
        ) {
            (
                Some(FunctionBinding {
                    held: Some(held), ..
                }),
                _,
            ) => return Ok(Slot::Int(held)),
            (Some(function), _) if !function.is_announced => {
                return Err(Cause::PassedBeforeDefinition.at(name.at));
            }
            (Some(function), _) if let [id] = function.definitions[..] => id,
            (None, Some(builtin)) => self.wrap_builtin(builtin, name)?,
            _ if self.is_function_name(name) => {
                return Err(Cause::UndefinedFunction.because(&name.text).at(name.at));
            }
            _ => return Err(Cause::FunctionExpected.at(name.at)),
        };
        self.int_constant(id as i64).map(Slot::Int)
    }

    /// Defines a one-line function that calls a built-in one.
    fn wrap_builtin(&mut self, function: &'static Function, name: &Name) -> Compiled<usize> {
        let suffix = |is_text| if is_text { "$" } else { "" };
        let parameter = |(index, param): (usize, &Param)| Name {
            text: format!("?{index}{}", suffix(*param == Param::Text)),
            at: name.at,
        };
        let names: Vec<_> = function
            .forms
            .last()
            .copied()
            .unwrap_or_default()
            .iter()
            .enumerate()
            .map(parameter)
            .collect();
        let arguments = names
            .iter()
            .map(|name| ExprKind::Name(name.clone(), Vec::new()).at(name.at))
            .collect();
        let mut definition = Self::computation(ExprKind::Builtin(function, arguments).at(name.at));
        definition.name.text = format!("?{}", suffix(function.returns == Returns::Text));
        definition.parameters = names.into_iter().map(Parameter::Variable).collect();
        let (id, after) = (self.add_routine(definition)?, self.label());
        self.emit(Op::Jump { target: after });
        self.compile_formula(id);
        self.bind(after);
        Ok(id)
    }
}
