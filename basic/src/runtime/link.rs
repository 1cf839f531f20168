//! The line to the host: one question at a time, and writes that are sent in batches.

use std::collections::VecDeque;

use super::{Outcome, Trap};
use crate::fault::{Cause, Fault};
use crate::host::{FileAction, FileName, HostError, Reply, Request};

/// A commit for every record would make writing a file thousands of times slower.
const BATCH_BYTES: usize = 64 << 10;
/// What a write weighs beyond its text, so that a batch is bounded in count too.
const WRITE_OVERHEAD: usize = 256;

#[derive(Debug, Default)]
pub struct Link {
    pub reply: Option<Result<Reply, HostError>>,
    /// The machine sends these before any other request, and before it waits or ends.
    unsent: VecDeque<Request>,
    weight: usize,
}

impl Link {
    /// The host's reply, whatever it is; the first call traps, to fetch it.
    pub fn try_ask(&mut self, request: Request) -> Outcome<Result<Reply, HostError>> {
        self.reply
            .take()
            .ok_or_else(|| Trap::Request(Box::new(request)))
    }

    pub fn ask(&mut self, request: Request) -> Outcome<Reply> {
        Ok(self.try_ask(request)?.map_err(Fault::from)?)
    }

    /// Queues a change to a file.
    pub fn post(&mut self, name: &FileName, action: FileAction) {
        let latest = self
            .unsent
            .iter_mut()
            .rev()
            .find_map(|request| match request {
                Request::File(other, action) if other == name => Some(action),
                _ => None,
            });
        self.weight += match &action {
            FileAction::Append(records) | FileAction::Replace(records) => records
                .iter()
                .map(|record| record.len() + size_of::<String>())
                .sum(),
            FileAction::Overwrite { record, .. } => record.len(),
            _ => 0,
        };
        match (latest, action) {
            (
                Some(FileAction::Append(batch) | FileAction::Replace(batch)),
                FileAction::Append(more),
            ) => {
                batch.extend(more);
            }
            (_, action) => self.queue(Request::File(name.clone(), action)),
        }
    }

    /// Queues a request whose only answer is that it was done.
    pub fn queue(&mut self, request: Request) {
        self.weight += WRITE_OVERHEAD;
        self.unsent.push_back(request);
    }

    pub fn has_writes(&self) -> bool {
        !self.unsent.is_empty()
    }

    pub fn batch_is_full(&self) -> bool {
        self.weight > BATCH_BYTES
    }

    pub fn next_write(&mut self) -> Option<Request> {
        let write = self.unsent.pop_front();
        if self.unsent.is_empty() {
            self.weight = 0;
        }
        write
    }
}

/// The host's reply was of another kind than the request asked for.
pub fn unexpected() -> Trap {
    Cause::HostFailure
        .because("the host's reply does not answer the request")
        .into()
}
