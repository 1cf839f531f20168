//! One side's use of one option, negotiated by RFC 1143's Q method, which cannot loop.

/// Each method returns what to tell the client: `true` for WILL or DO, `false` for WONT or DONT.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Side {
    /// Both ends agree that the option is on, or off.
    Settled(bool),
    /// We asked for `on` and await the answer; `reverse` if we have changed our mind since.
    Asked { on: bool, reverse: bool },
}

impl Side {
    pub const OFF: Self = Self::Settled(false);

    /// We want the option on, or off.
    pub fn ask(&mut self, wanted: bool) -> Option<bool> {
        match self {
            Self::Settled(on) if *on == wanted => None,
            Self::Settled(_) => self.start(wanted),
            Self::Asked { on, reverse } => {
                *reverse = *on != wanted;
                None
            }
        }
    }

    /// The client says on, or off, about an option that we allow.
    pub fn hear(&mut self, heard: bool) -> Option<bool> {
        match std::mem::replace(self, Self::Settled(heard)) {
            Self::Settled(on) => (on != heard).then_some(heard),
            Self::Asked { on, reverse: true } if on == heard => self.start(!on),
            // A client may not refuse to turn an option off.
            Self::Asked {
                on: false,
                reverse: false,
            } => {
                *self = Self::OFF;
                None
            }
            Self::Asked { .. } => None,
        }
    }

    fn start(&mut self, on: bool) -> Option<bool> {
        *self = Self::Asked { on, reverse: false };
        Some(on)
    }
}

#[cfg(test)]
mod tests {
    use super::Side::{Asked, Settled};

    /// The table of RFC 1143's section 7, row by row.
    #[test]
    fn follows_the_q_method() {
        let asked = |on, reverse| Asked { on, reverse };
        for (before, heard, after, answer) in [
            (Settled(false), true, Settled(true), Some(true)),
            (Settled(true), true, Settled(true), None),
            (asked(false, false), true, Settled(false), None),
            (asked(false, true), true, Settled(true), None),
            (asked(true, false), true, Settled(true), None),
            (asked(true, true), true, asked(false, false), Some(false)),
            (Settled(false), false, Settled(false), None),
            (Settled(true), false, Settled(false), Some(false)),
            (asked(false, false), false, Settled(false), None),
            (asked(false, true), false, asked(true, false), Some(true)),
            (asked(true, false), false, Settled(false), None),
            (asked(true, true), false, Settled(false), None),
        ] {
            let mut side = before;
            assert_eq!(
                (side.hear(heard), side),
                (answer, after),
                "{before:?} {heard}"
            );
        }
    }
}
