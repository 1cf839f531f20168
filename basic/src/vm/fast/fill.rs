//! A loop that only stores one value along an array, which is how programs clear and mark them.

use super::Fast;
use crate::runtime::Reg;
use crate::runtime::arithmetic::{exact, quick_floor};
use crate::vm::op::Op;

/// The terms of a loop.
struct Stride {
    step: f64,
    limit: f64,
    /// The register that NEXT counts in.
    counter: Reg,
}

impl Fast<'_> {
    /// After one pass, makes as many more as the limit, the array and the fuel allow. NEXT and
    /// the ordinary store then deal with whatever ended them.
    #[inline(always)]
    pub(super) fn fill(&mut self, from: Reg, array: Reg, index: Reg) -> Option<()> {
        let stride = self.stride(index)?;
        let (first, word) = (self.real(index), self.word(from));
        let step = usize::try_from(exact(stride.step)?).ok()?;
        let span = usize::try_from(exact(quick_floor(stride.limit)? - first)?).ok()?;
        let affordable = usize::try_from(self.cursor.fuel()).ok()?;
        let array = self.arrays.get_mut(self.word(array) as usize)?;
        let offset = array.quick_offset(0, first)?;
        let words = array.words.get_mut(offset..)?;
        let reach = span.min(words.len().checked_sub(1)?);
        let passes = reach.checked_div(step)?.min(affordable);
        store_every(&mut words[..=passes * step], step, word);
        self.count = first + (passes * step) as f64;
        self.put_real(index, self.count);
        self.put_real(stride.counter, self.count);
        self.cursor.burn(passes);
        Some(())
    }

    /// The loop on `index`, if the next instruction is its NEXT and the current one is its body.
    #[inline(always)]
    fn stride(&self, index: Reg) -> Option<Stride> {
        let open = self.innermost;
        let (variable, counter, step, limit, body) = match *self.cursor.ahead().first()? {
            Op::Next {
                variable,
                limit,
                step,
                target,
            }
            | Op::NextUp {
                variable,
                limit,
                step,
                target,
            } => (
                variable,
                variable,
                self.real(step),
                self.real(limit),
                target,
            ),
            Op::NextWithin {
                variable,
                counter,
                limit,
                target,
            } => {
                let step = self.real(Reg(limit.0.wrapping_add(1)));
                (variable, counter, step, self.real(limit), target)
            }
            Op::NextOpen { variable } if variable != open.variable => return None,
            Op::NextOpen { .. } | Op::NextInnermost if self.real(index) >= open.low => (
                open.variable,
                open.variable,
                open.step,
                open.high,
                open.body,
            ),
            _ => return None,
        };
        let is_own = variable == index && body as usize + 1 == self.cursor.pc();
        let stride = Stride {
            step,
            limit,
            counter,
        };
        (is_own && self.real(counter) == self.real(index)).then_some(stride)
    }
}

#[inline(never)]
fn store_every(words: &mut [u64], step: usize, word: u64) {
    words.iter_mut().step_by(step).for_each(|each| *each = word);
}
