//! The dialects whose terminals differ: NOS/VE has no line numbers, and Series 16 is a teletype.

use timeshare_tests::{assert_has, assert_lacks};

use super::{answer, compose, start};

#[test]
fn an_unnumbered_program_is_typed_edited_saved_and_run_by_position() {
    let (_site, _server, mut alice) = start(&["ALICE"]);
    alice.command("BASIC NOSVE");
    assert_eq!(
        alice.enter("FOR I=1 TO 2\n  PRINT \"X\"\nNEXT I\nPRINT \"DROP\""),
        ""
    );
    alice.enter("REPLACE 2   PRINT TOTAL;\nDELETE 4");
    alice.type_line("INSERT 2");
    alice.expect("    2  ");
    answer(&mut alice, "  TOTAL=TOTAL+I", "    3  ", ".");
    let listing =
        "    1  FOR I=1 TO 2\n    2    TOTAL=TOTAL+I\n    3    PRINT TOTAL;\n    4  NEXT I\n";
    assert_eq!(alice.command("LIST"), listing);
    assert_has(&alice.command("LSIT"), "DID YOU MEAN LIST");
    assert_eq!(alice.enter("SAVE SUMS\nNEW\nOLD SUMS\nLIST"), listing);
    assert_eq!(alice.command("RUN"), " 1  3 \n");
    assert_eq!(alice.command("!PRINT TOTAL"), " 3 \n");
    assert_eq!(alice.command("COMPILE").matches("TOTAL").count(), 4);
}

#[test]
fn statements_that_share_a_commands_name_go_into_the_program() {
    let (_site, _server, mut alice) = start(&["ALICE"]);
    compose(&mut alice, "SCRATCH", "X");
    alice.enter("BASIC NOSVE\nON ERROR GOTO 10\nSCL \"DELF SCRATCH\"\nPRINT\nRUN \"DELETE_FILE FILE=NOSUCH\"\n10 STOP\nRESUME");
    assert_eq!(alice.command("LIST").lines().count(), 6);
    assert_lacks(&alice.enter("RUN\nCATALOG"), "SCRATCH");
}

#[test]
fn static_arrays_are_an_option() {
    let (_site, _server, mut alice) = start(&["ALICE"]);
    alice.enter("BASIC NOSVE\nDIM A(3)\nERASE A\nPRINT 6*7");
    assert_eq!(alice.command("RUN"), " 42 \n");
    assert_lacks(&alice.enter("ARRAYS STATIC\nRUN"), " 42 ");
}

#[test]
fn the_series_16_terminal() {
    let (_site, _server, mut alice) = start(&["ALICE"]);
    alice.command("BASIC SERIES16");
    assert!(alice.transcript().ends_with("\n?"));
    assert_eq!(alice.enter("010 a=7\n20 PRINT AX_\n30 GARBAGE"), "");
    assert_eq!(alice.command("LIST 20,20"), "\n\n20  PRINT A\n\n\n");
    assert_has(&alice.command("LIST 20"), "30  ");
    assert_has(&alice.command("LIST 0"), "ERROR SN LINE 0");
    assert_eq!(alice.command("RUN"), "    7  \n\nERROR ID LINE 30\n");
    assert_eq!(alice.command("PRINT A"), "    7  \n");
    assert_has(&alice.enter("CLEAR\nPRINT A"), "ERROR UV LINE 0");
    assert_has(&alice.command("RUN 20"), "ERROR UV LINE 20");
    assert_eq!(alice.enter("CONTINUE\n30\nPUNCH\nJOB\nLIST"), "\n\n\n\n");
    assert_has(&alice.enter("LOAD\nRUN"), "0 EXIT");
    assert_eq!(alice.command("0 PRINT"), "\nERROR SN LINE 0\n");
    assert_eq!(alice.command("L I S T 2 0"), alice.command("LIST 20"));
    alice.command("20 PRINT RND(0)");
    assert_ne!(alice.command("RUN"), alice.command("RUN"));
    alice.command("QUIT");
    assert!(alice.transcript().ends_with('>'));
}

#[test]
fn a_series_16_program_takes_replies_and_breaks_in_its_own_way() {
    let (_site, _server, mut alice) = start(&["ALICE"]);
    alice.enter("BASIC SERIES16\n10 INPUT N\n20 PRINT N\n30 IF N>0 THEN 30");
    alice.type_line("RUN");
    alice.expect("!");
    alice.type_line("9@2+1");
    alice.expect("    3  \n");
    alice.send("\x03");
    assert_has(&alice.prompt(), "30 BREAK");
    assert_has(&alice.enter("N=0\nCONTINUE"), "0 EXIT");
}

#[test]
fn billing_counters_add_up_in_the_ledger() {
    let (site, mut server, mut alice) = start(&["ALICE"]);
    alice.enter(
        "BASIC NOSVE\nDIM C%(1:2): S$ = SPACE$(256)\nCALLX BCPDAUA(C%(), 2, S$)\n\
         C%(1) = 4: C%(2) = 50\nRUN\nRUN",
    );
    server.terminate();
    let report = site.admin(&["usage", "--format", "csv"]).succeed();
    assert_has(&report, ",8 100\n");
}
