//! What a session is doing, for Ctrl-T and WHO.

use std::time::Duration;

use crate::wording::seconds;

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum State {
    /// At the prompt, or in a command that runs no program.
    #[default]
    Command,
    Running,
    /// A program waits for a typed line.
    Input,
    /// A program waits for its terminal.
    Output,
}

impl State {
    pub fn word(self) -> &'static str {
        match self {
            Self::Command => "IDLE",
            Self::Running => "RUNNING",
            Self::Input => "INPUT",
            Self::Output => "OUTPUT",
        }
    }
}

#[derive(Debug, Clone, Default)]
pub(crate) struct Activity {
    pub state: State,
    /// The program being run. It is empty for a workspace with no name.
    pub program: String,
    pub line: Option<u32>,
    pub run_cpu: Duration,
    pub session_cpu: Duration,
}

impl Activity {
    /// The answer to Ctrl-T.
    pub fn report(&self) -> String {
        let doing = match self.state {
            State::Command => {
                return format!("NO PROGRAM RUNNING, CPU {}", seconds(self.session_cpu));
            }
            State::Running | State::Output => "RUNNING",
            State::Input => "WAITING FOR INPUT",
        };
        let place = self.line.map(|line| format!(" AT LINE {line}"));
        format!(
            "{doing}{}, CPU {}",
            place.unwrap_or_default(),
            seconds(self.run_cpu)
        )
    }
}
