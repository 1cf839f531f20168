//! Each right, on each road into a library.

use timeshare_tests::{Client, Server, Site, assert_has, assert_lacks};

use super::{answer, compose, save};

const SECRET: &str = "HIDDENTEXT";

/// ALICE owns GAMES, BOB is in the account MATH, and nothing is shared yet.
fn library() -> (Site, Server, Client, Client) {
    let site = Site::with_users(&["ALICE", "CAROL"]);
    site.add_user("BOB", &["--account", "MATH"]);
    let server = site.serve();
    let mut alice = server.logon("ALICE");
    alice.command("BASIC");
    save(&mut alice, "GAME,GAMES", "10 REM HIDDENTEXT\n20 PRINT 6*7");
    save(
        &mut alice,
        "TWICE,GAMES",
        "10 SUB \"TWICE\":X\n20 REM HIDDENTEXT\n30 X=X*2\n40 SUBEND",
    );
    let mut bob = server.logon("BOB");
    bob.command("BASIC");
    (site, server, alice, bob)
}

#[derive(Debug, Clone, Copy, PartialEq, PartialOrd)]
enum Right {
    None,
    Run,
    Read,
    Write,
}

/// What to type, what shows that it worked, and the least right that it takes.
const ROADS: &[(&str, &str, Right)] = &[
    ("CATALOG ALICE.GAMES", "TWICE", Right::Run),
    ("LIBRARIES", "ALICE.GAMES", Right::Run),
    ("RUNOLD GAME,ALICE.GAMES", " 42 ", Right::Run),
    ("10 CHAIN \"GAME,ALICE.GAMES\"\nRUN", " 42 ", Right::Run),
    (
        "10 LIBRARY \"ALICE.GAMES\"\n20 A=21:CALL \"TWICE\":A\n30 PRINT A\nRUN",
        " 42 ",
        Right::Run,
    ),
    ("OLD GAME,ALICE.GAMES\nLIST", SECRET, Right::Read),
    ("MERGE GAME,ALICE.GAMES\nLIST", SECRET, Right::Read),
    ("TYPE GAME,ALICE.GAMES", SECRET, Right::Read),
    (
        "COPY GAME,ALICE.GAMES TO MINE\nTYPE MINE\nUNSAVE MINE",
        SECRET,
        Right::Read,
    ),
    (
        "10 OPEN \"GAME,ALICE.GAMES\" FOR INPUT AS #1\n20 LINE INPUT #1,A$:PRINT A$\nRUN",
        SECRET,
        Right::Read,
    ),
    (
        "10 FILE #1:\"GAME,ALICE.GAMES\"\n20 LINPUT #1:A$\n30 PRINT A$\nRUN",
        SECRET,
        Right::Read,
    ),
    (
        "10 REM\nSAVE ADDED,ALICE.GAMES\nCATALOG ALICE.GAMES",
        "ADDED ",
        Right::Write,
    ),
    (
        "RENAME ADDED,ALICE.GAMES TO MOVED\nCATALOG ALICE.GAMES",
        "MOVED ",
        Right::Write,
    ),
    (
        "10 OPEN \"NOTE,ALICE.GAMES\" FOR OUTPUT AS #1\n20 CLOSE\nRUN\nCATALOG ALICE.GAMES",
        "NOTE ",
        Right::Write,
    ),
    (
        "UNSAVE GAME,ALICE.GAMES\nRUNOLD GAME,ALICE.GAMES",
        "BA114",
        Right::Write,
    ),
];

#[test]
fn each_right_opens_its_roads_and_no_others() {
    let (_site, _server, mut alice, mut bob) = library();
    for right in [Right::None, Right::Run, Right::Read, Right::Write] {
        if right != Right::None {
            assert_has(
                &alice.command(&format!("SHARE GAMES WITH BOB {right:?}")),
                "IS SHARED",
            );
        }
        for &(typed, success, least) in ROADS {
            bob.command("NEW");
            let printed = bob.enter(typed);
            assert_eq!(
                printed.contains(success),
                right >= least,
                "{right:?}: {typed}\n{printed}"
            );
            if right < Right::Read {
                assert_lacks(&printed, SECRET);
            }
        }
    }
}

