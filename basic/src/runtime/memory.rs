//! The memory quota. Whatever a program can make grow is charged here before it is allocated.

use super::Text;
use crate::fault::{Cause, Fault};

#[derive(Debug)]
pub struct Memory {
    used: usize,
    limit: usize,
}

impl Memory {
    pub fn new(limit: usize) -> Self {
        Self { used: 0, limit }
    }

    pub fn charge(&mut self, bytes: usize) -> Result<(), Fault> {
        if bytes > self.limit - self.used {
            let limit = size(self.limit);
            return Err(Cause::OutOfMemory.because(format!("the memory limit is {limit}")));
        }
        self.used += bytes;
        Ok(())
    }

    pub fn free(&self) -> usize {
        self.limit - self.used
    }

    pub fn release(&mut self, bytes: usize) {
        self.used = self.used.saturating_sub(bytes);
    }

    /// Makes room for `length` characters, with some to spare so that appending stays cheap.
    pub fn reserve(&mut self, text: &mut Text, length: usize) -> Result<(), Fault> {
        if length > text.capacity() {
            let capacity = length.max(text.capacity() * 2);
            self.charge((capacity - text.capacity()) * size_of::<char>())?;
            text.reserve_exact(capacity - text.len());
        }
        Ok(())
    }

    /// Replaces a string, giving back what the old one took.
    pub fn assign(&mut self, place: &mut Text, text: Text) -> Result<(), Fault> {
        self.charge(footprint(&text))?;
        self.release(footprint(place));
        *place = text;
        Ok(())
    }
}

pub fn footprint(text: &Text) -> usize {
    text.capacity() * size_of::<char>()
}

fn size(bytes: usize) -> String {
    let unit = [(30, "GiB"), (20, "MiB"), (10, "KiB")];
    match unit
        .into_iter()
        .find(|(bits, _)| bytes > 0 && bytes.trailing_zeros() >= *bits)
    {
        Some((bits, name)) => format!("{} {name}", bytes >> bits),
        None => format!("{bytes} bytes"),
    }
}
