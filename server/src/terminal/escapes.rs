//! Text without its escape sequences.

/// Takes control sequences out of text that may come in pieces.
#[derive(Debug, Default)]
pub struct EscapeFilter {
    in_sequence: bool,
}

impl EscapeFilter {
    /// Whether this character, the next of the text, is outside every sequence.
    pub fn passes(&mut self, character: char) -> bool {
        let was_in_sequence = self.in_sequence;
        self.in_sequence = match character {
            '\x1b' => true,
            ' '..='?' | '[' => was_in_sequence,
            _ => false,
        };
        character != '\x1b' && (!was_in_sequence || character.is_control())
    }
}
