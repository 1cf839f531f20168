//! What only Dartmouth's BASIC has.

use crate::syntax::ast::{Expr, ExprKind};
use crate::syntax::{Origin, Parser};

const NAMED: [(&str, u8); 7] = [
    ("BEL", 7),
    ("BS", 8),
    ("HT", 9),
    ("LF", 10),
    ("FF", 12),
    ("CR", 13),
    ("SP", 32),
];

/// The code of ASC's argument, if it is the character itself, unquoted, or its name.
pub fn bare_character(p: &Parser, argument: &Expr) -> Option<u8> {
    if p.origin() != Origin::TimeSharing {
        return None;
    }
    let text = match &argument.kind {
        ExprKind::Name(name, list) if list.is_empty() && p.type_suffix(name).is_none() => {
            name.text.clone()
        }
        _ => argument.literal()?.to_string(),
    };
    match *text.as_bytes() {
        [only] => Some(only),
        [b'L', b'C', letter] => Some(letter.to_ascii_lowercase()),
        _ => NAMED
            .iter()
            .find_map(|&(name, code)| (name == text).then_some(code)),
    }
}
