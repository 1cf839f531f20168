//! Calls of the program's own functions and subprograms.

use super::places::Location;
use super::signatures::Expected;
use super::symbols::{Binding, FunctionBinding, Kind, Names};
use super::{Compiled, Compiler, Purpose};
use crate::dialect::definitions::{Function, Param, Returns};
use crate::dialect::rules::{Definitions, Recursion};
use crate::fault::Cause;
use crate::runtime::{Slot, Type};
use crate::syntax::ast::{Expr, ExprKind, Name, Parameter, Relation};
use crate::vm::op::Op;
use crate::vm::program::{CallSite, Callee};

/// How deeply one-line functions are expanded inside each other, and the most nodes of one.
const INLINE_DEPTH: usize = 2;
const INLINE_NODES: usize = 24;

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
            None => return Err(Cause::UndefinedSubprogram.because(&name.text).at(name.at)),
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
            _ => return Err(Cause::UndefinedSubprogram.because(&name.text).at(name.at)),
        };
        let result = self.destination(ty, wish)?;
        self.emit_call(callee, arguments, Some(result));
        Ok(result)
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

    /// Expands a small one-line function at its call. One that is faulty is called instead, so
    /// that its fault is reported once, where it is.
    fn inline(&mut self, id: usize, arguments: &[Slot], wish: Option<Slot>) -> Option<Slot> {
        let scope = &self.routines[id];
        let (definition, kind) = (scope.definition.clone(), scope.key.kind);
        let formula = definition.formula.as_ref()?;
        let mut nodes = 0..INLINE_NODES;
        let is_large = formula.any(&mut |_| nodes.next().is_none());
        let is_elsewhere = scope.unit != self.here.unit || self.here.routine == Some(id);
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

    fn arguments(&mut self, id: usize, arguments: &[Expr], at: usize) -> Compiled<Vec<Slot>> {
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
                let location = self.passed_location(argument)?;
                if location.kind().ty() != *ty {
                    return Err(mismatch());
                }
                self.reference(&location, argument.at).map(Slot::Int)
            }
        }
    }

    /// The variable that goes by reference, or else a copy of the value.
    fn passed_location(&mut self, argument: &Expr) -> Compiled<Location> {
        let elements = self.rules.routines.elements_by_reference;
        match &argument.kind {
            ExprKind::Group(inner) if !elements => return self.passed_location(inner),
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
        let value = self.value(argument, None)?;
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
