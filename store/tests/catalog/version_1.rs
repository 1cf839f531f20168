//! `version-1.db` was written by the first release. Every later one must open it as it is.

use timeshare_store::*;

use crate::site::*;

async fn logon(store: &Store, name: &str) -> Option<Account> {
    store.authenticate(name, PASSWORD).await.unwrap()
}

#[tokio::test]
async fn a_catalog_of_the_first_schema_keeps_all_that_it_held() {
    let folder = tempfile::tempdir().unwrap();
    let catalog = folder.path().join("catalog.db");
    std::fs::write(catalog, include_bytes!("version-1.db")).unwrap();
    let store = &Store::open(folder.path(), None).unwrap();
    assert_eq!(store.config().auth.argon2_memory_kib, 8);

    let alice = logon(store, "ALICE").await.unwrap();
    let bob = logon(store, "BOB").await.unwrap();
    assert!(alice.operator && logon(store, "CAROL").await.is_none());
    assert_eq!(
        (bob.quota.storage, bob.quota.cpu_per_run.as_secs()),
        (1 << 20, 2)
    );
    assert_eq!(store.public_keys("BOB").await.unwrap().len(), 1);
    let (alice, bob) = (Actor::from(alice.id), Actor::from(bob.id));

    let game = at("GAME,ALICE.GAMES");
    let loaded = store.load(bob, &game, Purpose::Run).await.unwrap();
    assert_eq!(loaded.text, "10 PRINT \"TWO\"\n20 END\n");
    assert!(loaded.run_only && loaded.info.dialect.as_deref() == Some("os3"));
    let (_, earlier) = store.load_version(alice, &game, None).await.unwrap();
    assert_eq!(earlier, "10 PRINT \"ONE\"\n20 END\n");
    let read = async |path| store.load(bob, &at(path), Purpose::Read).await;
    assert_refused(read("PLANS,ALICE.VAULT").await, "password");
    read("PLANS,ALICE.VAULT,SESAME").await.unwrap();
    read("TUTOR").await.unwrap();

    let scores = at("SCORES.DAT,GAMES");
    store
        .append(alice, &scores, &records(&["NEW"]))
        .await
        .unwrap();
    let tail = store.read_records(alice, &scores, 2999, 9).await.unwrap();
    assert_eq!(tail.records, ["3000", "NEW"]);

    let slot = store.workspace_slots(bob.user).await.unwrap()[0];
    let workspace = store.workspace(bob.user, slot).await.unwrap().unwrap();
    assert_eq!(workspace.text, "10 REM UNSAVED\n");
    assert_eq!(store.bulletin().await.unwrap(), "WELCOME");
    assert_eq!(
        store.usage(UsageFilter::default()).await.unwrap()[1].runs,
        1
    );
    let (user, since, last) = (None, None, 100);
    let log = store.audit_log(AuditFilter { user, since, last }).await;
    assert_eq!(log.unwrap().len(), 12);
    assert_eq!(store.check().await.unwrap().problems, [""; 0]);
}
