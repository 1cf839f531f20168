//! A user at a terminal.

use std::io::{ErrorKind, Read, Write};
use std::net::{IpAddr, Shutdown, SocketAddr, TcpStream};
use std::time::Instant;

use socket2::{Domain, Socket, Type};

use crate::{PATIENCE, assert_has};

const IAC: u8 = 0xFF;
const NOP: u8 = 0xF1;
const DO_ECHO_DO_SGA: &[u8] = b"\xFF\xFD\x01\xFF\xFD\x03";

/// One connection. Its text has telnet commands and carriage returns taken out, and each method
/// that returns text consumes it.
pub struct Client {
    stream: TcpStream,
    bytes: Vec<u8>,
    /// How much of `bytes` has gone into `text`.
    decoded: usize,
    text: Vec<u8>,
    /// How much of `text` has been consumed.
    consumed: usize,
}

impl Client {
    /// Connects and sends nothing, as `nc` does.
    pub fn plain(address: SocketAddr) -> Self {
        Self::over(TcpStream::connect(address).unwrap())
    }

    /// Like [`Client::plain`], from another loopback address such as 127.0.0.2.
    pub fn plain_from(source: IpAddr, address: SocketAddr) -> Self {
        let socket = Socket::new(Domain::for_address(address), Type::STREAM, None).unwrap();
        socket.bind(&SocketAddr::new(source, 0).into()).unwrap();
        socket.connect(&address.into()).unwrap();
        Self::over(socket.into())
    }

    /// Connects, accepts the server's echo, and waits for the first prompt.
    #[track_caller]
    pub fn telnet(address: SocketAddr) -> Self {
        Self::plain(address).negotiate()
    }

    /// Accepts the server's echo and waits for the first prompt.
    #[track_caller]
    pub fn negotiate(mut self) -> Self {
        self.send(DO_ECHO_DO_SGA);
        self.prompt();
        self
    }

    fn over(stream: TcpStream) -> Self {
        stream.set_nodelay(true).unwrap();
        stream.set_read_timeout(Some(PATIENCE)).unwrap();
        stream.set_write_timeout(Some(PATIENCE)).unwrap();
        Self {
            stream,
            bytes: Vec::new(),
            decoded: 0,
            text: Vec::new(),
            consumed: 0,
        }
    }

    /// Logs on, giving the password at its prompt, and returns the greeting.
    #[track_caller]
    pub fn logon(&mut self, user: &str, password: &str) -> String {
        self.type_line(&format!("LOGON {user}"));
        self.expect("PASSWORD:");
        let greeting = self.command(password);
        assert_has(&greeting, "LOGON ACCEPTED");
        greeting
    }

    /// Sends bytes as they are.
    #[track_caller]
    pub fn send(&mut self, bytes: impl AsRef<[u8]>) {
        self.stream.write_all(bytes.as_ref()).unwrap();
    }

    /// Types a line and waits for nothing.
    #[track_caller]
    pub fn type_line(&mut self, line: &str) {
        self.send(format!("{line}\r\n"));
    }

    /// Types a line and returns what comes between its echo and the next prompt.
    #[track_caller]
    pub fn command(&mut self, line: &str) -> String {
        self.type_line(line);
        self.expect("\n");
        self.prompt()
    }

    /// Types each line of `lines` at its prompt, and returns all that they printed.
    #[track_caller]
    pub fn enter(&mut self, lines: &str) -> String {
        let mut printed = String::new();
        for line in lines.lines() {
            printed += &self.command(line);
        }
        printed
    }

    /// Waits until the last line is `>`, `*` or `?` alone, and returns what came before it.
    #[track_caller]
    pub fn prompt(&mut self) -> String {
        let mut text = self.take("a prompt", |text| {
            let at_prompt = matches!(text, [b'>' | b'*' | b'?'] | [.., b'\n', b'>' | b'*' | b'?']);
            at_prompt.then_some(text.len())
        });
        text.pop();
        text
    }

    /// Waits for `wanted`, and returns everything up to its end.
    #[track_caller]
    pub fn expect(&mut self, wanted: &str) -> String {
        let mut searched = 0;
        self.take(wanted, |text| {
            let mut windows = text[searched..].windows(wanted.len());
            let found = windows.position(|window| window == wanted.as_bytes());
            let end = found.map(|start| searched + start + wanted.len());
            searched = text.len().saturating_sub(wanted.len());
            end
        })
    }

    /// Closes the sending side only.
    pub fn finish_input(&mut self) {
        self.stream.shutdown(Shutdown::Write).unwrap();
    }

    /// Waits until the server closes the connection, and returns the rest of the text.
    #[track_caller]
    pub fn expect_close(&mut self) -> String {
        let deadline = Instant::now() + PATIENCE;
        while self.receive("the connection to close", deadline) {}
        self.take("", |text| Some(text.len()))
    }

    /// Every byte received so far, consumed or not.
    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// All the text received so far, consumed or not.
    pub fn transcript(&self) -> String {
        String::from_utf8_lossy(&self.text).into_owned()
    }

    /// The socket itself.
    pub fn stream(&self) -> &TcpStream {
        &self.stream
    }

    #[track_caller]
    fn take(&mut self, what: &str, mut end_of: impl FnMut(&[u8]) -> Option<usize>) -> String {
        let deadline = Instant::now() + PATIENCE;
        loop {
            let unread = &self.text[self.consumed..];
            if let Some(end) = end_of(unread) {
                self.consumed += end;
                return String::from_utf8_lossy(&unread[..end]).into_owned();
            }
            let open = self.receive(what, deadline);
            assert!(open, "closed before {what:?}, after:\n{}", self.tail());
        }
    }

    /// Reads once. False if the connection has closed.
    #[track_caller]
    fn receive(&mut self, what: &str, deadline: Instant) -> bool {
        let mut chunk = [0; 16 << 10];
        let count = match self.stream.read(&mut chunk) {
            Ok(count) if Instant::now() < deadline => count,
            Err(error) if error.kind() == ErrorKind::ConnectionReset => 0,
            Err(error) if error.kind() == ErrorKind::Interrupted => return true,
            _ => panic!("gave up waiting for {what:?}, after:\n{}", self.tail()),
        };
        self.bytes.extend(&chunk[..count]);
        loop {
            self.decoded += match self.bytes[self.decoded..] {
                [IAC, NOP, ..] => 2,
                [IAC, _, _, ..] => 3,
                [] | [IAC, ..] => return count > 0,
                [b'\r' | 0, ..] => 1,
                [byte, ..] => {
                    self.text.push(byte);
                    1
                }
            };
        }
    }

    fn tail(&self) -> String {
        let start = self.text.len().saturating_sub(4000);
        String::from_utf8_lossy(&self.text[start..]).into_owned()
    }
}
