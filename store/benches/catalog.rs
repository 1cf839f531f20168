//! The rate of SAVE under load, and what a large library or file costs, each as a ratio.
//!
//! The catalogs are made under `TMPDIR`, so point that at the disk to be measured.

use std::error::Error;
use std::path::Path;
use std::sync::{LazyLock, mpsc};
use std::thread;
use std::time::{Duration, Instant};

use futures::future::try_join_all;
use rusqlite::Connection;
use timeshare_config::Config;
use timeshare_store::{Actor, Condition, LibraryRef, NewAccount, Purpose, Store};

type Result<T> = std::result::Result<T, Box<dyn Error>>;

const USERS: usize = 100;
const ROUND: Duration = Duration::from_secs(2);
const ROUNDS: usize = 5;
const SAMPLES: usize = 1001;
const SIZES: [usize; 2] = [1000, 100_000];

fn main() -> Result<()> {
    tokio::runtime::Runtime::new()?.block_on(async {
        save_rate().await?;
        cost_by_size().await
    })
}

/// Thirty lines, about 1 KB.
static PROGRAM: LazyLock<String> = LazyLock::new(|| {
    let line = |n| format!("{n}0 PRINT \"THE QUICK BROWN FOX\"; N\n");
    (1..=30).map(line).collect()
});

async fn catalog(folder: &Path, users: usize) -> Result<(Store, Vec<Actor>)> {
    let config: Config = "auth.argon2_memory_kib = 8\nquota.storage = '1GiB'".parse()?;
    let store = Store::serve(folder, &config)?;
    let account = |n| NewAccount {
        name: format!("USER{n}"),
        password: "BENCHMARK".into(),
        ..NewAccount::default()
    };
    let accounts = (0..users).map(account).collect();
    let accounts = store.add_accounts("BENCH", accounts, drop).await?;
    Ok((store, accounts.iter().map(|a| a.id.into()).collect()))
}

async fn save(store: &Store, who: Actor, library: &str, name: String) -> Result<()> {
    let file = LibraryRef::named(library).file(&name);
    let saved = store.save(who, &file, "common", PROGRAM.clone(), Condition::Any);
    saved.await?;
    Ok(())
}

fn median<T: PartialOrd + Copy>(mut values: Vec<T>) -> T {
    values.sort_by(|a, b| a.partial_cmp(b).unwrap_or(std::cmp::Ordering::Equal));
    values[values.len() / 2]
}

/// Bare SQLite at the same durability: one row and one commit for each SAVE, and no rights,
/// quota or versions.
fn bare_rate(slower_by: Duration) -> Result<f64> {
    let folder = tempfile::tempdir()?;
    let connection = Connection::open(folder.path().join("bare.db"))?;
    connection.execute_batch(
        "PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL; PRAGMA fullfsync = ON;
         CREATE TABLE programs (user, name, text, PRIMARY KEY (user, name));",
    )?;
    let mut insert = connection.prepare("REPLACE INTO programs VALUES (?1, ?2, ?3)")?;
    let (started, mut saves) = (Instant::now(), 0);
    while started.elapsed() < ROUND {
        insert.execute((saves % USERS, saves / USERS % 5, PROGRAM.as_str()))?;
        thread::sleep(slower_by);
        saves += 1;
    }
    Ok(saves as f64 / started.elapsed().as_secs_f64())
}

/// SAVEs and commits a second. Each user saves five names in turn, and waits for each SAVE.
async fn catalog_rates(slower_by: Duration) -> Result<(f64, f64)> {
    let folder = tempfile::tempdir()?;
    let (store, users) = catalog(folder.path(), USERS).await?;
    let (committed, commits) = mpsc::channel();
    store.observe_commits(move |_| {
        thread::sleep(slower_by);
        let _ = committed.send(());
    });
    let started = Instant::now();
    let keep_saving = async |&who| {
        let mut saves = 0;
        while started.elapsed() < ROUND {
            save(&store, who, "HOME", format!("P{}", saves % 5)).await?;
            saves += 1;
        }
        Result::Ok(saves)
    };
    let saves = try_join_all(users.iter().map(keep_saving)).await?;
    let rate = |count: usize| count as f64 / started.elapsed().as_secs_f64();
    Ok((rate(saves.iter().sum()), rate(commits.try_iter().count())))
}

