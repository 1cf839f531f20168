//! Whose turn it is: the user who has had least CPU, and within a user each task in rotation.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashMap, VecDeque};
use std::time::Duration;

/// How far ahead of the crowd a user who was idle starts, so that a short job runs at once.
const HEAD_START: Duration = Duration::from_millis(3);
/// The most that a busy user can be owed, so that the past cannot buy a long monopoly.
const LONGEST_ARREARS: Duration = Duration::from_millis(100);
/// The fewest idle users worth a sweep.
const SWEEP_FROM: usize = 64;

/// Whose tasks share one turn.
pub(crate) type Owner = u64;

struct Account<T> {
    /// CPU received, on a scale where only differences matter.
    served: Duration,
    waiting: VecDeque<T>,
    /// In `ready` or on a thread. A user is never on two threads, so more sessions buy nothing.
    active: bool,
}

pub(super) struct FairQueue<T> {
    accounts: HashMap<Owner, Account<T>>,
    ready: BinaryHeap<Reverse<(Duration, Owner)>>,
    /// How much the crowd has been served.
    level: Duration,
    sweep_at: usize,
}

impl<T> Default for FairQueue<T> {
    fn default() -> Self {
        Self {
            accounts: HashMap::new(),
            ready: BinaryHeap::new(),
            level: LONGEST_ARREARS,
            sweep_at: SWEEP_FROM,
        }
    }
}

impl<T> FairQueue<T> {
    pub fn push(&mut self, owner: Owner, task: T) {
        self.sweep();
        let account = self.accounts.entry(owner).or_insert_with(|| Account {
            served: Duration::ZERO,
            waiting: VecDeque::new(),
            active: false,
        });
        // In front: a new command should not wait for its owner's runaway programs.
        account.waiting.push_front(task);
        if !account.active {
            account.active = true;
            account.served = account.served.max(self.level - HEAD_START);
            self.ready.push(Reverse((account.served, owner)));
        }
    }

    /// Starts a turn, which [`Self::end_turn`] must end.
    pub fn start_turn(&mut self) -> Option<(Owner, T)> {
        let Reverse((served, owner)) = self.ready.pop()?;
        self.level = self.level.max(served);
        Some((owner, self.accounts.get_mut(&owner)?.waiting.pop_front()?))
    }

    pub fn end_turn(&mut self, owner: Owner, cpu: Duration, unfinished: Option<T>) {
        let Some(account) = self.accounts.get_mut(&owner) else {
            return;
        };
        account.served = (account.served + cpu).max(self.level - LONGEST_ARREARS);
        account.waiting.extend(unfinished);
        account.active = !account.waiting.is_empty();
        if account.active {
            self.ready.push(Reverse((account.served, owner)));
        }
    }

    /// Forgets idle users who are not ahead of the crowd. They would start level anyway.
    fn sweep(&mut self) {
        if self.accounts.len() >= self.sweep_at {
            let level = self.level;
            self.accounts
                .retain(|_, account| account.active || account.served > level);
            self.sweep_at = SWEEP_FROM.max(2 * self.accounts.len());
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const SLICE: Duration = Duration::from_millis(1);

    /// Serves endless tasks and counts each owner's turns.
    fn serve(queue: &mut FairQueue<()>, turns: usize) -> HashMap<Owner, usize> {
        let mut counts = HashMap::new();
        for _ in 0..turns {
            let (owner, task) = queue.start_turn().unwrap();
            *counts.entry(owner).or_default() += 1;
            queue.end_turn(owner, SLICE, Some(task));
        }
        counts
    }

    #[test]
    fn ten_tasks_buy_no_more_than_one() {
        let mut queue = FairQueue::default();
        (0..10).for_each(|_| queue.push(1, ()));
        queue.push(2, ());
        assert_eq!(serve(&mut queue, 100), HashMap::from([(1, 50), (2, 50)]));
    }

    #[test]
    fn a_user_is_never_on_two_threads() {
        let mut queue = FairQueue::default();
        queue.push(1, ());
        queue.push(1, ());
        assert!(queue.start_turn().is_some());
        assert!(queue.start_turn().is_none());
    }

    #[test]
    fn a_newcomer_goes_first_but_is_owed_nothing_for_the_past() {
        let mut queue = FairQueue::default();
        (0..100).for_each(|owner| queue.push(owner, ()));
        serve(&mut queue, 10_050);
        queue.push(100, ());
        assert_eq!(serve(&mut queue, 1), HashMap::from([(100, 1)]));
        assert!(serve(&mut queue, 1010)[&100] <= 13);
    }
}
