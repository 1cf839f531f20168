//! Reading and writing the records of an open file, wherever they are kept.

use super::records::{escape, unescape};
use super::{Channel, Home, Mode};
use crate::fault::{Cause, Fault};
use crate::host::{FileAction, FileName, HostError, Reply, Request};
use crate::runtime::link::{Link, unexpected};
use crate::runtime::memory::Memory;
use crate::runtime::printer::Printer;
use crate::runtime::{Outcome, Trap};

/// A window starts small, for random access, and grows while the file is read in order.
const FIRST_WINDOW: usize = 8;
const LARGEST_WINDOW: usize = 512;

pub struct OpenFile<'a> {
    pub channel: &'a mut Channel,
    pub(super) link: &'a mut Link,
    pub(super) memory: &'a mut Memory,
    pub(super) fuel: &'a mut i64,
}

impl<'a> OpenFile<'a> {
    /// Checks that the file is open for a kind of transfer.
    pub fn require(&self, mode: Mode) -> Result<(), Fault> {
        let both = self.channel.mode == Mode::Update && mode != Mode::Random;
        if self.channel.mode != mode && !both {
            return Err(Cause::FileMode.into());
        }
        if mode == Mode::Write {
            self.require_writable()
        } else {
            Ok(())
        }
    }

    pub fn require_writable(&self) -> Result<(), Fault> {
        if self.channel.writable {
            Ok(())
        } else {
            Err(Cause::Denied.because("the file is read-only"))
        }
    }

    /// Adds to the window from the host, and learns the file's length.
    fn fetch(&mut self, name: FileName, first: u64, count: usize) -> Outcome<usize> {
        let request = Request::File(
            name,
            FileAction::Read {
                first,
                count: count as u32,
            },
        );
        let (records, length) = match self.link.try_ask(request)? {
            Ok(Reply::Records { records, length }) => (records, length),
            Ok(_) => return Err(unexpected()),
            // A file may be open before its first write has made it.
            Err(HostError::NotFound) if self.channel.records.length == 0 => (Vec::new(), 0),
            Err(error) => return Err(Fault::from(error).into()),
        };
        if self.channel.home.is_in_place() {
            self.channel.records.take(first, self.memory);
        }
        self.channel.records.length = length;
        for (index, record) in (first..).zip(&records) {
            *self.fuel -= 4 * record.len() as i64 + 20;
            self.channel
                .records
                .put(index, unescape(record), self.memory)?;
        }
        Ok(records.len())
    }

    /// Reads a working copy in, a window at a time.
    pub fn load(&mut self) -> Outcome<()> {
        let Home::Copy(name) = self.channel.home.clone() else {
            return Ok(());
        };
        let first = self.channel.records.end();
        if first < self.channel.records.length && self.fetch(name, first, LARGEST_WINDOW)? > 0 {
            return Err(Trap::Again);
        }
        self.channel.records.length = first;
        Ok(())
    }

    /// The number of records now, which others may have changed.
    pub fn length(&mut self) -> Outcome<u64> {
        if let Home::InPlace(name) = self.channel.home.clone() {
            self.fetch(name, 0, 0)?;
        }
        self.channel.known = self.channel.records.length;
        Ok(self.channel.known)
    }

    pub fn record(&mut self, index: u64) -> Outcome<Option<String>> {
        let records = &self.channel.records;
        if let (Home::InPlace(name), None) = (&self.channel.home, records.get(index)) {
            let in_order = if index == records.end() {
                records.held().len() * 4
            } else {
                0
            };
            self.fetch(
                name.clone(),
                index,
                in_order.clamp(FIRST_WINDOW, LARGEST_WINDOW),
            )?;
        }
        let record = self.channel.records.get(index).cloned();
        if let Some(record) = &record {
            *self.fuel -= record.len() as i64;
            self.channel.known = self.channel.known.max(index + 1);
        }
        Ok(record)
    }

    pub fn has_unsent_writes(&self) -> bool {
        self.link.has_writes()
    }

    pub fn has_record(&mut self) -> Outcome<bool> {
        Ok(self.record(self.channel.position)?.is_some())
    }

    /// Reads the record at the position, and moves past it.
    pub fn next_record(&mut self) -> Outcome<Option<String>> {
        let record = self.record(self.channel.position)?;
        if record.is_some() {
            self.channel.position += 1;
            self.channel.history.lines += 1;
        }
        self.channel.at_end = self.channel.position >= self.channel.records.length;
        Ok(record)
    }

