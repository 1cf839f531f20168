//! Matrix and vector products.

use super::{Grid, distinct_operand, operand};
use crate::dialect::rules::MatTarget;
use crate::fault::Cause;
use crate::runtime::{Call, DONE, Outcome};

/// The terms of a row of the product that are added between looks at the fuel.
const TERMS_PER_STEP: usize = 64;

/// A vector as a column.
fn upright(vector: Grid) -> Grid {
    Grid {
        rows: vector.columns,
        columns: 1,
        stride: 1,
        ..vector
    }
}

/// A vector is turned to fit: a row on the left, a column on the right.
pub fn multiply(call: &mut Call) -> Outcome {
    let (a, b) = (distinct_operand(call, 1)?, distinct_operand(call, 2)?);
    let turns = call.state.dialect.rules.arrays.mat_target != MatTarget::MustConform;
    let (b, sizes) = match (a.rank, b.rank) {
        (2, 2) => (b, vec![a.rows, b.columns]),
        (1, 2) if turns => (b, vec![b.columns]),
        (2, 1) if turns => (upright(b), vec![a.rows]),
        _ => return Err(Cause::Shape.into()),
    };
    if a.columns != b.rows {
        return Err(Cause::Shape.into());
    }
    let target = call.state.target(call.array(0), &sizes)?;
    let target = if b.rank == 1 { upright(target) } else { target };
    let parts = a.columns.div_ceil(TERMS_PER_STEP).max(1);
    call.state.scratch(b.columns)?;
    call.state.in_steps(
        a.rows * parts,
        b.columns * TERMS_PER_STEP / 4,
        |state, step| {
            let (row, part) = (step / parts, step % parts);
            let (arrays, sums) = (&state.arrays.all, &mut state.progress.scratch);
            let (factors, first) = (&arrays[a.handle].words[a.row(row)], part * TERMS_PER_STEP);
            let term = |k: usize| {
                (
                    f64::from_bits(factors[k]),
                    &arrays[b.handle].words[b.row(k)],
                )
            };
            let end = factors.len().min(first + TERMS_PER_STEP);
            let odd = end - (end - first) % 2;
            for k in (first..odd).step_by(2) {
                add_two_multiples(sums, term(k), term(k + 1));
            }
            if odd < end {
                add_multiple(sums, term(odd));
            }
            if part + 1 == parts {
                for (column, index) in target.row(row).enumerate() {
                    let sum = std::mem::take(&mut state.progress.scratch[column]);
                    state.arrays.all[target.handle].words[index] = state.in_range(sum)?.to_bits();
                }
            }
            Ok(())
        },
    )?;
    DONE
}

/// Runs along both rows in order, which the optimiser turns into vector instructions.
fn add_multiple(sums: &mut [f64], (factor, row): (f64, &[u64])) {
    for (sum, &element) in sums.iter_mut().zip(row) {
        *sum += factor * f64::from_bits(element);
    }
}

/// Rounds exactly as two passes would, with half the loads and stores of the sums.
fn add_two_multiples(sums: &mut [f64], (p, upper): (f64, &[u64]), (q, lower): (f64, &[u64])) {
    for (sum, (&x, &y)) in sums.iter_mut().zip(upper.iter().zip(lower)) {
        *sum = *sum + p * f64::from_bits(x) + q * f64::from_bits(y);
    }
}

/// The scalar product of the two vectors in the arguments.
pub fn dot(call: &mut Call) -> Outcome {
    let (a, b) = (operand(call, 0)?, operand(call, 1)?);
    if a.rank != 1 || a.sizes() != b.sizes() {
        return Err(Cause::Shape.into());
    }
    call.state.scratch(1)?;
    call.state.in_steps(a.columns, 2, |state, column| {
        state.progress.scratch[0] += state.cell(&a, 0, column) * state.cell(&b, 0, column);
        Ok(())
    })?;
    Ok(call.state.in_range(call.state.progress.scratch[0])?.into())
}
