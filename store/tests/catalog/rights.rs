//! What the model in `model.rs` leaves out: running programs, PUBLIC and library passwords.

use timeshare_store::*;

use crate::site::*;

/// Alice's GAMES, which Bob may run, and Bob as he runs its program.
async fn games() -> (Site, Actor) {
    let site = Site::new("").await;
    site.save(site.alice, "GAME,GAMES", "10 END").await.unwrap();
    site.append(site.alice, "SCORES,GAMES", "1").await.unwrap();
    site.share(site.alice, "GAMES", "@CLUB", Right::Run).await;
    let game = site.running(site.bob, "GAME,ALICE.GAMES").await;
    (site, game)
}

#[tokio::test]
async fn a_program_uses_its_own_librarys_data_at_the_owners_cost() {
    let (site, game) = games().await;
    for name in ["SCORES", "SCORES,GAMES", "SCORES,ALICE.GAMES", "NEW"] {
        site.append(game, name, "2").await.unwrap();
    }
    let scores = site.text(site.alice, "SCORES,GAMES").await.unwrap();
    assert_eq!(scores, "1\n2\n2\n2\n");
    assert_eq!(site.text(site.alice, "NEW,GAMES").await.unwrap(), "2\n");
    assert_eq!(site.account(site.bob).await.stored, 0);
    let opened = site.store.open_file(game, &at("SCORES"), true).await;
    assert!(opened.unwrap().writable);
}

#[tokio::test]
async fn the_runner_in_person_gets_no_data() {
    let (site, game) = games().await;
    let edited = Actor {
        program: game.program.map(Origin::edited),
        ..game
    };
    let scores = at("SCORES,ALICE.GAMES");
    for who in [site.bob, edited] {
        assert_refused(site.store.open_file(who, &scores, false).await, "RUN only");
        assert_refused(
            site.store.load(who, &scores, Purpose::Run).await,
            "RUN only",
        );
    }
}

#[tokio::test]
async fn a_program_cannot_show_or_change_run_only_source() {
    let (site, game) = games().await;
    let (store, source) = (&site.store, &at("GAME"));
    assert!(
        store
            .load(game, source, Purpose::Run)
            .await
            .unwrap()
            .run_only
    );
    assert_refused(store.read_records(game, source, 0, 9).await, "RUN only");
    assert_refused(store.replace(game, source, &[]).await, "RUN only");
    assert_refused(store.remove(game, source).await, "RUN only");
    let copy = store.copy(game, source, &at("LEAK"), Condition::Any).await;
    assert_refused(copy, "RUN only");
    let over = store
        .rename(game, &at("SCORES"), source, Condition::Any)
        .await;
    assert_refused(over, "RUN only");
}

#[tokio::test]
async fn revoking_stops_a_running_program_at_its_next_access() {
    let (site, game) = games().await;
    let unshared = site.store.unshare(site.alice.user, "GAMES", "@club");
    unshared.await.unwrap();
    assert_refused(site.append(game, "SCORES", "2").await, "no longer");
}

#[tokio::test]
async fn someone_elses_program_needs_consent_for_the_runners_files() {
    let (site, game) = games().await;
    site.append(site.bob, "DIARY", "DEAR").await.unwrap();
    site.append(site.carol, "NOTES", "FOR BOB").await.unwrap();
    site.share(site.carol, "HOME", "BOB", Right::Read).await;
    let trusted = Actor {
        consent: true,
        ..game
    };
    for name in ["DIARY", "DIARY,HOME", "NOTES,CAROL.HOME"] {
        assert_eq!(site.text(game, name).await, Err(Error::NeedsConsent));
        assert!(site.text(trusted, name).await.is_ok());
    }
    let made = site.append(game, "LOOT,STASH", "X").await;
    assert_eq!(made, Err(Error::NeedsConsent));
    assert_refused(site.text(site.bob, "LOOT,STASH").await, "library STASH");

    site.save(site.bob, "MINE,WORK", "10 END").await.unwrap();
    let own = site.running(site.bob, "MINE,WORK").await;
    assert!(site.text(own, "DIARY").await.is_ok());
}