    /// What is left of the current record, or else the next one.
    pub fn rest_or_next(&mut self) -> Outcome<String> {
        self.require(Mode::Read)?;
        match self.channel.rest.take() {
            Some(rest) => {
                *self.fuel -= rest.len() as i64 / 8;
                Ok(rest)
            }
            None => Ok(self.next_record()?.ok_or(Cause::EndOfFile)?),
        }
    }

    pub fn seek(&mut self, position: u64) {
        self.channel.position = position;
        self.channel.at_end = position >= self.channel.records.length;
        self.channel.rest = None;
        self.forget_window();
    }

    /// Has the next read ask the host again, to see what others have written.
    pub fn forget_window(&mut self) {
        if self.channel.home.is_in_place() {
            self.channel.records.take(0, self.memory);
        }
    }

    pub fn append(&mut self, record: String) -> Result<(), Fault> {
        self.note_change(&record);
        self.channel.at_end = false;
        self.channel.known += 1;
        let records = &mut self.channel.records;
        match &self.channel.home {
            Home::InPlace(name) => {
                self.link
                    .post(name, FileAction::Append(vec![escape(&record)]));
                records.length += 1;
                Ok(())
            }
            _ => records.put(records.length, record, self.memory),
        }
    }

    pub fn overwrite(&mut self, index: u64, record: String) -> Result<(), Fault> {
        self.note_change(&record);
        let records = &mut self.channel.records;
        if let Home::InPlace(name) = &self.channel.home {
            self.link.post(
                name,
                FileAction::Overwrite {
                    index,
                    record: escape(&record),
                },
            );
        }
        match records.get(index) {
            Some(_) => records.put(index, record, self.memory),
            None => Ok(()),
        }
    }

    fn note_change(&mut self, record: &str) {
        *self.fuel -= 4 * record.len() as i64 + 50;
        let history = &mut self.channel.history;
        (history.changed, history.doomed) = (true, false);
        history.lines += 1;
        self.channel.rest = None;
    }

    pub fn erase(&mut self) -> Result<(), Fault> {
        self.require_writable()?;
        if let Home::InPlace(name) = &self.channel.home {
            self.link.post(name, FileAction::Replace(Vec::new()));
        }
        self.channel.records.take(0, self.memory);
        (self.channel.records.length, self.channel.known) = (0, 0);
        self.channel.printer = Printer::new(self.channel.printer.margin);
        self.channel.history = Default::default();
        self.seek(0);
        Ok(())
    }

    pub fn into_printer(self) -> Result<&'a mut Printer, Fault> {
        self.require(Mode::Write)?;
        Ok(&mut self.channel.printer)
    }

    /// Appends each finished line of the printer as a record.
    pub fn store_printed_lines(&mut self) -> Result<(), Fault> {
        let printer = &mut self.channel.printer;
        // Control characters take no column, so the margin alone does not bound a record.
        if printer.text.len() > 4 * crate::runtime::printer::WIDEST {
            printer.newline();
        }
        *self.fuel -= printer.text.len() as i64 / 16;
        let Some(end) = printer.text.rfind('\n') else {
            return Ok(());
        };
        let lines: String = printer.text.drain(..=end).collect();
        lines
            .lines()
            .try_for_each(|line| self.append(line.to_owned()))
    }

    /// Writes out a record that a PRINT left unfinished.
    pub fn finish_record(&mut self) -> Result<(), Fault> {
        if !self.channel.printer.text.is_empty() {
            self.channel.printer.newline();
        }
        self.store_printed_lines()
    }

    pub(super) fn close(self) {
        // Nothing can be reported now, so a last item that is too long is dropped.
        self.channel.printer.end_image().ok();
        let text = std::mem::take(&mut self.channel.printer.text);
        let unfinished: Vec<_> = text.lines().map(escape).collect();
        let records = self.channel.records.take(0, self.memory);
        let history = &self.channel.history;
        *self.fuel -= 20 * records.len() as i64;
        match &self.channel.home {
            Home::Copy(name) if history.changed || !unfinished.is_empty() => {
                let records = records.iter().map(|record| escape(record));
                let records = records.chain(unfinished).collect();
                self.link.post(name, FileAction::Replace(records));
            }
            Home::InPlace(name) if !unfinished.is_empty() => {
                self.link.post(name, FileAction::Append(unfinished));
            }
            Home::InPlace(name) if history.doomed => self.link.post(name, FileAction::Delete),
            _ => {}
        }
    }
}
