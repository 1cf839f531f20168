//! Answers an SSH client's requests until it has a shell. russh itself refuses every kind of
//! forwarding that is not mentioned here.

use std::net::IpAddr;
use std::sync::Arc;

use russh::server::{Auth, ChannelOpenHandle, Handler, Msg, Session, VerifiedPublicKey};
use russh::{Channel, ChannelId, Error, MethodKind, MethodSet, Pty};
use timeshare_session::Identity;
use tokio::sync::oneshot;

use crate::serve::Switchboard;

pub fn methods() -> MethodSet {
    MethodSet::from(&[MethodKind::PublicKey, MethodKind::Password][..])
}

/// A client that has proved who it is and asked for a shell.
pub struct Visitor {
    pub identity: Identity,
    pub channel: Channel<Msg>,
    /// The width of its terminal, if it has one.
    pub columns: Option<u32>,
}

pub struct Doorman {
    board: Arc<Switchboard>,
    peer: IpAddr,
    wrong_passwords: u32,
    identity: Option<Identity>,
    visitor: Option<Visitor>,
    admit: Option<oneshot::Sender<Visitor>>,
}

impl Doorman {
    pub fn new(board: Arc<Switchboard>, peer: IpAddr, admit: oneshot::Sender<Visitor>) -> Self {
        Self {
            board,
            peer,
            wrong_passwords: 0,
            identity: None,
            visitor: None,
            admit: Some(admit),
        }
    }

    fn verdict(&mut self, identity: Option<Identity>) -> Auth {
        self.identity = identity;
        match self.identity {
            Some(_) => Auth::Accept,
            None => Auth::Reject {
                proceed_with_methods: Some(methods()),
                partial_success: false,
            },
        }
    }
}

impl Handler for Doorman {
    type Error = Error;

    async fn auth_password(&mut self, user: &str, password: &str) -> Result<Auth, Error> {
        let identity = (self.board.system.check_password(user, password, self.peer)).await;
        self.wrong_passwords += u32::from(identity.is_none());
        if self.wrong_passwords >= self.board.config.auth.logon_attempts {
            return Err(Error::NotAuthenticated);
        }
        Ok(self.verdict(identity))
    }

    async fn auth_publickey(
        &mut self,
        user: &str,
        key: VerifiedPublicKey<'_>,
    ) -> Result<Auth, Error> {
        let key = key.public_key.to_openssh()?;
        let identity = self.board.system.check_key(user, &key, self.peer).await;
        Ok(self.verdict(identity))
    }

    async fn channel_open_session(
        &mut self,
        channel: Channel<Msg>,
        reply: ChannelOpenHandle,
        _: &mut Session,
    ) -> Result<(), Error> {
        if let Some(identity) = self.identity.take() {
            self.visitor = Some(Visitor {
                identity,
                channel,
                columns: None,
            });
            reply.accept().await;
        }
        Ok(())
    }

    async fn pty_request(
        &mut self,
        channel: ChannelId,
        _terminal: &str,
        columns: u32,
        _rows: u32,
        _pixel_width: u32,
        _pixel_height: u32,
        _modes: &[(Pty, u32)],
        session: &mut Session,
    ) -> Result<(), Error> {
        let Some(visitor) = &mut self.visitor else {
            return session.channel_failure(channel);
        };
        visitor.columns = Some(columns);
        session.channel_success(channel)
    }

    async fn shell_request(
        &mut self,
        channel: ChannelId,
        session: &mut Session,
    ) -> Result<(), Error> {
        let Some((visitor, admit)) = self.visitor.take().zip(self.admit.take()) else {
            return session.channel_failure(channel);
        };
        admit.send(visitor).map_err(|_| Error::Disconnect)?;
        session.channel_success(channel)
    }

    async fn exec_request(
        &mut self,
        channel: ChannelId,
        _command: &[u8],
        session: &mut Session,
    ) -> Result<(), Error> {
        session.channel_failure(channel)
    }

    async fn subsystem_request(
        &mut self,
        channel: ChannelId,
        _name: &str,
        session: &mut Session,
    ) -> Result<(), Error> {
        session.channel_failure(channel)
    }

    async fn x11_request(
        &mut self,
        channel: ChannelId,
        _single_connection: bool,
        _protocol: &str,
        _cookie: &str,
        _screen: u32,
        session: &mut Session,
    ) -> Result<(), Error> {
        session.channel_failure(channel)
    }
}
