use std::time::Duration;

use timeshare_store::*;

use crate::site::*;

const KEY: &str =
    "ssh-ed25519 AAAAC3NzaC1lZDI1NTE5AAAAIAECAwQFBgcICQoLDA0ODxAREhMUFRYXGBkaGxwdHh8g laptop";

fn disabling() -> AccountChange {
    AccountChange {
        disabled: Some(true),
        ..AccountChange::default()
    }
}

async fn logon(store: &Store, name: &str, password: &str) -> Option<String> {
    let account = store.authenticate(name, password).await.unwrap();
    account.map(|account| account.name)
}

#[tokio::test]
async fn only_the_right_password_of_an_enabled_account_logs_on() {
    let Site { store, .. } = &Site::new("").await;
    assert_eq!(logon(store, "bob", PASSWORD).await.unwrap(), "BOB");
    assert_eq!(logon(store, "BOB", "secretword").await, None);
    // Every account has this password, so each of these matches the hash that it borrows.
    for name in ["NOBODY", "PUBLIC", "", "'; --"] {
        assert_eq!(logon(store, name, PASSWORD).await, None);
    }
    let disabled = store.change_account("TEST", "BOB", disabling()).await;
    assert!(disabled.unwrap().disabled);
    assert_eq!(logon(store, "BOB", PASSWORD).await, None);
}

#[tokio::test]
async fn a_logon_rehashes_at_the_configured_costs() {
    let site = Site::new("").await;
    let hash = || -> String {
        let sql = "SELECT password_hash FROM accounts WHERE name = 'BOB'";
        site.sqlite().query_row(sql, [], |row| row.get(0)).unwrap()
    };
    assert!(hash().starts_with("$argon2id$v=19$m=8,t=2,p=1$"));
    let dearer = config("auth.argon2_iterations = 3");
    let store = Store::open(site.folder.path(), Some(&dearer)).unwrap();
    assert_eq!(logon(&store, "BOB", "NOT THE ONE").await, None);
    assert!(hash().contains("t=2"));
    assert!(logon(&store, "BOB", PASSWORD).await.is_some());
    assert!(hash().contains("t=3"));
    assert!(logon(&store, "BOB", PASSWORD).await.is_some());
}

#[tokio::test]
async fn the_first_operator_is_made_once() {
    let folder = tempfile::tempdir().unwrap();
    let store = Store::serve(folder.path(), &config("")).unwrap();
    assert_eq!(logon(&store, "ADMIN", PASSWORD).await, None);
    let password = store.create_first_operator().await.unwrap().unwrap();
    assert!(logon(&store, "ADMIN", &password).await.is_some());
    assert!(store.account_named("ADMIN").await.unwrap().operator);
    assert_eq!(store.create_first_operator().await, Ok(None));
}

#[tokio::test]
async fn the_last_operator_stays() {
    let Site { store, .. } = &Site::new("").await;
    let last = Err(Error::LastOperator("ALICE".into()));
    let rank = |operator| AccountChange {
        operator: Some(operator),
        ..AccountChange::default()
    };
    assert_eq!(store.remove_account("TEST", "ALICE").await, last);
    for change in [disabling(), rank(false)] {
        assert_eq!(store.change_account("TEST", "ALICE", change).await, last);
    }
    store
        .change_account("TEST", "BOB", rank(true))
        .await
        .unwrap();
    assert!(store.remove_account("TEST", "ALICE").await.is_ok());
}

#[tokio::test]
async fn accounts_are_added_all_or_none() {
    let Site { store, .. } = &Site::new("").await;
    let class = ["P1", "P2", "BOB"].map(new_account).into();
    assert_refused(store.add_accounts("TEST", class, drop).await, "BOB already");
    assert_eq!(store.all_accounts().await.unwrap().len(), 3);
}

#[tokio::test]
async fn a_name_given_out_again_inherits_nothing() {
    let site = Site::new("").await;
    site.save(site.carol, "P,GAMES", "10 END").await.unwrap();
    site.share(site.carol, "GAMES", "BOB", Right::Read).await;
    site.save(site.bob, "MINE", "10 END").await.unwrap();
    site.store.remove_account("TEST", "BOB").await.unwrap();
    let again = site.store.add_account("TEST", new_account("BOB")).await;
    let new_bob = again.unwrap().id.into();
    assert_refused(site.text(new_bob, "P,CAROL.GAMES").await, "not found");
    assert_refused(site.text(new_bob, "MINE").await, "not found");
    assert_refused(site.save(site.bob, "P", "").await, "removed");
    site.assert_sound().await;
}

