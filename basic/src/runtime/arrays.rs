//! Statements and functions on arrays. The first argument of each is the array.

use super::arithmetic::defined;
use super::array::{Array, Bound, DEFAULT_BOUND};
use super::reference::Reference;
use super::{Call, DONE, Datum, Outcome, State};
use crate::dialect::rules::Erasure;
use crate::fault::{Cause, Fault};

impl State {
    /// The array, given its default bounds if it has none yet.
    pub fn array(&mut self, handle: usize) -> Result<&mut Array, Fault> {
        if !self.arrays.all[handle].exists() {
            let kind = self.arrays.all[handle].kind;
            let full = self.dialect.rules.arrays.default_dimensions;
            let upper = |dimension| {
                if dimension < full {
                    DEFAULT_BOUND
                } else {
                    kind.base
                }
            };
            let bounds = (0..kind.rank).map(|dimension| Bound::new(kind.base, upper(dimension)));
            self.reshape(handle, bounds.collect::<Result<_, _>>()?)?;
        }
        Ok(&mut self.arrays.all[handle])
    }

    pub fn reshape(&mut self, handle: usize, bounds: Vec<Bound>) -> Result<(), Fault> {
        let before = self.arrays.all[handle].size();
        self.arrays.all[handle].reshape(bounds, &mut self.memory)?;
        self.burn(before + self.arrays.all[handle].size());
        Ok(())
    }

    pub fn element(&mut self, array: usize, subscripts: &[f64]) -> Result<Reference, Fault> {
        for &subscript in subscripts {
            defined(subscript)?;
        }
        let rounding = self.dialect.rules.indexes;
        let whole = subscripts
            .iter()
            .map(|&subscript| rounding.apply(subscript) as i64);
        Ok(Reference::Element {
            array,
            index: self.array(array)?.index(whole)?,
        })
    }

    pub fn erase(&mut self, handle: usize) -> Result<(), Fault> {
        let array = &mut self.arrays.all[handle];
        let (kind, size) = (array.kind, array.size());
        let (fixed, bounds) = (array.fixed, array.bounds().to_vec());
        array.erase(&mut self.memory);
        array.fixed = fixed;
        self.burn(size);
        match self.dialect.rules.arrays.erasure {
            _ if fixed => self.reshape(handle, bounds),
            Erasure::Whole => Ok(()),
            Erasure::LeavesOne => self.reshape(
                handle,
                vec![
                    Bound {
                        lower: kind.base,
                        count: 1
                    };
                    kind.rank
                ],
            ),
        }
    }
}

/// The bounds in a DIM's arguments: a lower and an upper for each dimension.
fn bounds(call: &Call) -> Result<Vec<Bound>, Fault> {
    let whole = |index| call.state.dialect.rules.indexes.apply(call.real(index)) as i64;
    (1..call.args.len())
        .step_by(2)
        .map(|at| Bound::new(whole(at), whole(at + 1)))
        .collect()
}

fn exists(call: &Call) -> bool {
    call.state.arrays.all[call.array(0)].exists()
}

/// Refuses to change the bounds of a static array.
pub fn keep_static(_: &mut Call) -> Outcome {
    Err(Cause::DimensionedTwice.because("it is static").into())
}

/// A DIM that may be repeated, and keeps the elements.
pub fn redimension(call: &mut Call) -> Outcome {
    if call.state.arrays.all[call.array(0)].fixed {
        return keep_static(call);
    }
    call.state.reshape(call.array(0), bounds(call)?)?;
    DONE
}

/// A DIM that must be the first thing to happen to its array.
pub fn dimension_once(call: &mut Call) -> Outcome {
    if exists(call) {
        Err(Cause::DimensionedTwice.into())
    } else {
        redimension(call)
    }
}

/// A DIM that does nothing to an array that exists.
pub fn dimension_if_new(call: &mut Call) -> Outcome {
    if exists(call) {
        DONE
    } else {
        redimension(call)
    }
}

/// A DIM that declares, for good.
pub fn declare(call: &mut Call) -> Outcome {
    dimension_if_new(call)?;
    let handle = call.array(0);
    call.state.arrays.all[handle].fixed = true;
    DONE
}

/// A DIM that, for an array that exists, only refers to the element at its upper bounds.
pub fn dimension_or_refer(call: &mut Call) -> Outcome {
    if !exists(call) {
        return redimension(call);
    }
    let uppers: Vec<_> = (2..call.args.len())
        .step_by(2)
        .map(|at| call.real(at))
        .collect();
    call.state.element(call.array(0), &uppers)?;
    DONE
}

pub fn erase(call: &mut Call) -> Outcome {
    if call.state.arrays.all[call.array(0)].fixed {
        return keep_static(call);
    }
    call.state.erase(call.array(0))?;
    DONE
}

/// A reference to the element that the remaining arguments select.
pub fn element(call: &mut Call) -> Outcome {
    let array = call.array(0);
    let subscripts: Vec<_> = (1..call.args.len()).map(|at| call.real(at)).collect();
    let reference = call.state.element(array, &subscripts);
    Ok(Datum::Int(reference?.encode() as i64))
}

fn bound(call: &mut Call) -> Outcome<Bound> {
    let rank = call.state.arrays.all[call.array(0)].kind.rank;
    let dimension = if call.has(1) {
        call.within(1, 1, rank)?
    } else {
        1
    };
    Ok(call.state.array(call.array(0))?.bounds()[dimension - 1])
}

pub fn lower_bound(call: &mut Call) -> Outcome {
    Ok(Datum::Int(bound(call)?.lower))
}

pub fn upper_bound(call: &mut Call) -> Outcome {
    Ok(Datum::Int(bound(call)?.upper()))
}
