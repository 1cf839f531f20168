//! String work that several dialects share.

use std::cmp::Ordering;

use super::{Call, Datum, Outcome};

/// Compares as if the shorter string were padded with blanks, by each character's rank.
pub fn compare_padded(a: &[char], b: &[char], rank: impl Fn(char) -> u32) -> Ordering {
    let at = |text: &[char], index| text.get(index).copied().unwrap_or(' ');
    (0..a.len().max(b.len()))
        .map(|index| (at(a, index), at(b, index)))
        .filter(|(a, b)| a != b)
        .map(|(a, b)| rank(a).cmp(&rank(b)))
        .find(|order| order.is_ne())
        .unwrap_or(Ordering::Equal)
}

/// The position, from 1, of the second string in the first at or after `start`; 0 if absent.
pub fn position(call: &mut Call, text: usize, pattern: usize, start: usize) -> Outcome {
    let work = call.text(text).len() + call.text(pattern).len();
    call.state.burn(4 * work);
    let tail = call.text(text).get(start - 1..).unwrap_or_default();
    let found = find(tail, call.text(pattern));
    Ok(found.map_or(0, |offset| start + offset).into())
}

fn find(text: &[char], pattern: &[char]) -> Option<usize> {
    match pattern.len() {
        0 => (!text.is_empty()).then_some(0),
        1..=16 => text
            .windows(pattern.len())
            .position(|part| part[0] == pattern[0] && part == pattern),
        // The library's search is linear, where comparing at every position could take seconds.
        _ => {
            let text = String::from_iter(text);
            let byte = text.find(&String::from_iter(pattern))?;
            Some(text[..byte].chars().count())
        }
    }
}

/// The characters from one position to another, both counted from 1 and clipped.
pub fn segment(call: &mut Call) -> Outcome {
    let text = call.text(0);
    let first = call.truncated(1).max(1) as usize;
    let last = if call.has(2) {
        call.truncated(2).max(0) as usize
    } else {
        usize::MAX
    };
    Ok(text
        .get(first - 1..last.min(text.len()))
        .unwrap_or_default()
        .into())
}

pub fn mapped(call: &mut Call, change: fn(&char) -> char) -> Outcome {
    Ok(Datum::Text(call.text(0).iter().map(change).collect()))
}

/// The part of a string that starts at an offset, cut to the string.
#[inline(always)]
pub fn part(length: usize, offset: usize, count: usize) -> std::ops::Range<usize> {
    offset.min(length)..offset.saturating_add(count).min(length)
}
