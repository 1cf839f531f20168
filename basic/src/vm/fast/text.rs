//! The inner loop's string instructions. Each works in the room that its target already has, so
//! none allocates; the slow path grows a string, and charges for it.

use std::cmp::Ordering;
use std::ops::Range;

use super::{Fast, Flow};
use crate::runtime::charset::Charset;
use crate::runtime::{Reg, Text, TextReg, strings};

/// Spare room beyond which an element is given a smaller allocation.
const SLACK: usize = 64;

#[inline(never)]
fn overwrite(target: &mut Text, source: &[char]) -> Option<usize> {
    (source.len() <= target.capacity()).then(|| {
        target.clear();
        append(target, source);
        source.len()
    })
}

/// A call to copy memory costs more than one or two characters do.
#[inline(always)]
fn append(target: &mut Text, source: &[char]) {
    match *source {
        [only] => target.push(only),
        [first, second] => target.extend([first, second]),
        _ => target.extend_from_slice(source),
    }
}

#[inline(never)]
fn copy_part(texts: &mut [Text], to: usize, from: usize, part: Range<usize>) -> Option<usize> {
    if to != from {
        let [target, source] = texts.get_disjoint_mut([to, from]).ok()?;
        return overwrite(target, source.get(part)?);
    }
    let text = texts.get_mut(to)?;
    text.truncate(part.end);
    text.drain(..part.start);
    Some(text.len())
}

/// Gives the number of characters moved.
#[inline(never)]
fn join(texts: &mut [Text], to: usize, a: usize, b: usize, longest: usize) -> Option<usize> {
    let length = texts.get(a)?.len() + texts.get(b)?.len();
    if length > texts.get(to)?.capacity().min(longest) {
        return None;
    }
    if to == b {
        let [target, front] = texts.get_disjoint_mut([to, a]).ok()?;
        append(target, front);
        target.copy_within(..length - front.len(), front.len());
        target[..front.len()].copy_from_slice(front);
        return Some(length);
    }
    let copied = if to == a {
        0
    } else {
        copy_part(texts, to, a, 0..texts[a].len())?
    };
    let [target, back] = texts.get_disjoint_mut([to, b]).ok()?;
    append(target, back);
    Some(copied + back.len())
}

impl Fast<'_> {
    #[inline(always)]
    fn paid(&mut self, characters: usize) -> Option<Flow> {
        self.cursor.burn(characters / 4 + 2);
        Some(Flow::Next)
    }

    #[inline(always)]
    pub(super) fn load_text(
        &mut self,
        to: TextReg,
        (array, index): (usize, usize),
    ) -> Option<Flow> {
        let source = self.arrays.get(array)?.texts.get(index)?;
        let length = overwrite(self.texts.get_mut(to.index())?, source)?;
        self.paid(length)
    }

    #[inline(always)]
    pub(super) fn store_text(
        &mut self,
        from: TextReg,
        (array, index): (usize, usize),
    ) -> Option<Flow> {
        let source = self.texts.get(from.index())?;
        let target = self.arrays.get_mut(array)?.texts.get_mut(index)?;
        if target.capacity() > source.len() + SLACK || source.len() > self.rules.strings.longest {
            return None;
        }
        let length = overwrite(target, source)?;
        self.paid(length)
    }

    #[inline(always)]
    pub(super) fn copy_text(&mut self, to: TextReg, from: TextReg) -> Option<Flow> {
        let length = self.texts.get(from.index())?.len();
        if length > self.rules.strings.longest {
            return None;
        }
        copy_part(self.texts, to.index(), from.index(), 0..length)?;
        self.paid(length)
    }

    #[inline(always)]
    pub(super) fn join(&mut self, to: TextReg, a: TextReg, b: TextReg) -> Option<Flow> {
        let moved = join(
            self.texts,
            to.index(),
            a.index(),
            b.index(),
            self.rules.strings.longest,
        )?;
        self.paid(moved)
    }

    #[inline(always)]
    pub(super) fn slice(
        &mut self,
        to: TextReg,
        text: TextReg,
        start: Reg,
        count: Reg,
    ) -> Option<Flow> {
        let offset = usize::try_from(self.whole(start)? - 1).ok()?;
        let count = usize::try_from(self.whole(count)?).ok()?;
        let part = strings::part(self.texts.get(text.index())?.len(), offset, count);
        let length = copy_part(self.texts, to.index(), text.index(), part)?;
        self.paid(length)
    }

    #[inline(always)]
    pub(super) fn tail(&mut self, to: TextReg, text: TextReg, count: Reg) -> Option<Flow> {
        let count = usize::try_from(self.whole(count)?).ok()?;
        let end = self.texts.get(text.index())?.len();
        let length = copy_part(
            self.texts,
            to.index(),
            text.index(),
            end.saturating_sub(count)..end,
        )?;
        self.paid(length)
    }

    #[inline(always)]
    pub(super) fn code(&mut self, to: Reg, text: TextReg) -> Option<Flow> {
        let first = *self.texts.get(text.index())?.first()?;
        let is_ascii = first.is_ascii() && self.rules.strings.charset != Charset::Ebcdic;
        self.put_real(to, is_ascii.then_some(first as u8)?.into())
    }

    #[inline(always)]
    pub(super) fn character(&mut self, to: TextReg, code: Reg) -> Option<Flow> {
        let c = self
            .rules
            .strings
            .charset
            .character(u8::try_from(self.whole(code)?).ok()?);
        overwrite(self.texts.get_mut(to.index())?, &[c])?;
        Some(Flow::Next)
    }

    #[inline(always)]
    pub(super) fn compare(&mut self, a: TextReg, b: TextReg) -> Option<Ordering> {
        let (a, b) = (self.texts.get(a.index())?, self.texts.get(b.index())?);
        self.cursor.burn(a.len().max(b.len()) / 2);
        Some((self.rules.strings.compare)(a, b))
    }
}
