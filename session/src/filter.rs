//! Keeps what one user wrote from commanding another user's terminal.

const ESCAPE: char = '\x1b';
/// Long enough for a 24-bit foreground and background colour together.
const LONGEST_SEQUENCE: usize = 48;

/// Removes control characters, except for line and page motion, the bell, and the escape
/// sequences that set colours, move the cursor or clear the screen.
#[derive(Debug, Default)]
pub struct OutputFilter {
    /// The start of an escape sequence, held back until its end shows what it is.
    held: String,
}

impl OutputFilter {
    /// The harmless part of the next piece of a stream.
    pub fn clean(&mut self, text: &str) -> String {
        let is_plain = |byte| matches!(byte, b' '..=b'~' | b'\n');
        if self.held.is_empty() && text.bytes().all(is_plain) {
            return text.to_owned();
        }
        let mut clean = String::with_capacity(text.len());
        for c in text.chars() {
            if self.continues_sequence(c, &mut clean) {
                continue;
            }
            if c == ESCAPE {
                self.held.push(c);
            } else if !c.is_control() || matches!(c, '\n' | '\r' | '\t' | '\x07' | '\x08' | '\x0c')
            {
                clean.push(c);
            }
        }
        clean
    }

    /// Forgets an unfinished sequence, so that it cannot swallow the start of unrelated text.
    pub(crate) fn reset(&mut self) {
        self.held.clear();
    }

    fn continues_sequence(&mut self, c: char, clean: &mut String) -> bool {
        match (self.held.len(), c) {
            (1, '[') | (2..LONGEST_SEQUENCE, ' '..='?') => {
                self.held.push(c);
                true
            }
            (2.., '@'..='~') => {
                if is_harmless(&self.held[2..], c) {
                    clean.push_str(&self.held);
                    clean.push(c);
                }
                self.held.clear();
                true
            }
            _ => {
                self.held.clear();
                false
            }
        }
    }
}

fn is_harmless(parameters: &str, action: char) -> bool {
    parameters.chars().all(|c| c.is_ascii_digit() || c == ';')
        && matches!(action, 'A'..='H' | 'J' | 'K' | 'f' | 'm' | 's' | 'u')
}

/// One line of text that can neither move the cursor nor reorder what is around it.
pub(crate) fn printable(text: &str) -> String {
    let reorders = |c| matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    text.chars()
        .filter(|&c| !c.is_control() && !reorders(c))
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use proptest::prelude::*;

    fn clean(text: &str) -> String {
        OutputFilter::default().clean(text)
    }

    #[test]
    fn colour_and_cursor_motion_pass() {
        let text = "\x1b[1;31mRED\x1b[0m\x1b[2J\x1b[10;5H\x07\r\n";
        assert_eq!(clean(text), text);
    }

    #[test]
    fn sequences_that_make_a_terminal_answer_or_change_do_not() {
        assert_eq!(clean("A\x1b[6nB\x1b[?1049hC\x1b[21tD\x05"), "ABCD");
        assert_eq!(clean("\x1b]0;TITLE\x07"), "]0;TITLE\x07");
        assert_eq!(clean("\u{9b}6n\x1bc"), "6nc");
    }

    proptest! {
        #![proptest_config(crate::seeded())]

        #[test]
        fn any_split_gives_the_same_text_and_cleaning_twice_adds_nothing(
            pieces in prop::collection::vec("[\x1b\\[\\]0-2;?mnH\n\u{9b}é]{0,6}", 0..8),
        ) {
            let mut filter = OutputFilter::default();
            let split: String = pieces.iter().map(|piece| filter.clean(piece)).collect();
            prop_assert_eq!(&split, &clean(&pieces.concat()));
            prop_assert_eq!(&split, &clean(&split));
        }
    }
}
