//! The lines that the arrow keys bring back.

use std::collections::VecDeque;

/// The most that one terminal's history holds.
const LINES: usize = 100;
const BYTES: usize = 8 << 10;

#[derive(Debug, Default)]
pub struct History {
    /// Newest first.
    lines: VecDeque<Box<str>>,
    bytes: usize,
    /// How many lines back the user has gone.
    depth: usize,
    /// What was being typed before going back.
    draft: String,
}

impl History {
    pub fn add(&mut self, line: &str) {
        if line.trim().is_empty() || self.lines.front().is_some_and(|last| **last == *line) {
            return;
        }
        self.lines.push_front(line.into());
        self.bytes += line.len();
        while self.lines.len() > LINES || self.bytes > BYTES {
            self.bytes -= self.lines.pop_back().map_or(0, |oldest| oldest.len());
        }
    }

    /// Returns to the present, for a new line.
    pub fn rewind(&mut self) {
        (self.depth, self.draft) = (0, String::new());
    }

    pub fn older(&mut self, typed: &str) -> Option<&str> {
        let line = self.lines.get(self.depth)?;
        if self.depth == 0 {
            typed.clone_into(&mut self.draft);
        }
        self.depth += 1;
        Some(line)
    }

    pub fn newer(&mut self) -> Option<&str> {
        self.depth = self.depth.checked_sub(1)?;
        match self.depth {
            0 => Some(&self.draft),
            depth => self.lines.get(depth - 1).map(|line| &**line),
        }
    }
}
