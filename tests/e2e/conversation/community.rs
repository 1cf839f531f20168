//! WHO and TELL.

use timeshare_tests::{assert_has, assert_lacks};

use super::{start, start_with};

#[test]
fn who_shows_others_but_not_what_they_run() {
    let (_site, server, mut alice) = start(&["ALICE", "BOB"]);
    alice.enter("10 REM\nSAVE PRIVATE");
    assert_has(&alice.command("WHO"), "PRIVATE");
    let who = server.logon("BOB").command("WHO");
    assert_has(&who, "ALICE  IDLE");
    assert_lacks(&who, "PRIVATE");
}

#[test]
fn a_message_cuts_in_without_losing_the_half_typed_line() {
    let (_site, server, mut alice) = start(&["ALICE", "BOB"]);
    alice.command("10 INPUT \"NAME\";N$:PRINT N$");
    alice.type_line("RUN");
    alice.expect("NAME? ");
    alice.send("AL");
    alice.expect("AL");
    assert_eq!(
        server
            .logon("BOB")
            .command("tell alice Tea is \u{202e}ready"),
        ""
    );
    alice.expect("\nMESSAGE FROM BOB: Tea is ready\nNAME? AL");
    assert_eq!(alice.command("ICE"), "ALICE\n");
}

#[test]
fn tell_can_be_turned_off_and_is_limited_across_sessions() {
    let (site, server, mut alice) = start_with(&[], "[limits]\ntells_per_minute = 2");
    site.add_user("BOB", &[]);
    alice.command("TELL OFF");
    let mut bob = server.logon("BOB");
    assert_has(&bob.command("TELL ALICE ONE"), "NOT ACCEPTING");
    alice.command("TELL ON");
    assert_eq!(bob.command("TELL ALICE TWO"), "");
    assert_has(
        &server.logon("BOB").command("TELL ALICE THREE"),
        "THE LIMIT IS 2",
    );
    assert_lacks(&alice.expect("TWO"), "ONE");
}
