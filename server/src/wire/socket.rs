//! A wire that is a TCP connection and a byte protocol.

use std::io::{self, ErrorKind::WouldBlock};

use bytes::{Buf, BytesMut};
use tokio::io::{AsyncWriteExt, Interest};
use tokio::net::TcpStream;

use super::{Hangup, LINGER, Wire};
use crate::terminal::Link;

/// While this much is unsent, nothing is read: a client cannot pile up answers to its requests.
const UNSENT_LIMIT: usize = 32 << 10;

/// How bytes on a connection become keys, and text becomes bytes. `unsent` goes to the client.
pub trait Protocol: Send {
    fn open(&mut self, _unsent: &mut BytesMut) {}
    fn describe(&self, _link: &mut Link) {}
    fn decode(&mut self, bytes: &[u8], link: &mut Link, unsent: &mut BytesMut);
    fn encode(&mut self, text: &str, unsent: &mut BytesMut);
    fn conceal(&mut self, _concealed: bool, _unsent: &mut BytesMut) {}
    /// The client has closed at least its sending side.
    fn input_ended(&mut self, _unsent: &mut BytesMut) {}
}

pub struct Socket<P> {
    stream: TcpStream,
    protocol: P,
    unsent: BytesMut,
}

impl<P: Protocol> Socket<P> {
    pub fn new(stream: TcpStream, mut protocol: P) -> Self {
        let mut unsent = BytesMut::new();
        protocol.open(&mut unsent);
        Self {
            stream,
            protocol,
            unsent,
        }
    }

    /// Whether anything was sent.
    fn send(&mut self, link: &mut Link) -> io::Result<bool> {
        // A few bytes of negotiation go out in one packet with the text after them.
        if self.unsent.len() < 64
            && let Some(text) = link.take_output()
        {
            self.protocol.encode(&text, &mut self.unsent);
        } else if self.unsent.is_empty() {
            return Ok(false);
        }
        let sent = unless_blocked(self.stream.try_write(&self.unsent))?;
        self.unsent.advance(sent.unwrap_or(0));
        if self.unsent.is_empty() {
            self.unsent = BytesMut::new();
        }
        Ok(sent.is_some())
    }

    fn receive(&mut self, link: &mut Link) -> io::Result<Option<usize>> {
        let mut bytes = [0; 4 << 10];
        let received = unless_blocked(self.stream.try_read(&mut bytes))?;
        match received {
            Some(0) => {
                link.input_ended = true;
                self.protocol.input_ended(&mut self.unsent);
            }
            Some(count) => self
                .protocol
                .decode(&bytes[..count], link, &mut self.unsent),
            None => {}
        }
        Ok(received)
    }

    async fn transfer(&mut self, link: &mut Link) -> io::Result<usize> {
        loop {
            let sent = self.send(link)?;
            let listening = link.wants_input() && self.unsent.len() < UNSENT_LIMIT;
            if listening && let Some(received) = self.receive(link)? {
                return Ok(received);
            }
            if sent {
                return Ok(0);
            }
            let mut interest = Interest::ERROR;
            if listening {
                interest |= Interest::READABLE;
            }
            if self.is_sending() {
                interest |= Interest::WRITABLE;
            }
            if self.stream.ready(interest).await?.is_error() {
                return Err(io::ErrorKind::ConnectionReset.into());
            }
        }
    }

    /// Throws away what has arrived. False once nothing more can.
    fn discard_input(&self) -> bool {
        let read = unless_blocked(self.stream.try_read(&mut [0; 4 << 10]));
        matches!(read, Ok(None | Some(1..)))
    }
}

impl<P: Protocol> Wire for Socket<P> {
    fn describe(&self, link: &mut Link) {
        self.protocol.describe(link);
    }

    async fn exchange(&mut self, link: &mut Link) -> Result<usize, Hangup> {
        self.transfer(link).await.map_err(|_| Hangup)
    }

    fn is_sending(&self) -> bool {
        !self.unsent.is_empty()
    }

    async fn close(mut self) {
        // Closing with input unread would reset the connection, and lose the last of the output.
        let drain = async {
            self.stream.shutdown().await?;
            while self.discard_input() {
                tokio::task::yield_now().await;
                self.stream.readable().await?;
            }
            io::Result::Ok(())
        };
        let _ = tokio::time::timeout(LINGER, drain).await;
    }

    fn conceal(&mut self, concealed: bool) {
        self.protocol.conceal(concealed, &mut self.unsent);
    }
}

fn unless_blocked(result: io::Result<usize>) -> io::Result<Option<usize>> {
    match result {
        Err(error) if error.kind() == WouldBlock => Ok(None),
        result => result.map(Some),
    }
}
