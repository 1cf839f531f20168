//! A carriage and a margin: the part of printing that the terminal and files share.

use std::fmt::Write;

use super::image::Image;

/// The margin of a line that should never fold. It still bounds an unfinished record.
pub const WIDEST: usize = 65_535;
const TAB_STOP: usize = 8;

#[derive(Debug)]
pub struct Printer {
    /// Printed and not yet delivered.
    pub text: String,
    /// The number of characters on the current line.
    pub column: usize,
    pub margin: usize,
    /// The column where the current zone began, where zones belong to items.
    pub zone_start: usize,
    /// The PRINT USING in force.
    pub image: Option<Image>,
    /// The number that the next line starts with, if lines are being numbered.
    pub label: Option<u32>,
    labelled: bool,
}

impl Printer {
    pub fn new(margin: usize) -> Self {
        Self {
            text: String::new(),
            column: 0,
            margin,
            zone_start: 0,
            image: None,
            label: None,
            labelled: false,
        }
    }

    pub fn room(&self) -> usize {
        self.margin.saturating_sub(self.column)
    }

    pub fn newline(&mut self) {
        self.put('\n');
    }

    /// Ends the line if anything is on it.
    pub fn finish_line(&mut self) {
        if self.column > 0 {
            self.newline();
        }
    }

    pub fn pad_to(&mut self, column: usize) {
        while self.column < column {
            self.put(' ');
        }
    }

    /// Writes where the carriage is, whatever the margin.
    pub fn write(&mut self, text: &str) {
        text.chars().for_each(|c| self.put(c));
    }

    /// Writes, starting a new line whenever the margin is reached.
    pub fn fold(&mut self, text: &str) {
        for c in text.chars() {
            if self.room() == 0 && !c.is_control() {
                self.newline();
            }
            self.put(c);
        }
    }

    /// Writes an item on this line if it fits, and otherwise from the start of the next.
    pub fn place(&mut self, text: &str) {
        if width(text) > self.room() {
            self.finish_line();
        }
        self.fold(text);
    }

    fn put(&mut self, c: char) {
        if let (Some(label), false) = (&mut self.label, self.labelled) {
            // Writing to a string cannot fail.
            let _ = write!(self.text, "{label:05} ");
            *label = label.saturating_add(10);
            self.labelled = true;
        }
        self.text.push(c);
        match c {
            '\n' => (self.column, self.zone_start, self.labelled) = (0, 0, false),
            '\r' => self.column = 0,
            '\u{8}' => self.column = self.column.saturating_sub(1),
            '\t' => self.column = (self.column / TAB_STOP + 1) * TAB_STOP,
            c if c.is_control() => {}
            _ => self.column += 1,
        }
    }
}

/// The columns that text takes before its first line ends.
pub fn width(text: &str) -> usize {
    text.chars()
        .take_while(|&c| c != '\n' && c != '\r')
        .filter(|c| !c.is_control())
        .count()
}
