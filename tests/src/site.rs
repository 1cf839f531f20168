//! A scratch installation: a folder with a catalog and a configuration.

use std::fs;
use std::path::PathBuf;

use tempfile::TempDir;

use crate::{Run, Server, timeshare};

/// The password of every account that [`Site::add_user`] makes.
pub const PASSWORD: &str = "SECRETWORD";

/// A temporary folder, removed when this is dropped. Commands run inside it.
pub struct Site(TempDir);

impl Default for Site {
    fn default() -> Self {
        Self::new()
    }
}

impl Site {
    /// A site with no catalog yet, and the default configuration but for a cheap password hash.
    pub fn new() -> Self {
        let site = Self(TempDir::new().unwrap());
        site.configure("");
        site
    }

    /// A site with these ordinary accounts.
    pub fn with_users(names: &[&str]) -> Self {
        let site = Self::new();
        for name in names {
            site.add_user(name, &[]);
        }
        site
    }

    /// Replaces the configuration. The hash stays cheap unless `toml` sets its cost.
    pub fn configure(&self, toml: &str) {
        const CHEAP: &str = "[auth]\nargon2_memory_kib = 64";
        let toml = if toml.contains("argon2_memory_kib") {
            toml.to_owned()
        } else if toml.contains("[auth]") {
            toml.replace("[auth]", CHEAP)
        } else {
            format!("{toml}\n{CHEAP}\n")
        };
        self.write("timeshare.toml", toml);
    }

    /// The full path of a name in the folder.
    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    /// The folder that holds the catalog.
    pub fn data(&self) -> PathBuf {
        self.path("data")
    }

    /// Writes a file, and any folder that it needs.
    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) -> PathBuf {
        let path = self.path(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(&path, contents).unwrap();
        path
    }

    /// Reads a file.
    #[track_caller]
    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    /// `timeshare ARGS`, on this site's catalog and configuration.
    pub fn timeshare(&self, args: &[&str]) -> Run {
        self.enclose(timeshare(args))
    }

    /// Makes any command run in this folder, on this site's catalog and configuration.
    pub fn enclose(&self, mut run: Run) -> Run {
        run.command
            .current_dir(self.0.path())
            .env("TIMESHARE_DATA", self.data())
            .env("TIMESHARE_CONFIG", self.path("timeshare.toml"));
        run
    }

    /// `timeshare admin ARGS`.
    pub fn admin(&self, args: &[&str]) -> Run {
        self.timeshare(&["admin"]).args(args)
    }

    /// Adds an account with [`PASSWORD`] and options such as `["--cpu-per-run", "1s"]`.
    #[track_caller]
    pub fn add_user(&self, name: &str, options: &[&str]) {
        let add = self.admin(&["user", "add", name, "--password-stdin"]);
        add.args(options).input(format!("{PASSWORD}\n")).succeed();
    }

    /// `timeshare run OPTIONS` on a program with this text.
    pub fn run(&self, options: &[&str], program: &str) -> Run {
        let file = self.write("program.bas", program);
        self.timeshare(&["run"]).args(options).arg(file)
    }

    /// Starts a server with telnet and raw listeners on free ports.
    #[track_caller]
    pub fn serve(&self) -> Server {
        self.serve_on(&["telnet", "raw"])
    }

    /// Starts a server with these listeners on free ports.
    #[track_caller]
    pub fn serve_on(&self, wires: &[&str]) -> Server {
        let mut run = self.timeshare(&["serve"]);
        for wire in wires {
            run = run.arg(format!("--{wire}")).arg("127.0.0.1:0");
        }
        Server::start(run, wires)
    }
}
