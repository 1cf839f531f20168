//! A terminal as commands use it: filtered output, questions, notices from other users, Ctrl-T
//! and the idle limit.

mod activity;
mod mailbox;
mod wire;

use std::sync::{Arc, Mutex};
use std::time::Duration;

use futures::FutureExt;
use tokio::time::{Instant, timeout, timeout_at};
use tokio_util::sync::CancellationToken;

use crate::fault::{Departure, Fault, Outcome};
use crate::filter::OutputFilter;
use crate::lock;
use crate::terminal::{Interruption, LineRequest, Secrecy};
pub(crate) use activity::{Activity, State};
pub(crate) use mailbox::Mailbox;
pub(crate) use wire::Wire;

/// How much of an unfinished line is remembered, to show again after a notice.
const LONGEST_PROMPT: usize = 256;
/// A long listing looks for Break after each piece of this size.
const PIECE: usize = 4096;
/// How long last words wait for a terminal that is not reading.
const FAREWELL_WAIT: Duration = Duration::from_secs(1);

/// The part of a console that other tasks see.
#[derive(Debug)]
pub(crate) struct Window {
    pub mailbox: Mailbox,
    pub activity: Mutex<Activity>,
}

pub(crate) struct Console<'t> {
    pub wire: &'t mut dyn Wire,
    pub window: Arc<Window>,
    /// Nobody is there, so questions answer themselves Y.
    pub unattended: bool,
    idle_time: Duration,
    filter: OutputFilter,
    /// What has been written since the last line ended.
    open_line: String,
}

impl<'t> Console<'t> {
    pub fn new(wire: &'t mut dyn Wire, idle_time: Duration, shutdown: CancellationToken) -> Self {
        Self {
            wire,
            window: Arc::new(Window {
                mailbox: Mailbox::new(shutdown),
                activity: Mutex::default(),
            }),
            unattended: false,
            idle_time,
            filter: OutputFilter::default(),
            open_line: String::new(),
        }
    }

    /// Shows text as it is, but for what the filter removes.
    pub async fn print(&mut self, mut text: &str) -> Outcome {
        while !text.is_empty() {
            let (piece, rest) = text.split_at(text.floor_char_boundary(PIECE));
            let piece = self.filter.clean(piece);
            if self.send(&piece).await? == Sent::StatusWanted {
                self.show_status().await?;
            }
            text = rest;
            if !text.is_empty() {
                self.look_for_break().await?;
            }
        }
        Ok(())
    }

    /// Shows a message on lines of its own.
    pub async fn say(&mut self, message: impl AsRef<str> + Send) -> Outcome {
        let text = self.on_own_lines(message.as_ref());
        self.print(&text).await
    }

    /// Last words, which neither an order nor a stalled terminal may hold up.
    pub async fn farewell(&mut self, message: &str) {
        let text = self.on_own_lines(message);
        self.open_line.clear();
        // Nothing more can be done for a terminal that will not take them.
        let _ = timeout(FAREWELL_WAIT, self.wire.write(&text)).await;
    }

    /// Shows text at the start of a line, and leaves the line open.
    pub async fn begin_line(&mut self, text: &str) -> Outcome {
        let text = format!("{}{text}", self.fresh_line());
        self.print(&text).await
    }

    /// Shows a prompt at the start of a line, and reads the reply.
    pub async fn prompt(&mut self, request: LineRequest<'_>) -> Outcome<String> {
        self.begin_line(request.prompt).await?;
        self.read(request).await
    }

    pub async fn ask(&mut self, prompt: &str) -> Outcome<String> {
        self.ask_with(prompt, Secrecy::Open).await
    }

    pub async fn ask_secret(&mut self, prompt: &str) -> Outcome<String> {
        self.ask_with(prompt, Secrecy::Hidden).await
    }

    pub async fn ask_with(&mut self, prompt: &str, secrecy: Secrecy) -> Outcome<String> {
        let request = LineRequest {
            prompt,
            secrecy,
            ..LineRequest::default()
        };
        self.prompt(request).await
    }

    /// Asks until the answer is Y or N.
    pub async fn confirm(&mut self, question: &str) -> Outcome<bool> {
        if self.unattended {
            self.say(format!("{question} Y")).await?;
            return Ok(true);
        }
        loop {
            let answer = self.ask(&format!("{question} ")).await?;
            match answer.trim().to_ascii_uppercase().as_str() {
                "Y" | "YES" => return Ok(true),
                "N" | "NO" => return Ok(false),
                _ => {}
            }
        }
    }

