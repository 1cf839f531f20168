//! The places that hold values, and assignment to them.

use super::expressions::require_type;
use super::symbols::{Binding, Kind};
use super::{Compiled, Compiler};
use crate::dialect::syntax::Naming;
use crate::fault::Cause;
use crate::runtime::reference::Reference;
use crate::runtime::{Reg, Slot, arrays};
use crate::syntax::ast::{Expr, ExprKind, Name, Slicing};
use crate::vm::op::Op;

/// A place whose subscripts have been evaluated.
#[derive(Debug, Clone)]
pub enum Location {
    Simple(Slot, Kind),
    /// The register holds a reference.
    Via(Reg, Kind),
    Element {
        array: Reg,
        subscripts: Vec<Reg>,
        kind: Kind,
    },
    Part {
        whole: Box<Location>,
        bounds: Vec<Slot>,
        slicing: &'static Slicing,
    },
}

impl Location {
    pub fn kind(&self) -> Kind {
        match self {
            Location::Simple(_, kind) | Location::Via(_, kind) | Location::Element { kind, .. } => {
                *kind
            }
            Location::Part { .. } => Kind::Text,
        }
    }

    pub fn is_register(&self) -> bool {
        matches!(self, Location::Simple(..))
    }

    /// The register that a value can be computed straight into.
    pub fn wish(&self) -> Option<Slot> {
        if let Location::Simple(slot, kind) = *self {
            (kind != Kind::Short).then_some(slot)
        } else {
            None
        }
    }
}

impl Compiler {
    pub(super) fn location(&mut self, expr: &Expr) -> Compiled<Location> {
        match &expr.kind {
            ExprKind::Name(name, subscripts) => {
                self.refuse_function(name, subscripts)?;
                self.variable_location(expr, name, subscripts)
            }
            ExprKind::Part {
                whole,
                bounds,
                slicing,
            } => {
                let whole = Box::new(self.location(&(**whole).clone().wrap(ExprKind::Textual))?);
                Ok(Location::Part {
                    whole,
                    bounds: self.operands(bounds)?,
                    slicing,
                })
            }
            ExprKind::Numeric(inner) | ExprKind::Textual(inner) => {
                let location = self.location(inner)?;
                require_type(
                    location.kind().ty(),
                    matches!(expr.kind, ExprKind::Textual(_)),
                    expr.at,
                )
                .map(|()| location)
            }
            ExprKind::Element => self
                .here
                .element
                .clone()
                .ok_or_else(|| Cause::NotAssignable.at(expr.at)),
            _ => Err(Cause::NotAssignable.at(expr.at)),
        }
    }

    /// Inside its own definition a function's name is a variable, and nowhere else.
    fn refuse_function(&self, name: &Name, subscripts: &[Expr]) -> Compiled<()> {
        let key = self.key(name);
        let is_result = subscripts.is_empty()
            && self
                .look_up(|names| names.simples.get(&key).copied())
                .is_some();
        let is_reserved =
            self.is_function_name(name) && self.dialect.syntax.naming != Naming::RunTogether;
        if is_result
            || !is_reserved
                && self
                    .look_up(|names| names.functions.get(&key).map(drop))
                    .is_none()
        {
            return Ok(());
        }
        let in_function = self
            .here
            .routine
            .is_some_and(|routine| self.program.routines[routine].result.is_some());
        Err(if in_function {
            Cause::ResultOfAnother
        } else {
            Cause::ResultOutsideFunction
        }
        .at(name.at))
    }

