//! The MAT statements. Subscripts run from 1, and row and column 0 are left alone.
//!
//! The first argument of each native is the target. Work goes a row at a time, and stops
//! between rows when the fuel is spent.

mod inverse;
mod product;

pub use inverse::{determinant, invert};
pub use product::{dot, multiply};

use super::array::{Array, Bound, element_count};
use super::{Call, DONE, Outcome, State, Text, Trap};
use crate::dialect::rules::MatTarget;
use crate::fault::{Cause, Fault};

/// The part of an array that MAT works on. A vector is one row.
#[derive(Debug, Clone, Copy)]
pub struct Grid {
    handle: usize,
    pub rank: usize,
    pub rows: usize,
    pub columns: usize,
    first: usize,
    stride: usize,
}

impl Grid {
    fn of(handle: usize, array: &Array) -> Result<Self, Fault> {
        let skipped = |bound: &Bound| (1 - bound.lower).clamp(0, bound.count as i64) as usize;
        let (rows, above, last) = match array.bounds() {
            [only] => (1, 0, only),
            [first, last] => (first.count - skipped(first), skipped(first), last),
            _ => return Err(Cause::Shape.because("MAT takes one or two dimensions")),
        };
        let (stride, left) = (last.count, skipped(last));
        let rank = array.bounds().len();
        Ok(Self {
            handle,
            rank,
            rows,
            columns: stride - left,
            first: above * stride + left,
            stride,
        })
    }

    /// The upper bounds.
    fn sizes(&self) -> Vec<usize> {
        if self.rank == 1 {
            vec![self.columns]
        } else {
            vec![self.rows, self.columns]
        }
    }

    /// Where a row, counted from 0, lies among the array's elements.
    pub fn row(&self, row: usize) -> std::ops::Range<usize> {
        let start = self.first + row * self.stride;
        start..start + self.columns
    }
}

impl State {
    pub fn grid(&mut self, handle: usize) -> Result<Grid, Fault> {
        Grid::of(handle, self.array(handle)?)
    }

    /// Gives an array new upper bounds within the room that it was created with.
    pub fn trim(&mut self, handle: usize, uppers: &[i64]) -> Result<(), Fault> {
        let grows = self.dialect.rules.arrays.mat_target == MatTarget::Grows;
        let array = self.array(handle)?;
        let bound = |&upper| Bound::new(array.kind.base, upper).ok();
        let bounds = uppers.iter().map(bound).collect::<Option<Vec<_>>>();
        let fits = |bounds: &Vec<Bound>| {
            bounds.len() == array.kind.rank && (grows || element_count(bounds) <= array.reserved)
        };
        let bounds = bounds.filter(fits).ok_or(Cause::BadTrim)?;
        self.reshape(handle, bounds)
    }

    /// The target of an operation whose result has these upper bounds.
    fn target(&mut self, handle: usize, sizes: &[usize]) -> Result<Grid, Fault> {
        if self.grid(handle)?.sizes() != sizes {
            if self.dialect.rules.arrays.mat_target == MatTarget::MustConform {
                return Err(Cause::Shape.into());
            }
            let uppers: Vec<_> = sizes.iter().map(|&size| size as i64).collect();
            self.trim(handle, &uppers)
                .map_err(|fault| match fault.cause {
                    Cause::BadTrim => Cause::Shape.into(),
                    _ => fault,
                })?;
        }
        self.grid(handle)
    }

    fn cell(&self, grid: &Grid, row: usize, column: usize) -> f64 {
        f64::from_bits(self.arrays.all[grid.handle].words[grid.row(row).start + column])
    }

    /// Does numbered steps of work, each of a cost, until they or the fuel run out.
    fn in_steps(
        &mut self,
        steps: usize,
        cost: usize,
        mut step: impl FnMut(&mut State, usize) -> Result<(), Fault>,
    ) -> Outcome<()> {
        while self.progress.done < steps {
            step(self, self.progress.done)?;
            self.progress.done += 1;
            self.burn(cost + 1);
            if self.fuel <= 0 || !self.events.is_empty() {
                return Err(Trap::Again);
            }
        }
        Ok(())
    }

