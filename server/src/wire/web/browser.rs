//! A page's WebSocket as a wire. The wire outlives the socket, so that the page can come back.

use std::future::poll_fn;
use std::sync::Arc;
use std::task::{Context, Poll, ready};
use std::time::Duration;

use axum::extract::ws::{CloseFrame, Message, WebSocket, close_code};
use futures::{SinkExt, StreamExt};
use timeshare_config::Config;
use timeshare_session::terminal::Upload;
use tokio::sync::mpsc;
use tokio::time::{Instant, timeout, timeout_at};

use super::messages::{Download, Notice, PRINTED, Receiver};
use super::tickets::{Door, Ticket, Tickets};
use crate::terminal::{Echo, Link};
use crate::wire::{Hangup, LINGER, Wire};

/// The page folds long lines itself, and starts a new one only here.
const COLUMNS: u16 = 8192;

/// How long to wait for a page that said goodbye, in case it is only being reloaded.
const RELOAD: Duration = Duration::from_secs(3);

/// How many messages the page may be behind. A browser would queue megabytes ahead of a break.
const WINDOW: u32 = 8;

/// The socket is gone, and the page has this long to come back.
struct Lost(Duration);

pub struct Browser {
    socket: Option<Box<WebSocket>>,
    /// The socket holds a message that it has not sent.
    unflushed: bool,
    /// Messages of output not yet printed. `None` for a client that does not say.
    unprinted: Option<u32>,
    give_up_at: Instant,
    reconnect: Duration,
    stalled_output: Duration,
    door: Door,
    arrivals: mpsc::Receiver<Box<WebSocket>>,
    tickets: Arc<Tickets>,
    /// Who is logged on, and their page's way back.
    user: Option<(String, Ticket)>,
    concealed: bool,
    max_message: usize,
    /// The page has not been told the latest state.
    state_changed: bool,
    receiver: Receiver,
    upload: Option<Upload>,
    upload_answer: Option<Message>,
    download: Option<Download>,
}

impl Browser {
    pub fn new(socket: Box<WebSocket>, tickets: Arc<Tickets>, config: &Config) -> Self {
        let (door, arrivals) = mpsc::channel(1);
        Self {
            socket: Some(socket),
            unflushed: false,
            unprinted: None,
            give_up_at: Instant::now(),
            reconnect: config.web.reconnect,
            stalled_output: config.limits.stalled_output,
            door,
            arrivals,
            tickets,
            user: None,
            concealed: false,
            max_message: config.web.max_message,
            state_changed: true,
            receiver: Receiver::new(config.limits.program_size),
            upload: None,
            upload_answer: None,
            download: None,
        }
    }

    fn attach(&mut self, socket: Box<WebSocket>) {
        (self.socket, self.unflushed, self.unprinted) = (Some(socket), false, None);
        let user = self.user.take().map(|(user, _used)| user);
        self.logged_on(user.as_deref());
    }

    fn next_message(&mut self, link: &mut Link) -> Option<Message> {
        if std::mem::take(&mut self.state_changed) {
            let state = Notice::State {
                user: self.user.as_ref().map(|(user, _)| &**user),
                ticket: self.user.as_ref().map(|(_, ticket)| &*ticket.secret),
                concealed: self.concealed,
                max_message: self.max_message,
            };
            return Some(state.into());
        }
        if let Some((part, rest)) = self.download.take().map(Download::split) {
            self.download = rest;
            return Some(part);
        }
        let answer = self.upload_answer.take();
        answer.or_else(|| self.next_output(link))
    }

    fn is_behind(&self) -> bool {
        self.unprinted >= Some(WINDOW)
    }

    fn next_output(&mut self, link: &mut Link) -> Option<Message> {
        // While input is not being read, neither is the page's word that it has caught up.
        if self.is_behind() && link.wants_input() {
            return None;
        }
        let text = link.take_output()?;
        self.unprinted = self.unprinted.map(|count| count.saturating_add(1));
        Some(Message::text(text))
    }

