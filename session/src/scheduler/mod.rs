//! A small pool of threads that runs users' work in slices, away from the I/O threads.

mod queue;

use std::io;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Arc, Condvar, Mutex, PoisonError};
use std::time::{Duration, Instant};

use rustix::time::{ClockId, clock_gettime};
use tokio::sync::oneshot;

use crate::lock;
use crate::metrics::Metrics;
use queue::FairQueue;
pub(crate) use queue::Owner;

/// The CPU time that the calling thread has used.
pub fn thread_cpu_time() -> Duration {
    Duration::try_from(clock_gettime(ClockId::ThreadCPUTime)).unwrap_or_default()
}

/// Work that can be done a little at a time.
pub(crate) trait Task: Send + 'static {
    /// Works until about `deadline`, or until there is nothing to do.
    fn work(&mut self, deadline: Instant);

    /// Takes the bill for the slice just worked, and says whether another is wanted.
    fn settle(&mut self, cpu: Duration) -> bool;
}

/// A task's way back to its owner. It is an error if the task panicked.
pub(crate) type Receipt<T> = oneshot::Receiver<T>;

trait Queued: Send {
    fn task(&mut self) -> &mut dyn Task;
    fn hand_back(self: Box<Self>);
}

impl<T: Task> Queued for (T, oneshot::Sender<T>) {
    fn task(&mut self) -> &mut dyn Task {
        &mut self.0
    }

    fn hand_back(self: Box<Self>) {
        // An owner who has gone wants nothing back.
        let _ = self.1.send(self.0);
    }
}

struct Entry {
    work: Box<dyn Queued>,
    /// When it was submitted; `None` once it has had a slice.
    submitted: Option<Instant>,
}

#[derive(Default)]
struct State {
    queue: FairQueue<Entry>,
    closed: bool,
}

struct Pool {
    state: Mutex<State>,
    work_arrived: Condvar,
    slice: Duration,
    metrics: Arc<Metrics>,
}

/// The pool's handle. Dropping it ends the threads.
pub(crate) struct Scheduler(Arc<Pool>);

impl Scheduler {
    pub fn start(threads: usize, slice: Duration, metrics: Arc<Metrics>) -> io::Result<Self> {
        let scheduler = Self(Arc::new(Pool {
            state: Mutex::default(),
            work_arrived: Condvar::new(),
            slice,
            metrics,
        }));
        for index in 0..threads {
            let pool = Arc::clone(&scheduler.0);
            std::thread::Builder::new()
                .name(format!("basic-{index}"))
                .stack_size(8 << 20)
                .spawn(move || pool.serve())?;
        }
        Ok(scheduler)
    }

    pub fn submit<T: Task>(&self, owner: Owner, task: T) -> Receipt<T> {
        let (sender, receipt) = oneshot::channel();
        let entry = Entry {
            work: Box::new((task, sender)),
            submitted: Some(Instant::now()),
        };
        lock(&self.0.state).queue.push(owner, entry);
        self.0.work_arrived.notify_one();
        receipt
    }
}

impl Drop for Scheduler {
    fn drop(&mut self) {
        lock(&self.0.state).closed = true;
        self.0.work_arrived.notify_all();
    }
}

impl Pool {
    fn serve(&self) {
        let mut state = lock(&self.state);
        while !state.closed {
            let Some((owner, entry)) = state.queue.start_turn() else {
                state = (self.work_arrived.wait(state)).unwrap_or_else(PoisonError::into_inner);
                continue;
            };
            drop(state);
            let (cpu, unfinished) = self.run_slice(entry);
            // Lets a waiting I/O thread have this core now, not when the kernel's slice ends.
            std::thread::yield_now();
            state = lock(&self.state);
            state.queue.end_turn(owner, cpu, unfinished);
        }
    }

    fn run_slice(&self, mut entry: Entry) -> (Duration, Option<Entry>) {
        let now = Instant::now();
        if let Some(submitted) = entry.submitted.take() {
            self.metrics.waited_for_cpu(now - submitted);
        }
        let task = entry.work.task();
        let before = thread_cpu_time();
        let worked = catch_unwind(AssertUnwindSafe(|| task.work(now + self.slice)));
        let cpu = thread_cpu_time().saturating_sub(before);
        self.metrics.used_cpu(cpu);
        let wants_more = task.settle(cpu);
        if worked.is_err() {
            self.metrics.panicked();
        } else if wants_more {
            return (cpu, Some(entry));
        } else {
            entry.work.hand_back();
        }
        (cpu, None)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[derive(Debug, Default)]
    struct Countdown {
        slices_left: u32,
        billed: u32,
    }

    impl Task for Countdown {
        fn work(&mut self, _deadline: Instant) {
            self.slices_left = self.slices_left.checked_sub(1).expect("a faulty task");
        }

        fn settle(&mut self, _cpu: Duration) -> bool {
            self.billed += 1;
            self.slices_left > 0
        }
    }

    #[tokio::test]
    async fn a_panic_ends_its_own_task_only() {
        let scheduler = Scheduler::start(1, Duration::ZERO, Arc::default()).unwrap();
        let sound = Countdown {
            slices_left: 5,
            billed: 0,
        };
        assert!(scheduler.submit(1, Countdown::default()).await.is_err());
        assert_eq!(scheduler.submit(1, sound).await.unwrap().billed, 5);
    }
}
