//! The one thread that writes. Jobs that arrive during a commit share the next one.

use std::sync::{Arc, OnceLock};
use std::time::{Duration, Instant};

use rusqlite::Connection;
use timeshare_config::Config;
use tokio::sync::{mpsc, oneshot};

use super::Tx;
use super::log::Log;
use super::pool::{Workers, catching_panics};
use crate::{Error, Result};

/// How long a transaction goes on taking jobs, which bounds the wait of the first of them.
const LONGEST_BATCH: Duration = Duration::from_millis(20);

/// Told how long each commit took.
pub(crate) type CommitObserver = OnceLock<Box<dyn Fn(Duration) + Send + Sync>>;

/// One caller's change.
pub(crate) trait Change: Send {
    /// Makes the change, and returns a copy of the error if it failed.
    fn apply(&mut self, tx: Tx) -> Result<()>;
    /// Tells the caller, once the fate of the whole transaction is known.
    fn settle(self: Box<Self>, committed: Result<()>);
}

struct Job<W, T> {
    work: Option<W>,
    outcome: Result<T>,
    reply: oneshot::Sender<Result<T>>,
}

impl<W: FnOnce(Tx) -> Result<T> + Send, T: Send> Change for Job<W, T> {
    fn apply(&mut self, tx: Tx) -> Result<()> {
        if let Some(work) = self.work.take() {
            self.outcome = catching_panics(|| work(tx));
        }
        self.outcome.as_ref().map(drop).map_err(Error::clone)
    }

    fn settle(self: Box<Self>, committed: Result<()>) {
        let _ = self.reply.send(committed.and(self.outcome));
    }
}

pub(crate) type Writer = Workers<Box<dyn Change>>;
type Queue = mpsc::Receiver<Box<dyn Change>>;

impl Writer {
    pub fn with_connection(
        mut connection: Connection,
        config: Arc<Config>,
        observer: Arc<CommitObserver>,
    ) -> Result<Self> {
        Self::start("catalog-writer", |mut queue| {
            vec![move || {
                let mut log = Log::of(&connection);
                while let Some(first) = queue.blocking_recv() {
                    write_batch(Tx::new(&connection, &config), first, &mut queue, &observer);
                    log.keep_short(&mut connection);
                }
            }]
        })
    }

    /// Does all of `work` or none of it, and returns after the commit. Once queued, the work is
    /// done even if the caller gives up.
    pub async fn run<T: Send + 'static>(
        &self,
        work: impl FnOnce(Tx) -> Result<T> + Send + 'static,
    ) -> Result<T> {
        let (reply, answer) = oneshot::channel();
        let job = Job {
            work: Some(work),
            outcome: Err(crate::CatalogFault::Closed.into()),
            reply,
        };
        self.ask(Box::new(job), answer).await
    }
}

fn write_batch(tx: Tx, first: Box<dyn Change>, queue: &mut Queue, observer: &CommitObserver) {
    let mut batch = vec![first];
    let committed = match tx.execute("BEGIN IMMEDIATE", []) {
        Ok(_) => apply_all(tx, &mut batch, queue).and_then(|()| commit(tx, observer)),
        Err(error) => {
            // Those who queued behind this wait have had theirs too.
            batch.extend((0..queue.len()).map_while(|_| queue.try_recv().ok()));
            Err(error)
        }
    };
    if let Err(error) = &committed {
        tracing::error!(%error, changes = batch.len(), "cannot write to the catalog");
        // SQLite has rolled back by itself after some errors, and then this fails harmlessly.
        let _ = tx.execute("ROLLBACK", []);
    }
    for change in batch {
        change.settle(committed.clone());
    }
}

/// Applies the batch's one change, then adds and applies others while any wait and time allows.
fn apply_all(tx: Tx, batch: &mut Vec<Box<dyn Change>>, queue: &mut Queue) -> Result<()> {
    let started = Instant::now();
    while let Some(change) = batch.last_mut() {
        tx.execute("SAVEPOINT change", [])?;
        if let Err(error) = change.apply(tx) {
            // A full disk can end the whole transaction, and the earlier changes with it.
            if tx.connection.is_autocommit() {
                return Err(error);
            }
            if let Error::Catalog(fault) = error {
                tracing::error!(%fault, "a change to the catalog failed");
            }
            tx.execute("ROLLBACK TO change", [])?;
        }
        tx.execute("RELEASE change", [])?;
        let more = started.elapsed() < LONGEST_BATCH;
        match more.then(|| queue.try_recv()) {
            Some(Ok(next)) => batch.push(next),
            _ => break,
        }
    }
    Ok(())
}

fn commit(tx: Tx, observer: &CommitObserver) -> Result<()> {
    let started = Instant::now();
    tx.execute("COMMIT", [])?;
    if let Some(observe) = observer.get() {
        observe(started.elapsed());
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use futures::future::join_all;

    use super::*;
    use crate::CatalogFault;

    fn writer(setup: &str) -> Writer {
        let connection = Connection::open_in_memory().unwrap();
        connection.execute_batch(setup).unwrap();
        Writer::with_connection(connection, Arc::default(), Arc::default()).unwrap()
    }

    async fn rows(writer: &Writer) -> usize {
        let count = writer.run(|tx| tx.value("SELECT count(*) FROM t", []));
        count.await.unwrap()
    }

    #[tokio::test]
    async fn when_the_disk_fills_exactly_the_acknowledged_changes_are_there() {
        let writer = writer("CREATE TABLE t (x); PRAGMA max_page_count = 30");
        let add = |_| writer.run(|tx| tx.execute("INSERT INTO t VALUES (zeroblob(3000))", []));
        let mut outcomes = vec![add(0).await];
        outcomes.extend(join_all((1..100).map(add)).await);
        let (done, refused): (Vec<_>, Vec<_>) = outcomes.into_iter().partition(Result::is_ok);
        assert!(!done.is_empty() && !refused.is_empty());
        assert!(refused.iter().all(|r| *r == Err(CatalogFault::Full.into())));
        assert_eq!(rows(&writer).await, done.len());
    }

    #[tokio::test]
    async fn a_change_that_panics_is_undone_and_the_writer_goes_on() {
        let writer = writer("CREATE TABLE t (x)");
        let panicking = writer.run::<()>(|tx| {
            tx.execute("INSERT INTO t VALUES (1)", [])?;
            panic!("on purpose");
        });
        assert!(panicking.await.is_err());
        assert_eq!(rows(&writer).await, 0);
    }
}
