//! The catalog, as commands and as each dialect's file statements see it.

use timeshare_tests::{assert_has, assert_lacks};

use super::{answer, compose, save, start};

#[test]
fn copy_rename_unsave_and_destroy() {
    let (_site, _server, mut alice) = start(&["ALICE"]);
    alice.command("BASIC");
    save(&mut alice, "ONE", "10 REM");
    compose(&mut alice, "DATA1", "1,2");
    assert_eq!(
        alice.enter("COPY ONE TO TWO,SPARE\nRENAME TWO,SPARE TO THREE"),
        ""
    );
    answer(&mut alice, "COPY DATA1 ONE", "IS100", "N");
    let home = alice.command("CATALOG");
    assert_has(&home, "DATA1  DATA     -            4  ");
    assert_has(&home, "ONE    PROGRAM  COMMON       7  ");
    assert_has(&alice.command("CAT SPARE"), "THREE");
    assert_lacks(&alice.enter("UNSAVE ONE\nCATALOG"), "ONE");
    answer(&mut alice, "DESTROY SPARE", "ITS 1 FILE FOR GOOD", "Y");
    assert_lacks(&alice.command("LIBRARIES"), "SPARE");
}

#[test]
fn each_dialects_file_statements_work_on_the_catalog() {
    let (_site, _server, mut alice) = start(&["ALICE"]);
    for (dialect, file, program) in [
        (
            "COMMON",
            "SCORES.DAT",
            "10 OPEN \"O\",#1,\"scores.dat\":WRITE #1,42:CLOSE\n20 OPEN \"I\",#1,\"SCORES.DAT\":INPUT #1,A:PRINT A",
        ),
        (
            "OS3",
            "LEDGER",
            "10 FILE #1:\"'LEDGER'\"\n20 WRITE #1:1,2\n30 RESET #1:1\n40 WRITE #1:42\n50 RESET #1:1\n60 READ #1:A\n70 PRINT A\n80 END",
        ),
        (
            "OS3",
            "ELEM,LIB",
            "10 FILE #1:\"*\"\n20 PRINT #1:42\n30 RENAME #1:\"ELEM,LIB\"\n40 FILE #1:\"ELEM,LIB\"\n50 INPUT #1:A\n60 PRINT A\n70 END",
        ),
        (
            "NOSVE",
            "RESULT",
            "OPEN \"RESULT\" FOR OUTPUT AS #1\nPRINT #1,42\nCLOSE #1\nOPEN \"RESULT\" FOR INPUT AS #1\nINPUT #1,A\nPRINT A",
        ),
        (
            "IBM",
            "TOTALS",
            "10 PUT 'TOTALS',42\n20 CLOSE 'TOTALS'\n30 GET 'TOTALS',A\n40 PRINT A\n50 END",
        ),
        (
            "B1700",
            "A/B",
            "10 FILES A/B\n20 SCRATCH #1\n30 PRINT #1,42\n40 RESTORE #1\n50 INPUT #1,A\n60 PRINT A\n70 END",
        ),
    ] {
        alice.enter(&format!("NEW\nBASIC {dialect}"));
        assert_eq!(alice.enter(program), "", "{dialect}");
        assert_eq!(alice.command("RUN").trim(), "42", "{dialect}");
        assert_has(
            &alice.command(&format!("TYPE {file}")).replace('.', ""),
            "42",
        );
    }
}

#[test]
fn what_a_program_wrote_is_committed_when_it_waits_or_is_cut_off() {
    let (site, server, mut alice) = start(&["ALICE"]);
    alice.enter("BASIC OS3\n10 FILE #1:\"'LOG'\"\n20 WRITE #1:\"FIRST\"\n30 INPUT A\n40 END");
    alice.type_line("RUN");
    alice.expect("?");
    server.kill();
    assert_has(&site.serve().logon("ALICE").command("TYPE LOG"), "FIRST");
}

#[test]
fn several_users_append_to_one_file_at_once_and_no_record_is_lost() {
    let (_site, server, mut alice) = start(&["ALICE", "BOB", "CAROL"]);
    alice.command("BASIC OS3");
    save(
        &mut alice,
        "SIGN,BOOK",
        "10 FOR I=1 TO 40\n20 FILE #1:\"'NAMES'\"\n30 PRINT #1:USR$;I\n40 NEXT I\n50 END",
    );
    alice.command("SHARE BOOK WITH ALL RUN");
    let mut writers = [server.logon("BOB"), server.logon("CAROL")];
    for writer in &mut writers {
        writer.type_line("RUNOLD SIGN,ALICE.BOOK");
    }
    for writer in &mut writers {
        assert_lacks(&writer.prompt(), "BA062");
    }
    let names = alice.command("TYPE NAMES,BOOK");
    let distinct: std::collections::HashSet<_> = names.lines().collect();
    assert_eq!((names.lines().count(), distinct.len()), (80, 80));
}
