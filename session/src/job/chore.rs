//! Work for a command whose cost grows with the program, such as checking it. It is scheduled and
//! charged like a run.

use std::sync::Arc;
use std::time::{Duration, Instant};

use super::crashed;
use crate::conversation::Session;
use crate::fault::Outcome;
use crate::presence::Seat;
use crate::scheduler::Task;

struct Chore<F, T> {
    seat: Arc<Seat>,
    work: Option<F>,
    result: Option<T>,
}

impl<F: FnOnce(&Seat) -> T + Send + 'static, T: Send + 'static> Task for Chore<F, T> {
    fn work(&mut self, _deadline: Instant) {
        self.result = self.work.take().map(|work| work(&self.seat));
    }

    fn settle(&mut self, cpu: Duration) -> bool {
        self.seat.charge(cpu);
        false
    }
}

impl Session<'_> {
    /// Does `work` on the scheduler's threads. I/O threads also lock the workspace, so it must
    /// copy what it needs and not hold that lock.
    pub(crate) async fn compute<T: Send + 'static>(
        &mut self,
        work: impl FnOnce(&Seat) -> T + Send + 'static,
    ) -> Outcome<T> {
        let chore = Chore {
            seat: Arc::clone(&self.seat),
            work: Some(work),
            result: None,
        };
        let done = self.shared.scheduler.submit(self.owner(), chore).await;
        (done.ok().and_then(|chore| chore.result)).ok_or_else(|| crashed(&self.seat))
    }
}