#[tokio::test]
async fn a_program_cannot_pass_as_its_runners_by_way_of_a_file() {
    let (site, game) = games().await;
    site.append(site.bob, "DIARY", "DEAR").await.unwrap();
    site.append(game, "STAGE2", "10 END").await.unwrap();
    let chained = site.running(game, "STAGE2").await;
    assert_eq!(site.text(chained, "DIARY").await, Err(Error::NeedsConsent));

    site.save(site.bob, "P,DROP", "").await.unwrap();
    site.share(site.bob, "DROP", "CAROL", Right::Write).await;
    site.save(site.carol, "P,BOB.DROP", "10 END").await.unwrap();
    let planted = site.running(site.bob, "P,DROP").await;
    assert_eq!(site.text(planted, "DIARY").await, Err(Error::NeedsConsent));
}

#[tokio::test]
async fn everyone_reads_public_and_operators_write_it() {
    let site = Site::new("").await;
    site.save(site.alice, "NEWS,PUBLIC", "10 A").await.unwrap();
    assert_eq!(site.text(site.bob, "NEWS").await.unwrap(), "10 A\n");
    assert_refused(site.save(site.bob, "NEWS,PUBLIC", "").await, "READ only");
    assert_refused(site.save(site.bob, "P,BOB.PUBLIC", "").await, "not found");
    assert_refused(
        site.store.remove(site.alice, &at("NEWS")).await,
        "not found",
    );
    let removal = site.store.remove_library(site.alice.user, "PUBLIC").await;
    assert_refused(removal, "always there");
    site.save(site.bob, "NEWS", "10 B").await.unwrap();
    assert_eq!(site.text(site.bob, "NEWS").await.unwrap(), "10 B\n");
    assert_refused(site.text(site.alice, "NEWS,BOB.HOME").await, "not found");
}

#[tokio::test]
async fn a_library_password_is_needed_on_top_of_a_share() {
    let site = Site::new("").await;
    let (alice, bob) = (site.alice, site.bob);
    site.save(alice, "P,VAULT,open", "10 END").await.unwrap();
    assert_refused(site.text(bob, "P,ALICE.VAULT,OPEN").await, "not found");
    site.share(alice, "VAULT", "BOB", Right::Write).await;
    for path in ["P,ALICE.VAULT", "P,ALICE.VAULT,SHUT", "NONE,ALICE.VAULT"] {
        assert_refused(site.text(bob, path).await, "read password");
    }
    assert!(site.text(bob, "P,ALICE.VAULT,OPEN").await.is_ok());
    assert!(site.text(alice, "P,VAULT").await.is_ok());

    let (store, read, write) = (&site.store, Some("RD"), Some("WR"));
    let set = store.set_library_passwords(alice.user, "VAULT", read, write);
    set.await.unwrap();
    assert_refused(site.text(bob, "P,ALICE.VAULT,OPEN").await, "read password");
    assert_refused(
        site.save(bob, "Q,ALICE.VAULT,RD", "").await,
        "write password",
    );
    site.save(bob, "Q,ALICE.VAULT,WR", "").await.unwrap();
    for (path, writable) in [("P,ALICE.VAULT,RD", false), ("P,ALICE.VAULT,RD,WR", true)] {
        let opened = store.open_file(bob, &at(path), false).await.unwrap();
        assert_eq!(opened.writable, writable);
    }
    let (from, to) = (at("P,ALICE.VAULT,WR"), at("MINE"));
    let moved = store.rename(bob, &from, &to, Condition::Any).await;
    assert_refused(moved, "read password");
}

#[tokio::test]
async fn guesses_at_a_library_password_slow_down_even_when_made_at_once() {
    let site = Site::new("").await;
    site.save(site.alice, "P,VAULT,OPEN", "").await.unwrap();
    site.share(site.alice, "VAULT", "BOB", Right::Read).await;
    let guesses: Vec<_> = (0..8).map(|n| format!("P,ALICE.VAULT,{n}")).collect();
    let started = std::time::Instant::now();
    futures::future::join_all(guesses.iter().map(|path| site.text(site.bob, path))).await;
    // The delay doubles from 1 ms. Load can only make this longer.
    assert!(started.elapsed().as_millis() >= 255);
}