    /// Reads the reply to whatever is on the open line.
    pub async fn read(&mut self, request: LineRequest<'_>) -> Outcome<String> {
        let prompt = self.open_line.clone();
        let request = LineRequest {
            prompt: &prompt,
            ..request
        };
        let deadline = Instant::now() + self.idle_time;
        loop {
            // A paste is always ready, and must not keep the thread from other users.
            tokio::task::coop::consume_budget().await;
            let typed = tokio::select! {
                biased;
                notice = self.window.mailbox.next() => Err(notice?),
                typed = timeout_at(deadline, self.wire.read_line(request)) => Ok(typed),
            };
            match typed {
                Err(notice) => self.interject(&notice).await?,
                Ok(Err(_)) => return Err(Fault::Ended(Departure::Idle)),
                Ok(Ok(Ok(line))) => {
                    self.open_line.clear();
                    return Ok(line);
                }
                Ok(Ok(Err(Interruption::LineTooLong))) => {
                    self.open_line.clear();
                    self.send(&format!("LINE TOO LONG: IT IS IGNORED\n{prompt}"))
                        .await?;
                }
                Ok(Ok(Err(interruption))) => self.attend(Ok(interruption)).await?,
            }
        }
    }

    /// Waits for something that needs [`Self::attend`] while other work goes on. It may be dropped.
    pub async fn disturbance(&mut self) -> Disturbance {
        tokio::select! {
            biased;
            mail = self.window.mailbox.next() => Err(mail),
            interruption = self.wire.interruption() => Ok(interruption),
        }
    }

    /// Deals with a disturbance. It is an error if the work in hand must stop.
    pub async fn attend(&mut self, disturbance: Disturbance) -> Outcome {
        match disturbance {
            Err(mail) => self.interject(&mail?).await,
            Ok(Interruption::Status) => self.show_status().await,
            Ok(interruption) => stop_for(interruption),
        }
    }

    pub async fn look_for_break(&mut self) -> Outcome {
        tokio::task::coop::consume_budget().await;
        match self.wire.interruption().now_or_never() {
            Some(interruption) => self.attend(Ok(interruption)).await,
            None => Ok(()),
        }
    }

    async fn show_status(&mut self) -> Outcome {
        let report = lock(&self.window.activity).report();
        self.interject(&report).await
    }

    /// Shows a notice, then the line that it cut into.
    async fn interject(&mut self, notice: &str) -> Outcome {
        let text = self.on_own_lines(notice) + &self.open_line;
        self.send(&text).await.map(drop)
    }

    async fn send(&mut self, text: &str) -> Outcome<Sent> {
        self.track(text);
        let written = tokio::select! {
            biased;
            order = self.window.mailbox.order() => return Err(order),
            written = self.wire.write(text) => written,
        };
        match written {
            Ok(()) => Ok(Sent::Done),
            Err(Interruption::Status) => Ok(Sent::StatusWanted),
            Err(interruption) => stop_for(interruption).map(|()| Sent::Done),
        }
    }

    fn track(&mut self, text: &str) {
        if text.contains('\n') {
            self.open_line.clear();
        }
        let tail = text.rsplit('\n').next().unwrap_or_default();
        let room = LONGEST_PROMPT.saturating_sub(self.open_line.len());
        self.open_line += &tail[..tail.floor_char_boundary(room)];
    }

    fn on_own_lines(&mut self, message: &str) -> String {
        format!("{}{}\n", self.fresh_line(), message.trim_end_matches('\n'))
    }

    /// What must be written to reach the start of a line.
    fn fresh_line(&mut self) -> &'static str {
        self.filter.reset();
        if self.open_line.is_empty() { "" } else { "\n" }
    }
}

/// A key that the user pressed, or else mail.
pub(crate) type Disturbance = Result<Interruption, Outcome<String>>;

#[derive(PartialEq, Eq)]
enum Sent {
    Done,
    StatusWanted,
}

fn stop_for(interruption: Interruption) -> Outcome {
    match interruption {
        Interruption::Status | Interruption::LineTooLong => Ok(()),
        Interruption::Break => Err(Fault::Break),
        Interruption::EndOfInput => Err(Fault::Ended(Departure::EndOfInput)),
        Interruption::Hangup => Err(Fault::Ended(Departure::Hangup)),
    }
}
