//! Open files. Every dialect's file statements are built on one model: a list of text records.

mod channel;
mod open;
mod records;

pub use channel::{Channel, Field, Home, Mode};
pub use open::OpenFile;
pub use records::Records;

use super::link::unexpected;
use super::{Outcome, State};
use crate::fault::{Cause, Fault};
use crate::host::{FileAction, FileName, HostError, Reply, Request};

/// The channels, and the numbers by which the program knows them.
#[derive(Debug, Default)]
pub struct Files {
    channels: Vec<Option<Channel>>,
    /// The numbers of the current program unit.
    unit: Unit,
    /// Those of the units that called it.
    outer: Vec<Unit>,
    /// How many numbers the program has declared, where it must.
    pub declared: i64,
}

#[derive(Debug, Default)]
struct Unit {
    numbers: Vec<Number>,
    /// The numbers under which its caller passed it the terminal.
    terminals: Vec<i64>,
}

#[derive(Debug, Clone, Copy)]
struct Number {
    number: i64,
    slot: usize,
    /// The channel is the caller's, and stays open when this unit returns.
    borrowed: bool,
}

impl Files {
    fn slot(&self, number: i64) -> Option<usize> {
        let mut numbers = self.unit.numbers.iter();
        numbers.find_map(|entry| (entry.number == number).then_some(entry.slot))
    }

    /// A channel's number, or 0 if it stands for the terminal.
    pub fn resolve(&self, number: i64) -> i64 {
        if self.unit.terminals.contains(&number) {
            0
        } else {
            number
        }
    }

    /// The first slot that no unit has a number for.
    fn free_slot(&self) -> usize {
        let units = self.outer.iter().chain([&self.unit]);
        let numbers = units.flat_map(|unit| &unit.numbers);
        let mut slots = 0..self.channels.len();
        slots
            .find(|&slot| numbers.clone().all(|entry| entry.slot != slot))
            .unwrap_or(self.channels.len())
    }

    pub fn get(&self, number: i64) -> Option<&Channel> {
        self.channels[self.slot(number)?].as_ref()
    }

    /// Whether another channel changes the same file in place.
    pub fn has_twin(&self, number: i64) -> bool {
        let Some(Home::InPlace(own)) = self.get(number).map(|channel| &channel.home) else {
            return false;
        };
        let is_same = |channel: &&Channel| matches!(&channel.home, Home::InPlace(other) if other.name == own.name);
        self.open_channels().filter(is_same).count() > 1
    }

    pub fn open_channels(&self) -> impl Iterator<Item = &Channel> {
        self.channels.iter().flatten()
    }

    /// The numbers that the current unit has used.
    pub fn numbers(&self) -> Vec<i64> {
        self.unit.numbers.iter().map(|entry| entry.number).collect()
    }

    /// The open channels `passed`, each as the first number of a pair, under the second.
    fn renumbered(&self, passed: &[(i64, i64)], borrowed: bool) -> Result<Vec<Number>, Fault> {
        let entry = |&(old, number): &(i64, i64)| {
            let slot = self.slot(old).filter(|&slot| self.channels[slot].is_some());
            Ok(Number {
                number,
                slot: slot.ok_or_else(|| not_open(old))?,
                borrowed,
            })
        };
        passed.iter().map(entry).collect()
    }

    /// Starts a unit that sees only the channels passed to it.
    pub fn enter(&mut self, passed: &[(i64, i64)]) -> Result<(), Fault> {
        let (terminals, files): (Vec<_>, Vec<_>) =
            passed.iter().partition(|&&(old, _)| self.resolve(old) == 0);
        let unit = Unit {
            numbers: self.renumbered(&files, true)?,
            terminals: terminals.into_iter().map(|(_, number)| number).collect(),
        };
        self.outer.push(std::mem::replace(&mut self.unit, unit));
        Ok(())
    }

    pub fn footprint(&self) -> usize {
        self.open_channels()
            .map(|channel| channel.records.footprint())
            .sum()
    }
}