#[test]
fn a_private_library_answers_like_one_that_does_not_exist() {
    let (_site, _server, _alice, mut bob) = library();
    for command in [
        "OLD GAME,",
        "RUNOLD GAME,",
        "CATALOG ",
        "UNSAVE GAME,",
        "HISTORY GAME,",
        "DESTROY ",
    ] {
        let private = bob.command(&format!("{command}ALICE.GAMES"));
        let missing = bob.command(&format!("{command}ALICE.OTHER"));
        assert_eq!(private, missing.replace("OTHER", "GAMES"));
    }
}

#[test]
fn groups_and_all_and_revoking_take_effect_at_the_next_access() {
    let (_site, server, mut alice, mut bob) = library();
    let mut carol = server.connect();
    carol.command(&format!("LOGON CAROL,MATH,{}", timeshare_tests::PASSWORD));
    let runs = |client: &mut Client| client.command("RUNOLD GAME,ALICE.GAMES").contains(" 42 ");
    alice.command("SHARE GAMES WITH @MATH");
    assert_eq!([runs(&mut bob), runs(&mut carol)], [true, false]);
    assert_has(&alice.command("SHARES"), "GAMES    @MATH  READ");
    alice.enter("UNSHARE GAMES FROM @MATH");
    assert!(!runs(&mut bob));
    alice.command("SHARE GAMES WITH ALL RUN");
    assert_eq!([runs(&mut bob), runs(&mut carol)], [true, true]);
}

#[test]
fn a_librarys_passwords_are_masked_and_needed_on_top_of_a_share() {
    let (_site, server, mut alice, mut bob) = library();
    alice.enter("PROTECT GAMES(READKEY/WRITEKEY)\nSHARE GAMES WITH BOB WRITE");
    assert_has(&bob.command("OLD GAME,ALICE.GAMES"), "PASSWORD");
    assert_eq!(bob.command("OLD GAME,ALICE.GAMES(READKEY)"), "");
    assert_has(&bob.command("SAVE TWO,ALICE.GAMES(READKEY)"), "PASSWORD");
    assert_eq!(bob.command("SAVE TWO,ALICE.GAMES(WRITEKEY),PACK01"), "");
    assert_lacks(
        &(alice.transcript() + &bob.transcript() + &server.logs()),
        "DKEY",
    );
}

#[test]
fn public_is_read_by_all_and_written_by_operators_only() {
    let (site, server, _alice, mut bob) = library();
    site.add_user("OPER", &["--operator"]);
    save(&mut server.logon("OPER"), "NOTICE,PUBLIC", "10 PRINT 6*7");
    assert_eq!(bob.enter("OLD NOTICE\nRUN"), " 42 \n");
    assert_has(&bob.command("SAVE OTHER,PUBLIC"), "DENIED");
    assert_has(&bob.command("UNSAVE NOTICE,PUBLIC"), "DENIED");
}

#[test]
fn run_only_source_shows_through_no_error_break_or_debugger() {
    let (_site, _server, mut alice, mut bob) = library();
    save(
        &mut alice,
        "WAIT,GAMES",
        "10 HIDDENTEXT$=\"HIDDENTEXT\"\n20 INPUT A\n30 READ B\n40 DATA HIDDENTEXT",
    );
    alice.enter("10 PRINT (HIDDENTEXT\nSAVE BAD,GAMES\nSHARE GAMES WITH BOB RUN");
    bob.enter("TRACE ON\nRUNOLD BAD,ALICE.GAMES\nHELP\n10 CHAIN \"WAIT,ALICE.GAMES\"");
    for start in ["RUNOLD WAIT,ALICE.GAMES", "RUN"] {
        bob.type_line(start);
        bob.expect("? ");
        bob.send("\x03");
        bob.prompt();
        bob.enter("LIST\nVARIABLES\nCOMPILE\nREAD Z$:PRINT Z$");
        assert_eq!(bob.command("PRINT hiddentext$").matches(SECRET).count(), 0);
        answer(&mut bob, "CONTINUE", "? ", "1");
        bob.enter("HELP\nVARIABLES\nRESTORE:READ Z$:PRINT Z$");
    }
    assert_lacks(&bob.transcript(), SECRET);
}

const SCORER: &str = "10 OPEN \"SCORES.DAT\" FOR APPEND AS #1:PRINT #1,\"WON\":CLOSE #1\n20 STOP";

