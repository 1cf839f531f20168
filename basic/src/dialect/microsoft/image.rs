//! PRINT USING images.

use crate::fault::{Cause, Fault};
use crate::runtime::Datum;
use crate::runtime::decimal::{Decimal, exponent};
use crate::runtime::image::{self, Piece};

/// Where the family's members differ.
#[derive(Debug, Clone, Copy)]
pub struct Variant {
    /// The fewest carets that make an exponent.
    pub carets: usize,
    /// In exponent form, a field with no sign keeps its first place for one.
    pub reserves_sign: bool,
    /// A `+` field shows no sign for zero.
    pub zero_is_unsigned: bool,
}

/// The parts of a numeric field.
#[derive(Debug, Default)]
struct Numeric {
    leading_plus: bool,
    stars: bool,
    dollar: bool,
    commas: bool,
    /// The places before the point, and of those the ones written `#`.
    width: usize,
    digits: usize,
    /// The places after the point, if there is one.
    decimals: Option<usize>,
    carets: usize,
    trailing: Option<char>,
}

fn count(text: &[char], wanted: char) -> usize {
    text.iter().take_while(|&&c| c == wanted).count()
}

impl Variant {
    pub fn split(self, mut text: &[char]) -> Result<Vec<Piece>, Fault> {
        let mut pieces = Vec::new();
        while let [first, rest @ ..] = text {
            let field = match first {
                '!' | '&' => Some(1),
                '\\' => Some(count(rest, ' '))
                    .filter(|&gap| rest.get(gap) == Some(&'\\'))
                    .map(|gap| gap + 2),
                _ => self.numeric(text).map(|(_, length)| length),
            };
            let (piece, length) = match (field, text) {
                (Some(length), _) => (Piece::Field(text[..length].iter().collect()), length),
                (None, ['_', literal, ..]) => (Piece::Text(*literal), 2),
                (None, _) => (Piece::Text(*first), 1),
            };
            pieces.push(piece);
            text = &text[length..];
        }
        Ok(pieces)
    }

    /// The numeric field that starts the text, and its length.
    fn numeric(self, text: &[char]) -> Option<(Numeric, usize)> {
        let mut field = Numeric {
            leading_plus: text.first() == Some(&'+'),
            ..Numeric::default()
        };
        let start = usize::from(field.leading_plus);
        let mut at = start;
        (field.stars, field.dollar, at) = match text[at..] {
            ['*', '*', '$', ..] => (true, true, at + 3),
            ['*', '*', ..] => (true, false, at + 2),
            ['$', '$', ..] => (false, true, at + 2),
            _ => (false, false, at),
        };
        while matches!(text[at..], ['#', ..])
            || at > start && matches!(text[at..], [',', '#' | '.', ..])
        {
            field.commas |= text[at] == ',';
            field.digits += usize::from(text[at] == '#');
            at += 1;
        }
        field.width = at - start;
        if text.get(at) == Some(&'.') && (field.width > 0 || text.get(at + 1) == Some(&'#')) {
            at += 1 + *field.decimals.insert(count(&text[at + 1..], '#'));
        }
        if at == start {
            return None;
        }
        field.carets = Some(count(&text[at..], '^'))
            .filter(|&carets| carets >= self.carets)
            .unwrap_or(0);
        at += field.carets;
        field.trailing = text
            .get(at)
            .copied()
            .filter(|&c| !field.leading_plus && (c == '+' || c == '-'));
        let length = at + usize::from(field.trailing.is_some());
        Some((field, length))
    }

    pub fn fill(self, field: &str, datum: &Datum) -> Result<String, Fault> {
        let pattern: Vec<_> = field.chars().collect();
        match (self.numeric(&pattern), datum) {
            (Some((numeric, length)), _) => {
                Ok(self.number(&numeric, length, image::number(datum)?))
            }
            (None, Datum::Text(text)) if field == "&" => Ok(text.iter().collect()),
            (None, Datum::Text(text)) => Ok(image::left_justified(text, pattern.len())),
            (None, _) => Err(Cause::NumberInStringField.into()),
        }
    }

    /// A value that does not fit is shown whole, after a `%`.
    fn number(self, field: &Numeric, length: usize, value: Decimal) -> String {
        let (decimals, has_sign) = (
            field.decimals.unwrap_or(0),
            field.leading_plus || field.trailing.is_some(),
        );
        let (value, power) = if field.carets == 0 {
            (value.places(decimals), String::new())
        } else {
            let spare = usize::from(self.reserves_sign && !has_sign && field.digits + decimals > 1);
            let (value, power) = value.scaled(field.digits.saturating_sub(spare), decimals);
            (value, exponent(power, field.carets - 2))
        };
        let plus = if value.is_zero() && self.zero_is_unsigned {
            " "
        } else {
            "+"
        };
        let (leading, trailing) = match (field.trailing, value.negative) {
            (None, true) => ("-", ""),
            (None, false) => (if field.leading_plus { plus.trim() } else { "" }, ""),
            (Some(_), true) => ("", "-"),
            (Some(sign), false) => ("", if sign == '+' { plus } else { " " }),
        };
        let front = format!("{leading}{}", if field.dollar { "$" } else { "" });
        let fraction = field
            .decimals
            .map_or_else(String::new, |places| format!(".{}", value.fraction(places)));
        let mut whole = if field.commas && field.carets == 0 {
            grouped(&value.whole())
        } else {
            value.whole()
        };
        let has_room =
            field.width + usize::from(field.leading_plus) > front.len() && field.width > 0;
        if whole.is_empty() && (has_room && (field.carets == 0 || value.is_zero()) || decimals == 0)
        {
            whole.push('0');
        }
        let text = format!("{front}{whole}{fraction}{power}{trailing}");
        match length.checked_sub(text.len()) {
            Some(spare) => (if field.stars { "*" } else { " " }).repeat(spare) + &text,
            None => format!("%{text}"),
        }
    }
}

fn grouped(digits: &str) -> String {
    let groups: Vec<_> = digits
        .as_bytes()
        .rchunks(3)
        .rev()
        .map(String::from_utf8_lossy)
        .collect();
    groups.join(",")
}
