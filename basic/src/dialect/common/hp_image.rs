//! HP's format specifications, as the pieces of a Microsoft image.

use crate::fault::{Cause, Fault};
use crate::runtime::image::Piece;

const MALFORMED: Cause = Cause::Own("", "the IMAGE is malformed or too long");
/// The most characters that repeat counts may expand a specification to.
const LONGEST: usize = 1024;
const DEEPEST_GROUP: usize = 2;

pub fn split(text: &[char]) -> Result<Vec<Piece>, Fault> {
    let (['#' | '+' | '-', rest @ ..] | rest) = text;
    let mut scanner = Scanner {
        pieces: Vec::new(),
        field: String::new(),
        room: LONGEST,
    };
    match scanner.group(rest, 0) {
        Some([]) => Ok(scanner.pieces),
        _ => Err(MALFORMED.into()),
    }
}

struct Scanner {
    pieces: Vec<Piece>,
    /// The field being read, in HP's letters.
    field: String,
    room: usize,
}

impl Scanner {
    /// Reads up to a closing parenthesis or the end, and gives what is left.
    fn group<'a>(&mut self, mut text: &'a [char], depth: usize) -> Option<&'a [char]> {
        while !matches!(text, [] | [')', ..]) {
            let digits = text.iter().take_while(|c| c.is_ascii_digit()).count();
            let count = match digits {
                0 => 1,
                _ => String::from_iter(&text[..digits]).parse::<u8>().ok()?,
            };
            let mut rest = None;
            for _ in 0..count {
                rest = Some(self.element(&text[digits..], depth)?);
            }
            text = rest?;
        }
        self.end_field()?;
        Some(text)
    }

    fn element<'a>(&mut self, text: &'a [char], depth: usize) -> Option<&'a [char]> {
        let (first, rest) = text.split_first()?;
        self.room = self.room.checked_sub(1)?;
        match first.to_ascii_uppercase() {
            letter @ ('A' | 'D' | 'S' | 'E' | '.') => self.field.push(letter),
            ' ' => {}
            ',' => self.end_field()?,
            'X' => self.text(&[' '])?,
            '/' => self.text(&['\n'])?,
            '"' => {
                let length = rest.iter().position(|&c| c == '"')?;
                self.text(&rest[..length])?;
                return Some(&rest[length + 1..]);
            }
            '(' if depth < DEEPEST_GROUP => {
                return self.group(rest, depth + 1)?.strip_prefix(&[')']);
            }
            _ => return None,
        }
        Some(rest)
    }

    fn text(&mut self, text: &[char]) -> Option<()> {
        self.end_field()?;
        self.room = self.room.checked_sub(text.len())?;
        self.pieces.extend(text.iter().copied().map(Piece::Text));
        Some(())
    }

    fn end_field(&mut self) -> Option<()> {
        let field = std::mem::take(&mut self.field);
        let picture = match field.matches('A').count() {
            _ if field.is_empty() => return Some(()),
            0 if field.contains('D') => field
                .replace('D', "#")
                .replace('S', "+")
                .replace('E', "^^^^"),
            width if width < field.len() => return None,
            1 => "!".to_owned(),
            width => format!("\\{}\\", " ".repeat(width - 2)),
        };
        self.pieces.push(Piece::Field(picture));
        Some(())
    }
}
