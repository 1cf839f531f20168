//! `timeshare run` and `timeshare check`.

use std::io::Read;
use std::process::Stdio;

use rustix::process::{Pid, Signal, kill_process};
use timeshare_tests::{Site, assert_has, assert_lacks};

#[test]
fn each_ending_has_its_status_and_messages_go_to_standard_error() {
    let site = Site::new();
    for (program, status, stdout, stderr) in [
        ("10 PRINT \"A\"\n20 END", 0, "A\n", ""),
        ("10 PRINT \"A\"\n20 STOP\n30 END", 0, "A\n", ""),
        (
            "10 PRINT \"A\"\n20 RETURN\n30 END",
            1,
            "A\n",
            "ERROR IN LINE 20",
        ),
        ("10 INPUT A\n20 END", 1, "? \n", "ERROR IN LINE 10"),
        (
            "10 PRINT \"A\"\n20 GOTO 99\n30 END",
            3,
            "",
            "ERROR IN LINE 20",
        ),
    ] {
        let outcome = site.run(&["--dialect", "ANSI"], program).finish();
        assert_eq!(
            (outcome.status, &*outcome.stdout),
            (status, stdout),
            "{program}"
        );
        assert_has(&outcome.stderr, stderr);
    }
    site.run(&[], "10 STOP\n20 PRINT 1/0").succeed();
}

#[test]
fn wrong_usage_exits_2_and_names_the_cause() {
    let site = Site::new();
    for (run, cause) in [
        (site.run(&["--dialect", "cobol"], ""), "series16"),
        (site.run(&["--cpu-limit", "soon"], ""), "soon"),
        (site.run(&["--files", "nowhere"], ""), "nowhere"),
        (site.timeshare(&["run", "absent.bas"]), "absent.bas"),
        (site.timeshare(&["check", "absent.bas"]), "absent.bas"),
    ] {
        assert_has(&run.finish().expect_status(2).stderr, cause);
    }
}

#[test]
fn piped_replies_are_echoed() {
    let site = Site::new();
    let run = site.run(&[], "10 INPUT \"NAME\";N$: INPUT A: PRINT N$;A");
    assert_eq!(run.input("BOB\r\n7").succeed(), "NAME? BOB\n? 7\nBOB 7 \n");
}

#[test]
fn limits_on_cpu_and_memory_hold() {
    let site = Site::new();
    let runaway = site.run(&["--cpu-limit", "50ms"], "10 GOTO 10").finish();
    assert_has(&runaway.expect_status(1).stderr, "TIME UP");
    let large = "10 DIM A(3000000): PRINT \"FITS\"";
    assert_eq!(site.run(&[], large).succeed(), "FITS\n");
    assert_ne!(site.run(&["--memory", "1MiB"], large).finish().status, 0);
}

#[test]
fn a_seed_makes_even_randomize_repeatable() {
    let site = Site::new();
    let program = "10 PRINT RND\n20 RANDOMIZE\n30 PRINT RND;RND\n40 END";
    let run = |options: &[&str]| {
        site.run(options, program)
            .args(["--dialect", "ansi"])
            .succeed()
    };
    assert_eq!(run(&["--seed", "5"]), run(&["--seed", "5"]));
    assert_ne!(run(&["--seed", "5"]), run(&["--seed", "6"]));
    assert_ne!(run(&[]), run(&[]));
}

#[test]
fn a_program_of_another_dialect_gets_a_hint() {
    let site = Site::new();
    let outcome = site.run(&["--dialect", "ansi"], "10 A=1: PRINT A").finish();
    assert_has(&outcome.expect_status(3).stderr, "--dialect common");
}

#[test]
fn files_are_read_however_they_were_saved() {
    let site = Site::new();
    let utf_16: Vec<u8> = "\u{feff}10 PRINT 2↑3\r\n"
        .encode_utf16()
        .flat_map(u16::to_be_bytes)
        .collect();
    for bytes in [
        &utf_16[..],
        b"\xef\xbb\xbf10 print 8\r\r\x1a",
        b"10 PRINT 8: REM caf\xe9",
    ] {
        site.write("saved.bas", bytes);
        assert_eq!(site.timeshare(&["run", "saved.bas"]).succeed(), " 8 \n");
    }
    site.write(
        "saved.bas",
        b"\xff\x7a\x12\x0a\x00\x91\x20\x19\x00\x00\x00\x1a",
    );
    let outcome = site.timeshare(&["run", "saved.bas"]).finish();
    assert_has(&outcome.expect_status(3).stderr, "tokenised");
}

#[test]
fn ctrl_c_and_a_closed_pipe_keep_what_was_written() {
    for (interrupt, status) in [(true, 130), (false, 1)] {
        let site = Site::new();
        let program = "10 OPEN \"O\",1,\"LOG\": PRINT #1,\"KEPT\"\n20 PRINT \"MORE\": GOTO 20";
        let mut command = site.run(&[], program).command;
        let mut child = command
            .stdout(Stdio::piped())
            .stderr(Stdio::null())
            .spawn()
            .unwrap();
        let mut stdout = child.stdout.take().unwrap();
        stdout.read_exact(&mut [0; 4]).unwrap();
        if interrupt {
            kill_process(Pid::from_child(&child), Signal::INT).unwrap();
            std::io::copy(&mut stdout, &mut std::io::sink()).unwrap();
        }
        drop(stdout);
        assert_eq!(child.wait().unwrap().code(), Some(status));
        assert_eq!(site.read("LOG"), "KEPT\n");
    }
}

#[test]
fn check_marks_every_fault_of_every_file_and_runs_nothing() {
    let site = Site::new();
    site.write("good.bas", "10 PRINT 6*7");
    site.write("bad.bas", "10 PRINT 6*7\n20 PRINT (1+\n30 LET A=)");
    assert_eq!(site.timeshare(&["check", "good.bas"]).succeed(), "");
    let outcome = site
        .timeshare(&["check", "bad.bas", "good.bas"])
        .finish()
        .expect_status(3);
    let report = outcome.stdout + &outcome.stderr;
    for wanted in [
        "bad.bas:2:",
        "bad.bas:3:10",
        "ERROR IN LINE 20",
        "30 LET A=)\n  |          ^",
    ] {
        assert_has(&report, wanted);
    }
    assert_lacks(&report, "42");
}

#[test]
fn check_passes_a_program_that_only_has_warnings() {
    let site = Site::new();
    site.write("titled.bas", "MY GAME\n10 PRINT 1");
    let outcome = site
        .timeshare(&["check", "titled.bas"])
        .finish()
        .expect_status(0);
    assert_has(&outcome.stderr, "warning");
}