    /// Ready when a message has gone out.
    fn poll_send(
        &mut self,
        cx: &mut Context,
        socket: &mut WebSocket,
        link: &mut Link,
    ) -> Poll<Result<(), axum::Error>> {
        if !self.unflushed {
            ready!(socket.poll_ready_unpin(cx))?;
            let Some(message) = self.next_message(link) else {
                return Poll::Pending;
            };
            socket.start_send_unpin(message)?;
            self.unflushed = true;
        }
        ready!(socket.poll_flush_unpin(cx))?;
        self.unflushed = false;
        Poll::Ready(Ok(()))
    }

    fn poll_transfer(
        &mut self,
        cx: &mut Context,
        socket: &mut WebSocket,
        link: &mut Link,
    ) -> Poll<Result<usize, Lost>> {
        let sent = self.poll_send(cx, socket, link);
        let sent = sent.map_err(|_| Lost(self.reconnect))?;
        if link.wants_input()
            && let Poll::Ready(message) = socket.poll_next_unpin(cx)
        {
            let message = message.and_then(Result::ok).ok_or(Lost(self.reconnect))?;
            return Poll::Ready(self.receive(message, link));
        }
        sent.map(|()| Ok(0))
    }

    fn receive(&mut self, message: Message, link: &mut Link) -> Result<usize, Lost> {
        match &message {
            Message::Text(keys) => link.receive(keys.bytes()),
            Message::Binary(bytes) if bytes == PRINTED => {
                self.unprinted = Some(self.unprinted.unwrap_or(0).saturating_sub(1));
            }
            Message::Binary(bytes) if self.user.is_some() => {
                if let Some(upload) = self.receiver.receive(bytes) {
                    let refusal = upload.as_ref().err().cloned();
                    self.upload_answer = Some(Notice::Upload { refusal }.into());
                    self.upload = upload.ok();
                }
            }
            Message::Close(_) => return Err(Lost(RELOAD.min(self.reconnect))),
            _ => {}
        }
        Ok(message.into_data().len())
    }
}

impl Wire for Browser {
    fn describe(&self, link: &mut Link) {
        (link.echo, link.columns) = (Echo::Screen, COLUMNS);
    }

    async fn exchange(&mut self, link: &mut Link) -> Result<usize, Hangup> {
        loop {
            if self.socket.is_none() {
                self.user.as_ref().ok_or(Hangup)?;
                let arrival = timeout_at(self.give_up_at, self.arrivals.recv()).await;
                self.attach(arrival.ok().flatten().ok_or(Hangup)?);
            }
            // The kernel cannot see a page that has stopped printing.
            let patience = self.is_behind().then_some(self.stalled_output);
            let transfer = poll_fn(|cx| {
                // The page may know that its connection is dead before this side does.
                while let Poll::Ready(Some(socket)) = self.arrivals.poll_recv(cx) {
                    self.attach(socket);
                }
                let mut socket = self.socket.take().ok_or(Lost(Duration::ZERO))?;
                let progress = self.poll_transfer(cx, &mut socket, link)?;
                self.socket = Some(socket);
                progress.map(Ok)
            });
            let transferred = timeout(patience.unwrap_or(Duration::MAX), transfer).await;
            match transferred.map_err(|_| Hangup)? {
                Ok(received) => return Ok(received),
                Err(Lost(grace)) => self.give_up_at = Instant::now() + grace,
            }
        }
    }

    fn is_sending(&self) -> bool {
        self.unflushed || self.state_changed || self.download.is_some()
    }

    async fn close(mut self) {
        self.user = None;
        let Some(mut socket) = self.socket else {
            return;
        };
        let (code, reason) = (close_code::NORMAL, "".into());
        let goodbye = async {
            let _ = socket
                .send(Message::Close(Some(CloseFrame { code, reason })))
                .await;
            while let Some(Ok(_)) = socket.next().await {}
        };
        let _ = timeout(LINGER, goodbye).await;
    }

    fn conceal(&mut self, concealed: bool) {
        self.state_changed |= std::mem::replace(&mut self.concealed, concealed) != concealed;
    }

    fn logged_on(&mut self, user: Option<&str>) {
        self.user = user.map(|user| (user.into(), self.tickets.issue(self.door.clone())));
        self.state_changed = true;
        self.receiver.reset();
        self.upload = None;
    }

    fn take_upload(&mut self) -> Option<Upload> {
        self.upload.take()
    }

    fn download(&mut self, name: &str, text: &str) -> bool {
        self.download = Some(Download::new(name, text));
        true
    }
}
