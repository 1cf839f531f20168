//! Data files under `timeshare run`.

use std::os::unix::fs::symlink;

use timeshare_tests::{Outcome, Site, assert_has, assert_lacks};

fn run(site: &Site, dialect: &str, program: &str) -> Outcome {
    std::fs::create_dir_all(site.path("files")).unwrap();
    site.run(&["--dialect", dialect, "--files", "files"], program)
        .finish()
}

fn reader(name: &str) -> String {
    format!("10 OPEN \"I\",1,\"{name}\"\n20 WHILE NOT EOF(1): LINE INPUT #1,A$: PRINT A$: WEND")
}

fn writer(mode: &str, name: &str) -> String {
    format!("10 OPEN \"{mode}\",1,\"{name}\": PRINT #1,\"NEW\": CLOSE")
}

#[test]
fn names_match_in_any_letter_case_and_folders_are_made_as_needed() {
    let site = Site::new();
    site.write("files/scores.txt", "OLD\n");
    run(&site, "common", &writer("A", "SCORES.TXT")).expect_status(0);
    assert_eq!(site.read("files/scores.txt"), "OLD\nNEW\n");
    run(&site, "common", &writer("O", "A/B")).expect_status(0);
    assert_eq!(site.read("files/A/B"), "NEW\n");
    for (name, cause) in [("A/B/C", "B is a file"), ("A", "folder")] {
        assert_has(&run(&site, "common", &writer("O", name)).stderr, cause);
    }
}

#[test]
fn the_programs_own_folder_is_the_default() {
    let site = Site::new();
    site.write("game/main.bas", "10 CHAIN \"PART2\"");
    site.write("game/part2.bas", reader("LEVELS"));
    site.write("game/LEVELS", "EASY");
    assert_eq!(
        site.timeshare(&["run", "game/main.bas"]).succeed(),
        "EASY\n"
    );
}

#[test]
fn a_data_file_may_be_saved_any_way_and_still_be_added_to() {
    let site = Site::new();
    let utf_16: Vec<u8> = "A\nB\n".encode_utf16().flat_map(u16::to_be_bytes).collect();
    for bytes in [
        &b"A\r\nB\r\n\x1a"[..],
        b"\xef\xbb\xbfA\nB\n",
        b"A\rB",
        b"A\nB",
        &utf_16,
    ] {
        site.write("files/F", bytes);
        run(&site, "common", &writer("A", "F")).expect_status(0);
        assert_eq!(run(&site, "common", &reader("F")).stdout, "A\nB\nNEW\n");
    }
}

#[test]
fn a_guess_at_a_data_files_code_page_is_told() {
    let site = Site::new();
    site.write("files/F", b"caf\xe9 cr\xe8me\n");
    let outcome = run(&site, "common", &reader("F"));
    assert_eq!(outcome.stdout, "café crème\n");
    assert_has(&outcome.stderr, "F: not UTF-8");
}

#[test]
fn records_changed_in_place_are_there_for_the_next_run() {
    let site = Site::new();
    let open = "10 OPEN \"R\",1,\"F\",4: FIELD #1,4 AS A$";
    let write =
        "20 FOR P=0 TO 1: FOR I=1 TO 3000: LSET A$=CHR$(P)+CHR$(I MOD 256): PUT #1,I: NEXT I,P";
    run(&site, "common", &format!("{open}\n{write}")).expect_status(0);
    let read = "20 FOR I=1 TO 3000: GET #1,I: S=S+ASC(A$)+ASC(MID$(A$,2)): NEXT: PRINT S";
    let sum: u32 = (1..=3000).map(|i| 1 + i % 256).sum();
    assert_eq!(
        run(&site, "common", &format!("{open}\n{read}"))
            .stdout
            .trim(),
        sum.to_string()
    );
}

#[test]
fn no_name_or_link_reaches_outside_the_folder() {
    let site = Site::new();
    let secret = site.write("secret", "PRIVATE\n");
    site.write("files/inner/real", "INSIDE\n");
    for (target, link) in [
        ("../secret", "FILE"),
        ("..", "FOLDER"),
        ("../absent", "DANGLING"),
    ] {
        symlink(target, site.path("files").join(link)).unwrap();
    }
    let absolute = secret.to_str().unwrap();
    for name in [
        "../secret",
        absolute,
        "inner/../../secret",
        "file",
        "FOLDER/secret",
        "DANGLING",
    ] {
        let chain = format!("10 CHAIN \"{name}\"");
        for program in [reader(name), writer("O", name), writer("A", name), chain] {
            let outcome = run(&site, "common", &program).expect_status(1);
            assert_lacks(&(outcome.stdout + &outcome.stderr), "PRIVATE");
        }
        run(&site, "nosve", &format!("SCL \"DELF {name}\"")).expect_status(1);
    }
    assert_eq!(site.read("secret"), "PRIVATE\n");
    assert!(!site.path("absent").exists());
    symlink("inner/real", site.path("files/ALIAS")).unwrap();
    assert_eq!(run(&site, "common", &reader("ALIAS")).stdout, "INSIDE\n");
}

#[test]
fn commands_are_the_built_in_ones_and_never_the_shell() {
    let site = Site::new();
    site.write("files/SCRATCH", "");
    site.write("files/KEPT", "");
    let outcome = run(
        &site,
        "nosve",
        "SCL \"delete_file file=scratch\"\nSCL \"CATALOG\"",
    );
    assert_eq!(outcome.expect_status(0).stdout, "KEPT\n");
    let outcome = run(&site, "nosve", "SCL \"touch MADE\"").expect_status(1);
    assert_has(&outcome.stderr.to_lowercase(), "unknown command");
    assert!(!site.path("MADE").exists());
}
