//! Why a command, or the whole conversation, stops short.

use std::fmt::Display;

/// What a command gives back.
pub(crate) type Outcome<T = ()> = Result<T, Fault>;

#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) enum Fault {
    /// The command cannot be done. The text is shown, and the prompt follows.
    Refused(String),
    /// The arguments do not fit the command's syntax, which is then shown.
    Syntax,
    /// The user pressed Break.
    Break,
    /// An operator stopped the job.
    Cancelled,
    /// The conversation is over.
    Ended(Departure),
}

/// Why a conversation ends.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) enum Departure {
    LoggedOff,
    EndOfInput,
    Hangup,
    Idle,
    Shutdown,
    /// The system or an operator ended it, for the reason that the user is given.
    Dismissed(&'static str),
}

impl Departure {
    /// For the logs.
    pub fn cause(&self) -> &'static str {
        match self {
            Self::LoggedOff => "LOGOFF",
            Self::EndOfInput => "end of input",
            Self::Hangup => "hang-up",
            Self::Idle => "idle",
            Self::Shutdown => "shutdown",
            Self::Dismissed(reason) => reason,
        }
    }

    /// What the user is told, if it was not the user's own doing.
    pub fn notice(&self) -> Option<&'static str> {
        match self {
            Self::LoggedOff | Self::EndOfInput | Self::Hangup => None,
            Self::Idle => Some("NOTHING WAS TYPED WITHIN THE IDLE TIME LIMIT"),
            Self::Shutdown => Some("THE SYSTEM IS SHUTTING DOWN"),
            Self::Dismissed(reason) => Some(reason),
        }
    }
}

impl Fault {
    pub fn refused(message: impl Display) -> Self {
        Self::Refused(message.to_string())
    }
}

/// Refuses a command with a formatted message.
macro_rules! refuse {
    ($($message:tt)*) => {
        return Err($crate::fault::Fault::Refused(format!($($message)*)))
    };
}
pub(crate) use refuse;
