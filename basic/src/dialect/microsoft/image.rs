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
    /// The 0 before the point gives up its place to a sign, rather than overflow the field.
    pub zero_may_yield: bool,
    /// A comma among the decimals belongs to the field.
    pub commas_after_point: bool,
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

/// The run of `#` and commas that starts the text. A comma is in it only if the field goes on.
fn places<'t>(text: &'t [char], goes_on: &[char]) -> &'t [char] {
    let run = text.iter().take_while(|c| matches!(c, '#' | ',')).count();
    if text.get(run).is_some_and(|next| goes_on.contains(next)) {
        return &text[..run];
    }
    let last = text[..run].iter().rposition(|&c| c == '#');
    &text[..last.map_or(0, |last| last + 1)]
}

fn digits(places: &[char]) -> usize {
    places.iter().filter(|&&c| c == '#').count()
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
        if at > start || text.get(at) == Some(&'#') {
            let whole = places(&text[at..], &['.']);
            (field.digits, field.commas) = (digits(whole), whole.contains(&','));
            at += whole.len();
        }
        field.width = at - start;
        if text.get(at) == Some(&'.') && (field.width > 0 || text.get(at + 1) == Some(&'#')) {
            let fraction = self.fraction(&text[at + 1..]);
            field.decimals = Some(digits(fraction));
            field.commas |= fraction.contains(&',');
            at += 1 + fraction.len();
        }
        if at == start {
            return None;
        }
        field.carets = Some(count(&text[at..], '^'))
            .filter(|&carets| carets >= self.carets && !field.dollar)
            .unwrap_or(0);
        at += field.carets;
        field.trailing = text
            .get(at)
            .copied()
            .filter(|&c| !field.leading_plus && (c == '+' || c == '-'));
        let length = at + usize::from(field.trailing.is_some());
        Some((field, length))
    }

    fn fraction(self, text: &[char]) -> &[char] {
        if self.commas_after_point {
            places(text, &[])
        } else {
            &text[..count(text, '#')]
        }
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
        let (value, power) = self.rounded(field, value);
        let (leading, trailing) = self.signs(field, &value);
        let front = format!("{leading}{}", if field.dollar { "$" } else { "" });
        let whole = self.whole(field, &value, front.len());
        let fraction = field
            .decimals
            .map_or_else(String::new, |places| format!(".{}", value.fraction(places)));
        let text = format!("{front}{whole}{fraction}{power}{trailing}");
        match length.checked_sub(text.len()) {
            Some(spare) => (if field.stars { "*" } else { " " }).repeat(spare) + &text,
            None => format!("%{text}"),
        }
    }

    /// The value to the field's places, and its exponent if the field has one.
    fn rounded(self, field: &Numeric, value: Decimal) -> (Decimal, String) {
        let decimals = field.decimals.unwrap_or(0);
        if field.carets == 0 {
            return (value.places(decimals), String::new());
        }
        let has_sign = field.leading_plus || field.trailing.is_some();
        let spare = usize::from(self.reserves_sign && !has_sign && field.digits + decimals > 1);
        let (value, power) = value.scaled(field.digits.saturating_sub(spare), decimals);
        (value, exponent(power, field.carets - 2))
    }

    /// What goes before the number, and what goes after it.
    fn signs(self, field: &Numeric, value: &Decimal) -> (&'static str, &'static str) {
        let shows_plus = !(value.is_zero() && self.zero_is_unsigned);
        match (field.trailing, value.negative) {
            (None, true) => ("-", ""),
            (None, false) if field.leading_plus && shows_plus => ("+", ""),
            (None, false) => ("", ""),
            (Some(_), true) => ("", "-"),
            (Some('+'), false) if shows_plus => ("", "+"),
            (Some(_), false) => ("", " "),
        }
    }

    /// The digits before the point, where signs have `taken` some of the places.
    fn whole(self, field: &Numeric, value: &Decimal, taken: usize) -> String {
        let whole = value.whole();
        let is_crowded = field.width + usize::from(field.leading_plus) <= taken;
        let has_room = field.width > 0 && !(is_crowded && self.zero_may_yield);
        let shows_zero = has_room && (field.carets == 0 || value.is_zero());
        if whole.is_empty() && (shows_zero || field.decimals.unwrap_or(0) == 0) {
            "0".to_owned()
        } else if field.commas && field.carets == 0 {
            grouped(&whole)
        } else {
            whole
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
