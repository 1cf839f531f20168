//! Arrays of any rank and bounds.

use super::arithmetic::ROUNDER;
use super::memory::{Memory, footprint};
use super::{Text, Type};
use crate::fault::{Cause, Fault};

/// The upper bound of an array that no DIM describes.
pub const DEFAULT_BOUND: i64 = 10;

/// What the compiler knows of an array.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct ArrayKind {
    pub ty: Type,
    pub rank: usize,
    /// The lower bound where none is given.
    pub base: i64,
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Bound {
    pub lower: i64,
    pub count: usize,
}

impl Bound {
    pub fn new(lower: i64, upper: i64) -> Result<Self, Fault> {
        if upper < lower {
            return Err(Cause::BadBounds.because(format!("{lower} to {upper}")));
        }
        let limit = -i64::from(i32::MAX)..=i64::from(i32::MAX);
        if !limit.contains(&lower) || !limit.contains(&upper) {
            return Err(Cause::ArrayTooLarge.because("a bound is beyond any memory limit"));
        }
        Ok(Self {
            lower,
            count: (upper - lower) as usize + 1,
        })
    }

    pub fn upper(self) -> i64 {
        self.lower + self.count as i64 - 1
    }

    pub fn offset(self, subscript: i64) -> Option<usize> {
        let offset = usize::try_from(subscript.checked_sub(self.lower)?).ok()?;
        (offset < self.count).then_some(offset)
    }
}

/// Elements in row order. It has none until a DIM or its first use gives it bounds.
#[derive(Debug, Default)]
pub struct Array {
    pub kind: ArrayKind,
    pub words: Vec<u64>,
    pub texts: Vec<Text>,
    bounds: Vec<Bound>,
    /// The number of elements that it was created with, which MAT may not exceed.
    pub reserved: usize,
    /// Its DIM is a declaration, so no statement may give it other bounds.
    pub fixed: bool,
    /// For the first two dimensions, the bits of the lower bound plus [`ROUNDER`].
    bias: [u64; 2],
    counts: [usize; 2],
}

impl Array {
    pub fn exists(&self) -> bool {
        !self.bounds.is_empty()
    }

    pub fn bounds(&self) -> &[Bound] {
        &self.bounds
    }

    /// How far a whole subscript is from its lower bound; out of range for any other value.
    #[inline(always)]
    pub fn quick_offset(&self, dimension: usize, subscript: f64) -> Option<usize> {
        let shifted = subscript + ROUNDER;
        let offset = shifted.to_bits().wrapping_sub(self.bias[dimension]) as usize;
        (shifted - ROUNDER == subscript).then_some(offset)
    }

    #[inline(always)]
    pub fn quick_index(&self, row: f64, column: f64) -> Option<usize> {
        let (row, column) = (self.quick_offset(0, row)?, self.quick_offset(1, column)?);
        let [rows, columns] = self.counts;
        (row < rows && column < columns).then(|| row * columns + column)
    }

    pub fn index(&self, subscripts: impl IntoIterator<Item = i64>) -> Result<usize, Fault> {
        self.bounds
            .iter()
            .zip(subscripts)
            .try_fold(0, |index, (bound, subscript)| {
                let outside = || {
                    let (lower, upper) = (bound.lower, bound.upper());
                    Cause::Subscript.because(format!("{subscript} is not in {lower} to {upper}"))
                };
                Ok(index * bound.count + bound.offset(subscript).ok_or_else(outside)?)
            })
    }

    /// Gives it new bounds, keeping the elements whose subscripts survive.
    pub fn reshape(&mut self, bounds: Vec<Bound>, memory: &mut Memory) -> Result<(), Fault> {
        if bounds == self.bounds {
            return Ok(());
        }
        let size = element_count(&bounds);
        let mut new = Array {
            kind: self.kind,
            fixed: self.fixed,
            ..Array::default()
        };
        new.reserved = if self.exists() { self.reserved } else { size };
        if self.kind.ty == Type::Text {
            memory.charge(size.saturating_mul(size_of::<Text>()))?;
            new.texts = vec![Text::new(); size];
            carry(&mut self.texts, &self.bounds, &mut new.texts, &bounds);
        } else {
            memory.charge(size.saturating_mul(size_of::<u64>()))?;
            new.words = vec![0; size];
            carry(&mut self.words, &self.bounds, &mut new.words, &bounds);
        }
        for (dimension, bound) in bounds.iter().enumerate().take(2) {
            new.bias[dimension] = (bound.lower as f64 + ROUNDER).to_bits();
            new.counts[dimension] = bound.count;
        }
        new.bounds = bounds;
        self.erase(memory);
        *self = new;
        Ok(())
    }

    /// Takes away its elements and its bounds.
    pub fn erase(&mut self, memory: &mut Memory) {
        memory.release(self.footprint());
        *self = Array {
            kind: self.kind,
            ..Array::default()
        };
    }

    pub fn footprint(&self) -> usize {
        let strings: usize = self.texts.iter().map(footprint).sum();
        size_of_val(&*self.words) + size_of_val(&*self.texts) + strings
    }

    pub fn size(&self) -> usize {
        self.words.len() + self.texts.len()
    }
}

pub fn element_count(bounds: &[Bound]) -> usize {
    bounds
        .iter()
        .fold(1, |size, bound| size.saturating_mul(bound.count))
}

/// Moves the elements that both shapes have, a row at a time.
fn carry<T>(old: &mut [T], from: &[Bound], new: &mut [T], to: &[Bound]) {
    let (Some((last_from, outer_from)), Some((last_to, outer_to))) =
        (from.split_last(), to.split_last())
    else {
        return;
    };
    let first = last_from.lower.max(last_to.lower);
    let (Some(source), Some(target)) = (last_from.offset(first), last_to.offset(first)) else {
        return;
    };
    let shared = (last_from.count - source).min(last_to.count - target);
    for (row, elements) in old.chunks_mut(last_from.count.max(1)).enumerate() {
        if let Some(row) = same_row(row, outer_from, outer_to) {
            let start = row * last_to.count + target;
            new[start..start + shared].swap_with_slice(&mut elements[source..source + shared]);
        }
    }
}

/// The row of the new shape that has the same subscripts as a row of the old.
fn same_row(mut row: usize, from: &[Bound], to: &[Bound]) -> Option<usize> {
    let (mut index, mut stride) = (0, 1);
    for (from, to) in from.iter().zip(to).rev() {
        index += stride * to.offset(from.lower + (row % from.count) as i64)?;
        stride *= to.count;
        row /= from.count;
    }
    Some(index)
}

/// Every array, by handle. A handle lives in a register, so an array is passed like a number.
#[derive(Debug, Default)]
pub struct Arrays {
    pub all: Vec<Array>,
    free: Vec<usize>,
}

impl Arrays {
    pub fn allocate(&mut self, kind: ArrayKind) -> usize {
        let handle = self.free.pop().unwrap_or(self.all.len());
        if handle == self.all.len() {
            self.all.push(Array::default());
        }
        self.all[handle].kind = kind;
        handle
    }

    pub fn free(&mut self, handle: usize, memory: &mut Memory) {
        self.all[handle].erase(memory);
        self.free.push(handle);
    }
}
