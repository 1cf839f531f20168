//! Reals in decimal, rounded as people round: halves away from zero.

use super::arithmetic::exact;

/// A real as `0.DDD` times ten to the `point`. There are no trailing zeros; zero has no digits.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Decimal {
    pub negative: bool,
    pub digits: String,
    pub point: i32,
}

impl Decimal {
    /// Keeps 15 digits, all that a double is sure of, so that 1.005 is the half it looks like.
    pub fn new(value: f64) -> Self {
        if let Some(whole) = exact(value) {
            return Self::of_integer(whole);
        }
        let text = format!("{:.14e}", value.abs());
        let (mantissa, exponent) = text.split_once('e').unwrap_or(("0", "0"));
        let (digits, point) = (mantissa.replace('.', ""), exponent.parse().unwrap_or(0) + 1);
        Self {
            negative: value < 0.0,
            digits,
            point,
        }
        .keep(i32::MAX)
    }

    pub fn of_integer(value: i64) -> Self {
        let digits = value.unsigned_abs().to_string();
        Self {
            negative: value < 0,
            point: digits.len() as i32,
            digits,
        }
        .keep(i32::MAX)
    }

    pub fn significant(value: f64, digits: usize) -> Self {
        Self::new(value).keep(digits as i32)
    }

    /// Rounded to so many places after the point.
    pub fn places(self, places: usize) -> Self {
        let digits = self.point + places as i32;
        self.keep(digits)
    }

    /// Scaled so that `before` digits precede the point and `after` follow it, and the power of
    /// ten that restores it.
    pub fn scaled(self, before: usize, after: usize) -> (Self, i32) {
        let decimal = self.keep((before + after).max(1) as i32);
        let point = if decimal.is_zero() { 0 } else { before as i32 };
        let power = decimal.point - point;
        (Self { point, ..decimal }, power)
    }

    fn keep(mut self, count: i32) -> Self {
        let kept = usize::try_from(count).ok();
        let up = kept
            .and_then(|kept| self.digits.as_bytes().get(kept))
            .is_some_and(|&d| d >= b'5');
        self.digits.truncate(kept.unwrap_or(0));
        self.digits.truncate(
            self.digits
                .trim_end_matches(if up { '9' } else { '0' })
                .len(),
        );
        if up {
            let last = self.digits.pop();
            self.point += i32::from(last.is_none());
            self.digits
                .push(last.map_or('1', |digit| char::from(digit as u8 + 1)));
        }
        self.normal()
    }

    fn normal(self) -> Self {
        if self.is_zero() {
            Self {
                negative: false,
                point: 0,
                ..self
            }
        } else {
            self
        }
    }

    pub fn is_zero(&self) -> bool {
        self.digits.is_empty()
    }

    pub fn sign(&self) -> char {
        if self.negative { '-' } else { ' ' }
    }

    /// The digits from one position to another, where position 0 is the first; zeros outside.
    pub fn span(&self, from: i32, to: i32) -> String {
        let digit = |at| {
            usize::try_from(at)
                .ok()
                .and_then(|at| self.digits.as_bytes().get(at))
        };
        (from..to)
            .map(|at| digit(at).map_or('0', |&digit| char::from(digit)))
            .collect()
    }

    /// The digits before the point; none for a fraction.
    pub fn whole(&self) -> String {
        self.span(0, self.point)
    }

    /// Exactly so many digits after the point.
    pub fn fraction(&self, places: usize) -> String {
        self.span(self.point, self.point + places as i32)
    }

    /// The number of places after the point that show every digit.
    pub fn needed_places(&self) -> usize {
        (self.digits.len() as i32 - self.point).max(0) as usize
    }

    /// Whether so many digits show it without an exponent, counting zeros after the point.
    pub fn fits(&self, digits: usize) -> bool {
        self.point.max(0) as usize + self.needed_places() <= digits
    }

    /// Without a sign or an exponent: `0`, `120`, `1.5`, `.05`.
    pub fn plain(&self) -> String {
        match self.needed_places() {
            _ if self.is_zero() => "0".to_owned(),
            0 => self.whole(),
            places => format!("{}.{}", self.whole(), self.fraction(places)),
        }
    }

    /// The digits with a point after the first: `1.`, `1.25`.
    pub fn mantissa(&self) -> String {
        format!(
            "{}.{}",
            self.span(0, 1),
            self.span(1, self.digits.len() as i32)
        )
    }

    /// The power of ten that goes with [`Self::mantissa`].
    pub fn power(&self) -> i32 {
        if self.is_zero() { 0 } else { self.point - 1 }
    }
}

/// `E`, a sign and at least so many digits.
pub fn exponent(power: i32, digits: usize) -> String {
    format!("E{power:+0width$}", width = digits + 1)
}

/// The usual printed form: plain if so many digits suffice, and otherwise like `1.25E+10`.
pub fn shortest(value: f64, digits: usize, exponent_digits: usize) -> String {
    let decimal = Decimal::significant(value, digits);
    if decimal.fits(digits) {
        format!("{}{}", decimal.sign(), decimal.plain())
    } else {
        let exponent = exponent(decimal.power(), exponent_digits);
        format!("{}{}{exponent}", decimal.sign(), decimal.mantissa())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn halves_round_away_from_zero() {
        for (value, places, plain) in [
            (2.5, 0, "3"),
            (1.005, 2, "1.01"),
            (0.5, 0, "1"),
            (0.04, 0, "0"),
            (9.996, 2, "10"),
        ] {
            assert_eq!(Decimal::new(value).places(places).plain(), plain, "{value}");
        }
    }

    #[test]
    fn a_value_that_rounds_to_zero_has_no_sign() {
        assert_eq!(Decimal::new(-0.001).places(2).sign(), ' ');
    }

    #[test]
    fn the_exponent_form_starts_where_the_digits_run_out() {
        assert_eq!(shortest(999_999.4, 6, 2), " 999999");
        assert_eq!(shortest(999_999.5, 6, 2), " 1.E+06");
        assert_eq!(shortest(-0.000_012, 6, 1), "-.000012");
        assert_eq!(shortest(0.000_001_2, 6, 1), " 1.2E-6");
    }
}
