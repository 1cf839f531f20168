//! OS/3's files, where several users or a failing host are involved.

use std::collections::BTreeSet;
use std::fs;

use timeshare_tests::{Site, assert_has};

const RECORDS_EACH: usize = 150;

/// Each user, and how that user's program adds the record `R$` to the file `F$` on channel 1.
const APPENDERS: [(&str, &str); 4] = [
    ("ANN", "50 PRINT #1:R$\n51 IF LOF(#1)=0 THEN 99"),
    ("BEN", "50 RESET #1:LOF(#1)\n51 WRITE #1:R$"),
    ("CY", "50 FILE #1:F$\n51 RESET #1:LOF(#1)\n52 WRITE #1:R$"),
    (
        "DEE",
        "50 IF END #1 THEN 53\n51 LINPUT #1:X$\n52 GOTO 50\n53 WRITE #1:R$",
    ),
];

fn appender(user: &str, appending: &str) -> String {
    format!(
        "10 F$=\"'LOG'\"\n20 FILE #1:F$\n21 INPUT G\n30 FOR K=1 TO {RECORDS_EACH}\n\
         40 R$=\"{user}\"&STR$(K)\n{appending}\n60 NEXT K\n70 PRINT \"FINISHED\"\n99 END\n"
    )
}

#[test]
fn users_who_append_to_one_miram_file_at_once_lose_no_record() {
    let site = Site::with_users(&["ALICE"]);
    for (user, appending) in APPENDERS {
        site.add_user(user, &[]);
        let program = appender(user, appending);
        site.write(&format!("source/CLUB/{user}.os3.bas"), program);
    }
    site.write("source/CLUB/LOG", "");
    site.admin(&["import", "--user", "ALICE", "source"])
        .succeed();
    let server = site.serve();
    server.logon("ALICE").command("SHARE CLUB WITH ALL RUN");

    let mut clients = APPENDERS.map(|(user, _)| {
        let mut client = server.logon(user);
        client.type_line(&format!("RUNOLD {user},ALICE.CLUB"));
        client.expect("? ");
        client
    });
    clients.iter_mut().for_each(|client| client.type_line("1"));
    for client in &mut clients {
        assert_has(&client.prompt(), "FINISHED");
    }

    site.admin(&["export", "--user", "ALICE", "out"]).succeed();
    let log = site.read("out/CLUB/LOG");
    let written = APPENDERS
        .iter()
        .flat_map(|(user, _)| (1..=RECORDS_EACH).map(move |k| format!("{user} {k}")));
    let kept: BTreeSet<_> = log.lines().map(str::to_owned).collect();
    assert_eq!(kept, written.collect());
    assert_eq!(log.lines().count(), kept.len());
}

#[test]
fn writing_after_the_last_record_counted_spares_one_added_since() {
    let site = Site::with_users(&["ALICE"]);
    let server = site.serve();
    let [mut slow, mut quick] = [(); 2].map(|()| server.logon("ALICE"));
    quick.enter("BASIC OS3\n10 FILE #1:\"'LOG'\"\n20 PRINT #1:\"QUICK\"\n30 END\nRUN");
    slow.enter(
        "BASIC OS3\n10 FILE #1:\"'LOG'\"\n20 FOR K=1 TO LOF(#1)\n30 INPUT G\n40 READ #1:A$\n\
         50 NEXT K\n60 WRITE #1:\"SLOW\"\n70 END",
    );
    slow.type_line("RUN");
    slow.expect("? ");
    quick.command("RUN");
    slow.command("1");

    site.admin(&["export", "--user", "ALICE", "out"]).succeed();
    assert_eq!(site.read("out/HOME/LOG"), "QUICK\nQUICK\nSLOW\n");
}

#[test]
fn a_file_that_the_host_cannot_read_has_the_code_for_its_kind() {
    let site = Site::new();
    fs::create_dir_all(site.path("LIB/FOLDER")).unwrap();
    for (statement, code) in [
        ("FILE #1:\"FOLDER,LIB\"", "BA111"),
        ("FILE #1:\"'LIB'\"", "BA107"),
    ] {
        let run = site.run(&["--dialect", "os3"], &format!("10 {statement}\n20 END\n"));
        assert_has(&run.finish().expect_status(1).stderr, code);
    }
}
