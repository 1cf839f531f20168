//! Threads of our own behind a bounded queue, so that slow work never runs on an I/O thread.

use std::panic::{self, AssertUnwindSafe};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread::{self, JoinHandle};

use tokio::sync::{mpsc, oneshot};

use crate::{CatalogFault, Error, Result};

/// Jobs that may wait in a queue. Further callers wait their turn without blocking a thread.
const QUEUE_LENGTH: usize = 1024;

/// A queue of jobs and the threads that empty it. Dropping it finishes the queued jobs.
pub(crate) struct Workers<J> {
    queue: Mutex<Option<mpsc::Sender<J>>>,
    threads: Mutex<Vec<JoinHandle<()>>>,
}

impl<J> Workers<J> {
    /// Starts a thread for each of the bodies, which must end when the queue closes.
    pub fn start<B>(name: &str, bodies: impl FnOnce(mpsc::Receiver<J>) -> Vec<B>) -> Result<Self>
    where
        B: FnOnce() + Send + 'static,
    {
        let (sender, receiver) = mpsc::channel(QUEUE_LENGTH);
        let spawn = |body| thread::Builder::new().name(name.into()).spawn(body);
        let threads: Result<_, _> = bodies(receiver).into_iter().map(spawn).collect();
        Ok(Self {
            queue: Mutex::new(Some(sender)),
            threads: Mutex::new(threads?),
        })
    }

    /// Queues a job, and waits for what it sends to `answer`.
    pub async fn ask<T>(&self, job: J, answer: oneshot::Receiver<Result<T>>) -> Result<T> {
        let queue = lock(&self.queue).clone().ok_or(CatalogFault::Closed)?;
        queue.send(job).await.map_err(|_| CatalogFault::Closed)?;
        drop(queue);
        answer.await.map_err(|_| CatalogFault::Closed)?
    }

    /// Refuses new jobs, and blocks until the queued ones are done.
    pub fn finish(&self) {
        lock(&self.queue).take();
        for thread in lock(&self.threads).drain(..) {
            // A job's panic is caught and reported where it happens.
            let _ = thread.join();
        }
    }
}

impl<J> Drop for Workers<J> {
    fn drop(&mut self) {
        self.finish();
    }
}

/// Threads that each own an `S`, and take jobs in the order that they came.
pub(crate) type Pool<S> = Workers<Box<dyn FnOnce(&mut S) + Send>>;

impl<S: Send + 'static> Pool<S> {
    pub fn with_states(name: &str, states: Vec<S>) -> Result<Self> {
        Self::start(name, |receiver| {
            let receiver = Arc::new(Mutex::new(receiver));
            let body = |mut state| {
                let receiver = Arc::clone(&receiver);
                let next = move || lock(&receiver).blocking_recv();
                move || std::iter::from_fn(next).for_each(|job| job(&mut state))
            };
            states.into_iter().map(body).collect()
        })
    }

    /// Does `work` on one of the threads, unless the caller has given up by its turn.
    pub async fn run<T: Send + 'static>(
        &self,
        work: impl FnOnce(&mut S) -> Result<T> + Send + 'static,
    ) -> Result<T> {
        let (reply, answer) = oneshot::channel();
        let job = move |state: &mut S| {
            if !reply.is_closed() {
                let _ = reply.send(catching_panics(|| work(state)));
            }
        };
        self.ask(Box::new(job), answer).await
    }
}

/// A fault in one job must not take the thread from everyone else.
pub(crate) fn catching_panics<T>(work: impl FnOnce() -> Result<T>) -> Result<T> {
    panic::catch_unwind(AssertUnwindSafe(work))
        .unwrap_or_else(|_| Err(Error::other("internal error; see the server's log")))
}

/// No mutex in this crate guards a value that a panic could leave half changed.
pub(crate) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
