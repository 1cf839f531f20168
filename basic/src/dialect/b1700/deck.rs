//! A job deck: control cards around the program, and the cards of its INPUT file.

use crate::dialect::syntax::Deck;

/// A control card's words stand in columns 2 to 72. The rest is for a sequence number.
const CONTROL_COLUMNS: usize = 71;

/// The card file that the next cards belong to.
#[derive(Clone, Copy, PartialEq, Eq)]
enum CardFile {
    Source,
    Input,
    /// One that a program has no way to read.
    Other,
}

/// The words of a control card, up to the period that starts its comment.
fn control_words(card: &str) -> Option<Vec<String>> {
    let card = card.trim_start_matches(|c: char| c.is_whitespace() || c == '\u{feff}');
    let text: String = card
        .strip_prefix('?')?
        .chars()
        .take(CONTROL_COLUMNS)
        .take_while(|&c| c != '.')
        .collect();
    Some(
        text.split_whitespace()
            .map(str::to_ascii_uppercase)
            .collect(),
    )
}

/// Notes what a control card asks for, and gives the file of the cards after it.
fn obey(deck: &mut Deck, words: &[String], has_source: bool) -> CardFile {
    let words: Vec<_> = words.iter().map(String::as_str).collect();
    match words[..] {
        ["COMPILE", _, ref options @ ..] => {
            deck.check_only = options.contains(&"SYNTAX") || options.contains(&"LIBRARY");
            CardFile::Source
        }
        ["DATA", "INPUT", ..] => {
            deck.replies.get_or_insert_default();
            CardFile::Input
        }
        // A FILE card can give the source another label, so the first file is the source.
        ["DATA", label, ..] if label != "CARDS" && has_source => CardFile::Other,
        _ => CardFile::Source,
    }
}

/// `None` if the text has no control card.
pub fn split(source: &str) -> Option<Deck> {
    source.lines().find_map(control_words)?;
    let mut deck = Deck {
        program: String::new(),
        replies: None,
        check_only: false,
    };
    let (mut file, mut has_source) = (CardFile::Source, false);
    for card in source.lines() {
        match (control_words(card), file) {
            (Some(words), _) => file = obey(&mut deck, &words, has_source),
            (None, CardFile::Source) => {
                has_source |= !card.trim().is_empty();
                deck.program += card;
            }
            (None, CardFile::Input) => deck.replies.get_or_insert_default().push(card.to_owned()),
            (None, CardFile::Other) => {}
        }
        deck.program.push('\n');
    }
    Some(deck)
}
