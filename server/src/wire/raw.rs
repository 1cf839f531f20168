//! The raw port: 7-bit text with no negotiation and no escape sequences.

use bytes::{BufMut, BytesMut};

use super::socket::Protocol;
use crate::terminal::{Echo, EscapeFilter, Link};

pub struct Raw {
    /// The terminals on this port are full duplex: they print only what the server sends.
    echo: bool,
    escapes: EscapeFilter,
}

impl Raw {
    pub fn new(echo: bool) -> Self {
        let escapes = EscapeFilter::default();
        Self { echo, escapes }
    }
}

impl Protocol for Raw {
    fn describe(&self, link: &mut Link) {
        if self.echo {
            link.echo = Echo::Paper;
        }
    }

    fn decode(&mut self, bytes: &[u8], link: &mut Link, _: &mut BytesMut) {
        link.receive(bytes.iter().map(|byte| byte & 0x7f));
    }

    fn encode(&mut self, text: &str, unsent: &mut BytesMut) {
        for character in text.chars().filter(|&c| self.escapes.passes(c)) {
            match character {
                '\n' => unsent.put_slice(b"\r\n"),
                '↑' => unsent.put_u8(b'^'),
                '←' => unsent.put_u8(b'_'),
                '\0'..='\x7f' => unsent.put_u8(character as u8),
                _ => unsent.put_u8(b'?'),
            }
        }
    }
}