    pub(super) fn variable_location(
        &mut self,
        expr: &Expr,
        name: &Name,
        subscripts: &[Expr],
    ) -> Compiled<Location> {
        let key = self.key(name);
        if subscripts.is_empty() {
            return Ok(match self.simple(name, &key)? {
                Binding::Direct(slot) => Location::Simple(slot, key.kind),
                Binding::Via(reference) => Location::Via(reference, key.kind),
            });
        }
        if let Some(slicing) = self
            .rules
            .arrays
            .substring_subscripts
            .filter(|_| key.kind == Kind::Text && subscripts.len() == 2)
            && self
                .scope()
                .shapes
                .get(&name.text)
                .is_some_and(|shape| shape.dims > 0 && shape.rank == 1)
        {
            let whole = Box::new(ExprKind::Name(name.clone(), Vec::new()).at(name.at));
            return self.location(
                &ExprKind::Part {
                    whole,
                    bounds: subscripts.to_vec(),
                    slicing,
                }
                .at(expr.at),
            );
        }
        let array = self.array(name, Some(subscripts.len()))?.handle;
        let assigns = subscripts
            .iter()
            .skip(1)
            .any(|subscript| self.may_assign(subscript));
        let subscript = |subscript: &Expr| {
            if matches!(subscript.kind, ExprKind::Array(..) | ExprKind::Channel(_)) {
                return Err(Cause::NumberExpected.at(subscript.at));
            }
            let slot = self.value(subscript, None)?;
            let slot = if assigns { self.snapshot(slot)? } else { slot };
            self.as_real(slot, subscript.at)
        };
        let subscripts = subscripts.iter().map(subscript).collect::<Compiled<_>>()?;
        Ok(Location::Element {
            array,
            subscripts,
            kind: key.kind,
        })
    }

    /// The same place, even if the variables in its subscripts change.
    fn pinned(&mut self, mut location: Location) -> Compiled<Location> {
        match &mut location {
            Location::Element { subscripts, .. } => {
                for subscript in subscripts {
                    *subscript = self
                        .snapshot(Slot::Real(*subscript))?
                        .word()
                        .unwrap_or(*subscript);
                }
            }
            Location::Part { whole, bounds, .. } => {
                **whole = self.pinned((**whole).clone())?;
                for bound in bounds {
                    *bound = self.snapshot(*bound)?;
                }
            }
            Location::Simple(..) | Location::Via(..) => {}
        }
        Ok(location)
    }

    /// A register that holds a reference to the place.
    pub(super) fn reference(&mut self, location: &Location, at: usize) -> Compiled<Reg> {
        match location {
            Location::Simple(Slot::Real(Reg(reg)) | Slot::Int(Reg(reg)), _) => {
                self.constant(Reference::Register(*reg).encode())
            }
            Location::Simple(Slot::Text(reg), _) => {
                self.constant(Reference::Register(reg.0).encode())
            }
            Location::Via(reference, _) => Ok(*reference),
            &Location::Element {
                array,
                ref subscripts,
                ..
            } if subscripts.len() <= 3 => {
                let (to, last) = (self.temporary_word()?, subscripts.len() - 1);
                self.emit(Op::Locate {
                    rank: subscripts.len() as u8,
                    to,
                    array,
                    subscripts: std::array::from_fn(|at| subscripts[at.min(last)]),
                });
                Ok(to)
            }
            Location::Element {
                array, subscripts, ..
            } => {
                let arguments: Vec<_> = [Slot::Int(*array)]
                    .into_iter()
                    .chain(subscripts.iter().copied().map(Slot::Real))
                    .collect();
                let reference = self.temporary_word()?;
                self.emit_native(arrays::element, &arguments, Some(Slot::Int(reference)));
                Ok(reference)
            }
            Location::Part { .. } => Err(Cause::NotAssignable.at(at)),
        }
    }

    pub(super) fn load(&mut self, location: &Location, wish: Option<Slot>) -> Compiled<Slot> {
        if let Location::Simple(slot, _) = location {
            return Ok(*slot);
        }
        let result = self.destination(location.kind().ty(), wish)?;
        self.load_into(location, result).map(|()| result)
    }

