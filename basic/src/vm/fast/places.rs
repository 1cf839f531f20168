//! The inner loop's elements and references.

use super::Fast;
use crate::runtime::Reg;
use crate::runtime::arithmetic::exact;
use crate::runtime::array::Array;
use crate::runtime::reference::Reference;

#[inline(never)]
fn index_of(array: &Array, subscripts: &[f64]) -> Option<usize> {
    let mut dimensions = array.bounds().iter().zip(subscripts);
    let index = dimensions.try_fold(0, |index, (bound, &subscript)| {
        Some(index * bound.count + bound.offset(exact(subscript)?)?)
    });
    index.filter(|_| array.exists())
}

impl Fast<'_> {
    #[inline(always)]
    pub(super) fn element(&mut self, array: Reg, index: Reg) -> Option<&mut u64> {
        let (handle, index) = (self.word(array) as usize, self.real(index));
        let array = self.arrays.get_mut(handle)?;
        let offset = array.quick_offset(0, index)?;
        array.words.get_mut(offset)
    }

    #[inline(always)]
    pub(super) fn cell(&mut self, array: Reg, row: Reg, column: Reg) -> Option<&mut u64> {
        let (handle, row, column) = (self.word(array) as usize, self.real(row), self.real(column));
        let array = self.arrays.get_mut(handle)?;
        let index = array.quick_index(row, column)?;
        array.words.get_mut(index)
    }

    #[inline(always)]
    pub(super) fn locate(&self, array: Reg, rank: u8, subscripts: [Reg; 3]) -> Option<Reference> {
        let (array, subscripts) = (
            self.word(array) as usize,
            subscripts.map(|reg| self.real(reg)),
        );
        let index = index_of(self.arrays.get(array)?, subscripts.get(..rank.into())?)?;
        Some(Reference::Element { array, index })
    }

    /// The number that a reference is to, unless it has been saved away.
    #[inline(always)]
    pub(super) fn referent(&mut self, reference: Reg) -> Option<&mut u64> {
        match Reference::decode(self.word(reference)) {
            Reference::Register(reg) => Some(&mut self.words[usize::from(reg)]),
            Reference::Element { array, index } => self.arrays.get_mut(array)?.words.get_mut(index),
            Reference::Saved(_) => None,
        }
    }

    /// The array and the index that a reference is to, if it is to an element.
    #[inline(always)]
    pub(super) fn referred_element(&self, reference: Reg) -> Option<(usize, usize)> {
        match Reference::decode(self.word(reference)) {
            Reference::Element { array, index } => Some((array, index)),
            _ => None,
        }
    }

    /// The same for a subscript of a list.
    #[inline(always)]
    pub(super) fn subscripted(&self, array: Reg, index: Reg) -> Option<(usize, usize)> {
        let array = self.word(array) as usize;
        Some((
            array,
            self.arrays.get(array)?.quick_offset(0, self.real(index))?,
        ))
    }
}
