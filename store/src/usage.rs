//! The ledger of what each user has taken, by account code and day.

use std::time::Duration;

use jiff::civil::Date;

use crate::accounts::{self, GUEST};
use crate::db::{Tx, nanoseconds, today};
use crate::{Result, Store, UserId, check_account_code};

/// As many as NOS/VE lets a program keep.
const MOST_COUNTERS: usize = 63;

/// Use to be added to the ledger.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Charge {
    /// The account code given at logon; `None` for the account's own.
    pub code: Option<String>,
    /// CPU time.
    pub cpu: Duration,
    /// Time logged on.
    pub connect: Duration,
    /// Programs run.
    pub runs: u32,
    /// A program's billing counters. Each is added to the one in the same position.
    pub counters: Vec<i64>,
}

/// Which part of the ledger to add up. `None` leaves nothing out.
#[derive(Debug, Clone, Default)]
pub struct UsageFilter {
    /// Only this user-id.
    pub user: Option<String>,
    /// Only this account code.
    pub code: Option<String>,
    /// From this local day on.
    pub since: Option<Date>,
    /// Up to and including this local day.
    pub until: Option<Date>,
}

/// What one user has taken under one account code.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct UsageRow {
    /// The user-id. All guests are `GUEST`.
    pub user: String,
    /// The account code; empty for none.
    pub code: String,
    /// CPU time.
    pub cpu: Duration,
    /// Time logged on.
    pub connect: Duration,
    /// Programs run.
    pub runs: u64,
    /// The totals of the billing counters, by position.
    pub counters: Vec<i64>,
}

fn add(tx: Tx, user: UserId, charge: &Charge) -> Result<Duration> {
    let account = accounts::current(tx, user)?;
    let given = charge.code.as_deref().map(check_account_code).transpose()?;
    let code = given.or(account.code).unwrap_or_default();
    let name = if account.guest { GUEST } else { &account.name };
    let (day, cpu_today) = (today(), account.cpu_today + charge.cpu);
    let sql = "UPDATE accounts SET cpu_day = ?2, cpu_used = ?3 WHERE id = ?1";
    tx.execute(sql, (user.0, &day, nanoseconds(cpu_today)))?;
    let (cpu, connect) = (nanoseconds(charge.cpu), charge.connect.as_millis() as i64);
    tx.execute(
        "INSERT INTO ledger VALUES (?1, ?2, ?3, ?4, ?5, ?6) ON CONFLICT
         DO UPDATE SET cpu = cpu + ?4, connect_ms = connect_ms + ?5, runs = runs + ?6",
        (name, &code, &day, cpu, connect, charge.runs),
    )?;
    for (position, &count) in charge.counters.iter().take(MOST_COUNTERS).enumerate() {
        // A sum too large for an integer becomes a real, and the cast makes that the largest.
        tx.execute(
            "INSERT INTO counters VALUES (?1, ?2, ?3, ?4, ?5)
             ON CONFLICT DO UPDATE SET total = CAST(total + ?5 AS INTEGER)",
            (name, &code, &day, position, count.max(0)),
        )?;
    }
    Ok(cpu_today)
}

fn counters(tx: Tx, row: &UsageRow, [since, until]: &[String; 2]) -> Result<Vec<i64>> {
    let days: Vec<(usize, i64)> = tx.rows(
        "SELECT position, total FROM counters
         WHERE user = ?1 AND code = ?2 AND day BETWEEN ?3 AND ?4 AND position < ?5",
        (&row.user, &row.code, since, until, MOST_COUNTERS),
        |row| row.try_into(),
    )?;
    let mut totals = Vec::<i64>::new();
    for (position, count) in days {
        totals.resize(totals.len().max(position + 1), 0);
        totals[position] = totals[position].saturating_add(count);
    }
    Ok(totals)
}

fn report(tx: Tx, filter: UsageFilter) -> Result<Vec<UsageRow>> {
    let days = [(filter.since, Date::ZERO), (filter.until, Date::MAX)]
        .map(|(given, otherwise)| given.unwrap_or(otherwise).to_string());
    // A range of names, since SQLite would not use the key for "all users or this one".
    let mut rows = tx.rows(
        "SELECT user, code, sum(cpu), sum(connect_ms), sum(runs) FROM ledger
         WHERE user BETWEEN upper(coalesce(?1, '')) AND upper(coalesce(?1, '~'))
           AND (?2 IS NULL OR code = upper(?2)) AND day BETWEEN ?3 AND ?4
         GROUP BY user, code ORDER BY user, code",
        (filter.user, filter.code, &days[0], &days[1]),
        |row| {
            Ok(UsageRow {
                user: row.get(0)?,
                code: row.get(1)?,
                cpu: Duration::from_nanos(row.get(2)?),
                connect: Duration::from_millis(row.get(3)?),
                runs: row.get(4)?,
                counters: Vec::new(),
            })
        },
    )?;
    for row in &mut rows {
        row.counters = counters(tx, row, &days)?;
    }
    Ok(rows)
}

impl Store {
    /// Adds to the ledger, and returns the user's CPU time since local midnight, from all
    /// sessions and processes.
    pub async fn charge(&self, user: UserId, charge: Charge) -> Result<Duration> {
        self.write(move |tx| add(tx, user, &charge)).await
    }

    /// The ledger's totals, by user and account code.
    pub async fn usage(&self, filter: UsageFilter) -> Result<Vec<UsageRow>> {
        self.read(move |tx| report(tx, filter)).await
    }
}
