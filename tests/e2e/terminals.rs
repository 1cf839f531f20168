//! What real clients send. Each test runs twice: with its bytes sent whole, and one at a time.

use std::io::Write;

use socket2::SockRef;
use timeshare_tests::{Client, PASSWORD, Server, Site, assert_has, assert_lacks, eventually};

const OPENING: &[u8] = b"\xff\xfb\x01\xff\xfb\x03\xff\xfd\x1f";
const WILL_TIMING_MARK: &[u8] = b"\xff\xfb\x06";

type Send = fn(&mut Client, &[u8]);

fn however_split(test: impl Fn(&Server, Send)) {
    let whole: Send = |client, bytes| client.send(bytes);
    let singly: Send = |client, bytes| {
        for byte in bytes {
            client.send([*byte]);
            std::thread::yield_now();
        }
    };
    for send in [whole, singly] {
        let site = Site::with_users(&["ALICE"]);
        test(&site.serve(), send);
    }
}

fn count(bytes: &[u8], wanted: &[u8]) -> usize {
    bytes.windows(wanted.len()).filter(|w| *w == wanted).count()
}

/// Waits until everything sent before has been dealt with.
fn settle(client: &mut Client) {
    client.type_line("PRINT 111*3");
    client.expect(" 333");
    client.prompt();
}

fn start(server: &Server, program: &str) -> Client {
    let mut alice = server.logon("ALICE");
    alice.enter(program);
    alice.type_line("RUN");
    alice.expect("GOING");
    alice
}

const RUNAWAY: &str = "10 PRINT \"GO\";\"ING\"\n20 GOTO 20";

#[test]
fn every_line_ending_is_one_enter_at_once() {
    however_split(|server, send| {
        let mut alice = server.logon("ALICE");
        alice.enter("10 INPUT A$\n20 INPUT B$\n30 PRINT \"<\";A$;\"|\";B$;\">\"");
        for ending in ["\r\n", "\r\0", "\r", "\n"] {
            for (line, answer) in [("RUN", "? "), ("ONE", "? "), ("TWO", "<ONE|TWO>")] {
                send(&mut alice, format!("{line}{ending}").as_bytes());
                alice.expect(answer);
            }
            alice.prompt();
        }
    });
}

#[test]
fn a_silent_client_is_offered_echo_and_not_waited_for() {
    let site = Site::with_users(&["ALICE"]);
    let server = site.serve();
    let mut client = Client::plain(server.address("telnet"));
    client.prompt();
    assert!(client.bytes().starts_with(OPENING));
}

#[test]
fn options_and_text_together_log_on_at_the_first_try() {
    however_split(|server, send| {
        let mut client = Client::plain(server.address("telnet"));
        send(
            &mut client,
            b"\xff\xfb\x1f\xff\xfb\x18LOGON ALICE,SECRETWORD\r\n",
        );
        assert_lacks(&client.expect("LOGON ACCEPTED"), "REJECTED");
    });
}

#[test]
fn an_unknown_option_is_refused_and_a_repeated_one_is_not_answered_again() {
    however_split(|server, send| {
        let mut alice = server.logon("ALICE");
        send(&mut alice, b"\xff\xfb\x63\xff\xfd\x64");
        send(&mut alice, &b"\xff\xfb\x1f\xff\xfd\x01".repeat(100));
        settle(&mut alice);
        for once in [
            b"\xff\xfe\x63",
            b"\xff\xfc\x64",
            b"\xff\xfd\x1f",
            b"\xff\xfb\x01",
        ] {
            assert_eq!(count(alice.bytes(), once), 1, "{once:02x?}");
        }
    });
}

#[test]
fn a_width_of_255_is_read_however_it_is_sent() {
    however_split(|server, send| {
        for size in [
            &b"\xff\xfa\x1f\x00\xff\xff\x00\x19\xff\xf0"[..],
            b"\xff\xfa\x1f\x00\xff\x00\x19\xff\xf0",
            b"\xff\xfa\x1f\x00\xff\xff\x00\x19",
        ] {
            let mut client = server.connect();
            send(&mut client, size);
            // After the prompt, 254 characters fill a row. Going home then climbs one row.
            client.send("X".repeat(254) + "YZ\x01");
            client.expect("YZ\x1b[1A\x1b[1C");
            client.send("\x05\x7f\x7f\x7f");
            client.expect("\x1b[254C");
        }
    });
}

