//! SSH: one shell for each connection, and nothing else that SSH can do.

mod doorman;
mod host_key;
mod shell;

use std::net::IpAddr;
use std::path::Path;
use std::sync::Arc;
use std::time::Duration;

use russh::server::Config;
use russh::{Preferred, compression, kex};
use timeshare_session::Arrival;
use tokio::net::TcpStream;
use tokio::sync::oneshot;
use tokio_util::task::AbortOnDropHandle;

use crate::serve::{Kind, Pass, Switchboard};
use doorman::Doorman;
use shell::Shell;

pub struct Ssh {
    board: Arc<Switchboard>,
    config: Arc<Config>,
}

impl Ssh {
    pub fn new(board: Arc<Switchboard>, data: &Path) -> anyhow::Result<Self> {
        let usual = data.join("ssh_host_ed25519_key");
        let key = host_key::load_or_create(board.config.ssh.host_key.as_ref().unwrap_or(&usual))?;
        let config = Arc::new(Config {
            keys: vec![key],
            methods: doorman::methods(),
            preferred: algorithms(),
            // The session's throttle sets the delays, and its idle limit the time-out.
            auth_rejection_time: Duration::ZERO,
            inactivity_timeout: None,
            ..Config::default()
        });
        Ok(Self { board, config })
    }

    pub fn serve(&self, stream: TcpStream, peer: IpAddr, pass: Pass) {
        let (board, config) = (Arc::clone(&self.board), Arc::clone(&self.config));
        let (admit, admitted) = oneshot::channel();
        let doorman = Doorman::new(Arc::clone(&board), peer, admit);
        let connection = AbortOnDropHandle::new(tokio::spawn(async move {
            let carry = async {
                russh::server::start_stream(config, stream, doorman)
                    .await?
                    .1
                    .await
            };
            if let Err(error) = carry.await {
                tracing::debug!(%peer, %error, "SSH connection ended");
            }
        }));
        tokio::spawn(async move {
            let deadline = board.config.auth.logon_deadline;
            if let Ok(Ok(visitor)) = tokio::time::timeout(deadline, admitted).await {
                let patience = board.config.limits.stalled_output;
                let shell = Shell::new(visitor.channel, visitor.columns, connection, patience);
                let mut arrival = Arrival::new(peer, Kind::Ssh.name());
                arrival.identity = Some(visitor.identity);
                board.connect(shell, pass, arrival);
            }
        });
    }
}

/// russh's choice, less what would let a stranger keep an I/O thread busy: the large
/// Diffie-Hellman groups, and compression.
fn algorithms() -> Preferred {
    let mut preferred = Preferred::default();
    let is_cheap = |name: &kex::Name| {
        *name == kex::DH_G14_SHA256 || !name.as_ref().starts_with("diffie-hellman")
    };
    preferred.kex.to_mut().retain(is_cheap);
    preferred.compression = [compression::NONE].as_slice().into();
    preferred
}
