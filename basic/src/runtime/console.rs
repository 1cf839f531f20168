//! The program's side of the terminal.

use std::collections::VecDeque;

use super::printer::Printer;
use super::{Datum, Outcome, Trap};
use crate::fault::Cause;
use crate::host::Output;

/// How much output is gathered before the host is asked to deliver it.
const BUFFER_BYTES: usize = 8 << 10;

#[derive(Debug)]
pub struct Console {
    pub printer: Printer,
    pub dialogue: Dialogue,
    /// The host's answer to `NeedsLine`; the inner `None` is the end of the input.
    pub line: Option<Option<String>>,
    /// Replies that came with the program, on cards.
    pub cards: Option<VecDeque<String>>,
    /// Typed characters that the program is taking one at a time.
    pub keys: VecDeque<char>,
    /// What separates the items of a reply.
    pub delimiter: char,
    output: Vec<Output>,
    output_bytes: usize,
}

/// An INPUT statement in progress.
#[derive(Debug, Default)]
pub struct Dialogue {
    pub prompted: bool,
    /// Values accepted and not yet assigned.
    pub accepted: VecDeque<Datum>,
    /// What is left of a reply that is being read an item at a time.
    pub rest: Option<String>,
}

impl Console {
    pub fn new(margin: usize) -> Self {
        Self {
            printer: Printer::new(margin),
            dialogue: Dialogue::default(),
            line: None,
            cards: None,
            keys: VecDeque::new(),
            delimiter: ',',
            output: Vec::new(),
            output_bytes: 0,
        }
    }

    /// A typed line. The first call prints the prompt and traps, to fetch it.
    pub fn ask(&mut self, prompt: &str) -> Outcome<String> {
        let line = match (&mut self.cards, self.line.take()) {
            (Some(cards), _) => cards.pop_front(),
            (None, Some(line)) => {
                self.dialogue.prompted = false;
                // The terminal has echoed the reply and its newline.
                self.printer.column = if line.is_some() {
                    0
                } else {
                    self.printer.column
                };
                line
            }
            (None, None) => {
                if !std::mem::replace(&mut self.dialogue.prompted, true) {
                    self.printer.fold(prompt);
                }
                return Err(Trap::NeedsLine);
            }
        };
        Ok(line.ok_or(Cause::EndOfInput)?)
    }

    pub fn message(&mut self, message: String) {
        self.gather();
        self.output_bytes += message.len();
        self.output.push(Output::Message(message));
    }

    pub fn is_full(&self) -> bool {
        self.output_bytes + self.printer.text.len() > BUFFER_BYTES
    }

    pub fn take_output(&mut self) -> Vec<Output> {
        self.gather();
        self.output_bytes = 0;
        std::mem::take(&mut self.output)
    }

    fn gather(&mut self) {
        if !self.printer.text.is_empty() {
            self.output_bytes += self.printer.text.len();
            self.output
                .push(Output::Text(std::mem::take(&mut self.printer.text)));
        }
    }
}
