//! The one timer that ticks: it settles bills, keeps workspaces and notices changed accounts.
//! It sleeps while nobody is on, and looks at no session while all are idle.

use std::collections::HashMap;
use std::sync::Arc;
use std::sync::atomic::Ordering;
use std::time::Duration;

use futures::StreamExt;
use timeshare_store::Result;

use super::Seat;
use crate::system::Shared;
use crate::wording::log_if_grave;

/// The most CPU time, and about the most typing, that a crash can lose.
const INTERVAL: Duration = Duration::from_secs(1);
/// Enough to share commits, and few enough that a user's SAVE does not queue behind them.
const WRITES_AT_ONCE: usize = 128;

pub(crate) async fn keep_house(shared: Arc<Shared>) {
    let mut accounts_version = None;
    let pause = || async {
        if shared.roll.users.is_empty() {
            shared.roll.joined.notified().await;
        }
        tokio::time::sleep(INTERVAL).await;
    };
    while shared.shutdown.run_until_cancelled(pause()).await.is_some() {
        match refresh_accounts(&shared, accounts_version).await {
            Ok(version) => accounts_version = Some(version),
            Err(error) => log_if_grave(&error),
        }
        if !shared.roll.stirred.swap(false, Ordering::Acquire) {
            continue;
        }
        let owes = |seat: &Seat| !seat.unbilled_cpu().is_zero();
        let due = (shared.roll).seats(|seat| owes(seat) || seat.has_work_to_keep());
        let store = &shared.store;
        futures::stream::iter(due)
            .for_each_concurrent(WRITES_AT_ONCE, |seat| async move {
                // A write may fail or be put off, so the next round looks again.
                seat.stir();
                if owes(&seat) {
                    seat.settle(store).await;
                }
                if seat.is_due_for_keeping() {
                    // It has logged the cause, and stays due.
                    let _ = seat.keep(store).await;
                }
            })
            .await;
    }
}

async fn refresh_accounts(shared: &Shared, seen: Option<u64>) -> Result<u64> {
    let version = shared.store.accounts_version().await?;
    if seen != Some(version) {
        let users: Vec<_> = shared
            .roll
            .users
            .iter()
            .map(|user| Arc::clone(&user))
            .collect();
        let ids = users.iter().map(|user| user.id).collect();
        let accounts = shared.store.accounts(ids).await?;
        let accounts: HashMap<_, _> = accounts
            .iter()
            .map(|account| (account.id, account))
            .collect();
        for user in users {
            user.refresh(accounts.get(&user.id).copied());
        }
    }
    Ok(version)
}
