//! Expressions: what each kind of node compiles to, and conversions between types.
//!
//! Each takes a `wish`: the variable that wants the result. Only an expression's last instruction
//! may write to it, since earlier ones may still need the old value.

use super::symbols::{FunctionBinding, Kind, Names};
use super::{Compiled, Compiler};
use crate::dialect::definitions::Function;
use crate::dialect::rules::{Dim, Integers};
use crate::dialect::syntax::Naming;
use crate::fault::Cause;
use crate::runtime::{Reg, Slot, TextReg, Type, matrix};
use crate::syntax::ast::{Expr, ExprKind, Name};
use crate::vm::op::Op;

enum Meaning {
    Data,
    Function(FunctionBinding),
    Builtin(&'static Function),
    Undefined,
}

impl Compiler {
    /// The result may be a variable that has no value, which arithmetic, comparisons and
    /// subscripts notice by themselves. Any other use goes through [`Self::operands`].
    pub(super) fn value(&mut self, expr: &Expr, wish: Option<Slot>) -> Compiled<Slot> {
        let at = expr.at;
        match &expr.kind {
            ExprKind::Real(value) => self.real_literal(*value),
            ExprKind::Integer(value) => self.whole_constant(*value),
            ExprKind::Text(text) => self.literal(text).map(Slot::Text),
            ExprKind::Name(name, arguments) => self.named(expr, name, arguments, wish),
            ExprKind::Group(inner) => self.value(inner, wish),
            ExprKind::Negate(inner) => self.negation(inner, wish),
            ExprKind::Not(inner) => self.complement(inner, wish),
            ExprKind::Binary(operator, left, right) => {
                self.binary(expr, *operator, left, right, wish)
            }
            ExprKind::Builtin(function, arguments) => self.builtin(function, arguments, at, wish),
            ExprKind::Part { .. } | ExprKind::Element => self
                .location(expr)
                .and_then(|location| self.load(&location, wish)),
            ExprKind::Native {
                run,
                arguments,
                gives,
            } => {
                let (arguments, result) =
                    (self.operands(arguments)?, self.destination(*gives, wish)?);
                self.emit_native(*run, &arguments, Some(result));
                Ok(result)
            }
            ExprKind::Array(name, rank) => self.whole_array(name, *rank).map(|(handle, _)| handle),
            ExprKind::Trimmed(array, bounds) => {
                let arguments = self.operands([&**array].into_iter().chain(bounds))?;
                self.emit_native(matrix::trim, &arguments, None);
                Ok(arguments[0])
            }
            ExprKind::Channel(inner) => self.number(inner, None),
            ExprKind::Numeric(inner) => self.of_type(inner, false, wish),
            ExprKind::Textual(inner) => self.of_type(inner, true, wish),
            ExprKind::Reference(place) => self
                .location(place)
                .and_then(|location| self.reference(&location, at))
                .map(Slot::Int),
            ExprKind::Like(place) => self.example_of(place),
            ExprKind::DataCursor => self.data_cursor().map(Slot::Int),
            ExprKind::Image(line) => {
                let image = self.scope().images.get(&line.number).cloned();
                self.literal(&image.ok_or_else(|| Cause::NotAnImage.because(line.number).at(at))?)
                    .map(Slot::Text)
            }
            ExprKind::Fail(fault) => Err(fault.clone().at(at)),
        }
    }

    /// A constant beyond the dialect's range meets the exception each time it is used.
    fn real_literal(&mut self, value: f64) -> Compiled<Slot> {
        let (numbers, a) = (&self.rules.numbers, self.real_constant(value)?);
        if value == 0.0 || (numbers.smallest..=numbers.largest).contains(&value.abs()) {
            return Ok(Slot::Real(a));
        }
        let (to, b) = (self.temporary_word()?, self.constant(0)?);
        self.emit(Op::Add { to, a, b });
        Ok(Slot::Real(to))
    }

    /// An integer if the dialect has them, and otherwise a real.
    pub(super) fn whole_constant(&mut self, value: i64) -> Compiled<Slot> {
        match self.rules.numbers.integers {
            Integers::Wide => self.int_constant(value).map(Slot::Int),
            Integers::Narrow => self.real_constant(value as f64).map(Slot::Real),
        }
    }

