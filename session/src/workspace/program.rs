//! A program's text, line by line.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

/// Lines by their numbers or, in a program without line numbers, by their positions from 1.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub(crate) struct Program {
    lines: BTreeMap<u32, Box<str>>,
    bytes: usize,
}

impl Program {
    pub fn is_empty(&self) -> bool {
        self.lines.is_empty()
    }

    /// The length of [`Self::text`].
    pub fn bytes(&self) -> usize {
        self.bytes
    }

    /// The highest number in use, or 0.
    pub fn last(&self) -> u32 {
        self.lines.keys().next_back().copied().unwrap_or(0)
    }

    pub fn get(&self, number: u32) -> Option<&str> {
        self.lines.get(&number).map(AsRef::as_ref)
    }

    pub fn lines(&self) -> impl Iterator<Item = (u32, &str)> {
        self.within(0..=u32::MAX)
    }

    /// The range must not run backwards.
    pub fn within(&self, numbers: RangeInclusive<u32>) -> impl Iterator<Item = (u32, &str)> {
        (self.lines.range(numbers)).map(|(&number, line)| (number, &**line))
    }

    pub fn text(&self) -> String {
        let mut text = String::with_capacity(self.bytes);
        text.extend(self.lines.values().flat_map(|line| [line, "\n"]));
        text
    }

    pub fn set(&mut self, number: u32, line: &str) {
        self.bytes += line.len() + 1;
        if let Some(old) = self.lines.insert(number, line.into()) {
            self.bytes -= old.len() + 1;
        }
    }

    pub fn remove(&mut self, number: u32) {
        if let Some(old) = self.lines.remove(&number) {
            self.bytes -= old.len() + 1;
        }
    }

    pub fn push(&mut self, line: &str) {
        self.set(self.last() + 1, line);
    }

    /// Puts lines in place of those at some positions, moving the later ones. An empty range
    /// such as `5..=4` inserts before its start.
    pub fn splice(&mut self, positions: RangeInclusive<u32>, new: &[String]) {
        let tail = self.lines.split_off(positions.start());
        self.bytes -= tail.values().map(|line| line.len() + 1).sum::<usize>();
        for line in new {
            self.push(line);
        }
        for (_, line) in tail.iter().filter(|(at, _)| !positions.contains(at)) {
            self.push(line);
        }
    }

    /// Numbers the lines 1, 2, 3, ... again after some were removed.
    pub fn close_gaps(&mut self) {
        self.lines = (1..)
            .zip(std::mem::take(&mut self.lines).into_values())
            .collect();
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use proptest::prelude::*;

    proptest! {
        #![proptest_config(crate::seeded())]

        #[test]
        fn splicing_by_position_agrees_with_a_vector(
            edits in prop::collection::vec(
                (0..8usize, 0..3usize, prop::collection::vec("[A-C]{0,3}", 0..3)),
                0..12,
            ),
        ) {
            let mut program = Program::default();
            let mut model: Vec<String> = Vec::new();
            for (start, count, new) in edits {
                let start = start.min(model.len());
                let end = (start + count).min(model.len());
                program.splice(start as u32 + 1..=end as u32, &new);
                model.splice(start..end, new);
                let text: String = model.iter().map(|line| format!("{line}\n")).collect();
                prop_assert_eq!(program.bytes(), text.len());
                prop_assert_eq!(program.text(), text);
                prop_assert_eq!(program.last() as usize, model.len());
            }
        }
    }
}
