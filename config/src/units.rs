//! TIME and SIZE as people write them: `2s`, `1h30m`, `64KiB`.

use std::fmt;
use std::marker::PhantomData;
use std::str::FromStr;
use std::time::Duration;

use serde::de::{self, Deserializer, Visitor};

/// Text that is not a TIME or a SIZE.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
pub enum UnitError {
    /// Not a length of time.
    #[error("{0:?} is not a time like 500ms, 2s, 5m or 1h (at most 100 years)")]
    Time(String),
    /// Not a number of bytes.
    #[error("{0:?} is not a size like 512B, 64KiB or 10MiB (at most 1024TiB)")]
    Size(String),
}

/// A length of time. A bare number is seconds.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Time(pub Duration);

impl Time {
    /// Short enough to add to any clock reading without overflow.
    const LONGEST: Duration = Duration::from_secs(100 * 366 * 86_400);
}

impl FromStr for Time {
    type Err = UnitError;

    fn from_str(text: &str) -> Result<Self, UnitError> {
        // Terminals type in capitals, and nobody means months by `5M`.
        let lower = text.trim().to_ascii_lowercase();
        let duration = match lower.parse() {
            Ok(seconds) => Duration::try_from_secs_f64(seconds).ok(),
            Err(_) => humantime::parse_duration(&lower).ok(),
        };
        duration
            .filter(|duration| *duration <= Self::LONGEST)
            .map(Self)
            .ok_or_else(|| UnitError::Time(text.to_owned()))
    }
}

impl fmt::Display for Time {
    /// Rounds down to the millisecond.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let rounded = Duration::new(self.0.as_secs(), self.0.subsec_millis() * 1_000_000);
        f.pad(&humantime::format_duration(rounded).to_string())
    }
}

/// A number of bytes. A bare number is bytes.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Size(pub u64);

impl Size {
    /// Small enough that sums of sizes fit the catalog's integers.
    const LARGEST: u64 = 1 << 50;
}

impl FromStr for Size {
    type Err = UnitError;

    fn from_str(text: &str) -> Result<Self, UnitError> {
        match text.trim().parse::<bytesize::ByteSize>() {
            Ok(size) if size.0 <= Self::LARGEST => Ok(Self(size.0)),
            _ => Err(UnitError::Size(text.to_owned())),
        }
    }
}

impl fmt::Display for Size {
    /// In the largest unit that it fills, to one decimal place unless it is whole.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let text = bytesize::ByteSize(self.0).display().iec().to_string();
        f.pad(&text.replace(".0 ", "").replace(' ', ""))
    }
}

/// Reads a quantity from a TOML string or a bare number.
struct Quantity<T>(&'static str, PhantomData<T>);

impl<T: FromStr<Err = UnitError>> Visitor<'_> for Quantity<T> {
    type Value = T;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.0)
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<T, E> {
        text.parse().map_err(E::custom)
    }

    fn visit_i64<E: de::Error>(self, number: i64) -> Result<T, E> {
        self.visit_str(&number.to_string())
    }
}

pub(crate) fn time<'de, D: Deserializer<'de>>(input: D) -> Result<Duration, D::Error> {
    let visitor = Quantity::<Time>("a time like \"2s\" or \"1h\"", PhantomData);
    Ok(input.deserialize_any(visitor)?.0)
}

pub(crate) fn size<'de, D, N>(input: D) -> Result<N, D::Error>
where
    D: Deserializer<'de>,
    N: TryFrom<u64>,
{
    let visitor = Quantity::<Size>("a size like \"64KiB\"", PhantomData);
    N::try_from(input.deserialize_any(visitor)?.0)
        .map_err(|_| de::Error::custom("too large for this machine"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn times_read_in_any_case_and_print_back() {
        for (text, shown) in [
            ("2s", "2s"),
            ("5M", "5m"),
            ("90", "1m 30s"),
            ("1.5s", "1s 500ms"),
            ("1h 30m", "1h 30m"),
        ] {
            assert_eq!(text.parse::<Time>().unwrap().to_string(), shown);
        }
        for bad in ["", "fast", "-1", "NaN", "1e30", "500years"] {
            assert_eq!(bad.parse::<Time>(), Err(UnitError::Time(bad.into())));
        }
    }

    #[test]
    fn sizes_read_in_any_case_and_print_back() {
        for (text, bytes, shown) in [
            ("64KiB", 65_536, "64KiB"),
            ("10MIB", 10 << 20, "10MiB"),
            ("1.5 kib", 1536, "1.5KiB"),
            ("100", 100, "100B"),
        ] {
            assert_eq!(text.parse(), Ok(Size(bytes)));
            assert_eq!(Size(bytes).to_string(), shown);
        }
        for bad in ["", "big", "-1", "99EiB"] {
            assert_eq!(bad.parse::<Size>(), Err(UnitError::Size(bad.into())));
        }
    }
}
