//! Who is on: each user, and each of their sessions.

mod housekeeping;
mod keeping;
mod meter;

use std::net::IpAddr;
use std::num::NonZero;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};
use std::sync::{Arc, Mutex, MutexGuard};
use std::time::Instant;

use dashmap::DashMap;
use governor::{DefaultDirectRateLimiter, RateLimiter};
use jiff::Timestamp;
use timeshare_config::{Limits, Quota};
use timeshare_store::{Account, UserId};
use tokio::sync::Notify;
use tokio_util::sync::CancellationToken;

use crate::console::{State, Window};
use crate::gate::Identity;
use crate::lock;
use crate::system::Arrival;
use crate::workspace::Workspace;
pub(crate) use housekeeping::keep_house;
use keeping::Kept;
use meter::{Bill, Day};

/// Someone who is on, however many times.
pub(crate) struct User {
    pub id: UserId,
    pub name: String,
    pub guest: bool,
    pub tells: DefaultDirectRateLimiter,
    /// The ENTER jobs that have been started and have not ended.
    pub decks: Arc<tokio::sync::Semaphore>,
    quota: Mutex<Quota>,
    seats: Mutex<Vec<Arc<Seat>>>,
    day: Mutex<Day>,
    /// Held while a bill is on its way to the ledger, so that none is counted twice.
    billing: tokio::sync::Mutex<()>,
}

/// One session.
pub(crate) struct Seat {
    pub user: Arc<User>,
    pub window: Arc<Window>,
    pub address: IpAddr,
    pub wire: &'static str,
    pub since: Timestamp,
    /// It runs a deck. It keeps no workspace and is outside the quota of sessions.
    pub background: bool,
    pub code: Option<String>,
    pub hears_tell: AtomicBool,
    /// Cancelled once the session has ended and its workspace is in the catalog.
    pub vacated: CancellationToken,
    /// Where in the catalog its workspace is kept.
    slot: AtomicU64,
    password_resets: u32,
    last_typed: Mutex<Instant>,
    workspace: Mutex<Workspace>,
    kept: tokio::sync::Mutex<Kept>,
    bill: Mutex<Bill>,
    stirred: Arc<AtomicBool>,
}

/// Everyone who is on.
#[derive(Default)]
pub(crate) struct Roll {
    users: DashMap<UserId, Arc<User>>,
    joined: Notify,
    /// Some session may have a bill to settle or a workspace to keep.
    stirred: Arc<AtomicBool>,
}

impl Roll {
    pub fn join(
        &self,
        identity: Identity,
        arrival: &Arrival,
        window: Arc<Window>,
        background: bool,
        limits: &Limits,
    ) -> Arc<Seat> {
        let Identity { account, code } = identity;
        // The entry stays locked until the seat is in it, so that `leave` cannot remove the user.
        let user = (self.users.entry(account.id)).or_insert_with(|| User::new(&account, limits));
        let seat = Arc::new(Seat {
            user: Arc::clone(&user),
            window,
            address: arrival.address,
            wire: arrival.wire,
            since: Timestamp::now(),
            background,
            code,
            hears_tell: AtomicBool::new(true),
            vacated: CancellationToken::new(),
            slot: AtomicU64::new(rand::random()),
            password_resets: account.password_resets,
            last_typed: Mutex::new(Instant::now()),
            workspace: Mutex::default(),
            kept: tokio::sync::Mutex::default(),
            bill: Mutex::default(),
            stirred: Arc::clone(&self.stirred),
        });
        lock(&user.seats).push(Arc::clone(&seat));
        self.joined.notify_one();
        seat
    }

    pub fn leave(&self, seat: &Arc<Seat>) {
        self.users.remove_if(&seat.user.id, |_, user| {
            let mut seats = lock(&user.seats);
            seats.retain(|other| !Arc::ptr_eq(other, seat));
            seats.is_empty()
        });
        seat.vacated.cancel();
    }

    /// The sessions that `wanted` picks.
    pub fn seats(&self, wanted: impl Fn(&Seat) -> bool) -> Vec<Arc<Seat>> {
        let mut seats = Vec::new();
        for user in &self.users {
            seats.extend(lock(&user.seats).iter().filter(|s| wanted(s)).cloned());
        }
        seats
    }