    /// A name is, in this order: a variable that exists, a function of the program's, a built-in
    /// function that the program has not taken the name of, or a new variable.
    fn meaning(&self, name: &Name, arguments: &[Expr]) -> Meaning {
        let (key, is_bare) = (self.key(name), arguments.is_empty());
        if let Some(function) = self.own_call(&key).filter(|_| is_bare) {
            return Meaning::Function(function);
        }
        let exists = |names: &Names| {
            if is_bare {
                names.simples.contains_key(&key)
            } else {
                names.arrays.contains_key(&key)
            }
        };
        if self.look_up(|names| exists(names).then_some(())).is_some() {
            return Meaning::Data;
        }
        if let Some(function) = self.look_up(|names| names.functions.get(&key).cloned()) {
            return Meaning::Function(function);
        }
        let is_taken = self.units[self.here.unit]
            .assigned
            .contains(&(name.text.clone(), !is_bare));
        let fits = |function: &&Function| {
            if is_bare {
                !function.needs_arguments()
            } else {
                function.takes_arguments()
            }
        };
        match self.dialect.function(&name.text).filter(fits) {
            Some(function) if !is_taken => Meaning::Builtin(function),
            _ if self.is_function_name(name)
                && !(is_taken && self.dialect.syntax.naming == Naming::RunTogether) =>
            {
                Meaning::Undefined
            }
            _ => Meaning::Data,
        }
    }

    pub(super) fn is_data(&self, name: &Name, arguments: &[Expr]) -> bool {
        matches!(self.meaning(name, arguments), Meaning::Data)
    }

    fn named(
        &mut self,
        expr: &Expr,
        name: &Name,
        arguments: &[Expr],
        wish: Option<Slot>,
    ) -> Compiled<Slot> {
        match self.meaning(name, arguments) {
            Meaning::Data => self
                .variable_location(expr, name, arguments)
                .and_then(|location| self.load(&location, wish)),
            Meaning::Function(function) => self.call_function(name, &function, arguments, wish),
            Meaning::Builtin(function) => self.builtin(function, arguments, name.at, wish),
            Meaning::Undefined => Err(Cause::UndefinedFunction.because(&name.text).at(name.at)),
        }
    }

    /// Whether it is spelled as only a function's name is.
    pub(super) fn is_function_name(&self, name: &Name) -> bool {
        name.text.starts_with("FN") && !matches!(self.dialect.syntax.naming, Naming::Words { .. })
    }

    pub(super) fn whole_array(
        &mut self,
        name: &Name,
        rank: Option<usize>,
    ) -> Compiled<(Slot, Type)> {
        let key = self.key(name);
        if self.rules.arrays.dim == Dim::DeclaresFirst
            && !self.scope().names.arrays.contains_key(&key)
        {
            return Err(Cause::UndeclaredArray.at(name.at));
        }
        self.array(name, rank)
            .map(|array| (Slot::Int(array.handle), array.kind.ty))
    }

    fn of_type(&mut self, expr: &Expr, text: bool, wish: Option<Slot>) -> Compiled<Slot> {
        let (slot, ty) = match &expr.kind {
            ExprKind::Array(name, rank) => self.whole_array(name, *rank)?,
            _ => self.value(expr, wish).map(|slot| (slot, slot.ty()))?,
        };
        require_type(ty, text, expr.at).map(|()| slot)
    }

    /// Some register of a place's type.
    fn example_of(&mut self, place: &Expr) -> Compiled<Slot> {
        match &place.kind {
            ExprKind::Numeric(inner)
            | ExprKind::Textual(inner)
            | ExprKind::Part { whole: inner, .. } => self.example_of(inner),
            ExprKind::Name(name, _) => self.temporary(self.key(name).kind.ty()),
            _ => Err(Cause::NotAssignable.at(place.at)),
        }
    }

    pub(super) fn number(&mut self, expr: &Expr, wish: Option<Slot>) -> Compiled<Slot> {
        let slot = self.value(expr, wish)?;
        require_type(slot.ty(), false, expr.at).map(|()| slot)
    }

    pub(super) fn real(&mut self, expr: &Expr) -> Compiled<Reg> {
        self.value(expr, None)
            .and_then(|slot| self.as_real(slot, expr.at))
    }

    pub(super) fn as_real(&mut self, slot: Slot, at: usize) -> Compiled<Reg> {
        match slot {
            Slot::Real(reg) => Ok(reg),
            Slot::Text(_) => Err(Cause::NumberExpected.at(at)),
            Slot::Int(_) if let Some(value) = self.constant_value(slot) => {
                self.real_constant(value)
            }
            Slot::Int(a) => {
                let to = self.temporary_word()?;
                self.emit(Op::IntToReal { to, a });
                Ok(to)
            }
        }
    }

