//! The caps on connections, shared by every listener.

use std::collections::HashMap;
use std::collections::hash_map::Entry;
use std::net::{IpAddr, Ipv6Addr};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use timeshare_config::Limits;

/// Why a connection is turned away, in the words that its user sees.
#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
pub enum Refusal {
    #[error("TOO MANY CONNECTIONS; TRY AGAIN LATER")]
    Full,
    #[error("TOO MANY CONNECTIONS FROM YOUR ADDRESS")]
    Address,
    #[error("TOO MANY CONNECTIONS ARE WAITING TO LOG ON; TRY AGAIN LATER")]
    Strangers,
}

pub struct Gate {
    limits: Limits,
    counts: Mutex<Counts>,
}

#[derive(Default)]
struct Counts {
    open: usize,
    /// Open and not logged on.
    strangers: usize,
    by_source: HashMap<IpAddr, usize>,
}

impl Gate {
    pub fn new(limits: Limits) -> Arc<Self> {
        let counts = Mutex::default();
        Arc::new(Self { limits, counts })
    }

    /// Admits a connection. It has no `address` if that is a proxy's, which speaks for many.
    pub fn admit(self: &Arc<Self>, address: Option<IpAddr>) -> Result<Pass, Refusal> {
        let mut counts = self.counts();
        if counts.open >= self.limits.connections {
            return Err(Refusal::Full);
        }
        if counts.strangers >= self.limits.connections_before_logon {
            return Err(Refusal::Strangers);
        }
        counts.open += 1;
        counts.strangers += 1;
        drop(counts);
        let mut pass = Pass {
            gate: Arc::clone(self),
            source: None,
            logged_on: false,
        };
        address.map_or(Ok(()), |address| pass.identify(address))?;
        Ok(pass)
    }

    pub fn open_connections(&self) -> usize {
        self.counts().open
    }

    fn counts(&self) -> MutexGuard<'_, Counts> {
        self.counts.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// One connection's place under the caps, given up when this is dropped.
pub struct Pass {
    gate: Arc<Gate>,
    source: Option<IpAddr>,
    logged_on: bool,
}

impl Pass {
    /// Counts the connection against an address, unless it already is.
    pub fn identify(&mut self, address: IpAddr) -> Result<(), Refusal> {
        if self.source.is_some() {
            return Ok(());
        }
        let source = source_of(address);
        let mut counts = self.gate.counts();
        let count = counts.by_source.entry(source).or_default();
        if *count >= self.gate.limits.connections_per_address {
            return Err(Refusal::Address);
        }
        *count += 1;
        self.source = Some(source);
        Ok(())
    }

    pub fn set_logged_on(&mut self, logged_on: bool) {
        match (std::mem::replace(&mut self.logged_on, logged_on), logged_on) {
            (false, true) => self.gate.counts().strangers -= 1,
            (true, false) => self.gate.counts().strangers += 1,
            _ => {}
        }
    }
}

impl Drop for Pass {
    fn drop(&mut self) {
        self.set_logged_on(true);
        let mut counts = self.gate.counts();
        counts.open -= 1;
        if let Some(Entry::Occupied(mut entry)) = self.source.map(|s| counts.by_source.entry(s)) {
            *entry.get_mut() -= 1;
            if *entry.get() == 0 {
                entry.remove();
            }
        }
    }
}

/// One IPv6 subscriber has a whole /64, so it counts as one address.
fn source_of(address: IpAddr) -> IpAddr {
    match address.to_canonical() {
        IpAddr::V6(address) => Ipv6Addr::from_bits(address.to_bits() >> 64 << 64).into(),
        address => address,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_ipv6_network_is_one_address_and_nothing_is_left_behind() {
        let mut limits = Limits::default();
        limits.connections_per_address = 1;
        let gate = Gate::new(limits);
        let admit = |address: &str| gate.admit(address.parse().ok());
        let passes = [
            admit("2001:db8::1"),
            admit("2001:db8:0:1::1"),
            admit("192.0.2.1"),
        ];
        assert!(passes.iter().all(Result::is_ok));
        assert_eq!(admit("2001:db8::2").err(), Some(Refusal::Address));
        assert_eq!(admit("::ffff:192.0.2.1").err(), Some(Refusal::Address));
        drop(passes);
        let counts = gate.counts();
        assert_eq!(
            (counts.open, counts.strangers, counts.by_source.len()),
            (0, 0, 0)
        );
    }
}
