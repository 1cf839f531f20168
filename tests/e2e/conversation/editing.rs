//! Writing and changing a numbered program.

use timeshare_tests::{Client, assert_has, assert_lacks};

use super::{answer, save, start, start_with};

#[test]
fn lines_are_kept_by_number_and_a_number_alone_deletes() {
    let (_site, _server, mut alice) = start(&["ALICE"]);
    assert_has(&alice.command("30 END"), "READY");
    alice.enter("10 print 1\n20 PRINT 2\n10 Print \"Mixed\"\n20\n99");
    assert_eq!(alice.command("list"), "10 Print \"Mixed\"\n30 END\n");
}

#[test]
fn list_and_delete_take_line_lists_and_search_strings() {
    let (_site, _server, mut alice) = start(&["ALICE"]);
    alice.enter("10 A=1\n20 B=A\n30 C=3\n40 D=A");
    assert_eq!(alice.command("LIST 10,30-40"), "10 A=1\n30 C=3\n40 D=A\n");
    assert_eq!(alice.command("LI 20- \"=A\""), "20 B=A\n40 D=A\n");
    assert_has(&alice.command("DELETE 40-10"), "BA003");
    assert_has(&alice.command("DELETE \"A"), "BA004");
    assert_has(&alice.command("DELETE HELLO"), "UNSAVE");
    alice.command("DEL -30 \"A\"");
    assert_eq!(alice.command("PRINT"), "30 C=3\n40 D=A\n");
    assert_eq!(alice.enter("DELETE\nLIST"), "");
}

#[test]
fn a_faulty_line_is_marked_at_once_and_kept() {
    let (_site, _server, mut alice) = start(&["ALICE"]);
    alice.command("BASIC");
    let report = alice.command("10 PRINT (1+2");
    assert_has(&report, "LINE 10");
    assert_has(&report, "\n  10 PRINT (1+2\n               ^\n");
    assert_has(&alice.command("HELP"), "\nPRINT [");
    assert_eq!(alice.command("LIST"), "10 PRINT (1+2\n");
}

#[test]
fn a_wrong_command_says_what_was_probably_meant() {
    let (_site, _server, mut alice) = start(&["ALICE"]);
    assert_has(&alice.command("CATLOG"), "DID YOU MEAN CATALOG?");
    alice.command("BASIC");
    assert_has(&alice.command("lsit"), "DID YOU MEAN LIST?");
    assert_has(&alice.command("XYZZY"), "BA002");
    assert_has(
        &alice.command("SHARE GAMES TO BOB"),
        "THE FORM IS: SHARE library WITH",
    );
}

#[test]
fn a_variable_may_have_a_commands_name() {
    let (_site, _server, mut alice) = start(&["ALICE"]);
    alice.enter("10 REM KEEP\nCOPY=4\nWHO$=\"ME\"");
    assert_eq!(alice.enter("PRINT COPY;WHO$\nLIST"), " 4 ME\n10 REM KEEP\n");
}

#[test]
fn renumber_auto_and_edit() {
    let (_site, _server, mut alice) = start(&["ALICE"]);
    alice.enter("1 GOSUB 7\n2 END\n7 PRINT \"CAT\"\nRENUMBER 100,5");
    alice.type_line("AUTO");
    alice.expect("120 ");
    answer(&mut alice, "RETURN", "130 ", "");
    alice.command("EDIT 110 \"CAT\" \"DOG\"");
    let listing = "100 GOSUB 110\n105 END\n110 PRINT \"DOG\"\n120 RETURN\n";
    assert_eq!(alice.command("LIST"), listing);
    assert_eq!(alice.command("RUN"), "DOG\n");
}

#[test]
fn merge_replaces_lines_and_a_failed_old_loses_nothing() {
    let (_site, _server, mut alice) = start(&["ALICE"]);
    save(&mut alice, "PART", "20 REM NEW\n30 REM MORE");
    alice.enter("10 REM MINE\n20 REM OLD\nMERGE PART");
    assert_has(&alice.command("OLD NOSUCH"), "BA114");
    assert_eq!(
        alice.command("LIST"),
        "10 REM MINE\n20 REM NEW\n30 REM MORE\n"
    );
}

#[test]
fn what_a_web_page_did_to_a_line_is_mended() {
    let (_site, _server, mut alice) = start(&["ALICE"]);
    alice.command("10\u{a0}PRINT “HI”;2↑3");
    assert_eq!(alice.command("RUN"), "HI 8 \n");
}

#[test]
fn the_limit_on_program_size_refuses_only_the_line_that_passes_it() {
    let (_site, _server, mut alice) = start_with(&[], "[limits]\nprogram_size = \"1KiB\"");
    let remark = "X".repeat(600);
    alice.command(&format!("10 REM {remark}"));
    assert_has(
        &alice.command(&format!("20 REM {remark}")),
        "PROGRAM TOO LARGE",
    );
    assert_eq!(alice.command(&format!("10 REM {remark}Y")), "");
    assert_lacks(&alice.command("LIST"), "20 REM");
}

#[test]
fn a_flood_of_commands_is_slowed_and_none_is_dropped() {
    let (_site, _server, mut alice) = start_with(&[], "[limits]\ncommands_per_second = 50");
    let started = std::time::Instant::now();
    alice.send("SHARES\r\n".repeat(75) + "LOGOFF\r\n");
    assert_eq!(
        alice.expect_close().matches("NOTHING IS SHARED").count(),
        75
    );
    assert!(started.elapsed().as_millis() >= 400);
}

#[test]
fn help_covers_every_command_statement_and_function_that_it_lists() {
    let (_site, _server, mut alice) = start(&["ALICE"]);
    for name in command_names(&mut alice) {
        assert!(
            alice.command(&format!("HELP {name}")).starts_with(&name),
            "{name}"
        );
    }
    for dialect in ["COMMON", "ANSI", "OS3", "NOSVE", "IBM", "B1700", "SERIES16"] {
        alice.command(&format!("BASIC {dialect}"));
        for index in ["HELP STATEMENTS", "HELP FUNCTIONS"] {
            let index = alice.command(index);
            let names = index.lines().filter(|line| line.starts_with("  "));
            for name in names
                .flat_map(|line| line.split(','))
                .filter(|name| !name.is_empty())
            {
                assert_lacks(&alice.command(&format!("HELP {name}")), "NO HELP");
            }
        }
    }
}

#[test]
fn the_reference_page_has_every_command_with_its_syntax() {
    let page = std::fs::read_to_string(concat!(env!("CARGO_MANIFEST_DIR"), "/../docs/commands.md"));
    let page = page.unwrap().replace("\\|", "|");
    let (_site, _server, mut alice) = start(&["ALICE"]);
    for name in command_names(&mut alice) {
        let help = alice.command(&format!("HELP {name}"));
        let syntax = format!("`{}`", help.lines().next().unwrap());
        assert!(page.contains(&syntax), "{syntax}");
    }
}

fn command_names(client: &mut Client) -> Vec<String> {
    let commands = client.command("HELP COMMANDS");
    let entries = commands.lines().filter(|line| line.starts_with("  "));
    let names = entries.filter_map(|line| line.split_whitespace().next());
    names.map(str::to_owned).collect()
}
