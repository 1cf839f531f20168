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

const EXPONENT: &str = "^^^^^";

const NULL_IMAGE: Cause = Cause::Own("BA081", "the USING string is null");
const BAD_EXPONENT: Cause = Cause::Own(
    "BA084",
    "an exponent is exactly five up-arrows, with no # after them",
);

fn split(text: &[char]) -> Result<Vec<Piece>, Fault> {
    if text.is_empty() {
        return Err(NULL_IMAGE.into());
    }
    let mut pieces = Vec::new();
    for (index, &c) in text.iter().enumerate() {
        let starts_field = match c {
            '+' | '-' => !text[..index].ends_with(&['$']),
            '$' => matches!(text.get(index + 1), Some('#' | '.' | '+' | '-')),
            _ => c == '<' || c == '>',
        };
        match pieces.last_mut() {
            _ if starts_field => pieces.push(Piece::Field(c.into())),
            Some(Piece::Field(field)) => field.push(c),
            _ => pieces.push(Piece::Text(c)),
        }
    }
    Ok(pieces)
}

fn fill(field: &str, datum: &Datum) -> Result<String, Fault> {
    match (field.starts_with(['<', '>']), datum) {
        (true, Datum::Text(text)) => Ok(string(field, text)),
        (true, _) => Err(Cause::NumberInStringField.into()),
        (false, _) => {
            let (value, field) = (image::number(datum)?, field.replace('↑', "^"));
            let edited = NumericField::parse(&field)?.edit(value);
            Ok(edited.unwrap_or_else(|| "*".repeat(field.chars().count())))
        }
    }
}

fn places(pattern: &str) -> usize {
    pattern.matches('#').count()
}

/// Puts characters in the places of a pattern, from the left.
fn spread(pattern: &str, filling: &str) -> String {
    let mut filling = filling.chars();
    let fill = |c| match c {
        '#' => filling.next().unwrap_or(' '),
        text => text,
    };
    pattern.chars().map(fill).collect()
}

fn string(field: &str, text: &[char]) -> String {
    let pattern = format!("#{}", &field[1..]);
    let justify = if field.starts_with('<') {
        image::left_justified
    } else {
        image::right_justified
    };
    spread(&pattern, &justify(text, places(&pattern)))
}

/// A numeric field's parts, in order.
struct NumericField<'a> {
    /// `$`, `+`, `-`, `$+` or `$-`. Each character is also a place.
    descriptor: &'a str,
    whole: &'a str,
    /// From the point on.
    fraction: &'a str,
    /// The text after the up-arrows, if there are any.
    after_exponent: Option<&'a str>,
}

impl<'a> NumericField<'a> {
    fn parse(field: &'a str) -> Result<Self, Fault> {
        let is_paired = field.starts_with("$+") || field.starts_with("$-");
        let (descriptor, rest) = field.split_at(1 + usize::from(is_paired));
        let (body, tail) = rest.split_at(rest.find('^').unwrap_or(rest.len()));
        let after_exponent = tail
            .strip_prefix(EXPONENT)
            .filter(|after| !after.contains(['#', '^']));
        if !tail.is_empty() && after_exponent.is_none() {
            return Err(BAD_EXPONENT.into());
        }
        let (whole, fraction) = body.split_at(body.find('.').unwrap_or(body.len()));
        Ok(Self {
            descriptor,
            whole,
            fraction,
            after_exponent,
        })
    }

    /// `None` if the value does not fit.
    fn edit(&self, value: Decimal) -> Option<String> {
        let decimals = places(self.fraction);
        let (value, tail) = match self.after_exponent {
            Some(after) => {
                let digits = self.mantissa_digits(&value);
                let (value, power) = value.scaled(digits, decimals);
                (value, format!(" {}{after}", exponent(power, 2)))
            }
            None => (value.places(decimals), String::new()),
        };
        let pattern = "#".repeat(self.descriptor.len()) + self.whole;
        let (prefix, mut digits) = (self.prefix(&value), value.whole());
        let has_room_for_zero = places(self.whole) > 0 && places(&pattern) > prefix.len();
        if digits.is_empty() && (has_room_for_zero || decimals == 0) {
            digits.push('0');
        }
        let fraction = spread(self.fraction, &value.fraction(decimals));
        Some(float(&pattern, prefix, digits)? + &fraction + &tail)
    }

    /// What stands against the first digit.
    fn prefix(&self, value: &Decimal) -> String {
        let sign = match (value.negative, self.descriptor.ends_with('+')) {
            (true, _) => "-",
            (false, true) => "+",
            (false, false) => "",
        };
        self.descriptor.trim_end_matches(['+', '-']).to_owned() + sign
    }

    /// How many digits go before the point when there is an exponent. A sign may need one of the
    /// `#` places, and where there is none a digit may have the place of an absent sign.
    fn mantissa_digits(&self, value: &Decimal) -> usize {
        let marked = places(self.whole);
        let free = (self.descriptor.len() + marked).saturating_sub(self.prefix(value).len());
        free.min(marked.max(1))
    }
}

/// Fills the places from the right with the digits and then the prefix; `None` if they overflow.
/// A comma between places that the digits do not reach is one more place.
fn float(pattern: &str, mut prefix: String, mut digits: String) -> Option<String> {
    let mut characters: Vec<_> = pattern.chars().collect();
    let mut precedes_place = false;
    for character in characters.iter_mut().rev() {
        let is_spare_comma = *character == ',' && precedes_place && digits.is_empty();
        precedes_place = *character == '#';
        if precedes_place || is_spare_comma {
            *character = digits.pop().or_else(|| prefix.pop()).unwrap_or(' ');
        }
    }
    (digits.is_empty() && prefix.is_empty()).then(|| characters.into_iter().collect())
}