    pub(super) fn load_into(&mut self, location: &Location, result: Slot) -> Compiled<()> {
        match (location, result) {
            (Location::Simple(slot, _), _) => self.copy(*slot, result),
            (
                Location::Part {
                    whole,
                    bounds,
                    slicing,
                },
                _,
            ) => {
                let arguments = [&[self.load(whole, None)?], bounds.as_slice()].concat();
                self.emit_native(slicing.read, &arguments, Some(result));
            }
            (
                &Location::Element {
                    array,
                    ref subscripts,
                    ..
                },
                Slot::Text(to),
            ) if let [index] = subscripts[..] => self.emit(Op::LoadText { to, array, index }),
            (
                &Location::Element {
                    array,
                    ref subscripts,
                    ..
                },
                Slot::Real(to) | Slot::Int(to),
            ) if subscripts.len() <= 2 => {
                self.emit(match subscripts[..] {
                    [row, column] => Op::Load2 {
                        to,
                        array,
                        row,
                        column,
                    },
                    _ => Op::Load {
                        to,
                        array,
                        index: subscripts[0],
                    },
                });
            }
            _ => {
                let reference = self.reference(location, 0)?;
                self.emit(match result {
                    Slot::Text(to) => Op::LoadTextVia { to, reference },
                    Slot::Real(to) | Slot::Int(to) => Op::LoadVia { to, reference },
                });
            }
        }
        Ok(())
    }

    /// Converts a value to the place's type, and stores it.
    pub(super) fn store(&mut self, location: &Location, value: Slot, at: usize) -> Compiled<()> {
        let value = self.convert(value, location.kind(), at)?;
        let value = if location.is_register() {
            value
        } else {
            self.defined(value)?
        };
        match (location, value) {
            (Location::Simple(slot, _), _) => self.copy(value, *slot),
            (
                Location::Part {
                    whole,
                    bounds,
                    slicing,
                },
                _,
            ) => {
                let arguments = [&[self.load(whole, None)?], bounds.as_slice(), &[value]].concat();
                let result = self.destination(value.ty(), whole.wish())?;
                self.emit_native(slicing.write, &arguments, Some(result));
                self.store(whole, result, at)?;
            }
            (
                &Location::Element {
                    array,
                    ref subscripts,
                    ..
                },
                Slot::Text(from),
            ) if let [index] = subscripts[..] => self.emit(Op::StoreText { from, array, index }),
            (
                &Location::Element {
                    array,
                    ref subscripts,
                    ..
                },
                Slot::Real(from) | Slot::Int(from),
            ) if subscripts.len() <= 2 => {
                self.emit(match subscripts[..] {
                    [row, column] => Op::Store2 {
                        from,
                        array,
                        row,
                        column,
                    },
                    _ => Op::Store {
                        from,
                        array,
                        index: subscripts[0],
                    },
                });
            }
            _ => {
                let reference = self.reference(location, at)?;
                self.emit(match value {
                    Slot::Text(from) => Op::StoreTextVia { from, reference },
                    Slot::Real(from) | Slot::Int(from) => Op::StoreVia { from, reference },
                });
            }
        }
        Ok(())
    }

    pub(super) fn assignment(&mut self, targets: &[Expr], value: &Expr) -> Compiled<()> {
        if let [target] = targets {
            let location = self.location(target)?;
            let location = if self.may_assign(value) {
                self.pinned(location)?
            } else {
                location
            };
            let before = self.address();
            let slot = self.value(value, location.wish())?;
            let is_in_place = Some(slot) == location.wish() && self.address() > before;
            return if is_in_place {
                Ok(())
            } else {
                self.store(&location, slot, value.at)
            };
        }
        if self.rules.assigns_in_turn {
            let slot = self
                .value(value, None)
                .and_then(|slot| self.snapshot(slot))?;
            return targets.iter().try_for_each(|target| {
                self.location(target)
                    .and_then(|location| self.store(&location, slot, value.at))
            });
        }
        let pinned = |target| {
            self.location(target)
                .and_then(|location| self.pinned(location))
        };
        let locations = targets.iter().map(pinned).collect::<Compiled<Vec<_>>>()?;
        let slot = self
            .value(value, None)
            .and_then(|slot| self.snapshot(slot))?;
        locations
            .iter()
            .rev()
            .try_for_each(|location| self.store(location, slot, value.at))
    }

    pub(super) fn swap(&mut self, a: &Expr, b: &Expr) -> Compiled<()> {
        let first = self
            .location(a)
            .and_then(|location| self.pinned(location))?;
        let second = self
            .location(b)
            .and_then(|location| self.pinned(location))?;
        let old_first = self
            .load(&first, None)
            .and_then(|slot| self.snapshot(slot))?;
        let old_second = self.load(&second, None)?;
        self.store(&first, old_second, b.at)?;
        self.store(&second, old_first, b.at)
    }
}
