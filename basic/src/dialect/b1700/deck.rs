//! A job deck: control cards around the program, and the cards of its INPUT file.

use crate::dialect::syntax::Deck;

/// The words of a control card, up to the period that starts its comment.
fn control_words(card: &str) -> Option<Vec<String>> {
    let text = card.strip_prefix('?')?.split('.').next()?;
    Some(
        text.split_whitespace()
            .map(str::to_ascii_uppercase)
            .collect(),
    )
}

pub fn split(source: &str) -> Option<Deck> {
    control_words(source.lines().find(|line| !line.trim().is_empty())?)?;
    let mut deck = Deck {
        program: String::new(),
        replies: None,
        check_only: false,
    };
    let mut in_input = false;
    for card in source.lines() {
        let words = control_words(card);
        match words.as_deref() {
            Some([verb, _, options @ ..]) if verb == "COMPILE" => {
                deck.check_only = options
                    .iter()
                    .any(|word| word == "SYNTAX" || word == "LIBRARY")
            }
            Some([verb, file, ..]) if verb == "DATA" && file == "INPUT" => {
                in_input = true;
                deck.replies.get_or_insert_default();
            }
            Some(_) => in_input = false,
            None if in_input => deck.replies.get_or_insert_default().push(card.to_owned()),
            None => deck.program += card,
        }
        deck.program.push('\n');
    }
    Some(deck)
}
