//! Strings that an apostrophe starts, where it cannot be starting a remark.

use crate::syntax::{Origin, Parser};

/// DEC's `'text'`, or HP's character codes such as `'13'10`, which join the strings beside them.
pub fn string(p: &mut Parser) -> Option<String> {
    let is_hp = p.origin() == Origin::Hp;
    if p.peek() != Some('\'') && !is_hp {
        return None;
    }
    let (text, rest) = match single_quoted(p.rest()).filter(|_| !is_hp) {
        Some((text, rest)) => {
            p.note_dec_form();
            (text.to_owned(), rest)
        }
        None => joined_codes(p.rest()).inspect(|_| p.note_hp_form())?,
    };
    p.take(p.rest().len() - rest.len());
    Some(text)
}

/// Whether one is the next item of a PRINT. In a Microsoft listing that is a remark.
pub fn starts_item(p: &mut Parser) -> bool {
    p.origin() != Origin::Microsoft && p.sees(|p| string(p).is_some())
}

/// In a remark, a second apostrophe is nearly always followed by more of its word.
fn single_quoted(text: &str) -> Option<(&str, &str)> {
    enclosed(text, '\'').filter(|(_, rest)| !rest.starts_with(char::is_alphanumeric))
}

fn joined_codes(mut rest: &str) -> Option<(String, &str)> {
    let (mut text, mut has_code) = (String::new(), false);
    loop {
        if let Some((code, after)) = code(rest.trim_start()) {
            text.push(code.into());
            (rest, has_code) = (after, true);
        } else if let Some((inside, after)) = enclosed(rest.trim_start(), '"') {
            text += inside;
            rest = after;
        } else {
            return has_code.then_some((text, rest));
        }
    }
}

fn code(text: &str) -> Option<(u8, &str)> {
    let digits = text.strip_prefix('\'')?;
    let rest = digits.trim_start_matches(|c: char| c.is_ascii_digit());
    Some((digits[..digits.len() - rest.len()].parse().ok()?, rest))
}

/// What is inside a pair of quotes, and what follows them.
fn enclosed(text: &str, quote: char) -> Option<(&str, &str)> {
    text.strip_prefix(quote)?.split_once(quote)
}
