//! What is measured.

use std::sync::Barrier;
use std::thread::{self, sleep};
use std::time::{Duration, Instant};

use timeshare_tests::{Client, PASSWORD, Site};

use crate::Args;
use crate::typists::Typists;

/// Every client comes from one address, and programs run for the whole measurement.
const CONFIG: &str = "[limits]\nconnections = 100000\nconnections_per_address = 100000\n\
    [quota]\ncpu_per_run = '1h'\nsessions = 16\n";

const MIB: f64 = (1 << 20) as f64;

pub fn crowd(args: &Args) {
    let site = Site::new();
    site.configure(CONFIG);
    let idlers = accounts(&site, "IDLE", args.users);
    let runaways = accounts(&site, "LOOP", args.runaways);
    let server = site.serve();
    let mut typists = Typists::log_on(&server, &accounts(&site, "TYPE", args.typists));

    println!(
        "{} idle users, each with a line in the workspace",
        args.users
    );
    let before = server.resident_bytes();
    let _crowd = in_parallel(&idlers, |name| {
        let mut client = server.logon(name);
        client.command("10 PRINT \"HELLO\"");
        client
    });
    // The server keeps each changed workspace a moment later, and that is not idling.
    sleep(Duration::from_secs(10));
    let cpu = server.cpu_time();
    sleep(args.period());
    let cpu = server.cpu_time().saturating_sub(cpu);
    let each = server.resident_bytes().saturating_sub(before) / args.users.max(1) as u64;
    println!("  memory: {:.1} KiB each", each as f64 / 1024.0);
    println!("  CPU: {cpu:.1?} in {} s", args.seconds);
    typists.measure_during(|| sleep(args.period()));

    println!("the same, and {} runaway programs", args.runaways);
    let _running = in_parallel(&runaways, |name| run_away(server.logon(name)));
    typists.measure_during(|| sleep(args.period()));
}

pub fn shares(args: &Args) {
    const SESSIONS: [usize; 4] = [1, 2, 4, 16];
    println!("users who compete for the CPU");
    let site = Site::new();
    site.configure(CONFIG);
    let names = accounts(&site, "USER", SESSIONS.len());
    let server = site.serve();
    let sessions =
        |(name, count): (&String, usize)| (0..count).map(|_| server.logon(name)).collect();
    let users: Vec<Vec<Client>> = names.iter().zip(SESSIONS).map(sessions).collect();
    let before = server.cpu_time();
    let mut users: Vec<Vec<Client>> = users
        .into_iter()
        .map(|user| user.into_iter().map(run_away).collect())
        .collect();
    sleep(args.period());
    users
        .iter_mut()
        .flatten()
        .for_each(|client| client.send("\x03"));
    let loops: Vec<f64> = users
        .iter_mut()
        .map(|user| user.iter_mut().map(stop).sum())
        .collect();
    let used = (server.cpu_time() - before).as_secs_f64();
    let charged: Vec<f64> = names
        .iter()
        .map(|name| charged_seconds(&site, name))
        .collect();
    let (all_loops, all_charged): (f64, f64) = (loops.iter().sum(), charged.iter().sum());
    println!("  sessions   work done   CPU charged");
    for (user, sessions) in SESSIONS.iter().enumerate() {
        let [work, cpu] = [loops[user] / all_loops, charged[user] / all_charged].map(|s| s * 100.0);
        println!("  {sessions:8} {work:10.1}% {cpu:12.1}%");
    }
    let ratio = all_charged / used;
    println!("  charged {all_charged:.2} s of the process's {used:.2} s: {ratio:.3}");
}

pub fn logons(args: &Args) {
    println!("{} logons at once, at the default hash cost", args.logons);
    let site = Site::new();
    site.configure(&format!("{CONFIG}[auth]\nargon2_memory_kib = 19456"));
    let names = accounts(&site, "USER", args.logons);
    let server = site.serve();
    let before = server.resident_bytes();
    let mut typists = Typists::log_on(&server, &accounts(&site, "TYPE", args.typists));
    let clients = in_parallel(&names, |_| server.connect());
    let together = &Barrier::new(names.len());
    typists.measure_during(|| {
        let start = Instant::now();
        thread::scope(|scope| {
            for (mut client, name) in clients.into_iter().zip(&names) {
                scope.spawn(move || {
                    together.wait();
                    client.logon(name, PASSWORD);
                });
            }
        });
        println!("  all accepted in {:.2?}", start.elapsed());
    });
    let peak = server.peak_bytes().saturating_sub(before) as f64 / MIB;
    println!("  memory: at most {peak:.0} MiB more than at rest");
}

fn accounts(site: &Site, prefix: &str, count: usize) -> Vec<String> {
    let names: Vec<String> = (0..count).map(|n| format!("{prefix}{n}")).collect();
    in_parallel(&names, |name| site.add_user(name, &[]));
    names
}

fn in_parallel<T: Send>(names: &[String], work: impl Fn(&str) -> T + Sync) -> Vec<T> {
    const THREADS: usize = 8;
    thread::scope(|scope| {
        let shares = names.chunks(names.len().div_ceil(THREADS).max(1));
        let work_on = |share: &[String]| share.iter().map(|name| work(name)).collect::<Vec<T>>();
        let threads: Vec<_> = shares
            .map(|share| scope.spawn(move || work_on(share)))
            .collect();
        threads
            .into_iter()
            .flat_map(|thread| thread.join().unwrap())
            .collect()
    })
}

fn run_away(mut client: Client) -> Client {
    client.command("10 N=N+1: GOTO 10");
    client.type_line("RUN");
    client
}

/// Waits for a runaway's break, logs off, and returns how often it had looped.
fn stop(client: &mut Client) -> f64 {
    client.expect("BREAK");
    client.prompt();
    let loops = client.command("PRINT N").trim().parse().unwrap();
    client.command("NEW");
    client.type_line("LOGOFF");
    client.expect_close();
    loops
}

fn charged_seconds(site: &Site, name: &str) -> f64 {
    let report = site
        .admin(&["usage", "--user", name, "--format", "json"])
        .succeed();
    let rows: serde_json::Value = serde_json::from_str(&report).unwrap();
    rows[0]["cpu_seconds"].as_f64().unwrap()
}
