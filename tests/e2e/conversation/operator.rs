//! The operator's terminal.

use timeshare_tests::{Client, PASSWORD, Server, Site, assert_has, assert_lacks, eventually};

use super::{answer, start};

/// ALICE, and an operator.
fn console() -> (Site, Server, Client, Client) {
    let (site, server, alice) = start(&["ALICE"]);
    site.add_user("OPER", &["--operator"]);
    let operator = server.logon("OPER");
    (site, server, alice, operator)
}

#[test]
fn only_an_operator_may_give_an_operators_command() {
    let (_site, _server, mut alice, _operator) = console();
    for command in [
        "ADMIN USER LIST",
        "USER SET ALICE --OPERATOR",
        "AUDIT",
        "USAGE --USER OPER",
        "STOP OPER",
        "CANCEL OPER",
        "DISCONNECT OPER",
        "LOGOFF OPER",
        "BROADCAST HI",
        "BULLETIN HI",
        "SYSTEM USER LIST",
    ] {
        assert_has(&alice.command(command), "ONLY AN OPERATOR");
    }
}

#[test]
fn the_operator_sees_stops_and_logs_off_a_user_who_loses_nothing() {
    let (_site, server, mut alice, mut operator) = console();
    alice.enter("10 GOTO 10\nSAVE SPIN\n20 REM UNSAVED");
    alice.type_line("RUN");
    eventually("it runs", || operator.command("WHO").contains("RUNNING"));
    assert_has(&operator.command("WHO ALICE"), "SPIN");
    assert_eq!(operator.command("STOP ALICE"), "1 JOB STOPPED\n");
    assert_has(&alice.prompt(), "OPERATOR HAS STOPPED");
    operator.command("LOGOFF ALICE");
    assert_has(&alice.expect_close(), "OPERATOR HAS LOGGED YOU OFF");
    assert_has(&server.logon("ALICE").command("LIST"), "UNSAVED");
    assert_has(&operator.command("AUDIT"), "disconnect");
}

#[test]
fn a_broadcast_reaches_everyone_and_the_bulletin_greets_them() {
    let (_site, server, mut alice, mut operator) = console();
    alice.command("TELL OFF");
    operator.enter("BROADCAST Five minutes\nBULLETIN Club night is Friday");
    alice.expect("BROADCAST FROM OPER: Five minutes");
    assert_has(
        &server.connect().logon("ALICE", PASSWORD),
        "BULLETIN IS:\nClub night is Friday\n",
    );
    operator.command("BULLETIN OFF");
    assert_lacks(&server.connect().logon("ALICE", PASSWORD), "BULLETIN");
}

#[test]
fn accounts_are_managed_from_the_terminal_and_changes_reach_those_who_are_on() {
    let (site, server, mut alice, mut operator) = console();
    operator.type_line("USER ADD BOB --PASSWORD-STDIN --STORAGE 1MIB");
    operator.expect("NEW PASSWORD:");
    answer(&mut operator, PASSWORD, "REPEAT", PASSWORD);
    let mut bob = server.logon("BOB");
    assert_has(&bob.command("USAGE"), "1MiB");
    operator.command("ADMIN USER DISABLE ALICE");
    assert_has(&alice.expect_close(), "DISABLED");
    answer(&mut operator, "USER REMOVE BOB", "(Y,N)", "Y");
    assert_has(&bob.expect_close(), "REMOVED");
    assert_has(&operator.command("USER DISABLE OPER"), "last operator");
    site.admin(&["user", "password", "OPER"]).succeed();
    assert_has(&operator.expect_close(), "PASSWORD HAS BEEN RESET");
}