#[test]
fn a_subnegotiation_that_never_ends_does_not_wedge() {
    let site = Site::with_users(&["ALICE"]);
    let server = site.serve();
    let mut alice = server.logon("ALICE");
    alice.send([&b"\xff\xfa\x18"[..], &vec![b'X'; 1 << 20], b"\r\n"].concat());
    alice.expect("TOO LONG");
    settle(&mut alice);
}

#[test]
fn every_kind_of_break_gets_through_behind_typed_text() {
    however_split(|server, send| {
        let mut alice = start(server, RUNAWAY);
        for key in [
            &b"\x03"[..],
            b"\xff\xf4\xff\xfd\x06",
            b"\xff\xf3\xff\xfd\x06",
        ] {
            alice.send("30 REM TYPED AHEAD\r\n".repeat(5000) + "HALF A LI");
            send(&mut alice, key);
            alice.expect("BREAK IN LINE 20");
            alice.prompt();
            assert_lacks(&alice.command("LIST"), "AHEAD");
            alice.type_line("RUN");
            alice.expect("GOING");
        }
        assert_eq!(count(alice.bytes(), WILL_TIMING_MARK), 2);
    });
}

#[test]
fn a_break_typed_with_run_stops_that_run() {
    however_split(|server, send| {
        let mut alice = server.logon("ALICE");
        alice.command("10 GOTO 10");
        send(&mut alice, b"RUN\r\n\x03");
        alice.expect("BREAK IN LINE 10");
    });
}

#[test]
fn a_break_drops_pending_output_and_its_notice_follows_the_timing_mark() {
    however_split(|server, send| {
        let mut alice = start(server, "10 PRINT \"GO\";\"ING ON AND ON\": GOTO 10");
        let mut watcher = server.logon("ALICE");
        eventually("the program waits for its terminal", || {
            watcher.command("WHO").contains("OUTPUT")
        });
        send(&mut alice, b"\xff\xf4\xff\xfd\x06");
        alice.expect("BREAK IN LINE 10");
        settle(&mut alice);
        assert_eq!(count(alice.bytes(), WILL_TIMING_MARK), 1);
    });
}

#[test]
fn a_synch_leaves_no_stray_byte() {
    let site = Site::with_users(&["ALICE"]);
    let server = site.serve();
    let mut alice = start(&server, RUNAWAY);
    let socket = SockRef::from(alice.stream());
    socket.send_out_of_band(b"\xff\xf4\xff").unwrap();
    alice.send(b"\xf2");
    alice.expect("BREAK IN LINE 20");
    alice.prompt();
    assert_eq!(alice.command("PRINT 7").trim(), "7");
}

#[test]
fn erasing_and_arrow_keys_edit_the_line() {
    however_split(|server, send| {
        let mut alice = server.logon("ALICE");
        send(
            &mut alice,
            b"JUNK\x1510 PRINX\x08T 1Z\x7f3\x1b[D2\x1b[15~\r\n",
        );
        send(&mut alice, b"\x1b[A\x1b[H\x1b[3~2\x1bOF4X\xff\xf7\r\n");
        settle(&mut alice);
        assert_eq!(alice.command("LIST"), "10 PRINT 123\n20 PRINT 1234\n");
    });
}

#[test]
fn a_paste_of_2000_lines_keeps_every_line() {
    let site = Site::with_users(&["ALICE"]);
    let server = site.serve();
    let mut alice = server.logon("ALICE");
    let program: String = (1..=2000).map(|n| format!("{n} LET A=A+{n}\n")).collect();
    alice.send(program.replace('\n', "\r\n"));
    settle(&mut alice);
    assert_eq!(alice.command("LIST"), program);
}

#[test]
fn a_script_is_not_echoed_and_gets_all_its_output() {
    however_split(|server, send| {
        for wire in ["telnet", "raw"] {
            let mut script = Client::plain(server.address(wire));
            let program = "NEW\n10 FOR I=1 TO 20000: PRINT I: NEXT\nRUN\nPRINT \"THE \";\"END\"";
            send(
                &mut script,
                format!("LOGON ALICE\n{PASSWORD}\n{program}").as_bytes(),
            );
            script.finish_input();
            let output = script.expect_close();
            assert_has(&output, "\n 19999 \n 20000 \n");
            assert_has(&output, "\nTHE END\n");
            assert_lacks(&output, "FOR I");
            assert_lacks(&output, PASSWORD);
            // The opening offer is all the telnet that a plain client ever gets.
            let commands = if wire == "telnet" { 3 } else { 0 };
            assert_eq!(count(script.bytes(), b"\xff"), commands);
        }
    });
}