    pub fn seats_of(&self, id: UserId) -> Vec<Arc<Seat>> {
        self.users
            .get(&id)
            .map(|user| user.seats())
            .unwrap_or_default()
    }
}

impl User {
    fn new(account: &Account, limits: &Limits) -> Arc<Self> {
        let tells = NonZero::new(limits.tells_per_minute).unwrap_or(NonZero::<u32>::MIN);
        let decks = limits
            .background_jobs
            .min(tokio::sync::Semaphore::MAX_PERMITS);
        Arc::new(Self {
            id: account.id,
            name: account.name.clone(),
            guest: account.guest,
            tells: RateLimiter::direct(governor::Quota::per_minute(tells)),
            decks: Arc::new(tokio::sync::Semaphore::new(decks)),
            quota: Mutex::new(account.quota.clone()),
            seats: Mutex::default(),
            day: Mutex::new(Day::new(account.cpu_today)),
            billing: tokio::sync::Mutex::default(),
        })
    }

    pub fn quota(&self) -> Quota {
        lock(&self.quota).clone()
    }

    pub fn seats(&self) -> Vec<Arc<Seat>> {
        lock(&self.seats).clone()
    }

    /// Brings the user's sessions into line with the account, which is `None` once removed.
    pub fn refresh(&self, account: Option<&Account>) {
        if let Some(account) = account {
            *lock(&self.quota) = account.quota.clone();
        }
        for seat in self.seats() {
            seat.window.mailbox.dismiss(match account {
                None => "YOUR ACCOUNT HAS BEEN REMOVED",
                Some(account) if account.disabled => "YOUR ACCOUNT HAS BEEN DISABLED",
                Some(account) if account.password_resets > seat.password_resets => {
                    "YOUR PASSWORD HAS BEEN RESET"
                }
                Some(_) => continue,
            });
        }
    }
}

impl Seat {
    pub fn workspace(&self) -> MutexGuard<'_, Workspace> {
        // Locked first, so that housekeeping cannot look between the stir and the change.
        let workspace = lock(&self.workspace);
        self.stir();
        workspace
    }

    fn stir(&self) {
        self.stirred.store(true, Ordering::Release);
    }

    pub fn note_typing(&self) {
        *lock(&self.last_typed) = Instant::now();
    }

    pub fn state(&self) -> State {
        lock(&self.window.activity).state
    }

    pub fn hears_tell(&self) -> bool {
        !self.background && self.hears_tell.load(Ordering::Relaxed)
    }

    /// Ends as many of the user's other sessions as the quota requires, and returns them.
    ///
    /// A line that has dropped without closing looks like an idle one, so refusing the newcomer
    /// could shut a user out. The sessions that look most abandoned give way instead.
    pub fn make_room(&self) -> Vec<Arc<Seat>> {
        let seats = lock(&self.user.seats);
        if self.window.mailbox.is_dismissed() {
            return Vec::new();
        }
        let mut others = self.other_terminals(&seats);
        let room = (self.user.quota().sessions as usize).saturating_sub(1);
        others.truncate(others.len().saturating_sub(room));
        for seat in &others {
            let reason = "YOU HAVE LOGGED ON ELSEWHERE, AND YOUR LIMIT OF SESSIONS IS REACHED";
            seat.window.mailbox.dismiss(reason);
        }
        others
    }

    /// Another of the user's terminals that holds unsaved work.
    pub fn sibling_with_work(&self) -> Option<Arc<Seat>> {
        let others = self.other_terminals(&self.user.seats());
        others
            .into_iter()
            .rfind(|seat| seat.workspace().is_unsaved())
    }

    /// The longest untouched come first, and those that are running a program last.
    fn other_terminals(&self, seats: &[Arc<Seat>]) -> Vec<Arc<Seat>> {
        let mut others = seats.to_vec();
        others.retain(|seat| {
            !(std::ptr::eq(&**seat, self) || seat.background || seat.window.mailbox.is_dismissed())
        });
        others.sort_by_cached_key(|seat| (seat.state() == State::Running, *lock(&seat.last_typed)));
        others
    }
}
