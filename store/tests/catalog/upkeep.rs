//! Backup, restore, check, and catalogs that cannot be used.

use std::fs;
use std::os::unix::fs::PermissionsExt;
use std::path::Path;
use std::sync::mpsc::RecvTimeoutError;
use std::time::Duration;

use timeshare_store::*;

use crate::site::*;

fn mode(path: &Path) -> u32 {
    fs::metadata(path).unwrap().permissions().mode() & 0o777
}

#[tokio::test(flavor = "multi_thread", worker_threads = 1)]
async fn a_backup_is_one_moment_even_if_writes_go_on() {
    let site = Site::new("").await;
    let big = "X".repeat(99) + "\n";
    site.save(site.bob, "BIG", &big.repeat(60_000))
        .await
        .unwrap();
    site.append(site.bob, "LOG", "BEFORE").await.unwrap();
    let elsewhere = tempfile::tempdir().unwrap();
    let (backup, mut steps) = (elsewhere.path().join("backup.db"), 0);
    let write_meanwhile = |_, _| {
        steps += 1;
        futures::executor::block_on(site.append(site.bob, "LOG", "DURING")).unwrap();
    };
    site.store.backup(&backup, write_meanwhile).unwrap();
    assert_eq!(steps, 2);
    assert_eq!(mode(&backup), 0o600);
    assert_eq!(fs::read_dir(&elsewhere).unwrap().count(), 1);

    assert_refused(restore(site.folder.path(), &backup, |_, _| ()), "stop the");
    site.store.close().await;
    let kept = restore(site.folder.path(), &backup, |_, _| ())
        .unwrap()
        .unwrap();
    let log_in = async |folder| {
        let store = Store::open(folder, None).unwrap();
        let log = store.load(site.bob, &at("LOG"), Purpose::Read).await;
        log.unwrap().text
    };
    assert_eq!(log_in(site.folder.path()).await, "BEFORE\n");
    assert_eq!(restore(elsewhere.path(), &kept, |_, _| ()), Ok(None));
    assert_eq!(log_in(elsewhere.path()).await, "BEFORE\nDURING\nDURING\n");
}

#[tokio::test]
async fn a_backup_replaces_only_a_backup() {
    let site = Site::new("").await;
    let path = |name| site.folder.path().join(name);
    let backup = |name| site.store.backup(&path(name), |_, _| ());
    backup("copy").unwrap();
    backup("copy").unwrap();
    fs::write(path("essay"), "mine").unwrap();
    assert_refused(backup("essay"), "not a backup");
    assert_refused(backup("catalog.db"), "the catalog itself");
    assert_refused(backup("catalog.db-wal"), "the catalog itself");
    assert_refused(backup("nowhere/copy"), "no such folder");
}

#[tokio::test]
async fn a_bad_backup_is_not_restored() {
    let site = Site::new("").await;
    let path = |name| site.folder.path().join(name);
    site.store.backup(&path("good"), |_, _| ()).unwrap();
    let good = fs::read(path("good")).unwrap();
    site.sqlite().execute("DELETE FROM chunks", []).unwrap();
    site.store.backup(&path("hollow"), |_, _| ()).unwrap();
    site.store.close().await;
    fs::write(path("short"), &good[..good.len() / 2]).unwrap();
    fs::write(path("text"), "10 PRINT\n".repeat(100)).unwrap();
    fs::write(path("empty"), "").unwrap();
    let before = fs::read(path("catalog.db")).unwrap();
    for name in ["hollow", "short", "text", "empty"] {
        let restored = restore(site.folder.path(), &path(name), |_, _| ());
        assert_refused(restored, "damaged, or not a backup");
    }
    assert_eq!(fs::read(path("catalog.db")).unwrap(), before);
}

