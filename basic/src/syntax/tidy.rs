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
/// Text between straight quotes, double or single, stays as it is, apart from its spaces.
pub fn tidy_line(line: &str) -> Cow<'_, str> {
    if line.is_ascii() && !line.contains('\t') {
        return Cow::Borrowed(line);
    }
    let (mut in_straight, mut in_curly) = (false, false);
    let mut single_until = 0;
    let mend = |(at, c)| match c {
        '\u{feff}' | '\u{200b}' | '\u{ad}' => None,
        '\u{a0}' | '\u{2007}' | '\u{202f}' | '\u{2002}'..='\u{2003}' | '\u{2009}' => Some(' '),
        _ if at < single_until => Some(c),
        '"' | '“' | '”' | '„' | '″' if c == '"' || !in_straight => {
            (in_straight, in_curly) = match in_straight || in_curly {
                true => (false, false),
                false => (c == '"', c != '"'),
            };
            Some('"')
        }
        '‘' | '’' if !in_straight => Some('\''),
        _ if in_straight || in_curly => Some(c),
        '\'' => {
            single_until = line[at + 1..].find(c).map_or(0, |length| at + length + 2);
            Some(c)
        }
        '\t' => Some(' '),
        '↑' => Some('^'),
        '−' | '–' => Some('-'),
        _ => Some(c),
    };
    Cow::Owned(line.char_indices().filter_map(mend).collect())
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
        let first = rows.iter().position(|(_, line)| is_numbered(line));
        title = rows.drain(..first.unwrap_or(0)).collect();
        if first.is_some() && dialect.syntax.continuation {
            while rows.pop_if(|(_, row)| is_sign_off(row)).is_some() {}
            rows.dedup_by(|(_, row), (_, line)| continue_line(line, row));
        }
    }
    let (replies, check_only) = deck.map_or((None, false), |deck| (deck.replies, deck.check_only));
    Tidied {
        rows,
        title,
        replies,
        check_only,
    }
}

fn is_numbered(row: &str) -> bool {
    row.trim_start().starts_with(|c: char| c.is_ascii_digit())
}

/// What a system prints after a listing, which a captured one often keeps.
fn is_sign_off(row: &str) -> bool {
    let word = row.trim().trim_end_matches('.');
    ["OK", "READY", "DONE"]
        .iter()
        .any(|prompt| word.eq_ignore_ascii_case(prompt))
}

/// Adds a row to the line above it, if it is part of that line or is only a remark.
fn continue_line(line: &mut String, row: &str) -> bool {
    let text = row.trim_start();
    let is_remark = text
        .get(..4)
        .is_some_and(|start| start.eq_ignore_ascii_case("REM "));
    let goes_on = row.starts_with([' ', ':']) || line.trim_end().ends_with([':', '&']);
    if is_numbered(row) || !(goes_on || is_remark) {
        return false;
    }
    // BASIC-PLUS-2 marks the break with an ampersand, and starts the next statement with a backslash.
    let kept = line.trim_end();
    let kept = kept
        .strip_suffix(" &")
        .filter(|_| text.starts_with('\\'))
        .unwrap_or(kept);
    line.truncate(kept.len());
    line.push_str(if is_remark { " : " } else { " " });
    line.push_str(text);
    true
}
