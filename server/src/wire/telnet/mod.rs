//! Telnet, with the options ECHO (RFC 857), SGA (858), TIMING-MARK (860) and NAWS (1073).

mod codec;
mod side;
#[cfg(test)]
mod tests;

use bytes::BytesMut;
use tokio_util::codec::{Decoder, Encoder};

use super::socket::Protocol;
use crate::terminal::{BREAK, Echo, Link};
use codec::{Codec, Event, Message, NAWS, Verb};
use side::Side;

const ECHO: u8 = 1;
const SUPPRESS_GO_AHEAD: u8 = 3;
const TIMING_MARK: u8 = 6;

const ABORT: u8 = 238;
const NOP: u8 = 241;
const BRK: u8 = 243;
const INTERRUPT_PROCESS: u8 = 244;
const ABORT_OUTPUT: u8 = 245;
const ARE_YOU_THERE: u8 = 246;
const ERASE_CHARACTER: u8 = 247;
const ERASE_LINE: u8 = 248;

/// Who would use an option.
#[derive(Clone, Copy)]
enum Party {
    Server,
    Client,
}

pub struct Telnet {
    codec: Codec,
    our_echo: Side,
    our_go_ahead: Side,
    their_go_ahead: Side,
    their_window: Side,
    /// The client has negotiated, so it will not print a command.
    speaks_telnet: bool,
    /// Echo was claimed only to keep a client that echoes from showing a password.
    echo_borrowed: bool,
}

impl Telnet {
    pub fn new() -> Self {
        Self {
            codec: Codec::default(),
            our_echo: Side::OFF,
            our_go_ahead: Side::OFF,
            their_go_ahead: Side::OFF,
            their_window: Side::OFF,
            speaks_telnet: false,
            echo_borrowed: false,
        }
    }

    fn send(&mut self, message: Message, unsent: &mut BytesMut) {
        // Encoding into memory cannot fail.
        let _ = self.codec.encode(message, unsent);
    }

    fn say(&mut self, party: Party, option: u8, on: Option<bool>, unsent: &mut BytesMut) {
        let verb = match (party, on) {
            (_, None) => return,
            (Party::Server, Some(true)) => Verb::Will,
            (Party::Server, Some(false)) => Verb::Wont,
            (Party::Client, Some(true)) => Verb::Do,
            (Party::Client, Some(false)) => Verb::Dont,
        };
        self.send(Message::Negotiation(verb, option), unsent);
    }

    /// The state of an option that this server allows.
    fn side(&mut self, party: Party, option: u8) -> Option<&mut Side> {
        match (party, option) {
            (Party::Server, ECHO) => Some(&mut self.our_echo),
            (Party::Server, SUPPRESS_GO_AHEAD) => Some(&mut self.our_go_ahead),
            (Party::Client, SUPPRESS_GO_AHEAD) => Some(&mut self.their_go_ahead),
            (Party::Client, NAWS) => Some(&mut self.their_window),
            _ => None,
        }
    }

    fn ask(&mut self, party: Party, option: u8, on: bool, unsent: &mut BytesMut) {
        let request = self.side(party, option).and_then(|side| side.ask(on));
        self.say(party, option, request, unsent);
    }

    fn negotiate(&mut self, verb: Verb, option: u8, unsent: &mut BytesMut) {
        self.speaks_telnet = true;
        let on = matches!(verb, Verb::Will | Verb::Do);
        let party = match verb {
            Verb::Will | Verb::Wont => Party::Client,
            Verb::Do | Verb::Dont => Party::Server,
        };
        let answer = match self.side(party, option) {
            Some(side) => side.hear(on),
            // A timing mark has no state. The client shows nothing until each one is answered.
            None => on.then_some((verb, option) == (Verb::Do, TIMING_MARK)),
        };
        self.say(party, option, answer, unsent);
    }

    fn obey(&mut self, command: u8, link: &mut Link, unsent: &mut BytesMut) {
        match command {
            INTERRUPT_PROCESS | BRK | ABORT => link.receive([BREAK]),
            ABORT_OUTPUT => link.drop_output(),
            ARE_YOU_THERE => self.send(Message::Text("\n[YES]\n"), unsent),
            ERASE_CHARACTER => link.receive(*b"\x7f"),
            ERASE_LINE => link.receive(*b"\x15"),
            _ => {}
        }
    }
}

impl Protocol for Telnet {
    fn open(&mut self, unsent: &mut BytesMut) {
        self.ask(Party::Server, ECHO, true, unsent);
        self.ask(Party::Server, SUPPRESS_GO_AHEAD, true, unsent);
        self.ask(Party::Client, NAWS, true, unsent);
    }

    fn decode(&mut self, bytes: &[u8], link: &mut Link, unsent: &mut BytesMut) {
        let mut bytes = BytesMut::from(bytes);
        while let Ok(Some(event)) = self.codec.decode(&mut bytes) {
            match event {
                Event::Data(byte) => link.receive([byte]),
                Event::Command(command) => self.obey(command, link, unsent),
                Event::Negotiation(verb, option) => self.negotiate(verb, option, unsent),
                Event::Window { columns, .. } => link.columns = columns,
            }
        }
        link.echo = match self.our_echo {
            Side::Settled(true) => Echo::Screen,
            Side::Asked { on: true, .. } if link.echo == Echo::Unknown => Echo::Unknown,
            _ => Echo::Client,
        };
    }

    fn encode(&mut self, text: &str, unsent: &mut BytesMut) {
        self.send(Message::Text(text), unsent);
    }

    fn conceal(&mut self, concealed: bool, unsent: &mut BytesMut) {
        let must_change = match concealed {
            true => self.our_echo == Side::OFF,
            false => self.echo_borrowed,
        };
        if must_change {
            self.echo_borrowed = concealed;
            self.ask(Party::Server, ECHO, concealed, unsent);
        }
    }

    /// A client that has wholly gone answers this with a reset, which stops its program.
    fn input_ended(&mut self, unsent: &mut BytesMut) {
        if self.speaks_telnet {
            self.send(Message::Command(NOP), unsent);
        }
    }
}
