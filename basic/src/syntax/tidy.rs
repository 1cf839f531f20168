//! Mending what editors, word processors and web pages do to a listing.

use std::borrow::Cow;

use crate::dialect::Dialect;
use crate::dialect::syntax::Numbering;

/// A program's text, ready to parse.
#[derive(Debug, Default)]
pub struct Tidied {
    /// Each line, with its position in the original from 1.
    pub rows: Vec<(usize, String)>,
    /// Lines above the first numbered one, which are left out.
    pub title: Vec<(usize, String)>,
    /// The replies that came with it on cards.
    pub replies: Option<Vec<String>>,
    pub check_only: bool,
}

/// Mends what word processors and web pages do to a line: curly quotes, `↑`, no-break spaces.
///
/// Text between straight quotes stays as it is, apart from its spaces.
pub fn tidy_line(line: &str) -> Cow<'_, str> {
    if line.is_ascii() && !line.contains('\t') {
        return Cow::Borrowed(line);
    }
    let (mut in_straight, mut in_curly) = (false, false);
    let mend = |c| match c {
        '\u{feff}' | '\u{200b}' | '\u{ad}' => None,
        '\u{a0}' | '\u{2007}' | '\u{202f}' | '\u{2002}'..='\u{2003}' | '\u{2009}' => Some(' '),
        '"' | '“' | '”' | '„' | '″' if c == '"' || !in_straight => {
            (in_straight, in_curly) = match in_straight || in_curly {
                true => (false, false),
                false => (c == '"', c != '"'),
            };
            Some('"')
        }
        '‘' | '’' if !in_straight => Some('\''),
        _ if in_straight || in_curly => Some(c),
        '\t' => Some(' '),
        '↑' => Some('^'),
        '−' | '–' => Some('-'),
        _ => Some(c),
    };
    Cow::Owned(line.chars().filter_map(mend).collect())
}

pub fn program(dialect: &Dialect, source: &str) -> Tidied {
    let deck = (dialect.syntax.deck)(source);
    let text = deck.as_ref().map_or(source, |deck| &deck.program);
    let mut rows: Vec<_> = (1..)
        .zip(text.lines().map(|line| tidy_line(line).into_owned()))
        .collect();
    let mut title = Vec::new();
    if dialect.syntax.numbering == Numbering::Optional {
        rows.truncate(
            rows.iter()
                .rposition(|(_, line)| !line.trim().is_empty())
                .map_or(0, |last| last + 1),
        );
    } else {
        rows.retain(|(_, line)| !line.trim().is_empty());
        let is_numbered =
            |(_, line): &(_, String)| line.trim_start().starts_with(|c: char| c.is_ascii_digit());
        let first = rows.iter().position(is_numbered).unwrap_or(0);
        title = rows.drain(..first).collect();
    }
    let (replies, check_only) = deck.map_or((None, false), |deck| (deck.replies, deck.check_only));
    Tidied {
        rows,
        title,
        replies,
        check_only,
    }
}
