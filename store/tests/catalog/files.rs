use futures::future::join_all;
use timeshare_store::*;

use crate::site::*;

/// A program of exactly this many bytes.
fn sized(bytes: usize) -> String {
    format!("{}\n", "X".repeat(bytes - 1))
}

async fn versions(site: &Site, path: &str) -> Vec<u32> {
    let history = site.store.history(site.bob, &at(path)).await;
    history.unwrap().iter().map(|v| v.number).collect()
}

#[tokio::test]
async fn a_program_is_also_a_list_of_records() {
    let site = Site::new("").await;
    let (store, bob, file) = (&site.store, site.bob, &at("p"));
    let text: String = (0..5000).map(|n| format!("{n} PRINT \"é\"\n")).collect();
    site.save(bob, "P", &text).await.unwrap();
    assert_eq!(site.text(bob, "P").await.unwrap(), text);
    let part = store.read_records(bob, file, 4000, 2000).await.unwrap();
    assert_eq!((part.length, part.records.len()), (5000, 1000));
    assert_eq!(part.records[999], "4999 PRINT \"é\"");
    let past = store.read_records(bob, file, u64::MAX, 9).await.unwrap();
    assert!(past.records.is_empty());

    let long = "L".repeat(20_000);
    store.overwrite_record(bob, file, 7, &long).await.unwrap();
    site.append(bob, "P", "9999 END").await.unwrap();
    let loaded = store.load(bob, file, Purpose::Read).await.unwrap();
    let changed = text.replacen("\n7 PRINT \"é\"", &format!("\n{long}"), 1);
    assert_eq!(loaded.text, changed + "9999 END\n");
    assert_eq!(store.load_version(bob, file, None).await.unwrap().1, text);
    assert_eq!(loaded.info.dialect.as_deref(), Some("os3"));
    assert_refused(store.overwrite_record(bob, file, 5001, "").await, "record");
    assert_refused(site.append(bob, "P", "A\nB").await, "line ending");
    site.assert_sound().await;
}

#[tokio::test]
async fn appends_at_once_are_all_kept_whole() {
    let site = Site::new("").await;
    let file = at("LOG");
    let pairs: Vec<_> = (0..3000).map(|n| vec![n.to_string(); 2]).collect();
    let appends = pairs.iter().map(|p| site.store.append(site.bob, &file, p));
    assert!(join_all(appends).await.iter().all(Result::is_ok));
    let text = site.text(site.bob, "LOG").await.unwrap();
    let lines: Vec<_> = text.lines().collect();
    let mut found: Vec<_> = lines.chunks(2).map(records).collect();
    found.sort_by_key(|pair| pair[0].parse::<u32>().unwrap());
    assert_eq!(found, pairs);
}

#[tokio::test]
async fn a_refused_change_does_not_spoil_those_that_share_its_commit() {
    let site = Site::new("quota.storage = '2KiB'").await;
    let texts: Vec<_> = (0..40)
        .map(|n| (format!("P{n}"), sized(40 + n % 2 * 3000)))
        .collect();
    let saves = texts
        .iter()
        .map(|(name, text)| site.save(site.bob, name, text));
    for (n, result) in join_all(saves).await.iter().enumerate() {
        assert_eq!(result.is_ok(), n % 2 == 0);
    }
    assert_eq!(site.account(site.bob).await.stored, 20 * 40);
    site.assert_sound().await;
}

#[tokio::test]
async fn a_save_can_ask_that_nothing_has_changed() {
    let site = Site::new("").await;
    let loaded = Condition::Unchanged(site.save(site.bob, "P", "10 A").await.unwrap().stamp);
    let save = async |condition| {
        let (file, text) = (at("P"), "10 B".into());
        site.store
            .save(site.bob, &file, "os3", text, condition)
            .await
    };
    assert_refused(save(Condition::New).await, "P already exists");
    let saved = Condition::Unchanged(save(loaded).await.unwrap().stamp);
    site.share(site.bob, "HOME", "CAROL", Right::Write).await;
    site.append(site.carol, "P,BOB.HOME", "20 C").await.unwrap();
    assert_refused(save(saved).await, "changed by CAROL");
    assert_eq!(site.text(site.bob, "P").await.unwrap(), "10 B\n20 C\n");
}

