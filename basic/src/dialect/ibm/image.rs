//! Image lines.

use crate::fault::Fault;
use crate::runtime::Datum;
use crate::runtime::decimal::{Decimal, exponent};
use crate::runtime::image::{self, ImageStyle, Piece};

pub static STYLE: ImageStyle = ImageStyle {
    split,
    fill,
    repeats_on_new_line: true,
};

const EXPONENT_MARKS: [char; 2] = ['!', '|'];
const EXPONENT_WIDTH: usize = 4;

/// The length of the field that starts the text, if one does.
fn field_length(text: &[char]) -> Option<usize> {
    let places = |from: usize| text[from..].iter().take_while(|&&c| c == '#').count();
    let sign = usize::from(matches!(text, ['+' | '-', ..]));
    let mut length = sign + places(sign);
    if text.get(length) == Some(&'.') && (length > sign || places(length + 1) > 0) {
        length += 1 + places(length + 1);
    }
    let has_exponent = EXPONENT_MARKS
        .into_iter()
        .any(|mark| text[length..].starts_with(&[mark; EXPONENT_WIDTH]));
    (length > sign).then_some(length + if has_exponent { EXPONENT_WIDTH } else { 0 })
}

fn split(mut text: &[char]) -> Result<Vec<Piece>, Fault> {
    let mut pieces = Vec::new();
    while let Some(&first) = text.first() {
        let length = field_length(text);
        pieces.push(length.map_or(Piece::Text(first), |length| {
            Piece::Field(text[..length].iter().collect())
        }));
        text = &text[length.unwrap_or(1)..];
    }
    Ok(pieces)
}

fn fill(field: &str, datum: &Datum) -> Result<String, Fault> {
    match datum {
        Datum::Text(text) => Ok(image::left_justified(text, field.len())),
        _ => Ok(number(field, image::number(datum)?)),
    }
}

/// A field taken apart.
struct Layout {
    sign: Option<char>,
    /// How many `#` stand before the point, and how many after it.
    places: usize,
    decimals: usize,
    has_point: bool,
    has_exponent: bool,
}

impl Layout {
    fn of(field: &str) -> Self {
        let (whole, fraction) = field.split_once('.').unwrap_or((field, ""));
        Self {
            sign: field.chars().next().filter(|c| matches!(c, '+' | '-')),
            places: whole.matches('#').count(),
            decimals: fraction.matches('#').count(),
            has_point: field.contains('.'),
            has_exponent: field.ends_with(EXPONENT_MARKS),
        }
    }

    /// The value rounded to the field, and its exponent. With an exponent it fills every `#`.
    fn fit(&self, value: Decimal) -> (Decimal, String) {
        if !self.has_exponent {
            return (value.places(self.decimals), String::new());
        }
        let for_minus = usize::from(value.negative && self.sign.is_none());
        // Keeping a digit, even where there is no room for one, makes the field overflow.
        let fewest = usize::from(self.decimals == 0);
        let places = self.places.saturating_sub(for_minus).max(fewest);
        let (value, power) = value.scaled(places, self.decimals);
        (value, exponent(power, 2))
    }

    fn edit(&self, value: Decimal) -> String {
        let (value, exponent) = self.fit(value);
        let sign = match self.sign {
            _ if value.negative => "-",
            Some('+') => "+",
            Some(_) => " ",
            None => "",
        };
        let whole = match value.is_zero() && self.decimals == 0 {
            true => "0".to_owned(),
            false => value.whole(),
        };
        let point = if self.has_point { "." } else { "" };
        let fraction = value.fraction(self.decimals);
        format!("{sign}{whole}{point}{fraction}{exponent}")
    }
}

fn number(field: &str, value: Decimal) -> String {
    let (text, width) = (Layout::of(field).edit(value), field.len());
    if text.len() > width {
        "*".repeat(width)
    } else {
        format!("{text:>width$}")
    }
}
