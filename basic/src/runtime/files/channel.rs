//! What is remembered about one open file.

use super::{Found, Records};
use crate::host::FileName;
use crate::runtime::printer::Printer;
use crate::runtime::reference::Reference;

#[derive(Debug)]
pub struct Channel {
    pub home: Home,
    pub records: Records,
    pub mode: Mode,
    /// The host allows changes.
    pub writable: bool,
    /// The next record to be read or written.
    pub position: u64,
    /// The position was last put at the end, so writing appends however the file has grown.
    pub at_end: bool,
    /// How many records the program has been shown that there are. Others may have added more.
    pub known: u64,
    /// What is left of a record that is being read an item at a time.
    pub rest: Option<String>,
    pub printer: Printer,
    pub delimiter: char,
    /// What the last statement did, for the statements that look back.
    pub history: History,
    /// The record buffer of a random file, and the variables that show parts of it.
    pub buffer: Vec<char>,
    pub fields: Vec<Field>,
}

/// Where the records are kept.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Home {
    /// In memory, and lost on closing.
    Temporary,
    /// In memory, and stored whole on closing if they have changed.
    Copy(FileName),
    /// With the host, a record at a time, so that several users can share the file.
    InPlace(FileName),
}

impl Home {
    pub fn is_in_place(&self) -> bool {
        matches!(self, Home::InPlace(_))
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Mode {
    Read,
    Write,
    /// Both, at any position.
    Update,
    /// Whole records of a fixed length, through the buffer.
    Random,
}

#[derive(Debug, Default)]
pub struct History {
    pub changed: bool,
    /// The file is deleted on closing, unless something else is done to it first.
    pub doomed: bool,
    /// A read ran out of data.
    pub exhausted: bool,
    /// The last transfer treated the file as plain lines, without line numbers.
    pub by_line: bool,
    /// A PRINT has written to it.
    pub printed: bool,
    /// A PRINT to it is part of the way through its list.
    pub in_print: bool,
    /// It was rewound while being written, so the next write starts it afresh.
    pub rewound: bool,
    /// The number of lines read or written.
    pub lines: u64,
    /// The number at the start of the line last read or written.
    pub label: u32,
    /// How many items of the current record have been read.
    pub items_read: usize,
}

#[derive(Debug, Clone, Copy)]
pub struct Field {
    pub variable: Reference,
    pub offset: usize,
    pub width: usize,
}

impl Channel {
    pub fn new(home: Home, found: Found, mode: Mode, margin: usize) -> Self {
        Self {
            home,
            records: Records::of_length(found.length),
            mode,
            writable: found.writable,
            position: 0,
            at_end: found.length == 0,
            known: found.length,
            rest: None,
            printer: Printer::new(margin),
            delimiter: ',',
            history: History::default(),
            buffer: Vec::new(),
            fields: Vec::new(),
        }
    }
}

impl Found {
    /// A file that is yet to be made.
    pub const NEW: Self = Self {
        length: 0,
        writable: true,
    };
}
