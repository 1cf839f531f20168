//! An SSH session channel as a wire.

use std::pin::Pin;
use std::time::Duration;

use bytes::{Buf, Bytes};
use russh::server::Msg;
use russh::{Channel, ChannelMsg, ChannelReadHalf, ChannelWriteHalf, Sig};
use tokio::io::{AsyncWrite, AsyncWriteExt};
use tokio::time::{Instant, timeout, timeout_at};
use tokio_util::task::AbortOnDropHandle;

use crate::terminal::{BREAK, Echo, Link};
use crate::wire::{Hangup, LINGER, Wire};

pub struct Shell {
    messages: ChannelReadHalf,
    channel: ChannelWriteHalf<Msg>,
    writer: Pin<Box<dyn AsyncWrite + Send>>,
    /// The task that carries the connection. Dropping it hangs up.
    connection: AbortOnDropHandle<()>,
    /// The width of the client's terminal, if it has one.
    columns: Option<u32>,
    unsent: Bytes,
    /// SSH has a flow control of its own, so the kernel cannot see a client stall.
    patience: Duration,
    give_up_at: Instant,
}

impl Shell {
    pub fn new(
        channel: Channel<Msg>,
        columns: Option<u32>,
        connection: AbortOnDropHandle<()>,
        patience: Duration,
    ) -> Self {
        let (messages, channel) = channel.split();
        Self {
            writer: Box::pin(channel.make_writer()),
            messages,
            channel,
            connection,
            columns,
            unsent: Bytes::new(),
            patience,
            give_up_at: Instant::now(),
        }
    }

    fn refill(&mut self, link: &mut Link) {
        if self.unsent.is_empty()
            && let Some(text) = link.take_output()
        {
            self.give_up_at = Instant::now() + self.patience;
            self.unsent = match self.columns {
                Some(_) => text.replace('\n', "\r\n").into(),
                None => text.into(),
            };
        }
    }
}

impl Wire for Shell {
    fn describe(&self, link: &mut Link) {
        if let Some(columns) = self.columns {
            link.echo = Echo::Screen;
            link.columns = columns.try_into().unwrap_or(0);
        }
    }

    async fn exchange(&mut self, link: &mut Link) -> Result<usize, Hangup> {
        self.refill(link);
        let sending = self.is_sending();
        let listening = link.wants_input() || link.input_ended;
        tokio::select! {
            sent = timeout_at(self.give_up_at, self.writer.write(&self.unsent)), if sending => {
                let Ok(Ok(count)) = sent else { return Err(Hangup) };
                self.unsent.advance(count);
                Ok(0)
            }
            message = self.messages.wait(), if listening => receive(message.ok_or(Hangup)?, link),
            else => std::future::pending().await,
        }
    }

    fn is_sending(&self) -> bool {
        !self.unsent.is_empty()
    }

    async fn close(self) {
        let Self {
            messages,
            channel,
            connection,
            ..
        } = self;
        // Input that nobody reads must not hold up the connection.
        drop(messages);
        let goodbye = async {
            channel.exit_status(0).await?;
            channel.eof().await?;
            channel.close().await?;
            // The client hangs up once it has shown everything.
            let _ = connection.await;
            Ok::<_, russh::Error>(())
        };
        let _ = timeout(LINGER, goodbye).await;
    }
}

fn receive(message: ChannelMsg, link: &mut Link) -> Result<usize, Hangup> {
    match message {
        ChannelMsg::Data { data } if !link.input_ended => {
            link.receive(data.iter().copied());
            return Ok(data.len());
        }
        ChannelMsg::Signal { signal: Sig::INT } if !link.input_ended => link.receive([BREAK]),
        ChannelMsg::WindowChange { col_width, .. } => {
            link.columns = col_width.try_into().unwrap_or(0);
        }
        ChannelMsg::Eof => link.input_ended = true,
        ChannelMsg::Close => return Err(Hangup),
        _ => {}
    }
    Ok(0)
}
