//! SSH, with OpenSSH's client. Where that is not installed, these tests say so and pass.

use std::os::unix::fs::PermissionsExt;
use std::process::Command;

use timeshare_tests::{PASSWORD, Run, Server, Site, assert_has, assert_lacks};

struct Host {
    server: Server,
    site: Site,
}

impl Host {
    fn start() -> Option<Self> {
        if Command::new("ssh").arg("-V").output().is_err() {
            eprintln!("skipped: OpenSSH's client is not installed");
            return None;
        }
        let site = Site::with_users(&["ALICE", "BOB"]);
        let script = site.write("askpass", "#!/bin/sh\necho \"$TYPED\"\n");
        std::fs::set_permissions(script, PermissionsExt::from_mode(0o755)).unwrap();
        let server = site.serve_on(&["telnet", "ssh"]);
        Some(Self { server, site })
    }

    fn ssh(&self, user: &str, password: &str, options: &[&str]) -> Run {
        let port = self.server.address("ssh").port().to_string();
        let mut ssh = Run::of("ssh").args(["-F", "/dev/null", "-p", &port, "-l", user]);
        for setting in [
            "UserKnownHostsFile=known_hosts",
            "HostKeyAlias=timeshare",
            "StrictHostKeyChecking=accept-new",
            "IdentityFile=key",
            "IdentityAgent=none",
            "NumberOfPasswordPrompts=1",
        ] {
            ssh = ssh.args(["-o", setting]);
        }
        ssh.command
            .env("SSH_ASKPASS", self.site.path("askpass"))
            .env("SSH_ASKPASS_REQUIRE", "force")
            .env("TYPED", password);
        self.site.enclose(ssh.args(options).arg("127.0.0.1"))
    }
}

#[test]
fn a_password_leads_straight_in_with_or_without_a_terminal() {
    let Some(host) = Host::start() else { return };
    let typed = "10 FOR I=1 TO 30000: PRINT I: NEXT\nRUN\nNEW\nLOGOFF\n";
    let plain = host.ssh("alice", PASSWORD, &["-T"]).input(typed).succeed();
    assert_has(&plain, "LOGON ACCEPTED");
    assert_has(&plain, " 29999 \n 30000 \n");
    assert_lacks(&plain, "FOR I");
    let edited = "PRINT 6*8\x7f7\rLOGOFF\r";
    let echoed = host
        .ssh("alice", PASSWORD, &["-tt"])
        .input(edited)
        .succeed();
    assert_has(&echoed, "PRINT 6*8\x08 \x087\r\n");
    assert_has(&echoed, " 42 \r\n");
}

#[test]
fn ctrl_c_breaks_a_program() {
    let Some(host) = Host::start() else { return };
    let ssh = host.ssh("bob", PASSWORD, &["-tt"]);
    assert_has(
        &ssh.input("10 GOTO 10\rRUN\r\x03").succeed(),
        "BREAK IN LINE 10",
    );
}

#[test]
fn a_wrong_password_or_user_is_refused() {
    let Some(host) = Host::start() else { return };
    for (user, password) in [("alice", "WRONGWORD"), ("nobody", PASSWORD)] {
        let outcome = host.ssh(user, password, &["-T"]).finish();
        assert_has(&outcome.expect_status(255).stderr, "Permission denied");
    }
}

#[test]
fn a_registered_key_opens_its_own_account_only() {
    let Some(host) = Host::start() else { return };
    let keygen = Run::of("ssh-keygen").args(["-q", "-t", "ed25519", "-N", "", "-f", "key"]);
    host.site.enclose(keygen).succeed();
    let by_key = |user| host.ssh(user, "", &["-T", "-o", "BatchMode=yes"]).finish();
    by_key("alice").expect_status(255);
    host.site
        .admin(&["user", "key", "add", "ALICE", "key.pub"])
        .succeed();
    assert_has(&by_key("alice").expect_status(0).stdout, "LOGON ACCEPTED");
    by_key("bob").expect_status(255);
}

#[test]
fn commands_subsystems_and_forwarding_are_refused() {
    let Some(host) = Host::start() else { return };
    let ssh = |options: &[&str]| host.ssh("alice", PASSWORD, options);
    let own_telnet = host.server.address("telnet").to_string();
    let back_to_it = format!("127.0.0.1:0:{own_telnet}");
    for (run, refusal) in [
        (ssh(&[]).arg("id"), "exec request failed"),
        (ssh(&["-s"]).arg("sftp"), "subsystem request failed"),
        (ssh(&["-W", &own_telnet]), "administratively prohibited"),
        (
            ssh(&["-o", "ExitOnForwardFailure=yes", "-N", "-R", &back_to_it]),
            "forwarding failed",
        ),
    ] {
        assert_has(&run.finish().expect_status(255).stderr, refusal);
    }
}

#[test]
fn the_host_key_is_private_and_kept() {
    let Some(Host { server, site }) = Host::start() else {
        return;
    };
    let key = std::fs::metadata(site.path("data/ssh_host_ed25519_key")).unwrap();
    assert_eq!(key.permissions().mode() & 0o077, 0);
    let first = Host { server, site };
    first.ssh("alice", PASSWORD, &["-T"]).succeed();
    first.server.kill();
    let (server, site) = (first.site.serve_on(&["ssh"]), first.site);
    let outcome = Host { server, site }
        .ssh("alice", PASSWORD, &["-T"])
        .finish();
    assert_lacks(&outcome.expect_status(0).stderr, "Permanently added");
}