#[tokio::test]
async fn the_last_few_versions_can_be_had_back() {
    let site = Site::new("limits.versions = 2").await;
    let (store, bob) = (&site.store, site.bob);
    for n in 1..=4 {
        site.save(bob, "P", &format!("10 V{n}")).await.unwrap();
    }
    assert_eq!(versions(&site, "P").await, [4, 3, 2]);
    store
        .rename(bob, &at("P"), &at("Q"), Condition::New)
        .await
        .unwrap();
    store.remove(bob, &at("Q")).await.unwrap();
    assert_eq!(versions(&site, "Q").await, [4, 3]);
    let removed = store.library_history(bob, &LibraryRef::default()).await;
    assert_eq!(removed.unwrap().len(), 2);
    let (_, text) = store.load_version(bob, &at("Q"), Some(3)).await.unwrap();
    assert_eq!(text, "10 V3\n");
    assert_refused(store.revert(bob, &at("Q"), Some(1)).await, "no version 1");
    store.revert(bob, &at("Q"), None).await.unwrap();
    assert_eq!(site.text(bob, "Q").await.unwrap(), "10 V4\n");
    site.share(bob, "HOME", "CAROL", Right::Write).await;
    assert_refused(store.history(site.carol, &at("Q,BOB.HOME")).await, "owner");
    site.assert_sound().await;
}

#[tokio::test]
async fn versions_give_way_before_the_quota_refuses() {
    let site = Site::new("quota.storage = 1000").await;
    for _ in 0..3 {
        site.save(site.bob, "P", &sized(300)).await.unwrap();
    }
    let refusal = site.save(site.bob, "Q,NEW", &sized(701)).await;
    assert_refused(refusal, "300B used of 1000B allowed, and 701B more");
    assert_eq!(versions(&site, "P").await, [3, 2, 1]);
    assert_eq!(site.store.libraries(site.bob.user).await.unwrap().len(), 2);
    site.save(site.bob, "Q", &sized(400)).await.unwrap();
    assert_eq!(versions(&site, "P").await, [3, 2]);
    site.save(site.bob, "Q", &sized(700)).await.unwrap();
    assert_eq!(site.account(site.bob).await.retained, 0);
}

#[tokio::test]
async fn a_user_over_a_lowered_quota_can_still_shrink() {
    let site = Site::new("").await;
    site.save(site.bob, "P", &sized(500)).await.unwrap();
    let lowered = AccountChange {
        storage: Some(100),
        ..AccountChange::default()
    };
    site.store
        .change_account("TEST", "BOB", lowered)
        .await
        .unwrap();
    assert_refused(site.append(site.bob, "P", "").await, "quota");
    site.save(site.bob, "P", &sized(400)).await.unwrap();
    assert_eq!(site.account(site.bob).await.stored, 400);
}

#[tokio::test]
async fn each_limit_names_its_figure() {
    let keys = "limits = { files_per_library = 1, libraries_per_user = 2, program_size = 50 }";
    let site = Site::new(keys).await;
    site.save(site.bob, "P,ONE", "").await.unwrap();
    site.save(site.bob, "P,ONE", "10 END").await.unwrap();
    assert_refused(site.save(site.bob, "Q,ONE", "").await, "limit is 1 files");
    assert_refused(site.save(site.bob, "P,TWO", "").await, "limit is 2");
    assert_refused(site.save(site.bob, "P", &sized(51)).await, "limit is 50B");
    site.append(site.bob, "D", &"X".repeat(60)).await.unwrap();
    assert_refused(site.text(site.bob, "D").await, "limit is 50B");
}

#[tokio::test]
async fn names_are_checked_and_listed_in_pages() {
    let site = Site::new("").await;
    for name in ["scores.dat", "PACK/A/", "$?#@%-", "MY FILE"] {
        site.save(site.bob, name, "").await.unwrap();
    }
    for name in ["", "../X", "/ETC", "A\x1b[2J", "É", &"A".repeat(45)] {
        assert_refused(site.save(site.bob, name, "").await, "not a file name");
    }
    let home = LibraryRef::default();
    let page = site.store.list(site.bob, &home, "$?#@%-", 2).await.unwrap();
    let names: Vec<_> = page.files.iter().map(|file| &file.name).collect();
    assert_eq!(names, ["MY FILE", "PACK/A/"]);
    assert_eq!((page.library.as_str(), page.total_files), ("BOB.HOME", 4));
}
