//! The records of a file that are in memory: all of them, or a window on the host's.

use crate::fault::Fault;
use crate::runtime::memory::Memory;

#[derive(Debug)]
pub struct Records {
    /// The file's length when it was last known.
    pub length: u64,
    first: u64,
    window: Vec<String>,
    footprint: usize,
}

fn weight(record: &str) -> usize {
    record.len() + size_of::<String>()
}

impl Records {
    pub fn of_length(length: u64) -> Self {
        Self {
            length,
            first: 0,
            window: Vec::new(),
            footprint: 0,
        }
    }

    pub fn footprint(&self) -> usize {
        self.footprint
    }

    pub fn held(&self) -> &[String] {
        &self.window
    }

    /// The first record after the window.
    pub fn end(&self) -> u64 {
        self.first + self.window.len() as u64
    }

    pub fn get(&self, index: u64) -> Option<&String> {
        self.window
            .get(usize::try_from(index.checked_sub(self.first)?).ok()?)
    }

    /// Replaces a record of the window, or adds one just after it.
    pub fn put(&mut self, index: u64, record: String, memory: &mut Memory) -> Result<(), Fault> {
        memory.charge(weight(&record))?;
        self.footprint += weight(&record);
        match self.window.get_mut((index - self.first) as usize) {
            Some(old) => {
                memory.release(weight(old));
                self.footprint -= weight(old);
                *old = record;
            }
            None => self.window.push(record),
        }
        self.length = self.length.max(self.end());
        Ok(())
    }

    /// Empties the window, which will next start at `first`, and gives up what it held.
    pub fn take(&mut self, first: u64, memory: &mut Memory) -> Vec<String> {
        memory.release(std::mem::take(&mut self.footprint));
        self.first = first;
        std::mem::take(&mut self.window)
    }
}

/// The Unicode block of visible stand-ins for the control characters.
const CONTROL_PICTURES: u32 = 0x2400;

/// A record as the host stores it: one line of plain text, whatever the program wrote.
pub fn escape(record: &str) -> String {
    let picture = |c: char| char::from_u32(CONTROL_PICTURES + u32::from(c)).unwrap_or(c);
    record
        .chars()
        .map(|c| if c < ' ' && c != '\t' { picture(c) } else { c })
        .collect()
}

pub fn unescape(record: &str) -> String {
    let control = |c: char| {
        u32::from(c)
            .checked_sub(CONTROL_PICTURES)
            .filter(|&code| code < 32)
    };
    record
        .chars()
        .map(|c| control(c).and_then(char::from_u32).unwrap_or(c))
        .collect()
}
