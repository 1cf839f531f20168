//! What a session needs from the wire that it is on.

use std::future::Future;

/// A user's terminal. Every future here may be dropped without losing input or garbling output.
pub trait Terminal: Send {
    /// Shows text whose lines end in `\n`, waiting while the terminal is behind. The session has
    /// already removed the control characters that must not reach a terminal.
    /// An interruption drops what was not yet sent, except for [`Interruption::Status`].
    fn write(&mut self, text: &str) -> impl Future<Output = Result<(), Interruption>> + Send;

    /// Reads a line, echoing and editing as the wire allows. The prompt is already written.
    /// Typed-ahead text is not echoed until it is read. After a dropped future or
    /// [`Interruption::Status`], the next call shows the half-typed line again and goes on with it.
    fn read_line(
        &mut self,
        request: LineRequest<'_>,
    ) -> impl Future<Output = Result<String, Interruption>> + Send;

    /// Waits for an interruption while a program runs, keeping typed-ahead text. The end of the
    /// client's input is not one: its output must still be delivered.
    fn interruption(&mut self) -> impl Future<Output = Interruption> + Send;

    /// Whether [`LineRequest::prefill`] can be shown and edited.
    fn can_edit(&self) -> bool;

    /// Says who has logged on, or with `None` that they have left.
    fn logged_on(&mut self, _user: Option<&str>) {}

    /// The file that the user last handed to the terminal, if it can take files.
    fn take_upload(&mut self) -> Option<Upload> {
        None
    }

    /// Hands the user a file. False if the terminal cannot.
    fn download(&mut self, _name: &str, _text: &str) -> bool {
        false
    }
}

/// A file from the user's own computer.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Upload {
    /// Its name there.
    pub name: String,
    /// Its decoded text.
    pub text: String,
}

/// How a line is to be read.
#[derive(Debug, Clone, Copy, Default)]
pub struct LineRequest<'a> {
    /// The text already on the line, for a terminal that must redraw it.
    pub prompt: &'a str,
    /// Text to start with, if the terminal can edit.
    pub prefill: &'a str,
    /// How much of the line may be shown.
    pub secrecy: Secrecy,
    /// `_` erases a character and `@` the line, as on a teletype.
    pub teletype_keys: bool,
}

/// How much of a typed line may be echoed and kept in history.
#[derive(Debug, Clone, Copy, Default)]
pub enum Secrecy {
    /// All of it.
    #[default]
    Open,
    /// None of it.
    Hidden,
    /// All before the byte offset that the function finds in the text typed so far. The rest is
    /// echoed as `*`, and such a line stays out of history.
    MaskedFrom(fn(&str) -> Option<usize>),
}

/// Why a terminal operation did not complete.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Interruption {
    /// Ctrl-C, or telnet IP or BRK.
    Break,
    /// Ctrl-T.
    Status,
    /// The line just ended was longer than the limit, and is discarded.
    LineTooLong,
    /// Every typed line has been read and no more will come. Output still works.
    EndOfInput,
    /// The connection is gone.
    Hangup,
}