    /// Sets each element of the target from its row and column, counted from 0.
    fn fill(&mut self, target: Grid, value: impl Fn(&State, usize, usize) -> f64) -> Outcome {
        self.in_steps(target.rows * target.columns, 4, |state, step| {
            let (row, column) = (step / target.columns, step % target.columns);
            let value = state.in_range(value(state, row, column))?;
            state.arrays.all[target.handle].words[target.row(row).start + column] = value.to_bits();
            Ok(())
        })?;
        DONE
    }

    /// Reserves zeroed working storage, unless an earlier call of the native has.
    fn scratch(&mut self, size: usize) -> Result<(), Fault> {
        if self.progress.scratch.len() != size {
            self.memory.charge(size.saturating_mul(size_of::<f64>()))?;
            self.progress.scratch = vec![0.0; size];
        }
        Ok(())
    }
}

/// Applies the upper bounds in the remaining arguments.
pub fn trim(call: &mut Call) -> Outcome {
    let rounding = call.state.dialect.rules.indexes;
    let uppers: Vec<_> = (1..call.args.len())
        .map(|at| rounding.apply(call.real(at)) as i64)
        .collect();
    if uppers.iter().any(|&upper| upper < 1) {
        return Err(Cause::BadTrim.into());
    }
    call.state.trim(call.array(0), &uppers)?;
    DONE
}

fn operand(call: &mut Call, index: usize) -> Result<Grid, Fault> {
    call.state.grid(call.array(index))
}

/// An operand that the result would overwrite before it has been read.
fn distinct_operand(call: &mut Call, index: usize) -> Result<Grid, Fault> {
    if call.array(index) == call.array(0) {
        Err(Cause::SameMatrix.into())
    } else {
        operand(call, index)
    }
}

pub fn zeros(call: &mut Call) -> Outcome {
    let target = operand(call, 0)?;
    call.state.fill(target, |_, _, _| 0.0)
}

pub fn ones(call: &mut Call) -> Outcome {
    let target = operand(call, 0)?;
    call.state.fill(target, |_, _, _| 1.0)
}

pub fn identity(call: &mut Call) -> Outcome {
    let target = square(operand(call, 0)?)?;
    call.state
        .fill(target, |_, row, column| f64::from(row == column))
}

fn square(grid: Grid) -> Result<Grid, Fault> {
    let is_square = grid.rank == 2 && grid.rows == grid.columns;
    is_square
        .then_some(grid)
        .ok_or_else(|| Cause::Shape.because("the matrix must be square"))
}

pub fn nulls(call: &mut Call) -> Outcome {
    let target = operand(call, 0)?;
    call.state
        .in_steps(target.rows, target.columns, |state, row| {
            let texts = &mut state.arrays.all[target.handle].texts[target.row(row)];
            texts
                .iter_mut()
                .try_for_each(|text| state.memory.assign(text, Text::new()))
        })?;
    DONE
}

/// The second argument times the third, or times 1.
pub fn scale(call: &mut Call) -> Outcome {
    let factor = if call.has(2) { call.real(2) } else { 1.0 };
    let source = operand(call, 1)?;
    let target = call.state.target(call.array(0), &source.sizes())?;
    call.state.fill(target, |state, row, column| {
        factor * state.cell(&source, row, column)
    })
}

pub fn add(call: &mut Call) -> Outcome {
    combine(call, 1.0)
}

pub fn subtract(call: &mut Call) -> Outcome {
    combine(call, -1.0)
}

fn combine(call: &mut Call, sign: f64) -> Outcome {
    let (a, b) = (operand(call, 1)?, operand(call, 2)?);
    if a.sizes() != b.sizes() {
        return Err(Cause::Shape.into());
    }
    let target = call.state.target(call.array(0), &a.sizes())?;
    call.state.fill(target, |state, row, column| {
        state.cell(&a, row, column) + sign * state.cell(&b, row, column)
    })
}

pub fn transpose(call: &mut Call) -> Outcome {
    let source = distinct_operand(call, 1)?;
    if source.rank != 2 {
        return Err(Cause::Shape
            .because("only a matrix can be transposed")
            .into());
    }
    let target = call
        .state
        .target(call.array(0), &[source.columns, source.rows])?;
    call.state.fill(target, |state, row, column| {
        state.cell(&source, column, row)
    })
}
