//! Work for a command whose cost grows with the program, such as checking it. It is scheduled and
//! charged like a run.

use std::sync::Arc;
use std::time::{Duration, Instant};

use timeshare_basic::Dialect;

use super::crashed;
use crate::conversation::Session;
use crate::fault::Outcome;
use crate::presence::Seat;
use crate::scheduler::Task;
use crate::workspace::Intake;

struct Chore<F, T> {
    seat: Arc<Seat>,
    /// Works until a deadline, and gives the result once it is done.
    step: F,
    result: Option<T>,
}

impl<F: FnMut(Instant) -> Option<T> + Send + 'static, T: Send + 'static> Task for Chore<F, T> {
    fn work(&mut self, deadline: Instant) {
        self.result = (self.step)(deadline);
    }

    fn settle(&mut self, cpu: Duration) -> bool {
        self.seat.charge(cpu);
        self.result.is_none()
    }
}

impl Session<'_> {
    /// Does `work` on the scheduler's threads, in one turn.
    pub(crate) async fn compute<T: Send + 'static>(
        &mut self,
        work: impl FnOnce() -> T + Send + 'static,
    ) -> Outcome<T> {
        let mut work = Some(work);
        self.compute_in_steps(move |_| work.take().map(|work| work()))
            .await
    }

    /// Makes a workspace of a program's text, a slice at a time.
    pub(crate) async fn read_program(
        &mut self,
        dialect: &'static Dialect,
        text: String,
    ) -> Outcome<Intake> {
        let mut intake = None;
        self.compute_in_steps(move |deadline| {
            intake.get_or_insert_with(|| Intake::new(dialect, &text));
            intake.take_if(|intake| intake.read_until(deadline))
        })
        .await
    }

    async fn compute_in_steps<T: Send + 'static>(
        &mut self,
        step: impl FnMut(Instant) -> Option<T> + Send + 'static,
    ) -> Outcome<T> {
        let chore = Chore {
            seat: Arc::clone(&self.seat),
            step,
            result: None,
        };
        let done = self.shared.scheduler.submit(self.owner(), chore).await;
        (done.ok().and_then(|chore| chore.result)).ok_or_else(|| crashed(&self.seat))
    }
}