#[test]
#[cfg(target_os = "linux")]
fn an_idle_connection_has_a_keepalive_timer() {
    let site = Site::with_users(&["ALICE"]);
    let server = site.serve();
    let client = server.connect();
    let ports = [
        server.address("telnet"),
        client.stream().local_addr().unwrap(),
    ];
    let ends = ports
        .map(|address| format!("0100007F:{:04X}", address.port()))
        .join(" ");
    eventually("the kernel shows the timer", || {
        let table = std::fs::read_to_string("/proc/net/tcp").unwrap();
        let row = table.lines().find(|row| row.contains(&ends));
        let timer = row.and_then(|row| row.split_whitespace().nth(5));
        timer.is_some_and(|timer| timer.starts_with("02:"))
    });
}

#[test]
fn a_user_who_vanished_gets_in_again_and_has_the_workspace_back() {
    let site = Site::new();
    site.add_user("ALICE", &["--sessions", "1"]);
    let server = site.serve();
    let mut vanished = server.logon("ALICE");
    vanished.command("10 REM NEVER SAVED");
    let mut again = server.logon("ALICE");
    assert_has(&again.command("LIST"), "10 REM NEVER SAVED");
}

#[test]
fn closing_a_telnet_client_stops_its_program() {
    let site = Site::with_users(&["ALICE", "BOB"]);
    let server = site.serve();
    let mut alice = start(&server, RUNAWAY);
    alice.expect("\n");
    drop(alice);
    let mut bob = server.logon("BOB");
    eventually("ALICE is off", || !bob.command("WHO").contains("ALICE"));
    assert_lacks(&server.logs(), "TIME UP");
}

#[test]
fn a_teletype_on_the_raw_port_gets_plain_7_bit_text() {
    however_split(|server, send| {
        let mut teletype = Client::plain(server.address("raw"));
        let typed =
            "LOGON ALICE,SECRETWORD\rPRINT CHR$(27);\"[31mRED\";CHR$(233);6*8\x7f7\rLOGOFF\r";
        let marked: Vec<u8> = typed.bytes().map(|byte| byte | 0x80).collect();
        send(&mut teletype, &marked);
        assert_has(&teletype.expect_close(), "\nRED? 42");
        assert!(
            teletype
                .bytes()
                .iter()
                .all(|&byte| byte < 0x80 && byte != 0x1b)
        );
    });
}

#[test]
fn a_password_is_never_shown_and_echo_returns_even_after_a_failure() {
    however_split(|server, send| {
        let mut client = server.connect();
        for (password, verdict) in [("WRONGWORD1", "REJECTED"), (PASSWORD, "ACCEPTED")] {
            send(&mut client, b"LOGON ALICE\r\n");
            client.expect("LOGON ALICE\nPASSWORD:");
            send(&mut client, format!("{password}\x12\r\n").as_bytes());
            client.expect(verdict);
            assert_lacks(&client.transcript(), password);
        }
        client.prompt();
        client.send("ECHOED");
        client.expect("ECHOED");
    });
}

#[test]
fn a_client_that_echoes_is_told_to_stop_for_a_password_only() {
    let site = Site::with_users(&["ALICE"]);
    let server = site.serve();
    let mut client = Client::plain(server.address("telnet"));
    client.send(b"\xff\xfe\x01LOGON ALICE\r\n");
    client.expect("PASSWORD:");
    assert_eq!(count(client.bytes(), b"\xff\xfb\x01"), 2);
    client
        .stream()
        .write_all(b"\xff\xfd\x01SECRETWORD\r\n")
        .unwrap();
    client.expect("ACCEPTED");
    assert_eq!(count(client.bytes(), b"\xff\xfc\x01"), 1);
    client.send(b"\xff\xfe\x01");
    settle(&mut client);
    assert_lacks(&client.transcript(), "111*3");
}
