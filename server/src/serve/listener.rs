//! Accepts connections on one port, and hands each to its wire.

use std::io::{self, Read, Write};
use std::net::{IpAddr, SocketAddr};
use std::sync::Arc;
use std::time::{Duration, Instant};

use anyhow::Context;
use socket2::{SockRef, TcpKeepalive};
use timeshare_session::Arrival;
use tokio::net::{TcpListener, TcpSocket, TcpStream};

use super::Switchboard;
use super::gate::{Pass, Refusal};
use crate::wire::{Raw, Socket, Ssh, Telnet, Web};

/// Room for a whole school to connect at once. The kernel may allow less.
const BACKLOG: u32 = 4096;

/// How long to wait for a descriptor to come free after `accept` has failed.
const ACCEPT_PAUSE: Duration = Duration::from_millis(50);

/// A flood must not fill the log.
const WARNING_INTERVAL: Duration = Duration::from_secs(10);

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Telnet,
    Raw,
    Ssh,
    Web,
}

impl Kind {
    pub fn name(self) -> &'static str {
        match self {
            Self::Telnet => "telnet",
            Self::Raw => "raw",
            Self::Ssh => "ssh",
            Self::Web => "web",
        }
    }
}

/// A port, with whatever its wire keeps between connections.
pub enum Service {
    Telnet,
    Raw,
    Ssh(Ssh),
    Web(Web),
}

pub struct Listener {
    pub kind: Kind,
    pub address: SocketAddr,
    socket: TcpListener,
    last_warning: Option<Instant>,
}

impl Listener {
    pub async fn bind(kind: Kind, address: &str) -> anyhow::Result<Self> {
        let bind = async {
            let found = tokio::net::lookup_host(address).await?.min();
            let socket = listen(found.ok_or(io::ErrorKind::AddrNotAvailable)?)?;
            io::Result::Ok(Self {
                kind,
                address: socket.local_addr()?,
                socket,
                last_warning: None,
            })
        };
        let name = kind.name();
        let context =
            || format!("cannot listen for {name} on {address} (--{name} sets the address)");
        bind.await.with_context(context)
    }

    /// Accepts until it is dropped. No error stops it.
    pub async fn run(mut self, service: Service, board: Arc<Switchboard>) {
        loop {
            match self.socket.accept().await {
                Ok((stream, peer)) => {
                    self.admit(stream, peer.ip().to_canonical(), &service, &board);
                }
                Err(error) if error.kind() == io::ErrorKind::ConnectionAborted => {}
                Err(error) => {
                    if self.may_warn() {
                        tracing::warn!(wire = self.kind.name(), %error, "cannot accept a connection");
                    }
                    tokio::time::sleep(ACCEPT_PAUSE).await;
                }
            }
        }
    }

    fn admit(&mut self, stream: TcpStream, peer: IpAddr, service: &Service, board: &Switchboard) {
        let is_proxy = matches!(service, Service::Web(web) if web.is_proxy(peer));
        match board.gate.admit((!is_proxy).then_some(peer)) {
            Ok(pass) => {
                if let Err(error) = tune(&stream, board.config.limits.stalled_output) {
                    tracing::debug!(%peer, %error, "cannot set a connection's options");
                }
                service.serve(stream, peer, pass, board);
            }
            Err(refusal) => {
                board.refusals.inc();
                if self.may_warn() {
                    tracing::warn!(wire = self.kind.name(), %peer, %refusal, "connection refused");
                }
                // A client that cannot be told is closed all the same.
                let _ = turn_away(stream, self.kind, refusal);
            }
        }
    }

    fn may_warn(&mut self) -> bool {
        let due = (self.last_warning).is_none_or(|last| last.elapsed() > WARNING_INTERVAL);
        if due {
            self.last_warning = Some(Instant::now());
        }
        due
    }
}

impl Service {
    fn serve(&self, stream: TcpStream, peer: IpAddr, pass: Pass, board: &Switchboard) {
        match self {
            Self::Telnet => {
                let wire = Socket::new(stream, Telnet::new());
                board.connect(wire, pass, Arrival::new(peer, Kind::Telnet.name()));
            }
            Self::Raw => {
                let wire = Socket::new(stream, Raw::new(board.config.raw.echo));
                board.connect(wire, pass, Arrival::new(peer, Kind::Raw.name()));
            }
            Self::Ssh(ssh) => ssh.serve(stream, peer, pass),
            Self::Web(web) => web.serve(stream, peer, pass),
        }
    }
}

fn listen(address: SocketAddr) -> io::Result<TcpListener> {
    let socket = match address {
        SocketAddr::V4(_) => TcpSocket::new_v4()?,
        SocketAddr::V6(_) => TcpSocket::new_v6()?,
    };
    socket.set_reuseaddr(true)?;
    socket.bind(address)?;
    socket.listen(BACKLOG)
}

/// Leaves dead and stalled clients to the kernel, so that a connection needs no timer here.
fn tune(stream: &TcpStream, stalled_output: Duration) -> io::Result<()> {
    let socket = SockRef::from(stream);
    socket.set_tcp_nodelay(true)?;
    let keepalive = TcpKeepalive::new()
        .with_time(Duration::from_secs(120))
        .with_interval(Duration::from_secs(30));
    socket.set_tcp_keepalive(&keepalive)?;
    // Telnet's Synch sends one byte of a command as urgent data.
    socket.set_out_of_band_inline(true)?;
    #[cfg(target_os = "linux")]
    {
        socket.set_tcp_user_timeout(Some(stalled_output))?;
        // What the kernel has taken, a break cannot drop.
        socket.set_tcp_notsent_lowat(16 << 10)?;
    }
    Ok(())
}

fn turn_away(stream: TcpStream, kind: Kind, refusal: Refusal) -> io::Result<()> {
    let head = match kind {
        Kind::Web => "HTTP/1.1 503 Service Unavailable\r\nConnection: close\r\n\r\n",
        _ => "",
    };
    let mut stream = stream.into_std()?;
    stream.write_all(format!("{head}{refusal}\r\n").as_bytes())?;
    // Input left unread would make the close a reset, which can overtake the message.
    stream.read(&mut [0; 4 << 10]).map(drop)
}
