//! Telnet's framing (RFC 854, 855 and 1073).

use std::io;

use bytes::{Buf, BufMut, BytesMut};
use tokio_util::codec::{Decoder, Encoder};

const IAC: u8 = 255;
const SB: u8 = 250;
const SE: u8 = 240;

/// The option by which a client reports its window's size.
pub const NAWS: u8 = 31;

/// A subnegotiation longer than this is taken never to end.
const LONGEST_SUBNEGOTIATION: u8 = u8::MAX;

/// The four commands that negotiate an option.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Verb {
    /// The sender offers, or agrees, to use the option.
    Will = 251,
    /// The sender refuses to use it.
    Wont = 252,
    /// The sender asks, or allows, the other side to use it.
    Do = 253,
    /// The sender forbids it.
    Dont = 254,
}

/// One thing that a client sent.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Event {
    /// A typed byte.
    Data(u8),
    /// A command with no operand, such as Interrupt Process.
    Command(u8),
    /// A word about an option.
    Negotiation(Verb, u8),
    /// The window's size; 0 for a measure that the client does not know.
    Window {
        /// Its width.
        columns: u16,
        /// Its height.
        rows: u16,
    },
}

/// A state machine of a few bytes. It buffers nothing, so no input can make it grow.
#[derive(Debug, Default)]
pub struct Codec {
    state: State,
}

#[derive(Debug, Clone, Copy, Default)]
enum State {
    #[default]
    Data,
    Command,
    Option(Verb),
    SubnegotiationOption,
    /// Within a window size, with this many of its four bytes read.
    Window([u8; 4], u8),
    WindowCommand([u8; 4], u8),
    /// After a window size, whose end may be mangled or missing.
    WindowEnd,
    /// Within a subnegotiation of no interest, with this many bytes skipped.
    Skip(u8),
    SkipCommand(u8),
}

impl Codec {
    fn step(&mut self, byte: u8) -> Option<Event> {
        self.state = match (std::mem::take(&mut self.state), byte) {
            (State::Data | State::WindowEnd, IAC) => State::Command,
            // A height of 255, undoubled, has used up the IAC before this.
            (State::WindowEnd, SE) => State::Data,
            (State::Data | State::WindowEnd, _) => return Some(Event::Data(byte)),
            (State::Option(verb), _) => return Some(Event::Negotiation(verb, byte)),

            (State::SubnegotiationOption, NAWS) => State::Window([0; 4], 0),
            (State::Window(size, read), IAC) => State::WindowCommand(size, read),
            (State::Window(size, read), _) | (State::WindowCommand(size, read), IAC) => {
                return self.measure(size, read, byte);
            }
            // No command is this low, so the client did not double a 255.
            (State::WindowCommand(size, read), ..SE) => {
                return match self.measure(size, read, IAC) {
                    None => self.step(byte),
                    window => window,
                };
            }

            (State::SubnegotiationOption, _) => State::Skip(0),
            (State::Skip(count), IAC) => State::SkipCommand(count),
            // Only NAWS is ever agreed to, so a line ending here is a user's typing.
            (State::Skip(_), b'\r' | b'\n' | 0x03) => return Some(Event::Data(byte)),
            (State::Skip(count), _) | (State::SkipCommand(count), IAC) => match count {
                LONGEST_SUBNEGOTIATION => State::Data,
                _ => State::Skip(count + 1),
            },

            // Any command ends a subnegotiation, not SE alone.
            (State::Command | State::WindowCommand(..) | State::SkipCommand(_), _) => match byte {
                IAC => return Some(Event::Data(IAC)),
                SE => State::Data,
                SB => State::SubnegotiationOption,
                251 => State::Option(Verb::Will),
                252 => State::Option(Verb::Wont),
                253 => State::Option(Verb::Do),
                254 => State::Option(Verb::Dont),
                _ => return Some(Event::Command(byte)),
            },
        };
        None
    }

    fn measure(&mut self, mut size: [u8; 4], read: u8, byte: u8) -> Option<Event> {
        size[usize::from(read)] = byte;
        if read < 3 {
            self.state = State::Window(size, read + 1);
            return None;
        }
        self.state = State::WindowEnd;
        Some(Event::Window {
            columns: u16::from_be_bytes([size[0], size[1]]),
            rows: u16::from_be_bytes([size[2], size[3]]),
        })
    }
}

impl Decoder for Codec {
    type Item = Event;
    /// Never returned: any bytes mean something.
    type Error = io::Error;

    fn decode(&mut self, bytes: &mut BytesMut) -> io::Result<Option<Event>> {
        while bytes.has_remaining() {
            if let Some(event) = self.step(bytes.get_u8()) {
                return Ok(Some(event));
            }
        }
        Ok(None)
    }
}

/// Something that the server sends.
#[derive(Debug, Clone, Copy)]
pub enum Message<'a> {
    /// Text whose lines end in `\n`. UTF-8 has no byte 255, so text can never hold a command.
    Text(&'a str),
    /// A command with no operand.
    Command(u8),
    /// A word about an option.
    Negotiation(Verb, u8),
}

impl Encoder<Message<'_>> for Codec {
    /// Never returned.
    type Error = io::Error;

    fn encode(&mut self, message: Message, out: &mut BytesMut) -> io::Result<()> {
        match message {
            Message::Command(command) => out.put_slice(&[IAC, command]),
            Message::Negotiation(verb, option) => out.put_slice(&[IAC, verb as u8, option]),
            Message::Text(text) => {
                for piece in text.split_inclusive(['\n', '\r']) {
                    let (line, ending): (_, &[u8]) = match piece.as_bytes() {
                        [line @ .., b'\n'] => (line, b"\r\n"),
                        [line @ .., b'\r'] => (line, b"\r\0"),
                        line => (line, b""),
                    };
                    out.put_slice(line);
                    out.put_slice(ending);
                }
            }
        }
        Ok(())
    }
}
