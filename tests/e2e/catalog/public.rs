//! The programs that PUBLIC starts with, run as a user runs them.

use timeshare_tests::{Client, Site, assert_has, assert_lacks};

/// A program, the replies typed to it, and something that it must print.
const RUNS: [(&str, &str, &str); 16] = [
    ("TUTOR", "14 7 3 10 20 old", "YOU GOT 5 OF 6"),
    ("HIGHLOW", "0 0 0 0 0 0 101", "LOWER.\nIT WAS"),
    ("HEAPS", "1,2 2,4 3,9 3,1", "I TAKE 1 FROM HEAP 1 \nI WIN."),
    ("DESCENT", "0 0 0 0 0 10 10 7 6 3 2 2", "A SAFE LANDING"),
    ("DESCENT", "0 0 0 0 0 0 0 0", "34.6 M/S.\nTHE PROBE IS LOST"),
    ("LABYRINTH", "1,1 4,3", "|\n+--+--+--+  +\n"),
    ("MONTH", "2024,2", "\n           1  2  3  4\n  5  6"),
    (
        "EQUATIONS",
        "",
        "TEA COSTS 3 \nA BUN COSTS 5 \nA PIE COSTS 7",
    ),
    ("SUBDEMO", "", "*\nMEAN 10 DEVIATION 4.84768"),
    ("EXANSI", "", " 31  37  41  43  47 \n"),
    ("EXOS3", "", "TOTAL        $496.25"),
    ("EXNOSVE", "", "20  15   6   1\nTHE HANDLER CAUGHT AN ERROR"),
    ("EXIBM", "", "2   12.566  MIDDLING"),
    ("EXIBMLONG", "", "STEP 4                 1.4142135624"),
    ("EXB1700", "", "221            323            17"),
    ("EXSERIES16", "", "TWO ROOTS    2      5"),
];

fn start(client: &mut Client, program: &str) {
    client.type_line(&format!("RUNOLD {program}"));
}

#[test]
fn each_program_gives_its_result() {
    let site = Site::with_users(&["ALICE"]);
    let server = site.serve();
    let mut alice = server.logon("ALICE");
    for (program, replies, result) in RUNS {
        start(&mut alice, program);
        for reply in replies.split_whitespace() {
            alice.type_line(reply);
        }
        alice.type_line("PRINT 123+456");
        assert_has(&alice.expect("579"), result);
    }
}

#[test]
fn the_subprograms_sort_before_they_draw() {
    let site = Site::with_users(&["ALICE"]);
    let chart = site.serve().logon("ALICE").command("RUNOLD SUBDEMO");
    let bars = chart.lines().map(|line| line.matches('*').count());
    let bars: Vec<_> = bars.filter(|&stars| stars > 0).collect();
    assert_eq!(bars, [6, 10, 12, 18, 24, 24, 30, 36]);
}

#[test]
fn the_word_game_ends_within_the_alphabet() {
    let site = Site::with_users(&["ALICE"]);
    let server = site.serve();
    let mut alice = server.logon("ALICE");
    start(&mut alice, "LETTERS");
    for letter in 'a'..='z' {
        alice.type_line(&letter.to_string());
    }
    assert_has(&alice.expect("THE WORD WAS"), "LIVES: 7");
}

#[test]
fn many_users_sign_the_guest_book_at_once_and_only_through_it() {
    let users = ["U1", "U2", "U3", "U4", "U5", "CHRISTOPHER"];
    let site = Site::with_users(&users);
    let server = site.serve();
    let mut clients = users.map(|user| server.logon(user));
    for client in &mut clients {
        start(client, "GUESTBOOK");
        assert_has(&client.expect("TO LEAVE: "), "THE LATEST OF 1 ");
    }
    for client in &mut clients {
        client.type_line("HELLO, ALL");
    }
    for client in &mut clients {
        assert_has(&client.prompt(), "THANK YOU");
    }
    let intruder = "10 OPEN \"GUESTBOOK.DAT\" FOR OUTPUT AS #1: PRINT #1,\"MINE\"\nRUN";
    clients[0].enter(intruder);
    let book = clients[1].command("TYPE GUESTBOOK.DAT");
    assert_lacks(&book, "MINE");
    for user in users {
        assert_has(&book, &format!("\n{user}: HELLO, ALL\n"));
    }
}
