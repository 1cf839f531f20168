//! Bytes to keys: line endings, UTF-8 and escape sequences, however they are split.

use super::link::{BREAK, Link};

const ESC: u8 = 0x1b;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Key {
    Char(char),
    /// A carriage return, with or without a line feed or NUL after it.
    Return,
    /// A line feed alone.
    LineFeed,
    Break,
    Erase,
    EraseWord,
    EraseLine,
    EraseToEnd,
    Delete,
    Left,
    Right,
    Home,
    End,
    Older,
    Newer,
    Retype,
}

#[derive(Debug, Default)]
pub struct Keyboard {
    state: State,
    /// Bytes to look at again, last first.
    unread: Vec<u8>,
}

#[derive(Debug, Default)]
enum State {
    #[default]
    Ground,
    AfterReturn,
    Escape,
    /// Within `ESC [` or `ESC O`, with the digits so far.
    Sequence(u8),
    /// The first bytes of a UTF-8 character.
    Partial(Vec<u8>),
}

impl Keyboard {
    /// The next key that has wholly arrived.
    pub fn next(&mut self, link: &mut Link) -> Option<Key> {
        loop {
            let byte = self.unread.pop().or_else(|| link.next_byte())?;
            if let Some(key) = self.feed(byte) {
                return Some(key);
            }
        }
    }

    fn feed(&mut self, byte: u8) -> Option<Key> {
        match (std::mem::take(&mut self.state), byte) {
            (State::AfterReturn, b'\n') => None,
            (State::Escape, b'[' | b'O') => self.enter(State::Sequence(0)),
            (State::Sequence(n), b'0'..=b'9') => {
                let number = n.saturating_mul(10).saturating_add(byte - b'0');
                self.enter(State::Sequence(number))
            }
            (State::Sequence(n), b' '..=b'?' | b'[') => self.enter(State::Sequence(n)),
            (State::Sequence(n), b'@'..=b'~') => sequence_key(n, byte),
            (State::Partial(bytes), _) => self.continue_character(bytes, byte),
            (_, b'\r') => {
                self.state = State::AfterReturn;
                Some(Key::Return)
            }
            (_, ESC) => self.enter(State::Escape),
            (_, 0x80..) => self.continue_character(Vec::new(), byte),
            _ => ascii_key(byte),
        }
    }

    fn enter(&mut self, state: State) -> Option<Key> {
        self.state = state;
        None
    }

    fn continue_character(&mut self, mut bytes: Vec<u8>, byte: u8) -> Option<Key> {
        bytes.push(byte);
        let character = match str::from_utf8(&bytes) {
            Ok(text) => text.chars().next()?,
            Err(error) if error.error_len().is_none() => return self.enter(State::Partial(bytes)),
            // Not UTF-8, so the client most likely types Latin-1.
            Err(_) => {
                self.unread.extend(bytes[1..].iter().rev());
                char::from(bytes[0])
            }
        };
        (!character.is_control() && character != '\u{feff}').then_some(Key::Char(character))
    }
}

fn ascii_key(byte: u8) -> Option<Key> {
    Some(match byte {
        b' '..=b'~' | b'\t' => Key::Char(byte.into()),
        b'\n' => Key::LineFeed,
        BREAK => Key::Break,
        0x7f => Key::Erase,
        _ => match byte + b'@' {
            b'A' => Key::Home,
            b'B' => Key::Left,
            b'D' => Key::Delete,
            b'E' => Key::End,
            b'F' => Key::Right,
            b'H' => Key::Erase,
            b'K' => Key::EraseToEnd,
            b'N' => Key::Newer,
            b'P' => Key::Older,
            b'R' => Key::Retype,
            b'U' | b'X' => Key::EraseLine,
            b'W' => Key::EraseWord,
            _ => return None,
        },
    })
}

fn sequence_key(number: u8, last: u8) -> Option<Key> {
    Some(match (number, last) {
        (_, b'A') => Key::Older,
        (_, b'B') => Key::Newer,
        (_, b'C') => Key::Right,
        (_, b'D') => Key::Left,
        (_, b'H') | (1 | 7, b'~') => Key::Home,
        (_, b'F') | (4 | 8, b'~') => Key::End,
        (3, b'~') => Key::Delete,
        _ => return None,
    })
}

#[cfg(test)]
mod tests {
    use super::{Key::*, *};

    fn keys(bytes: &[u8]) -> Vec<Key> {
        let (mut keyboard, mut link) = (Keyboard::default(), Link::default());
        let mut keys = Vec::new();
        for &byte in bytes {
            link.receive([byte]);
            keys.extend(std::iter::from_fn(|| keyboard.next(&mut link)));
        }
        keys
    }

    #[test]
    fn each_line_ending_is_one_key() {
        assert_eq!(
            keys(b"\r\n\r\0\r\r\n\n"),
            [Return, Return, Return, Return, LineFeed]
        );
    }

    #[test]
    fn text_is_utf_8_or_else_latin_1() {
        assert_eq!(keys("é↑".as_bytes()), [Char('é'), Char('↑')]);
        assert_eq!(
            keys(b"\xe9\xe8A\xe9\r"),
            [Char('é'), Char('è'), Char('A'), Char('é'), Return]
        );
    }

    #[test]
    fn no_part_of_an_escape_sequence_is_text() {
        assert_eq!(keys(b"\x1b[1;5D\x1bOA\x1b[3~"), [Left, Older, Delete]);
        assert_eq!(keys(b"\x1b[200~\x1b[31m\x1b[?25l\xc2\x9b\x1bOP"), []);
    }

    #[test]
    fn an_unfinished_sequence_does_not_swallow_enter() {
        assert_eq!(keys(b"\x1b\r\x1b[1\n"), [Return, LineFeed]);
    }
}
