//! How the rest of the system reaches one terminal.

use std::collections::VecDeque;
use std::sync::Mutex;

use tokio::sync::Notify;
use tokio_util::sync::CancellationToken;

use crate::fault::{Departure, Fault};
use crate::lock;

/// Notices held for a terminal that is not reading.
const MOST_NOTICES: usize = 16;

#[derive(Debug, Default)]
struct Contents {
    notices: VecDeque<String>,
    cancel: bool,
    dismissal: Option<&'static str>,
}

#[derive(Debug)]
pub(crate) struct Mailbox {
    contents: Mutex<Contents>,
    posted: Notify,
    shutdown: CancellationToken,
}

impl Mailbox {
    pub fn new(shutdown: CancellationToken) -> Self {
        Self {
            contents: Mutex::default(),
            posted: Notify::new(),
            shutdown,
        }
    }

    /// Leaves a line to be shown. If too many are waiting, the oldest gives way.
    pub fn notify(&self, notice: String) {
        self.post(|contents| {
            if contents.notices.len() == MOST_NOTICES {
                contents.notices.pop_front();
            }
            contents.notices.push_back(notice);
        });
    }

    /// Stops whatever the session is doing.
    pub fn cancel(&self) {
        self.post(|contents| contents.cancel = true);
    }

    /// Ends the session.
    pub fn dismiss(&self, reason: &'static str) {
        self.post(|contents| contents.dismissal = contents.dismissal.or(Some(reason)));
    }

    pub fn is_dismissed(&self) -> bool {
        lock(&self.contents).dismissal.is_some()
    }

    fn post(&self, change: impl FnOnce(&mut Contents)) {
        change(&mut lock(&self.contents));
        self.posted.notify_one();
    }

    /// Waits for a notice, or for an order, which comes as the error.
    pub async fn next(&self) -> Result<String, Fault> {
        self.wait(|contents| contents.notices.pop_front()).await
    }

    /// Waits for an order, leaving notices for later.
    pub async fn order(&self) -> Fault {
        let Err(order) = self.wait(|_| None::<std::convert::Infallible>).await;
        order
    }

    async fn wait<T>(&self, take: impl Fn(&mut Contents) -> Option<T>) -> Result<T, Fault> {
        loop {
            if let Some(mail) = self.look(&take).transpose() {
                return mail;
            }
            self.shutdown
                .run_until_cancelled(self.posted.notified())
                .await;
        }
    }

    fn look<T>(&self, take: impl Fn(&mut Contents) -> Option<T>) -> Result<Option<T>, Fault> {
        let mut contents = lock(&self.contents);
        if self.shutdown.is_cancelled() {
            Err(Fault::Ended(Departure::Shutdown))
        } else if let Some(reason) = contents.dismissal {
            Err(Fault::Ended(Departure::Dismissed(reason)))
        } else if std::mem::take(&mut contents.cancel) {
            Err(Fault::Cancelled)
        } else {
            Ok(take(&mut contents))
        }
    }
}
