//! Comma-separated items, as DATA statements, replies and files hold them.

use super::{Datum, State, Type};
use crate::fault::{Cause, Fault, Want};

/// What a dialect accepts as an item.
#[derive(Debug)]
pub struct ItemStyle {
    pub quotes: &'static [char],
    /// Two quotes inside a quoted item stand for one.
    pub doubled_quotes: bool,
    /// The last item may lack its closing quote.
    pub unclosed_quotes: bool,
    /// Whether an unquoted item, trimmed, is well formed. An empty one reads as zero or null.
    pub allows_bare: fn(&str) -> bool,
    /// A string variable takes only a quoted item.
    pub strings_are_quoted: bool,
    /// The value of an unquoted item that is a number.
    pub number: fn(&str) -> Option<f64>,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Item {
    pub text: String,
    pub quoted: bool,
}

/// An entry of the program's DATA table.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum DataItem {
    Constant(Item),
    /// An expression, compiled as this routine.
    Computed(u32),
    /// The end of one program unit's data.
    End,
}

impl ItemStyle {
    /// Reads an item, up to but not including the first unquoted character of `ends`.
    pub fn scan<'a>(&self, line: &'a str, ends: &[char]) -> Result<(Item, &'a str), Fault> {
        let line = line.trim_start();
        let Some(quote) = line.chars().next().filter(|c| self.quotes.contains(c)) else {
            let (text, rest) = line.split_at(line.find(ends).unwrap_or(line.len()));
            let text = text.trim_end();
            if !(self.allows_bare)(text) {
                return Err(Cause::Expected(Want::Item).into());
            }
            return Ok((
                Item {
                    text: text.to_owned(),
                    quoted: false,
                },
                rest,
            ));
        };
        let (text, after) = quoted(&line[1..], quote, self.doubled_quotes);
        let after = after
            .or(self.unclosed_quotes.then_some(""))
            .ok_or(Cause::UnclosedString)?;
        let rest = if after.starts_with(ends) {
            after
        } else {
            after.trim_start()
        };
        if !rest.is_empty() && !rest.starts_with(ends) {
            return Err(Cause::Expected(Want::Symbol(',')).into());
        }
        Ok((Item { text, quoted: true }, rest))
    }

    /// The items of a line, ending with the first that is malformed.
    pub fn split<'a>(&'a self, line: &'a str) -> impl Iterator<Item = Result<Item, Fault>> + 'a {
        let mut rest = Some(line);
        std::iter::from_fn(move || {
            Some(self.scan(rest.take()?, &[',']).map(|(item, after)| {
                rest = after.strip_prefix(',');
                item
            }))
        })
    }

    /// An item as a value of a type, before any range check; `None` if it is of another type.
    pub fn value(&self, item: &Item, ty: Type) -> Option<Datum> {
        match ty {
            Type::Text => {
                (item.quoted || !self.strings_are_quoted).then(|| item.text.as_str().into())
            }
            _ if item.quoted => None,
            _ if item.text.is_empty() => Some(Datum::Real(0.0)),
            Type::Int if let Some(whole) = exact_integer(&item.text) => Some(Datum::Int(whole)),
            _ => (self.number)(&item.text).map(Datum::Real),
        }
    }
}

/// An integer in any radix, which might lose digits on its way through a real.
fn exact_integer(text: &str) -> Option<i64> {
    let (digits, radix) = match text.as_bytes() {
        [b'&', b'H' | b'h', ..] => (&text[2..], 16),
        [b'&', b'O' | b'o', ..] => (&text[2..], 8),
        [b'&', ..] => (&text[1..], 8),
        _ => (text, 10),
    };
    i64::from_str_radix(digits, radix).ok()
}

/// The text after an opening quote, and what follows the closing quote if there is one.
pub fn quoted(mut rest: &str, quote: char, doubled: bool) -> (String, Option<&str>) {
    let mut text = String::new();
    while let Some((part, after)) = rest.split_once(quote) {
        text.push_str(part);
        match after.strip_prefix(quote).filter(|_| doubled) {
            Some(more) => rest = more,
            None => return (text, Some(after)),
        }
        text.push(quote);
    }
    (text + rest, None)
}

/// A signed decimal number with an optional exponent. One too large for a double is infinite.
pub fn decimal_number(text: &str) -> Option<f64> {
    let numeric = |c: char| c.is_ascii_digit() || "+-.Ee".contains(c);
    text.chars().all(numeric).then(|| text.parse().ok())?
}

/// The same where blanks mean nothing.
pub fn spaced_number(text: &str) -> Option<f64> {
    decimal_number(&text.replace(' ', ""))
}

impl State {
    /// An item of DATA or a file as a value within the dialect's limits.
    pub fn item_value(&mut self, item: &Item, ty: Type) -> Result<Datum, Fault> {
        self.burn(item.text.len() + 20);
        match self.dialect.items.value(item, ty).ok_or(Cause::WrongItem)? {
            Datum::Real(value) => Ok(self.in_range(value)?.into()),
            Datum::Text(text) => Ok(Datum::Text(self.dialect.rules.strings.stored(text))),
            other => Ok(other),
        }
    }
}
