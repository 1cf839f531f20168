//! DIM and OPTION BASE, under each dialect's idea of what they are.

use super::symbols::ArrayBinding;
use super::units::Work;
use super::{Compiled, Compiler};
use crate::dialect::rules::{Checking, Dim};
use crate::fault::Cause;
use crate::runtime::{Native, Reg, Slot, arrays};
use crate::syntax::ast::{Dimension, Expr, ExprKind, Name, Stmt};

const STATIC_BOUNDS: Cause = Cause::Own("", "the bounds of a static array must be constants");
const STATIC_ERASURE: Cause = Cause::Own("", "a static array cannot be erased");

impl Compiler {
    fn has_static_arrays(&self) -> bool {
        self.options.static_arrays && self.rules.arrays.dim == Dim::Redimensions
    }

    pub(super) fn refuse_static_erasure(&self, name: &Name) -> Compiled<()> {
        if self.has_static_arrays() && self.here.keyword == "ERASE" {
            return Err(STATIC_ERASURE.at(name.at));
        }
        Ok(())
    }

    pub(super) fn dimension(&mut self, dimension: &Dimension) -> Compiled<()> {
        let name = &dimension.name;
        let key = self.key(name);
        let is_known = self
            .look_up(|names| names.arrays.get(&key).copied())
            .is_some();
        let binding = match self.array(name, Some(dimension.bounds.len())) {
            Err(problem) if self.rules.arrays.dim == Dim::SetUpFirst => {
                if !self.here.is_typed {
                    self.hoist(Work::Statement(Stmt::Fail(problem)));
                }
                return Ok(());
            }
            binding => binding?,
        };
        self.scope()
            .names
            .arrays
            .entry(key)
            .and_modify(|own| own.is_dimensioned |= own.handle == binding.handle);
        let (hoisted, executed) = self.plan(dimension, binding, is_known)?;
        if executed.is_none() && self.rules.checking == Checking::BeforeRun {
            self.check_declared_bounds(dimension, binding.kind.base)?;
        }
        if let Some(run) = hoisted {
            self.hoist(Work::Dimension(run, binding.handle, dimension.clone()));
        }
        executed.map_or(Ok(()), |run| {
            self.emit_dimension(run, binding.handle, dimension)
        })
    }

    /// What a DIM does before the first statement, and what it does when it is reached.
    fn plan(
        &mut self,
        dimension: &Dimension,
        binding: ArrayBinding,
        is_known: bool,
    ) -> Compiled<(Option<Native>, Option<Native>)> {
        let name = &dimension.name;
        let is_constant = dimension
            .bounds
            .iter()
            .all(|(_, upper)| upper.literal().is_some());
        let is_only = self
            .scope()
            .shapes
            .get(&name.text)
            .is_some_and(|shape| shape.dims == 1);

        Ok(match self.rules.arrays.dim {
            Dim::SetUpFirst if self.here.is_typed || self.here.is_conditional => (None, None),
            Dim::SetUpFirst => (Some(arrays::dimension_or_refer), None),
            Dim::Redimensions if !self.has_static_arrays() || self.here.is_typed => {
                (None, Some(arrays::redimension))
            }
            Dim::Redimensions if binding.is_parameter => (None, Some(arrays::keep_static)),
            _ if self.here.is_typed => (None, Some(arrays::dimension_once)),
            Dim::Executes if is_constant && is_only && !binding.is_parameter => (
                Some(arrays::dimension_if_new),
                Some(arrays::dimension_if_new),
            ),
            Dim::Executes => (None, Some(arrays::dimension_once)),
            _ if binding.is_dimensioned || binding.is_parameter => {
                return Err(Cause::DimensionedTwice.at(name.at));
            }
            Dim::DeclaresFirst if is_known => {
                return Err(Cause::DimensionedLate.at(name.at));
            }
            Dim::Redimensions => (Some(arrays::declare), None),
            Dim::Declares | Dim::DeclaresFirst => (Some(arrays::dimension_if_new), None),
        })
    }

    fn check_declared_bounds(&self, dimension: &Dimension, base: i64) -> Compiled<()> {
        for (lower, upper) in &dimension.bounds {
            let mut has_name = |expr: &Expr| matches!(expr.kind, ExprKind::Name(..));
            if upper.any(&mut has_name)
                || lower.as_ref().is_some_and(|lower| lower.any(&mut has_name))
            {
                return Err(STATIC_BOUNDS.at(upper.at));
            }
            if lower.is_none() && upper.literal().is_some_and(|upper| upper < base as f64) {
                return Err(Cause::BadBounds.at(upper.at));
            }
        }
        Ok(())
    }

    pub(super) fn emit_dimension(
        &mut self,
        run: Native,
        handle: Reg,
        dimension: &Dimension,
    ) -> Compiled<()> {
        let base = ExprKind::Real(self.scope().base as f64).at(dimension.name.at);
        let bounds = dimension
            .bounds
            .iter()
            .flat_map(|(lower, upper)| [lower.as_ref().unwrap_or(&base), upper]);
        let mut arguments = vec![Slot::Int(handle)];
        arguments.extend(self.operands(bounds)?);
        self.emit_native(run, &arguments, None);
        Ok(())
    }

    /// The survey has set the base; this checks the statement's place.
    pub(super) fn option_base(&mut self, at: usize) -> Compiled<()> {
        let rules = self.rules;
        let scope = self.scope();
        let counts = |dimensioned| dimensioned || rules.arrays.dim == Dim::DeclaresFirst;
        let is_late = scope
            .names
            .arrays
            .values()
            .any(|array| counts(array.is_dimensioned));
        let is_misplaced = std::mem::replace(&mut scope.has_option, true) || is_late;
        if is_misplaced && rules.checking == Checking::BeforeRun {
            Err(Cause::MisplacedOption.at(at))
        } else {
            Ok(())
        }
    }
}
