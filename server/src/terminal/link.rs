//! What lies between a wire and the line editor: two bounded queues, and what is known of the client.

use std::collections::VecDeque;

/// Ctrl-C. Wires turn their own kinds of break into this byte.
pub const BREAK: u8 = 0x03;
/// Ctrl-T.
const STATUS: u8 = 0x14;

/// How far input is read ahead in search of a break. Beyond this, the client has to wait.
const READ_AHEAD: usize = 1 << 20;
const READ_AHEAD_BEFORE_LOGON: usize = 4 << 10;

/// The most text that a wire takes at once, and the backlog at which a writer must wait.
const CHUNK: usize = 8 << 10;

/// Who shows the user what they type.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum Echo {
    /// Not the server. The client may be a script, `nc` or a half-duplex teletype.
    #[default]
    Unknown,
    /// The client, which has said so.
    Client,
    /// The server, on a terminal that cannot take back what it has printed.
    Paper,
    /// The server, on a terminal that can move its cursor.
    Screen,
}

impl Echo {
    pub fn is_ours(self) -> bool {
        matches!(self, Self::Paper | Self::Screen)
    }
}

#[derive(Debug, Default)]
pub struct Link {
    pub echo: Echo,
    /// The terminal's width, or 0 if it has not said.
    pub columns: u16,
    pub logged_on: bool,
    /// The client will send no more.
    pub input_ended: bool,
    input: VecDeque<u8>,
    /// How many [`BREAK`]s are in `input`.
    breaks: usize,
    status_wanted: bool,
    output: String,
    /// How much of `output` the wire has taken.
    taken: usize,
    /// The text last taken did not end its line.
    taken_mid_line: bool,
}

impl Link {
    pub fn wants_input(&self) -> bool {
        let limit = match self.logged_on {
            true => READ_AHEAD,
            false => READ_AHEAD_BEFORE_LOGON,
        };
        !self.input_ended && self.input.len() < limit
    }

    pub fn receive(&mut self, bytes: impl IntoIterator<Item = u8>) {
        for byte in bytes {
            if byte == STATUS {
                self.status_wanted = true;
                continue;
            }
            if byte == BREAK {
                self.breaks += 1;
                self.drop_output();
            }
            self.input.push_back(byte);
        }
    }

    pub fn typed_ahead(&self) -> usize {
        self.input.len()
    }

    pub fn next_byte(&mut self) -> Option<u8> {
        let byte = self.input.pop_front();
        match byte {
            Some(BREAK) => self.breaks -= 1,
            Some(_) => {}
            // An idle connection holds no buffer.
            None => self.input = VecDeque::new(),
        }
        byte
    }

    /// Takes a break out of turn. What was typed before it is discarded, as on any terminal.
    pub fn take_break(&mut self) -> bool {
        let found = self.breaks > 0;
        while found && self.next_byte().is_some_and(|byte| byte != BREAK) {}
        found
    }

    pub fn take_status(&mut self) -> bool {
        std::mem::take(&mut self.status_wanted)
    }

    pub fn print(&mut self, text: &str) {
        if self.taken > self.output.len() / 2 {
            self.output.drain(..std::mem::take(&mut self.taken));
        }
        self.output.push_str(text);
    }

    /// The bytes printed and not yet taken.
    pub fn backlog(&self) -> usize {
        self.output.len() - self.taken
    }

    /// Whether the terminal is so far behind that nothing more should be printed.
    pub fn is_behind(&self) -> bool {
        self.backlog() >= CHUNK
    }

    /// The next piece of output, in whole lines where possible. A break cannot call it back.
    pub fn take_output(&mut self) -> Option<String> {
        let rest = Some(&self.output[self.taken..]).filter(|rest| !rest.is_empty())?;
        let mut chunk = &rest[..rest.floor_char_boundary(CHUNK)];
        if chunk.len() < rest.len() {
            chunk = chunk.rfind('\n').map_or(chunk, |end| &chunk[..=end]);
        }
        let chunk = chunk.to_owned();
        self.taken_mid_line = !chunk.ends_with('\n');
        self.taken += chunk.len();
        if self.taken == self.output.len() {
            (self.output, self.taken) = (String::new(), 0);
        }
        Some(chunk)
    }

    /// Forgets the output not yet taken, but leaves the cursor where its writer believes it is.
    pub fn drop_output(&mut self) {
        let ends_a_line = self.output.ends_with('\n');
        (self.output, self.taken) = (String::new(), 0);
        if ends_a_line && self.taken_mid_line {
            self.output.push('\n');
        }
    }
}
