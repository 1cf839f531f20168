//! A catalog in a scratch folder, with three users.

use tempfile::TempDir;
use timeshare_config::Config;
use timeshare_store::*;

pub const PASSWORD: &str = "SECRETWORD";

pub struct Site {
    pub store: Store,
    pub folder: TempDir,
    /// An operator.
    pub alice: Actor,
    /// Has the account code CLUB.
    pub bob: Actor,
    pub carol: Actor,
}

/// Cheap hashes and short delays, then `more`, which uses dotted keys.
pub fn config(more: &str) -> Config {
    let quick = "auth.argon2_memory_kib = 8\nauth.failure_delay = '1ms'\n";
    format!("{quick}{more}").parse().unwrap()
}

pub fn new_account(name: &str) -> NewAccount {
    NewAccount {
        name: name.into(),
        password: PASSWORD.into(),
        ..NewAccount::default()
    }
}

/// `NAME`, `NAME,LIBRARY` or `NAME,LIBRARY,PASSWORD`.
pub fn at(path: &str) -> FileRef {
    let mut parts = path.split(',').map(str::to_owned);
    FileRef {
        name: parts.next().unwrap(),
        library: LibraryRef {
            name: parts.next(),
            read_password: parts.next(),
            write_password: parts.next(),
        },
    }
}

pub fn records(texts: &[&str]) -> Vec<String> {
    texts.iter().copied().map(str::to_owned).collect()
}

impl Site {
    pub async fn new(more_config: &str) -> Self {
        let folder = TempDir::new().unwrap();
        let store = Store::serve(folder.path(), &config(more_config)).unwrap();
        let mut accounts = ["ALICE", "BOB", "CAROL"].map(new_account);
        accounts[0].settings.operator = Some(true);
        accounts[1].settings.code = Some("club".into());
        let added = store.add_accounts("TEST", accounts.into(), drop).await;
        let actors: Vec<Actor> = added.unwrap().iter().map(|a| a.id.into()).collect();
        Self {
            store,
            folder,
            alice: actors[0],
            bob: actors[1],
            carol: actors[2],
        }
    }

    pub async fn save(&self, who: Actor, path: &str, text: &str) -> Result<Saved> {
        let file = at(path);
        self.store
            .save(who, &file, "os3", text.into(), Condition::Any)
            .await
    }

    pub async fn text(&self, who: Actor, path: &str) -> Result<String> {
        Ok(self.store.load(who, &at(path), Purpose::Read).await?.text)
    }

    pub async fn append(&self, who: Actor, path: &str, record: &str) -> Result<()> {
        self.store.append(who, &at(path), &records(&[record])).await
    }

    pub async fn share(&self, who: Actor, library: &str, with: &str, right: Right) {
        let shared = self.store.share(who.user, library, with, right).await;
        shared.unwrap();
    }

    /// The actor that `who` becomes by running a program.
    pub async fn running(&self, who: Actor, path: &str) -> Actor {
        let loaded = self.store.load(who, &at(path), Purpose::Run).await.unwrap();
        Actor {
            program: Some(loaded.origin),
            ..who
        }
    }

    pub async fn account(&self, who: Actor) -> Account {
        self.store.account(who.user).await.unwrap().unwrap()
    }

    pub async fn assert_sound(&self) {
        assert_eq!(self.store.check().await.unwrap().problems, [""; 0]);
    }

    /// A connection of the kind that another program would make.
    pub fn sqlite(&self) -> rusqlite::Connection {
        rusqlite::Connection::open(self.folder.path().join("catalog.db")).unwrap()
    }
}

/// Asserts that a result is an error whose message holds the text.
#[track_caller]
pub fn assert_refused<T: std::fmt::Debug>(result: Result<T>, cause: &str) {
    let message = result.unwrap_err().to_string();
    assert!(message.contains(cause), "{message:?} lacks {cause:?}");
}