async fn save_rate() -> Result<()> {
    println!("{USERS} users saving, median of {ROUNDS} rounds, a second:");
    println!(
        "  {:24}{:>8}{:>8}{:>8}{:>8}",
        "", "bare", "SAVEs", "commits", "ratio"
    );
    // A pause after each commit, on both sides, stands in for a disk that is slower to sync.
    for slower_by in [0, 1, 5].map(Duration::from_millis) {
        let mut rounds = Vec::new();
        for _ in 0..ROUNDS {
            let (bare, (saves, commits)) = (bare_rate(slower_by)?, catalog_rates(slower_by).await?);
            rounds.push([bare, saves, commits, saves / bare]);
        }
        let column = |n: usize| median(rounds.iter().map(|round| round[n]).collect());
        let [bare, saves, commits, ratio] = [0, 1, 2, 3].map(column);
        let label = format!("this disk + {} ms", slower_by.as_millis());
        println!("  {label:24}{bare:8.0}{saves:8.0}{commits:8.0}{ratio:8.1}");
    }
    Ok(())
}

/// A catalog with one library of `size` programs and one data file of `size` records.
async fn stocked(folder: &Path, size: usize) -> Result<(Store, Actor)> {
    let (store, users) = catalog(folder, 1).await?;
    let who = users[0];
    for thousand in 0..size / 1000 {
        let name = |n| format!("P{:06}", thousand * 1000 + n);
        try_join_all((0..1000).map(|n| save(&store, who, "MANY", name(n)))).await?;
    }
    let records = vec!["ONE RECORD OF ABOUT FORTY CHARACTERS, 42".to_owned(); size];
    let log = LibraryRef::default().file("LOG");
    store.replace(who, &log, &records).await?;
    Ok((store, who))
}

const OPERATIONS: [&str; 4] = ["list 100 files", "OLD", "read a record", "append a record"];

/// Does one of [`OPERATIONS`] at file or record `n`.
async fn time(store: &Store, who: Actor, operation: usize, n: usize) -> Result<Duration> {
    let (many, name) = (LibraryRef::named("MANY"), format!("P{n:06}"));
    let log = LibraryRef::default().file("LOG");
    let started = Instant::now();
    match operation {
        0 => drop(store.list(who, &many, &name, 100).await?),
        1 => drop(store.load(who, &many.file(&name), Purpose::Read).await?),
        2 => drop(store.read_records(who, &log, n as u64, 1).await?),
        _ => store.append(who, &log, &[name]).await?,
    }
    Ok(started.elapsed())
}

async fn cost_by_size() -> Result<()> {
    let folders = [tempfile::tempdir()?, tempfile::tempdir()?];
    let small = stocked(folders[0].path(), SIZES[0]).await?;
    let large = stocked(folders[1].path(), SIZES[1]).await?;
    println!("microseconds with {SIZES:?} files or records, median of {SAMPLES}");
    for (operation, label) in OPERATIONS.into_iter().enumerate() {
        let mut times = [Vec::new(), Vec::new()];
        for sample in 0..SAMPLES {
            for (side, (store, who)) in [&small, &large].into_iter().enumerate() {
                // A prime stride scatters the samples over the whole library or file.
                let n = sample * 7919 % (SIZES[side] - 100);
                times[side].push(time(store, *who, operation, n).await?);
            }
        }
        let [small, large] = times.map(|times| median(times).as_secs_f64() * 1e6);
        println!("  {label:24}{small:8.0}{large:8.0}{:8.2}", large / small);
    }
    Ok(())
}