#[tokio::test]
async fn check_finds_each_kind_of_tampering() {
    for (sql, finding) in [
        ("UPDATE accounts SET stored = 1", "storage figures of BOB"),
        ("UPDATE libraries SET files = 7", "totals of library HOME"),
        ("UPDATE chunks SET text = 'X'", "version 1 of P,BOB.HOME"),
        ("UPDATE files SET owner = 1", "wrong account"),
        ("DELETE FROM libraries WHERE owner = 1", "ALICE has no HOME"),
        ("INSERT INTO grants VALUES (0, 'NOBODY', 1)", "NOBODY"),
        (
            "PRAGMA foreign_keys = OFF; DELETE FROM files",
            "a row of chunks",
        ),
    ] {
        let site = Site::new("").await;
        site.save(site.bob, "P", "10 END").await.unwrap();
        site.sqlite().execute_batch(sql).unwrap();
        let problems = site.store.check().await.unwrap().problems;
        assert!(problems.concat().contains(finding), "{sql}: {problems:?}");
    }
}

#[tokio::test]
async fn another_programs_database_is_left_alone() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("catalog.db");
    let other = rusqlite::Connection::open(&path).unwrap();
    other.execute("CREATE TABLE recipes (name)", []).unwrap();
    let before = fs::read(&path).unwrap();
    assert_refused(Store::create(folder.path(), None), "not a Timeshare");
    assert_eq!(fs::read(&path).unwrap(), before);
}

#[tokio::test]
async fn the_catalog_is_for_its_owner_alone() {
    let parent = tempfile::tempdir().unwrap();
    let folder = parent.path().join("data");
    assert_refused(Store::open(&folder, None), "there is no catalog");
    drop(Store::create(&folder, None).unwrap());
    fs::set_permissions(folder.join("catalog.db"), fs::Permissions::from_mode(0o644)).unwrap();
    let _serving = Store::serve(&folder, &config("")).unwrap();
    assert_eq!(mode(&folder), 0o700);
    let files: Vec<_> = fs::read_dir(&folder).unwrap().flatten().collect();
    assert!(files.len() >= 3 && files.iter().all(|file| mode(&file.path()) == 0o600));
}

#[test]
fn many_commands_can_make_one_catalog_at_once() {
    let folder = tempfile::tempdir().unwrap();
    std::thread::scope(|scope| {
        for _ in 0..6 {
            scope.spawn(|| Store::create(folder.path(), None).unwrap());
        }
    });
    let store = Store::open(folder.path(), None).unwrap();
    let report = futures::executor::block_on(store.check()).unwrap();
    assert_eq!((report.libraries, report.problems.len()), (1, 0));
}

#[tokio::test]
async fn a_closed_catalog_is_one_file_and_refuses_work() {
    let site = Site::new("").await;
    site.store.close().await;
    assert!(!site.folder.path().join("catalog.db-wal").exists());
    assert_refused(site.save(site.bob, "P", "").await, "closed");
    assert_refused(site.text(site.bob, "P").await, "closed");
}

#[tokio::test]
async fn readers_that_always_overlap_do_not_make_the_log_grow_for_ever() {
    let site = Site::new("limits.versions = 0").await;
    let [mut reading, mut next] = [site.sqlite(), site.sqlite()];
    let (_running, stop) = std::sync::mpsc::channel::<()>();
    let begin = "BEGIN; SELECT count(*) FROM files";
    reading.execute_batch(begin).unwrap();
    std::thread::spawn(move || {
        while stop.recv_timeout(Duration::from_millis(5)) == Err(RecvTimeoutError::Timeout) {
            next.execute_batch(begin).unwrap();
            reading.execute_batch("COMMIT").unwrap();
            std::mem::swap(&mut reading, &mut next);
        }
    });
    let (log, mut longest) = (site.folder.path().join("catalog.db-wal"), 0);
    while fs::metadata(&log).unwrap().len() >= longest {
        longest = fs::metadata(&log).unwrap().len();
        assert!(longest < 400 << 20);
        let text = format!("{longest:1000}\n").repeat(2000);
        site.save(site.bob, "P", &text).await.unwrap();
    }
}