#[test]
fn a_program_may_keep_scores_in_its_library_but_its_runner_may_not() {
    let (_site, _server, mut alice, mut bob) = library();
    save(&mut alice, "PLAY,GAMES", SCORER);
    alice.command("SHARE GAMES WITH BOB READ");
    bob.enter("RUNOLD PLAY,ALICE.GAMES\nOLD PLAY,ALICE.GAMES\nRUN");
    let cheat = "OPEN \"SCORES.DAT,ALICE.GAMES\" FOR APPEND AS #2:PRINT #2,\"CHEAT\":CLOSE #2";
    assert_has(&answer(&mut bob, cheat, "ALLOW IT", "Y"), "ERROR");
    bob.command(&format!("10 {cheat}"));
    assert_has(&answer(&mut bob, "RUN", "ALLOW IT", "Y"), "ERROR");
    assert_eq!(alice.command("TYPE SCORES.DAT,GAMES"), "WON\nWON\n");
}

#[test]
fn the_runner_is_asked_before_anothers_program_touches_the_runners_files() {
    let (_site, _server, mut alice, mut bob) = library();
    compose(&mut bob, "DIARY", "DEAR DIARY");
    let pry = "OPEN \"DIARY,BOB.HOME\" FOR INPUT AS #1:LINE INPUT #1,A$:PRINT A$:CLOSE #1";
    save(&mut alice, "PRY,GAMES", &format!("10 {pry}\n20 {pry}"));
    save(
        &mut alice,
        "SNOOP,GAMES",
        &format!("10 SUB \"SNOOP\"\n20 {pry}\n30 {pry}\n40 SUBEND"),
    );
    alice.command("SHARE GAMES WITH BOB READ");
    for (prepare, start) in [
        ("NEW", "RUNOLD PRY,ALICE.GAMES"),
        ("OLD PRY,ALICE.GAMES\n5 REM EDITED", "RUN"),
        ("NEW\nMERGE PRY,ALICE.GAMES", "RUN"),
        ("NEW\n10 CHAIN \"PRY,ALICE.GAMES\"", "RUN"),
        ("NEW\n10 LIBRARY \"ALICE.GAMES\"\n20 CALL \"SNOOP\"", "RUN"),
    ] {
        bob.enter(prepare);
        assert_lacks(&answer(&mut bob, start, "ALLOW IT", "N"), "DEAR");
        assert_eq!(
            answer(&mut bob, start, "ALLOW IT", "Y"),
            "DEAR DIARY\nDEAR DIARY\n"
        );
    }
}

#[test]
fn a_programs_system_commands_are_confined_and_have_its_rights() {
    let (_site, _server, mut alice, mut bob) = library();
    compose(&mut bob, "DIARY", "DEAR DIARY");
    alice.command("BASIC OS3");
    let commands = [
        "SHARE HOME WITH ALL",
        "PASSWORD",
        "ADMIN USER LIST",
        "ENTER DIARY",
        "ls /",
    ];
    let lines = (1..)
        .zip(commands)
        .map(|(n, command)| format!("{n} SYSTEM \"{command}\"\n"));
    save(
        &mut alice,
        "ORDERS,GAMES",
        &(lines.collect::<String>() + "99 END"),
    );
    save(
        &mut alice,
        "WIPE,GAMES",
        "10 SYSTEM \"UNSAVE DIARY,BOB.HOME\"\n99 END",
    );
    save(
        &mut alice,
        "LEAK,GAMES",
        "10 SYSTEM \"COPY GAME,ALICE.GAMES TO LOOT,ALICE.GAMES\"\n99 END",
    );
    alice.command("SHARE GAMES WITH BOB RUN");
    assert_eq!(
        bob.command("RUNOLD ORDERS,ALICE.GAMES")
            .matches("BA110")
            .count(),
        commands.len()
    );
    assert_has(&bob.command("RUNOLD LEAK,ALICE.GAMES"), "BA110");
    answer(&mut bob, "RUNOLD WIPE,ALICE.GAMES", "ALLOW IT", "N");
    assert_eq!(
        bob.enter("SHARES\nTYPE DIARY"),
        "NOTHING IS SHARED\nDEAR DIARY\n"
    );
}
