//! Copies of unsaved workspaces in the catalog, which outlive a dropped line or a crash.

use std::sync::atomic::Ordering;
use std::time::{Duration, Instant};

use timeshare_store::{self as store, Store};

use super::Seat;
use crate::lock;
use crate::wording::log_if_grave;

/// A large workspace is copied less often, so that editing it cannot flood the disk.
const BYTES_COPIED_A_SECOND: usize = 128 << 10;

/// What the catalog holds in a session's slot.
#[derive(Default)]
pub(super) struct Kept {
    present: bool,
    not_again_before: Option<Instant>,
}

impl Seat {
    pub fn keeps_work(&self) -> bool {
        !self.background && !self.user.guest
    }

    pub fn slot(&self) -> u64 {
        self.slot.load(Ordering::Relaxed)
    }

    pub(super) fn has_work_to_keep(&self) -> bool {
        self.keeps_work() && lock(&self.workspace).differs_from_kept
    }

    pub(super) fn is_due_for_keeping(&self) -> bool {
        let rested = |kept: &Kept| kept.not_again_before.is_none_or(|at| at <= Instant::now());
        self.has_work_to_keep() && self.kept.try_lock().is_ok_and(|kept| rested(&kept))
    }

    /// Makes the catalog hold the workspace if it is unsaved, and nothing if it is not.
    pub async fn keep(&self, store: &Store) -> store::Result<()> {
        let mut kept = self.kept.lock().await;
        if !self.keeps_work() || !std::mem::take(&mut self.workspace().differs_from_kept) {
            return Ok(());
        }
        let copy = self.workspace().to_keep(self.slot());
        let present = copy.is_some();
        let written = match copy {
            Some(copy) => {
                let rest = Duration::from_secs((copy.text.len() / BYTES_COPIED_A_SECOND) as u64);
                kept.not_again_before = Some(Instant::now() + rest);
                store.keep_workspace(self.user.id, copy).await
            }
            None if kept.present => store.forget_workspace(self.user.id, self.slot()).await,
            None => Ok(()),
        };
        match &written {
            Ok(()) => kept.present = present,
            Err(error) => {
                log_if_grave(error);
                self.workspace().differs_from_kept = true;
            }
        }
        written
    }

    /// The user's kept workspaces that no session is using, latest first.
    pub async fn spare_slots(&self, store: &Store) -> store::Result<Vec<u64>> {
        let mut slots = store.workspace_slots(self.user.id).await?;
        let seats = self.user.seats();
        slots.retain(|&slot| seats.iter().all(|seat| seat.slot() != slot));
        Ok(slots)
    }

    /// Takes a kept workspace's slot for this session's, unless another session just has. The
    /// copy stays in the catalog meanwhile, so no moment exists at which a crash would lose it.
    pub async fn adopt(&self, store: &Store, slot: u64) -> store::Result<Option<store::Workspace>> {
        self.keep(store).await?;
        let mut kept = self.kept.lock().await;
        let found = store.workspace(self.user.id, slot).await?;
        let seats = lock(&self.user.seats);
        if found.is_none() || seats.iter().any(|seat| seat.slot() == slot) {
            return Ok(None);
        }
        self.slot.store(slot, Ordering::Relaxed);
        kept.present = true;
        Ok(found)
    }
}
