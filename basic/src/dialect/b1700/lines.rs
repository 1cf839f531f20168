//! The lines of a data file or a card: perhaps a line number, then items with delimiters.

use std::ops::Range;

/// A line of data, taken apart.
#[derive(Debug, Default)]
pub struct DataLine {
    pub number: u32,
    /// What follows the number and its blank. Positions in the line count from here.
    pub text: String,
}

impl DataLine {
    /// A line as INPUT sees it, where a line number is data like any other.
    pub fn plain(text: String) -> Self {
        Self { number: 0, text }
    }

    /// A line as READ sees it.
    pub fn numbered(record: &str) -> Self {
        let record = record.trim_start();
        let rest = record.trim_start_matches(|c: char| c.is_ascii_digit());
        Self {
            number: record[..record.len() - rest.len()].parse().unwrap_or(0),
            text: rest.strip_prefix(' ').unwrap_or(rest).to_owned(),
        }
    }

    /// Where each item lies, with its delimiter. An empty item does not count.
    pub fn spans(&self, delimiter: char) -> impl Iterator<Item = Range<usize>> {
        // The blank that PRINT puts before an exponent is inside the number.
        let divides = move |&at: &usize| delimiter != ' ' || !self.text[at + 1..].starts_with('E');
        let ends = self
            .text
            .match_indices(delimiter)
            .map(|(at, _)| at)
            .filter(divides);
        let mut start = 0;
        ends.map(move |at| at + delimiter.len_utf8())
            .chain([self.text.len()])
            .map(move |end| std::mem::replace(&mut start, end)..end)
            .filter(move |span| !self.item(span.clone(), delimiter).is_empty())
    }

    pub fn item(&self, span: Range<usize>, delimiter: char) -> &str {
        let text = &self.text[span];
        text.strip_suffix(delimiter).unwrap_or(text).trim()
    }

    /// The position after so many items.
    pub fn position_after(&self, items: usize, delimiter: char) -> usize {
        let end = self
            .spans(delimiter)
            .take(items)
            .last()
            .map_or(0, |span| span.end);
        self.text[..end].chars().count()
    }
}
