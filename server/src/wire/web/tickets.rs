//! How a page that lost its connection finds its conversation again.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use axum::extract::ws::WebSocket;
use tokio::sync::mpsc::Sender;

/// Takes a new socket to a conversation.
pub type Door = Sender<Box<WebSocket>>;

#[derive(Default)]
pub struct Tickets(Mutex<HashMap<String, Door>>);

/// A secret that opens one door once. It is void when dropped.
pub struct Ticket {
    pub secret: String,
    tickets: Arc<Tickets>,
}

impl Tickets {
    pub fn issue(self: &Arc<Self>, door: Door) -> Ticket {
        let secret = format!("{:032x}", rand::random::<u128>());
        self.doors().insert(secret.clone(), door);
        let tickets = Arc::clone(self);
        Ticket { secret, tickets }
    }

    /// Sends the socket to the ticket's conversation, or gives it back if there is none.
    pub fn redeem(&self, secret: Option<&str>, socket: WebSocket) -> Option<Box<WebSocket>> {
        let socket = Box::new(socket);
        match secret.and_then(|secret| self.doors().remove(secret)) {
            Some(door) => door.try_send(socket).err().map(|error| error.into_inner()),
            None => Some(socket),
        }
    }

    fn doors(&self) -> MutexGuard<'_, HashMap<String, Door>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Drop for Ticket {
    fn drop(&mut self) {
        self.tickets.doors().remove(&self.secret);
    }
}
