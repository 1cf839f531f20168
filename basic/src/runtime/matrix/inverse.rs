//! Inverses and determinants, by Gauss-Jordan elimination with partial pivoting.

use super::{Grid, distinct_operand, operand, square};
use crate::dialect::rules::MatTarget;
use crate::fault::Cause;
use crate::runtime::{Call, DONE, Outcome, State};

/// A difference this small beside its terms is rounding error, and is taken as zero. Otherwise a
/// singular matrix would seldom show a zero pivot.
const CANCELLED: f64 = 1e-13;

/// The working storage: each row of the matrix followed by a row of the identity, and then the
/// determinant so far.
struct Tableau<'a> {
    cells: &'a mut [f64],
    determinant: &'a mut f64,
    order: usize,
}

impl<'a> Tableau<'a> {
    fn new(scratch: &'a mut [f64], order: usize) -> Self {
        let (cells, rest) = scratch.split_at_mut(2 * order * order);
        Self {
            cells,
            determinant: &mut rest[0],
            order,
        }
    }

    fn rows(&mut self, a: usize, b: usize) -> Option<[&mut [f64]; 2]> {
        let width = 2 * self.order;
        self.cells
            .get_disjoint_mut([a, b].map(|row| row * width..(row + 1) * width))
            .ok()
    }

    /// Brings the largest candidate to the diagonal, and scales its row to make it 1.
    fn choose_pivot(&mut self, pivot: usize) {
        let width = 2 * self.order;
        let size = |&row: &usize| self.cells[row * width + pivot].abs();
        let best = (pivot..self.order)
            .max_by(|a, b| size(a).total_cmp(&size(b)))
            .unwrap_or(pivot);
        if let Some([a, b]) = self.rows(pivot, best) {
            a.swap_with_slice(b);
            *self.determinant = -*self.determinant;
        }
        let value = self.cells[pivot * width + pivot];
        // Zero means singular, so a determinant that is merely tiny must not underflow to it.
        let product = *self.determinant * value;
        *self.determinant = if product == 0.0 && value != 0.0 {
            f64::MIN_POSITIVE
        } else {
            product
        };
        if value != 0.0 {
            self.cells[pivot * width..][..width]
                .iter_mut()
                .for_each(|cell| *cell /= value);
        } else {
            *self.determinant = 0.0;
        }
    }

    fn eliminate(&mut self, pivot: usize, row: usize) {
        let Some([source, target]) = self.rows(pivot, row) else {
            return;
        };
        let factor = target[pivot];
        for (cell, from) in target.iter_mut().zip(source) {
            let difference = *cell - factor * *from;
            *cell = if difference.abs() <= cell.abs() * CANCELLED {
                0.0
            } else {
                difference
            };
        }
    }
}

/// Reduces a copy of the matrix, then copies its inverse to the target if it has one.
/// Gives the determinant.
fn reduce(state: &mut State, source: Grid, target: Option<Grid>) -> Outcome<f64> {
    let order = source.rows;
    let width = 2 * order;
    state.scratch(order * width + 1)?;
    // One pass loads the rows, one for each pivot reduces them, and a last one stores them.
    state.in_steps(order * (order + 2), width, |state, step| {
        let (pass, row) = (step / order, step % order);
        if pass == 0 {
            for column in 0..order {
                state.progress.scratch[row * width + column] = state.cell(&source, row, column);
            }
            state.progress.scratch[row * width + order + row] = 1.0;
            state.progress.scratch[order * width] = 1.0;
        } else if state.progress.scratch[order * width] == 0.0 {
            // It is singular, and there is nothing more to do.
        } else if pass <= order {
            let mut tableau = Tableau::new(&mut state.progress.scratch, order);
            if row == 0 {
                tableau.choose_pivot(pass - 1);
            }
            tableau.eliminate(pass - 1, row);
        } else if let Some(target) = target {
            for (column, index) in target.row(row).enumerate() {
                let value = state.in_range(state.progress.scratch[row * width + order + column])?;
                state.arrays.all[target.handle].words[index] = value.to_bits();
            }
        }
        Ok(())
    })?;
    Ok(state.progress.scratch[order * width])
}

pub fn invert(call: &mut Call) -> Outcome {
    let source = square(distinct_operand(call, 1)?)?;
    let target = call.state.target(call.array(0), &source.sizes())?;
    let determinant = reduce(call.state, source, Some(target))?;
    let rules = &call.state.dialect.rules;
    if determinant == 0.0 && rules.arrays.mat_target == MatTarget::MustConform {
        return Err(Cause::Singular.into());
    }
    call.state.determinant = determinant.clamp(-rules.numbers.largest, rules.numbers.largest);
    DONE
}

/// Of the matrix in the argument, or else of the matrix last inverted.
pub fn determinant(call: &mut Call) -> Outcome {
    let value = if call.has(0) {
        let source = square(operand(call, 0)?)?;
        reduce(call.state, source, None)?
    } else {
        call.state.determinant
    };
    Ok(call.state.in_range(value)?.into())
}
