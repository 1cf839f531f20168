//! How the process ends.

use std::process::ExitCode;

/// The exit statuses. Scripts depend on the numbers.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Exit {
    Success = 0,
    /// A run-time error, or a command that could not do its work.
    Failed = 1,
    /// Wrong usage, such as a file that is not there.
    Usage = 2,
    /// A program was refused before it ran.
    Refused = 3,
    /// Ctrl-C, as shells report it.
    Interrupted = 130,
}

impl From<Exit> for ExitCode {
    fn from(exit: Exit) -> Self {
        Self::from(exit as u8)
    }
}

/// An error, and the status that it ends the process with.
#[derive(Debug)]
pub struct Failure {
    pub exit: Exit,
    pub error: anyhow::Error,
}

impl Failure {
    pub fn new(exit: Exit, error: impl Into<anyhow::Error>) -> Self {
        let error = error.into();
        Self { exit, error }
    }

    /// Tells the user on standard error.
    pub fn report(self) -> Exit {
        use std::io::Write;
        // With standard error closed, the status is all that is left to say it with.
        let _ = writeln!(std::io::stderr(), "timeshare: {:#}", self.error);
        self.exit
    }
}

impl<E: Into<anyhow::Error>> From<E> for Failure {
    fn from(error: E) -> Self {
        Self::new(Exit::Failed, error)
    }
}

/// What every subcommand returns.
pub type Outcome = Result<Exit, Failure>;
