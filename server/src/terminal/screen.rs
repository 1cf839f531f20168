//! Keeps the line on a screen the same as the line being edited.
//!
//! Within one row it sends only characters and backspaces, which every glass terminal obeys.
//! Escape sequences are needed only to go back across a wrap.

use unicode_width::UnicodeWidthChar;

use super::{EscapeFilter, Link};

const USUAL_COLUMNS: usize = 80;

/// Positions count cells from the start of the prompt, on through each wrap.
#[derive(Debug, Default)]
pub struct Screen {
    /// The position of the line's first character.
    origin: usize,
    shown: String,
    /// A byte offset in `shown`.
    cursor: usize,
    /// The last thing sent was a character. If that filled its row, the terminal's cursor is
    /// still on that row.
    just_printed: bool,
}

impl Screen {
    /// An empty line after a prompt.
    pub fn after(prompt: &str) -> Self {
        let last_row = prompt.rsplit(['\n', '\r']).next().unwrap_or_default();
        let mut filter = EscapeFilter::default();
        let visible: String = last_row.chars().filter(|&c| filter.passes(c)).collect();
        Self {
            origin: width(&visible),
            just_printed: true,
            ..Self::default()
        }
    }

    /// Shows `text` with the cursor at a byte offset, sending as little as it can.
    pub fn show(&mut self, link: &mut Link, text: &str, cursor: usize) {
        if text != self.shown {
            let pairs = self.shown.chars().zip(text.chars());
            let same = pairs.take_while(|(old, new)| old == new);
            let same = same.map(|(old, _)| old.len_utf8()).sum();
            self.move_to(link, same);
            let left_over = width(&self.shown).saturating_sub(width(text));
            self.shown = text.to_owned() + &" ".repeat(left_over);
            self.move_to(link, self.shown.len());
        }
        self.move_to(link, cursor);
        self.shown.truncate(text.len());
    }

    pub fn move_to_end(&mut self, link: &mut Link) {
        self.move_to(link, self.shown.len());
    }

    fn move_to(&mut self, link: &mut Link, target: usize) {
        if target > self.cursor {
            link.print(&self.shown[self.cursor..target]);
            self.just_printed = true;
        } else if target < self.cursor {
            let [from, to] = [self.cursor, target].map(|at| self.origin + width(&self.shown[..at]));
            self.move_back(link, from, to);
        }
        self.cursor = target;
    }

    fn move_back(&mut self, link: &mut Link, from: usize, to: usize) {
        if from == to {
            return;
        }
        let columns = match link.columns {
            0 => USUAL_COLUMNS,
            columns => columns.into(),
        };
        if from / columns == to / columns {
            link.print(&"\x08".repeat(from - to));
        } else {
            let row = (from - usize::from(self.just_printed)) / columns;
            link.print("\r");
            for (count, direction) in [(row - to / columns, 'A'), (to % columns, 'C')] {
                if count > 0 {
                    link.print(&format!("\x1b[{count}{direction}"));
                }
            }
        }
        self.just_printed = false;
    }
}

fn width(text: &str) -> usize {
    text.chars().filter_map(UnicodeWidthChar::width).sum()
}

#[cfg(test)]
mod tests {
    use super::*;

    /// What is sent for the last of several states of the line, ten columns wide.
    fn last_sent(states: &[(&str, usize)]) -> String {
        let (mut screen, mut link) = (Screen::after("*"), Link::default());
        link.columns = 10;
        let sent = states.iter().map(|&(text, cursor)| {
            screen.show(&mut link, text, cursor);
            link.take_output().unwrap_or_default()
        });
        sent.collect::<Vec<_>>().pop().unwrap()
    }

    #[test]
    fn within_a_row_backspaces_are_enough() {
        assert_eq!(last_sent(&[("AB", 2), ("ABC", 3)]), "C");
        assert_eq!(last_sent(&[("AB", 2), ("A", 1)]), "\x08 \x08");
        assert_eq!(last_sent(&[("AC", 1), ("ABC", 2)]), "BC\x08");
        assert_eq!(last_sent(&[("漢", 3), ("", 0)]), "\x08\x08  \x08\x08");
    }

    #[test]
    fn the_cursor_goes_back_across_a_wrap() {
        let line = "123456789ABC";
        assert_eq!(last_sent(&[(line, 12), (line, 0)]), "\r\x1b[1A\x1b[1C");
        assert_eq!(last_sent(&[(line, 9), (line, 8)]), "\r\x1b[1A\x1b[9C");
    }

    #[test]
    fn a_row_just_filled_has_not_wrapped_yet() {
        assert_eq!(
            last_sent(&[("123456789", 9), ("123456789", 8)]),
            "\r\x1b[9C"
        );
    }
}
