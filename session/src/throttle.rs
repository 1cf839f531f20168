//! Delays after a wrong password, growing by source address and by the name attacked.
//!
//! Only a failure waits, and it holds its connection while it does. So guessing is slow, yet
//! nobody can lock out a user, or a classroom behind one address.

use std::hash::{BuildHasher, Hash, RandomState};
use std::net::IpAddr;
use std::sync::Mutex;
use std::time::{Duration, Instant};

use crate::lock;

/// Counts share a fixed table, so a flood of names neither grows it nor evicts a count.
const BUCKETS: usize = 8192;
const GROWTH: f64 = 1.2;
/// The count that takes the whole memory to forgive, and the highest that is kept.
const MOST_REMEMBERED: u32 = 30;

pub(crate) struct Throttle {
    first: Duration,
    longest: Duration,
    forgive_one_every: Duration,
    hasher: RandomState,
    /// For each bucket, when all its failures will have been forgiven.
    clean_at: Mutex<Vec<Instant>>,
}

impl Throttle {
    pub fn new(first: Duration, longest: Duration, memory: Duration) -> Self {
        Self {
            first,
            longest,
            forgive_one_every: (memory / MOST_REMEMBERED).max(Duration::from_millis(1)),
            hasher: RandomState::new(),
            clean_at: Mutex::new(vec![Instant::now(); BUCKETS]),
        }
    }

    /// Records a failure and gives its delay.
    pub fn fail(&self, source: IpAddr, name: &str, now: Instant) -> Duration {
        let earlier = self
            .count(network(source), now)
            .max(self.count(name.to_ascii_uppercase(), now));
        self.first.mul_f64(GROWTH.powf(earlier)).min(self.longest)
    }

    /// Adds one to a count and gives what it was.
    fn count(&self, key: impl Hash, now: Instant) -> f64 {
        let bucket = self.hasher.hash_one(key) as usize % BUCKETS;
        let clean_at = &mut lock(&self.clean_at)[bucket];
        let each = self.forgive_one_every;
        let debt = clean_at.saturating_duration_since(now);
        *clean_at = now + (debt + each).min(each * MOST_REMEMBERED);
        debt.div_duration_f64(each).round()
    }
}

/// One IPv6 subscriber has a whole /64 to choose from.
fn network(address: IpAddr) -> u128 {
    match address.to_canonical() {
        IpAddr::V4(v4) => v4.to_bits().into(),
        IpAddr::V6(v6) => v6.to_bits() | u128::from(u64::MAX),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const FIRST: Duration = Duration::from_millis(250);
    const LONGEST: Duration = Duration::from_secs(10);
    const MEMORY: Duration = Duration::from_secs(600);

    fn address(last: u8) -> IpAddr {
        IpAddr::from([192, 0, 2, last])
    }

    #[test]
    fn delays_grow_by_address_and_by_name_up_to_the_longest() {
        let now = Instant::now();
        let by_address = Throttle::new(FIRST, LONGEST, MEMORY);
        let by_name = Throttle::new(FIRST, LONGEST, MEMORY);
        for n in 0..30 {
            let delays = [
                by_address.fail(address(1), &format!("USER{n}"), now),
                by_name.fail(address(n), "alice", now),
            ];
            let least = FIRST.mul_f64(GROWTH.powf(n.into())).min(LONGEST);
            assert!(delays.iter().all(|delay| (least..=LONGEST).contains(delay)));
        }
    }

    #[test]
    fn failures_are_forgiven() {
        let throttle = Throttle::new(FIRST, LONGEST, MEMORY);
        let now = Instant::now();
        for _ in 0..1000 {
            throttle.fail(address(1), "ALICE", now);
        }
        let later = now + MEMORY;
        assert!(throttle.fail(address(1), "ALICE", later) < FIRST * 2);
    }
}