#[tokio::test]
async fn another_process_uses_the_servers_defaults_and_its_changes_are_noticed() {
    let site = Site::new("quota.storage = '3KiB'\nquota.cpu_per_run = '1500ms'").await;
    let command = Store::open(site.folder.path(), None).unwrap();
    let added = command.add_account("TEST", new_account("DAVE")).await;
    assert_eq!(added.unwrap().quota, site.store.config().quota);
    let before = site.store.accounts_version().await.unwrap();
    let reset = command.reset_password("TEST", "BOB", "ONE TIME ONLY", true);
    reset.await.unwrap();
    assert_ne!(site.store.accounts_version().await.unwrap(), before);
    assert!(site.account(site.bob).await.must_change_password);
    let own = site.store.change_password(site.bob.user, "MY VERY OWN");
    own.await.unwrap();
    assert!(!site.account(site.bob).await.must_change_password);
}

#[tokio::test]
async fn guests_are_few_and_leave_nothing() {
    assert_refused(Site::new("").await.store.add_guest().await, "no guests");
    let site = Site::new("guest.enabled = true\nguest.sessions = 2").await;
    let guest: Actor = site.store.add_guest().await.unwrap().id.into();
    assert_eq!(site.store.add_guest().await.unwrap().name, "GUEST2");
    assert_refused(site.store.add_guest().await, "2 guest places");
    site.save(guest, "P", "10 END").await.unwrap();
    site.share(site.bob, "HOME", "ALL", Right::Write).await;
    assert_refused(site.save(guest, "P,BOB.HOME", "").await, "READ only");
    site.store.remove_guest(guest.user).await.unwrap();
    site.store.remove_guest(site.bob.user).await.unwrap();
    assert_eq!(site.store.check().await.unwrap().accounts, 4);
    site.store.close().await;
    let restarted = Store::serve(site.folder.path(), &config("")).unwrap();
    assert_eq!(restarted.check().await.unwrap().accounts, 3);
}

#[tokio::test]
async fn registration_needs_the_invitation_code() {
    let keys = "registration = { enabled = true, invitation_code = 'Sesame', account = 'NEW' }";
    let Site { store, .. } = &Site::new(keys).await;
    assert_refused(store.register("BARLEY", "BOB", PASSWORD).await, "is wrong");
    let account = store.register("SESAME", "dave", PASSWORD).await.unwrap();
    assert_eq!(account.code.as_deref(), Some("NEW"));
}

#[tokio::test]
async fn a_registered_key_logs_on_until_it_is_removed() {
    let Site { store, .. } = &Site::new("").await;
    assert_refused("ssh-ed25519 AAAA".parse::<PublicKey>(), "not an OpenSSH");
    let key: PublicKey = KEY.parse().unwrap();
    let accepts = async |name| {
        let account = store.authenticate_key(name, &key.fingerprint).await;
        account.unwrap().is_some()
    };
    let keys = vec![key.clone()];
    store.add_public_keys("BOB", "BOB", keys).await.unwrap();
    assert_eq!(store.public_keys("bob").await.unwrap()[0].line, KEY);
    assert!(accepts("bob").await && !accepts("CAROL").await && !accepts("NOBODY").await);
    let removal = store.remove_public_key("BOB", "BOB", &key.fingerprint);
    removal.await.unwrap();
    assert!(!accepts("BOB").await);
}

#[tokio::test]
async fn the_ledger_adds_up_by_user_and_code() {
    let site = Site::new("").await;
    let charge = |code: Option<&str>| Charge {
        code: code.map(str::to_owned),
        cpu: Duration::from_millis(400),
        connect: Duration::from_secs(3),
        runs: 1,
        counters: vec![2, i64::MAX],
    };
    for code in [None, Some("club"), Some("X")] {
        site.store
            .charge(site.bob.user, charge(code))
            .await
            .unwrap();
    }
    assert_eq!(site.account(site.bob).await.cpu_today.as_millis(), 1200);
    let rows = site.store.usage(UsageFilter::default()).await.unwrap();
    let club = &rows[0];
    assert_eq!((rows.len(), club.code.as_str(), club.runs), (2, "CLUB", 2));
    assert_eq!((club.cpu.as_millis(), club.connect.as_secs()), (800, 6));
    assert_eq!(club.counters, [4, i64::MAX]);
    let yesterday = "UPDATE accounts SET cpu_day = '2001-01-01'";
    site.sqlite().execute(yesterday, []).unwrap();
    let today = site.store.charge(site.bob.user, charge(None)).await;
    assert_eq!(today.unwrap().as_millis(), 400);
}

#[tokio::test]
async fn kept_workspaces_come_back_and_are_bounded() {
    let Site { store, bob, .. } = &Site::new("").await;
    let workspace = |slot| Workspace {
        slot,
        text: format!("10 PRINT {slot}\n"),
        ..Workspace::default()
    };
    for slot in (0..30).chain([u64::MAX, 20]) {
        store
            .keep_workspace(bob.user, workspace(slot))
            .await
            .unwrap();
    }
    let slots = store.workspace_slots(bob.user).await.unwrap();
    assert_eq!((slots.len(), &slots[..3]), (20, &[20, u64::MAX, 29][..]));
    assert_eq!(store.workspace(bob.user, 20).await, Ok(Some(workspace(20))));
    store.forget_workspace(bob.user, 20).await.unwrap();
    assert_eq!(store.workspace(bob.user, 20).await, Ok(None));
}
