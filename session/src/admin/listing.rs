//! How accounts are shown.

use timeshare_store::Account;

use super::table::{Cell, Column, Layout, heading};

fn state(account: &Account) -> Cell {
    let state = if account.disabled {
        "disabled"
    } else if account.must_change_password {
        "one-time"
    } else {
        "active"
    };
    Cell::Text(state.into())
}

fn rank(account: &Account) -> Cell {
    Cell::Text(if account.operator { "operator" } else { "user" }.into())
}

/// Those that fit across a terminal come first.
const ACCOUNT: [Column<Account>; 14] = [
    ("user", |a| Cell::Text(a.name.clone())),
    ("account", |a| {
        Cell::Text(a.code.clone().unwrap_or_default())
    }),
    ("rank", rank),
    ("state", state),
    ("stored_bytes", |a| Cell::Size(a.stored)),
    ("last_logon", |a| Cell::Moment(a.last_logon)),
    ("created", |a| Cell::Moment(Some(a.created))),
    ("cpu_today_seconds", |a| Cell::Time(a.cpu_today)),
    ("earlier_versions_bytes", |a| Cell::Size(a.retained)),
    ("cpu_per_run_seconds", |a| Cell::Time(a.quota.cpu_per_run)),
    ("cpu_per_day_seconds", |a| Cell::Time(a.quota.cpu_per_day)),
    ("memory_bytes", |a| Cell::Size(a.quota.memory)),
    ("storage_bytes", |a| Cell::Size(a.quota.storage)),
    ("sessions", |a| Cell::Count(a.quota.sessions.into())),
];
const ACROSS_A_TERMINAL: usize = 6;

pub(super) fn list(accounts: &[Account], layout: Layout) -> String {
    if layout.is_for_people() {
        return layout.render(&ACCOUNT[..ACROSS_A_TERMINAL], accounts);
    }
    layout.render(&ACCOUNT, accounts)
}

pub(super) fn show(account: Account, layout: Layout) -> String {
    if !layout.is_for_people() {
        return list(&[account], layout);
    }
    let line = |(key, get): Column<Account>| {
        let line = format!("{:18}{}", heading(key), get(&account).for_people());
        format!("{}\n", line.trim_end())
    };
    ACCOUNT.map(line).concat()
}
