//! Characters, symbols, keywords and constants, under the dialect's rule for blanks.

use super::ast::{ExprKind, LineRef};
use super::{Parsed, Parser};
use crate::dialect::syntax::Spacing;
use crate::fault::{Cause, Want};
use crate::runtime::items::{self, Item};

/// A decimal constant as written.
#[derive(Debug)]
pub struct Numeral {
    pub at: usize,
    pub mantissa: String,
    /// The sign and digits after the exponent's letter.
    pub exponent: Option<String>,
}

impl Numeral {
    pub fn value(&self) -> f64 {
        let exponent = self.exponent.as_deref().unwrap_or("0");
        format!("0{}e{exponent}", self.mantissa)
            .parse()
            .unwrap_or(0.0)
    }

    pub fn exponent_digits(&self) -> usize {
        self.exponent
            .as_ref()
            .map_or(0, |exponent| exponent.trim_start_matches(['+', '-']).len())
    }
}

impl<'a> Parser<'a> {
    /// What is left of the line, blanks and all.
    pub fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    pub fn take_rest(&mut self) -> &'a str {
        self.take(self.rest().len())
    }

    pub fn take(&mut self, bytes: usize) -> &'a str {
        let taken = &self.rest()[..bytes];
        self.at += bytes;
        taken
    }

    pub fn follows_blank(&self) -> bool {
        self.text[..self.at].ends_with(' ')
    }

    /// Where the next thing starts.
    pub fn position(&mut self) -> usize {
        self.at = self.text.len() - self.rest().trim_start_matches([' ', '\t']).len();
        self.at
    }

    /// The next character that is not a blank, in upper case.
    pub fn peek(&mut self) -> Option<char> {
        self.position();
        self.rest().chars().next().map(|c| c.to_ascii_uppercase())
    }

    pub fn eat(&mut self, c: char) -> bool {
        let found = self.peek() == Some(c);
        self.at += if found { c.len_utf8() } else { 0 };
        found
    }

    pub fn expect(&mut self, c: char) -> Parsed<()> {
        if self.eat(c) {
            Ok(())
        } else {
            self.expected(Want::Symbol(c))
        }
    }

    /// The next character of the current token, in upper case, if it passes a test.
    pub fn eat_joined(&mut self, test: impl FnOnce(char) -> bool) -> Option<char> {
        let rest = match self.dialect.syntax.spacing {
            Spacing::Ignored => self.rest().trim_start_matches([' ', '\t']),
            _ => self.rest(),
        };
        let c = rest
            .chars()
            .next()
            .map(|c| c.to_ascii_uppercase())
            .filter(|&c| test(c))?;
        self.at = self.text.len() - rest.len() + c.len_utf8();
        Some(c)
    }

    pub fn eat_run(&mut self, test: impl Fn(char) -> bool) -> String {
        std::iter::from_fn(|| self.eat_joined(&test)).collect()
    }

    /// Consumes whatever the test does, if it passes, and otherwise nothing.
    pub fn eat_if(&mut self, test: impl FnOnce(&mut Self) -> bool) -> bool {
        let mark = self.mark();
        let passed = test(self);
        if !passed {
            self.rewind(mark);
        }
        passed
    }

    /// An operator. Only the strictest spacing keeps blanks out of one.
    pub fn eat_symbol(&mut self, symbol: &str) -> bool {
        match self.dialect.syntax.spacing {
            Spacing::Required => self.eat_letters(symbol),
            _ => self.eat_if(|parser| symbol.chars().all(|c| parser.eat(c))),
        }
    }

    /// The characters of a word, whatever is around them. A space in it stands for any blanks.
    pub fn eat_letters(&mut self, word: &str) -> bool {
        self.peek() == word.chars().next()
            && self.eat_if(|parser| {
                word.chars().all(|c| match c {
                    ' ' => parser.peek().is_some(),
                    _ => parser.eat_joined(|next| next == c).is_some(),
                })
            })
    }

    pub fn eat_keyword(&mut self, word: &str) -> bool {
        let start = self.position();
        self.eat_if(|parser| {
            parser.eat_letters(word)
                && match parser.dialect.syntax.spacing {
                    Spacing::Required => {
                        let spaced_before = start == 0 || parser.text[..start].ends_with(' ');
                        spaced_before && parser.rest().chars().next().is_none_or(|c| c == ' ')
                    }
                    Spacing::Delimits => {
                        !(word.ends_with(char::is_alphabetic) && parser.word_goes_on())
                    }
                    Spacing::Ignored | Spacing::Optional => true,
                }
        })
    }

    /// Whether the next character could be part of the name that the last one is.
    pub fn word_goes_on(&self) -> bool {
        self.rest()
            .starts_with(|c: char| c.is_ascii_alphanumeric() || ".$%!".contains(c))
    }

    pub fn expect_keyword(&mut self, word: &'static str) -> Parsed<()> {
        self.keyword_among(&[word], word).map(|_| ())
    }

    /// The first of some keywords that is next. `wanted` describes them in a message.
    pub fn keyword_among(
        &mut self,
        words: &[&'static str],
        wanted: &'static str,
    ) -> Parsed<&'static str> {
        match words.iter().find(|word| self.eat_keyword(word)) {
            Some(word) => Ok(word),
            None if self.runs_into(words.iter().copied()) => self.fail(Cause::KeywordSpacing),
            None => self.expected(Want::Word(wanted)),
        }
    }

    /// Whether one of the words is next, but lacks the blanks that the dialect asks for.
    pub(super) fn runs_into<'w>(&mut self, mut words: impl Iterator<Item = &'w str>) -> bool {
        self.dialect.syntax.spacing == Spacing::Required
            && words.any(|word| self.sees(|parser| parser.eat_letters(word)))
    }

    /// A decimal constant, whose exponent starts with one of the letters.
    pub fn numeral(&mut self, letters: &str) -> Option<Numeral> {
        let at = self.position();
        let mut mantissa = self.eat_run(|c| c.is_ascii_digit());
        if let Some(point) = self.eat_joined(|c| c == '.') {
            mantissa.push(point);
            mantissa += &self.eat_run(|c| c.is_ascii_digit());
        }
        if mantissa.is_empty() {
            return None;
        }
        let mut exponent = String::new();
        let has_exponent = self.eat_if(|parser| {
            parser.eat_joined(|c| letters.contains(c)).is_some() && {
                exponent.extend(parser.eat_joined(|c| "+-".contains(c)));
                exponent += &parser.eat_run(|c| c.is_ascii_digit());
                exponent.ends_with(|c: char| c.is_ascii_digit())
            }
        });
        Some(Numeral {
            at,
            mantissa,
            exponent: has_exponent.then_some(exponent),
        })
    }

    /// A decimal constant that has a digit, and one point at most.
    pub fn checked_numeral(&mut self) -> Parsed<Option<Numeral>> {
        match self.numeral("E") {
            Some(numeral) if numeral.mantissa == "." || self.eat_joined(|c| c == '.').is_some() => {
                Err(Cause::BadNumber.at(numeral.at))
            }
            numeral => Ok(numeral),
        }
    }

    pub fn real_constant(&mut self) -> Parsed<Option<ExprKind>> {
        Ok(self
            .checked_numeral()?
            .map(|numeral| ExprKind::Real(numeral.value())))
    }

    pub fn constant_with_short_exponent(&mut self) -> Parsed<Option<ExprKind>> {
        match self.checked_numeral()? {
            Some(numeral) if numeral.exponent_digits() > 2 => Err(Cause::BadNumber
                .because("an exponent has one or two digits")
                .at(numeral.at)),
            numeral => Ok(numeral.map(|numeral| ExprKind::Real(numeral.value()))),
        }
    }

    /// An unsigned whole number. One too large for the type is its largest value.
    pub fn integer(&mut self) -> Parsed<u32> {
        self.position();
        match self.eat_run(|c| c.is_ascii_digit()) {
            digits if digits.is_empty() => self.expected(Want::Integer),
            digits => Ok(digits.parse().unwrap_or(u32::MAX)),
        }
    }

    pub fn at_digit(&mut self) -> bool {
        self.peek().is_some_and(|c| c.is_ascii_digit())
    }

    /// A line's own number, or one that it refers to.
    pub(super) fn line_number(&mut self) -> Parsed<LineRef> {
        let start = self.position();
        let number = self
            .integer()
            .or_else(|_| self.expected(Want::LineNumber))?;
        let range = &self.dialect.syntax.line_numbers;
        let most_digits = range.end().ilog10() as usize + 1;
        let padded =
            self.dialect.syntax.spacing == Spacing::Required && self.at - start > most_digits;
        if padded || !range.contains(&number) {
            let (written, first, last) = (&self.text[start..self.at], range.start(), range.end());
            let rule = match padded {
                true => format!("{written:.12} has more than {most_digits} digits"),
                false => format!("{written:.12} is not from {first} to {last}"),
            };
            return Err(Cause::BadLineNumber.because(rule).at(start));
        }
        Ok(LineRef {
            number,
            span: start..self.at,
        })
    }

    /// A reference to a line, which renumbering will follow.
    pub fn line_ref(&mut self) -> Parsed<LineRef> {
        let line = self.line_number()?;
        self.notes.lines.push(line.clone());
        Ok(line)
    }

    /// A zero that stands where a line number could, and means no line.
    pub fn eat_zero(&mut self) -> bool {
        self.eat_if(|parser| parser.integer() == Ok(0))
    }

    /// A string constant, if one is next.
    pub fn quoted(&mut self) -> Parsed<Option<String>> {
        if let Some(text) = (self.dialect.syntax.other_string)(self) {
            return Ok(Some(text));
        }
        let style = &self.dialect.items;
        let Some(quote) = self.peek().filter(|c| style.quotes.contains(c)) else {
            return Ok(None);
        };
        match items::quoted(&self.rest()[1..], quote, style.doubled_quotes) {
            (_, None) if !style.unclosed_quotes => self.fail(Cause::UnclosedString),
            (text, rest) => {
                self.at = self.text.len() - rest.map_or(0, str::len);
                Ok(Some(text))
            }
        }
    }

    pub fn expect_quoted(&mut self) -> Parsed<String> {
        self.quoted()?
            .map_or_else(|| self.expected(Want::Quoted), Ok)
    }

    /// An item of a DATA statement, which one of these characters ends.
    pub fn data_item(&mut self, ends: &[char]) -> Parsed<Item> {
        let at = self.position();
        let (item, rest) = self
            .dialect
            .items
            .scan(self.rest(), ends)
            .map_err(|fault| fault.at(at))?;
        self.at = self.text.len() - rest.len();
        Ok(item)
    }
}
