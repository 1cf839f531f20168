//! The session's [`Terminal`], implemented once for every wire.
//!
//! All state lives in the struct and none in a future, so any call may be dropped at any await.
//! Output is sent when a call has to wait or a chunk has gathered: a paste costs few writes.

mod editor;
mod escapes;
mod history;
mod keys;
mod link;
mod screen;

use std::time::Duration;

use timeshare_session::terminal::{Interruption, LineRequest, Secrecy, Terminal, Upload};
use tokio::task::coop::consume_budget;
use tokio::time::timeout;

use crate::serve::Pass;
use crate::wire::{Hangup, Wire};
use editor::Editor;
pub use escapes::EscapeFilter;
use keys::{Key, Keyboard};
pub use link::{BREAK, Echo, Link};

/// How long a departing client may take none of its last output.
const FAREWELL: Duration = Duration::from_secs(30);

/// After this much input at once, other connections get a turn.
const BURST: usize = 1 << 10;

pub struct LineTerminal<W> {
    wire: W,
    link: Link,
    keyboard: Keyboard,
    editor: Editor,
    pass: Pass,
    hung_up: bool,
}

impl<W: Wire> LineTerminal<W> {
    pub fn new(wire: W, pass: Pass, line_length: usize) -> Self {
        let mut link = Link::default();
        wire.describe(&mut link);
        Self {
            wire,
            link,
            keyboard: Keyboard::default(),
            editor: Editor::new(line_length),
            pass,
            hung_up: false,
        }
    }

    /// Delivers the last of the output, and closes the wire.
    pub async fn close(mut self) {
        while self.link.backlog() > 0 || self.wire.is_sending() {
            let exchanged = timeout(FAREWELL, self.send_some()).await;
            if !matches!(exchanged, Ok(Ok(()))) {
                return;
            }
        }
        self.wire.close().await;
    }

    /// Waits until the wire has taken more output. Input alone is no progress.
    async fn send_some(&mut self) -> Result<(), Interruption> {
        let backlog = self.link.backlog();
        while self.link.backlog() >= backlog && (backlog > 0 || self.wire.is_sending()) {
            // Nothing will use the input now, but the client may not listen until it is taken.
            while self.link.next_byte().is_some() {}
            self.exchange().await?;
        }
        Ok(())
    }

    /// Waits until something has been sent or received.
    async fn exchange(&mut self) -> Result<(), Interruption> {
        consume_budget().await;
        self.check_connected()?;
        match self.wire.exchange(&mut self.link).await {
            Ok(BURST..) => tokio::task::yield_now().await,
            Ok(_) => {}
            Err(Hangup) => self.hung_up = true,
        }
        self.check_connected()
    }

    fn check_connected(&self) -> Result<(), Interruption> {
        match self.hung_up {
            true => Err(Interruption::Hangup),
            false => Ok(()),
        }
    }

    /// Waits while the terminal is behind. A break ends the wait, whatever was typed before it.
    async fn catch_up(&mut self) -> Result<(), Interruption> {
        while self.link.is_behind() {
            self.exchange().await?;
            if self.take_break() {
                self.link.drop_output();
                return Err(Interruption::Break);
            }
        }
        self.check_connected()
    }

    fn take_break(&mut self) -> bool {
        let found = self.link.take_break();
        if found {
            self.keyboard = Keyboard::default();
            self.editor.step_aside(&mut self.link);
            self.editor.discard();
        }
        found
    }

    fn check_status(&mut self) -> Result<(), Interruption> {
        match self.link.take_status() {
            true => Err(Interruption::Status),
            false => Ok(()),
        }
    }

    async fn edit_line(&mut self, request: &LineRequest<'_>) -> Result<String, Interruption> {
        let mut typed_ahead = true;
        loop {
            consume_budget().await;
            self.catch_up().await?;
            match self.press_keys(request) {
                Some(Key::Break) => {
                    self.editor.show(&mut self.link, request);
                    self.editor.step_aside(&mut self.link);
                    self.editor.discard();
                    return Err(Interruption::Break);
                }
                Some(enter @ (Key::Return | Key::LineFeed)) => {
                    return self.finish_line(request, enter, typed_ahead);
                }
                Some(key) => self.editor.press(key, &mut self.link, request),
                // A script's last line may lack its ending. A person's was cut off.
                None if self.link.input_ended => {
                    if self.editor.is_empty() || self.link.echo.is_ours() {
                        return Err(Interruption::EndOfInput);
                    }
                    return self.finish_line(request, Key::LineFeed, true);
                }
                None => {
                    typed_ahead = false;
                    self.editor.show(&mut self.link, request);
                    self.check_status()?;
                    self.exchange().await?;
                }
            }
        }
    }

    /// Types the characters that have arrived, up to the first other key, which it returns.
    fn press_keys(&mut self, request: &LineRequest) -> Option<Key> {
        for _ in 0..BURST {
            match self.keyboard.next(&mut self.link)? {
                key @ Key::Char(_) => self.editor.press(key, &mut self.link, request),
                key => return Some(key),
            }
        }
        self.keyboard.next(&mut self.link)
    }

    fn finish_line(
        &mut self,
        request: &LineRequest,
        enter: Key,
        typed_ahead: bool,
    ) -> Result<String, Interruption> {
        let line = self.editor.finish(&mut self.link, request);
        // A client that echoes has already moved to a new line, unless it did so before the
        // prompt came. A teletype's carriage return feeds no paper.
        let needs_new_line = match self.link.echo {
            Echo::Paper | Echo::Screen => true,
            Echo::Client => typed_ahead,
            Echo::Unknown => typed_ahead || self.link.typed_ahead() > 0 || enter == Key::Return,
        };
        if needs_new_line {
            self.link.print("\n");
        }
        line.ok_or(Interruption::LineTooLong)
    }
}

impl<W: Wire> Terminal for LineTerminal<W> {
    async fn write(&mut self, text: &str) -> Result<(), Interruption> {
        // A short reply is never interrupted, so that a break keeps its place behind a typed RUN.
        let is_long = self.link.is_behind();
        self.catch_up().await?;
        self.editor.step_aside(&mut self.link);
        self.link.print(text);
        if is_long { self.check_status() } else { Ok(()) }
    }

    async fn read_line(&mut self, request: LineRequest<'_>) -> Result<String, Interruption> {
        let hidden = matches!(request.secrecy, Secrecy::Hidden);
        self.wire.conceal(hidden);
        self.editor.begin(&self.link, &request);
        let line = self.edit_line(&request).await;
        self.wire.conceal(false);
        line
    }

    async fn interruption(&mut self) -> Interruption {
        loop {
            if self.take_break() {
                return Interruption::Break;
            }
            if !self.link.is_behind() && self.link.take_status() {
                return Interruption::Status;
            }
            if let Err(interruption) = self.exchange().await {
                return interruption;
            }
        }
    }

    fn can_edit(&self) -> bool {
        self.link.echo == Echo::Screen
    }

    fn logged_on(&mut self, user: Option<&str>) {
        self.link.logged_on = user.is_some();
        self.pass.set_logged_on(user.is_some());
        self.editor.forget_history();
        self.wire.logged_on(user);
    }

    fn take_upload(&mut self) -> Option<Upload> {
        self.wire.take_upload()
    }

    fn download(&mut self, name: &str, text: &str) -> bool {
        self.wire.download(name, text)
    }
}