    pub(super) fn as_int(&mut self, slot: Slot, at: usize) -> Compiled<Reg> {
        match slot {
            Slot::Int(reg) => Ok(reg),
            Slot::Text(_) => Err(Cause::NumberExpected.at(at)),
            Slot::Real(a) => {
                let to = self.temporary_word()?;
                self.emit(Op::RealToInt { to, a });
                Ok(to)
            }
        }
    }

    pub(super) fn as_text(&self, slot: Slot, at: usize) -> Compiled<TextReg> {
        if let Slot::Text(reg) = slot {
            Ok(reg)
        } else {
            Err(Cause::StringExpected.at(at))
        }
    }

    /// A value as a variable of a kind would hold it.
    pub(super) fn convert(&mut self, slot: Slot, kind: Kind, at: usize) -> Compiled<Slot> {
        if (slot.ty() == Type::Text) != (kind == Kind::Text) {
            return Err(Cause::MixedAssignment.at(at));
        }
        match kind {
            Kind::Text => Ok(slot),
            Kind::Real | Kind::Double => self.as_real(slot, at).map(Slot::Real),
            Kind::Int => self.as_int(slot, at).map(Slot::Int),
            Kind::Short => {
                let (a, to) = (self.as_real(slot, at)?, self.temporary_word()?);
                self.emit(Op::Narrow { to, a });
                Ok(Slot::Real(to))
            }
        }
    }

    /// Copies between registers of one type, refusing a variable that has no value.
    pub(super) fn copy(&mut self, from: Slot, to: Slot) {
        match (from, to) {
            (Slot::Real(a), Slot::Real(to))
                if self.rules.variables_start_unset && self.is_variable(from) =>
            {
                self.emit(Op::MoveDefined { to, from: a });
            }
            _ if from == to => {}
            (Slot::Text(from), Slot::Text(to)) => self.emit(Op::CopyText { to, from }),
            (Slot::Real(from) | Slot::Int(from), Slot::Real(to) | Slot::Int(to)) => {
                self.emit(Op::Move { to, from })
            }
            _ => {}
        }
    }

    /// The value as it is now, whatever happens to its variable afterwards.
    pub(super) fn snapshot(&mut self, slot: Slot) -> Compiled<Slot> {
        if !self.is_variable(slot) {
            return Ok(slot);
        }
        let copy = self.temporary(slot.ty())?;
        self.copy(slot, copy);
        Ok(copy)
    }

    /// A value that is sure to be set.
    pub(super) fn defined(&mut self, slot: Slot) -> Compiled<Slot> {
        if self.rules.variables_start_unset && slot.ty() == Type::Real {
            self.snapshot(slot)
        } else {
            Ok(slot)
        }
    }

    /// Whether evaluating it could change a variable.
    pub(super) fn may_assign(&self, expr: &Expr) -> bool {
        let is_function = |name: &Name| {
            self.look_up(|names| names.functions.contains_key(&self.key(name)).then_some(()))
        };
        self.has_side_effects
            && expr.any(&mut |expr| matches!(&expr.kind, ExprKind::Name(name, _) if is_function(name).is_some()))
    }

    /// Two operands, from left to right.
    pub(super) fn pair(&mut self, left: &Expr, right: &Expr) -> Compiled<(Slot, Slot)> {
        let a = self.value(left, None)?;
        let a = if self.may_assign(right) {
            self.snapshot(a)?
        } else {
            a
        };
        Ok((a, self.value(right, None)?))
    }

    /// Any number of operands, from left to right, all sure to be set.
    pub(super) fn operands<'e>(
        &mut self,
        exprs: impl IntoIterator<Item = &'e Expr>,
    ) -> Compiled<Vec<Slot>> {
        let exprs: Vec<_> = exprs.into_iter().collect();
        let last_assigning = exprs
            .iter()
            .rposition(|expr| self.may_assign(expr))
            .unwrap_or(0);
        let operand = |(index, expr): (usize, &&Expr)| {
            let slot = self.value(expr, None)?;
            if index < last_assigning {
                self.snapshot(slot)
            } else {
                self.defined(slot)
            }
        };
        exprs.iter().enumerate().map(operand).collect()
    }
}

pub fn require_type(ty: Type, text: bool, at: usize) -> Compiled<()> {
    match (ty == Type::Text, text) {
        (true, false) => Err(Cause::NumberExpected.at(at)),
        (false, true) => Err(Cause::StringExpected.at(at)),
        _ => Ok(()),
    }
}
