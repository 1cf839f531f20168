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

const EXPONENT_WIDTH: usize = 4;

/// The length of the field that starts the text, if one does.
fn field_length(text: &[char]) -> Option<usize> {
    let places = |from: usize| text[from..].iter().take_while(|&&c| c == '#').count();
    let sign = usize::from(matches!(text, ['+' | '-', ..]));
    let mut length = sign + places(sign);
    if text.get(length) == Some(&'.') && (length > sign || places(length + 1) > 0) {
        length += 1 + places(length + 1);
    }
    let marks = text
        .get(length..length + EXPONENT_WIDTH)
        .unwrap_or_default();
    let has_exponent = !marks.is_empty() && marks.iter().all(|&c| c == '!' || c == '|');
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

fn number(field: &str, value: Decimal) -> String {
    let (whole, fraction) = field.split_at(field.find('.').unwrap_or(field.len()));
    let (places, decimals, is_signed) = (
        whole.matches('#').count(),
        fraction.matches('#').count(),
        field.starts_with(['+', '-']),
    );
    let (value, power) = if field.ends_with(['!', '|']) {
        let for_minus = usize::from(value.negative && !is_signed);
        let (value, power) = value.scaled(places.saturating_sub(for_minus), decimals);
        (value, exponent(power, 2))
    } else {
        (value.places(decimals), String::new())
    };
    let sign = match value.negative {
        true => "-",
        false if field.starts_with('+') => "+",
        false if is_signed => " ",
        false => "",
    };
    let digits = if value.is_zero() && decimals == 0 {
        "0".to_owned()
    } else {
        value.whole()
    };
    let point = if fraction.is_empty() { "" } else { "." };
    let text = format!("{sign}{digits}{point}{}{power}", value.fraction(decimals));
    if text.len() > field.len() {
        "*".repeat(field.len())
    } else {
        format!("{text:>0$}", field.len())
    }
}
