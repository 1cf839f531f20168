//! USING strings. A field runs from its first character to the next field's, text and all.

use crate::fault::{Cause, Fault};
use crate::runtime::Datum;
use crate::runtime::decimal::{Decimal, exponent};
use crate::runtime::image::{self, ImageStyle, Piece};

pub static STYLE: ImageStyle = ImageStyle {
    split,
    fill,
    repeats_on_new_line: false,
};

const CARETS: &str = "^^^^^";

fn split(text: &[char]) -> Result<Vec<Piece>, Fault> {
    if text.is_empty() {
        return Err(Cause::Own("BA081", "the USING string is null").into());
    }
    let mut pieces = Vec::new();
    for (index, &c) in text.iter().enumerate() {
        let starts = match c {
            '+' | '-' => index == 0 || text[index - 1] != '$',
            '$' => matches!(text.get(index + 1), Some('#' | '.' | '+' | '-')),
            _ => c == '<' || c == '>',
        };
        let c = if c == '↑' { '^' } else { c };
        match pieces.last_mut() {
            _ if starts => pieces.push(Piece::Field(c.into())),
            Some(Piece::Field(field)) => field.push(c),
            _ => pieces.push(Piece::Text(c)),
        }
    }
    Ok(pieces)
}

fn fill(field: &str, datum: &Datum) -> Result<String, Fault> {
    match datum {
        Datum::Text(text) if field.starts_with(['<', '>']) => Ok(string(field, text)),
        _ if field.starts_with(['<', '>']) => Err(Cause::NumberInStringField.into()),
        _ => number(field, image::number(datum)?),
    }
}

/// Puts characters in the places of a pattern, from the left.
fn spread(pattern: &str, filling: &str) -> String {
    let mut filling = filling.chars();
    pattern
        .chars()
        .map(|c| {
            if c == '#' {
                filling.next().unwrap_or(' ')
            } else {
                c
            }
        })
        .collect()
}

fn string(field: &str, text: &[char]) -> String {
    let pattern = format!("#{}", &field[1..]);
    let justify = if field.starts_with('<') {
        image::left_justified
    } else {
        image::right_justified
    };
    spread(&pattern, &justify(text, pattern.matches('#').count()))
}

fn number(field: &str, value: Decimal) -> Result<String, Fault> {
    let lead = if field.starts_with("$+") || field.starts_with("$-") {
        2
    } else {
        1
    };
    let (body, tail) = field.split_at(field.find('^').unwrap_or(field.len()));
    let after = tail
        .strip_prefix(CARETS)
        .filter(|after| !after.contains(['#', '^']));
    if !tail.is_empty() && after.is_none() {
        return Err(Cause::Own(
            "BA084",
            "an exponent is exactly five up-arrows, with no # after them",
        )
        .into());
    }
    let (whole, fraction) = body.split_at(body.find(".#").unwrap_or(body.len()));
    let (places, decimals) = (whole.matches('#').count(), fraction.matches('#').count());
    let (value, tail) = match after {
        Some(after) => {
            let sign_place_is_free = places == 0 && field.starts_with('-') && !value.negative;
            let (value, power) = value.scaled(places + usize::from(sign_place_is_free), decimals);
            (value, format!(" {}{after}", exponent(power, 2)))
        }
        None => (value.places(decimals), String::new()),
    };
    let sign = if value.negative {
        "-"
    } else if field[..lead].contains('+') {
        "+"
    } else {
        ""
    };
    let prefix = format!("{}{sign}", if field.starts_with('$') { "$" } else { "" });
    let mut digits = value.whole();
    if digits.is_empty() && (places > 0 || decimals == 0) {
        digits.push('0');
    }
    Ok(
        match float(
            &format!("{}{}", "#".repeat(lead), &whole[lead..]),
            &prefix,
            &digits,
        ) {
            Some(whole) => whole + &spread(fraction, &value.fraction(decimals)) + &tail,
            None => "*".repeat(field.chars().count()),
        },
    )
}

/// Fills the places from the right with the digits and then the prefix; `None` if they overflow.
/// A comma between places that the digits do not reach is one more place.
fn float(pattern: &str, prefix: &str, digits: &str) -> Option<String> {
    let mut characters: Vec<_> = pattern.chars().collect();
    let (mut prefix, mut digits) = (prefix.to_owned(), digits.to_owned());
    let mut follows_place = false;
    for character in characters.iter_mut().rev() {
        let is_spare_comma = *character == ',' && follows_place && digits.is_empty();
        follows_place = *character == '#';
        if follows_place || is_spare_comma {
            *character = digits.pop().or_else(|| prefix.pop()).unwrap_or(' ');
        }
    }
    (digits.is_empty() && prefix.is_empty()).then(|| characters.into_iter().collect())
}