fn not_open(number: i64) -> Fault {
    Cause::NotOpen.because(format!("#{number}"))
}

/// What the host says of a file that exists.
#[derive(Debug, Clone, Copy)]
pub struct Found {
    pub length: u64,
    pub writable: bool,
}

impl State {
    pub fn file(&mut self, number: i64) -> Result<OpenFile<'_>, Fault> {
        let slot = self.files.slot(number).ok_or_else(|| not_open(number))?;
        self.file_in(slot).ok_or_else(|| not_open(number))
    }

    fn file_in(&mut self, slot: usize) -> Option<OpenFile<'_>> {
        let channel = self.files.channels[slot].as_mut()?;
        Some(OpenFile {
            channel,
            link: &mut self.link,
            memory: &mut self.memory,
            fuel: &mut self.fuel,
        })
    }

    /// Asks the host about a file; `None` if there is none.
    pub fn find_file(&mut self, name: &FileName, create: bool) -> Outcome<Option<Found>> {
        match self
            .link
            .try_ask(Request::File(name.clone(), FileAction::Open { create }))?
        {
            Ok(Reply::Opened { length, writable }) => Ok(Some(Found { length, writable })),
            Ok(_) => Err(unexpected()),
            Err(HostError::NotFound) if !create => Ok(None),
            Err(error) => Err(Fault::from(error).into()),
        }
    }

    pub fn require_file(&mut self, name: &FileName, create: bool) -> Outcome<Found> {
        Ok(self
            .find_file(name, create)?
            .ok_or_else(|| Cause::FileNotFound.because(&name.name))?)
    }

    /// Puts a channel under a number that has none open.
    pub fn install(&mut self, number: i64, channel: Channel) -> Result<(), Fault> {
        let files = &mut self.files;
        let most = self.settings.open_files;
        if files.open_channels().count() >= most {
            return Err(Cause::TooManyFiles.because(format!("the limit is {most}")));
        }
        let slot = files.slot(number).unwrap_or_else(|| {
            let slot = files.free_slot();
            files.unit.numbers.push(Number {
                number,
                slot,
                borrowed: false,
            });
            slot
        });
        if slot == files.channels.len() {
            files.channels.push(None);
        }
        files.channels[slot] = Some(channel);
        Ok(())
    }

    /// Closes a channel, if it is open.
    pub fn close(&mut self, number: i64) {
        if let Some(slot) = self.files.slot(number) {
            self.close_slot(slot);
            let numbers = &mut self.files.unit.numbers;
            numbers.retain(|entry| entry.number != number || entry.borrowed);
        }
    }

    fn close_slot(&mut self, slot: usize) {
        if let Some(file) = self.file_in(slot) {
            file.close();
        }
        self.files.channels[slot] = None;
    }

    /// Ends a unit begun by [`Files::enter`], closing the channels that it opened.
    pub fn leave_files(&mut self) {
        let outer = self.files.outer.pop().unwrap_or_default();
        for entry in std::mem::replace(&mut self.files.unit, outer).numbers {
            if !entry.borrowed {
                self.close_slot(entry.slot);
            }
        }
    }

    /// Closes every channel but those listed, each as its old number and its new one.
    pub fn close_all_but(&mut self, kept: &[(i64, i64)]) -> Result<(), Fault> {
        self.files.unit.numbers = self.files.renumbered(kept, false)?;
        self.close_unnumbered();
        Ok(())
    }

    pub fn close_all(&mut self) {
        self.files.unit.numbers.clear();
        self.close_unnumbered();
    }

    fn close_unnumbered(&mut self) {
        self.files.outer.clear();
        self.files.unit.terminals.clear();
        for slot in 0..self.files.channels.len() {
            if self
                .files
                .unit
                .numbers
                .iter()
                .all(|entry| entry.slot != slot)
            {
                self.close_slot(slot);
            }
        }
    }
}
