//! Random sequences of operations, against a model of rights and quotas small enough to trust.

use std::collections::BTreeMap;

use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;
use timeshare_store::*;

use crate::site::*;

const USERS: [&str; 3] = ["ALICE", "BOB", "CAROL"];
const QUOTA: usize = 9000;
const LEAST_CHARGE: usize = 32;

/// An owner, and one of the owner's libraries.
type Library = (usize, &'static str);
type Path = (Library, &'static str);

#[derive(Debug, Clone)]
enum Op {
    Save(Path, Vec<String>),
    Append(Path, Vec<String>),
    Replace(Path, Vec<String>),
    Overwrite(Path, usize, String),
    Remove(Path),
    Copy(Path, Path),
    Rename(Path, Path),
    Load(Path, Purpose),
    ReadRecords(Path, usize),
    List(Library),
    Share(Library, &'static str, Right),
    Unshare(Library, &'static str),
    RemoveLibrary(Library),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Refusal {
    NoLibrary,
    NoFile,
    Denied,
    OverQuota,
    Invalid,
}

/// The records or names that an operation showed.
type Outcome = std::result::Result<Vec<String>, Refusal>;

#[derive(Debug, Clone)]
struct File {
    kind: Kind,
    records: Vec<String>,
}

#[derive(Debug, Clone, Default)]
struct Shelf {
    grants: BTreeMap<&'static str, Right>,
    files: BTreeMap<&'static str, File>,
}

#[derive(Debug, Clone)]
struct Model(BTreeMap<Library, Shelf>);

impl Model {
    fn stored(&self, user: usize) -> usize {
        let own = self.0.iter().filter(|((owner, _), _)| *owner == user);
        let size = |file: &File| file.records.iter().map(|r| r.len() + 1).sum::<usize>();
        let files = own.flat_map(|(_, shelf)| shelf.files.values());
        files.map(|file| size(file).max(LEAST_CHARGE)).sum()
    }

    fn right(&self, who: usize, library: Library) -> Option<Right> {
        let grants = &self.0.get(&library)?.grants;
        let is_for_me = |to: &str| to == "ALL" || to == USERS[who] || (to, who) == ("@CLUB", 1);
        let granted = grants
            .iter()
            .filter(|(to, _)| is_for_me(to))
            .map(|(_, r)| *r);
        granted
            .chain((who == library.0).then_some(Right::Write))
            .max()
    }

    fn shelf(
        &mut self,
        who: usize,
        library: Library,
        needed: Right,
    ) -> Result<&mut Shelf, Refusal> {
        if self.right(who, library).ok_or(Refusal::NoLibrary)? < needed {
            return Err(Refusal::Denied);
        }
        Ok(self.0.get_mut(&library).unwrap())
    }

    fn own_shelf(&mut self, who: usize, library: Library) -> Result<&mut Shelf, Refusal> {
        let shelf = self.shelf(who, library, Right::Run)?;
        (who == library.0).then_some(shelf).ok_or(Refusal::Denied)
    }

    fn file(
        &mut self,
        who: usize,
        (library, name): Path,
        needed: Right,
    ) -> Result<&mut File, Refusal> {
        let names = &self.shelf(who, library, Right::Run)?.files;
        names.get(name).ok_or(Refusal::NoFile)?;
        Ok(self
            .shelf(who, library, needed)?
            .files
            .get_mut(name)
            .unwrap())
    }

    /// The file to write, which is new and empty if there was none.
    fn target(&mut self, who: usize, (library, name): Path) -> Result<&mut File, Refusal> {
        if who == library.0 {
            self.0.entry(library).or_default();
        }
        let (kind, records) = (Kind::Data, Vec::new());
        let files = &mut self.shelf(who, library, Right::Write)?.files;
        Ok(files.entry(name).or_insert(File { kind, records }))
    }

    fn take(&mut self, who: usize, path: Path) -> Result<File, Refusal> {
        self.file(who, path, Right::Write)?;
        Ok(self
            .0
            .get_mut(&path.0)
            .unwrap()
            .files
            .remove(path.1)
            .unwrap())
    }

    fn attempt(&mut self, who: usize, op: Op) -> Outcome {
        match op {
            Op::Save(path, records) => {
                let kind = Kind::Program;
                *self.target(who, path)? = File { kind, records };
            }
            Op::Append(path, records) => self.target(who, path)?.records.extend(records),
            Op::Replace(path, records) => self.target(who, path)?.records = records,
            Op::Overwrite(path, index, record) => {
                let records = &mut self.file(who, path, Right::Write)?.records;
                *records.get_mut(index).ok_or(Refusal::Invalid)? = record;
            }
            Op::Remove(path) => drop(self.take(who, path)?),
            Op::Copy(from, to) => {
                *self.target(who, to)? = self.file(who, from, Right::Read)?.clone();
            }
            Op::Rename(from, to) => *self.target(who, to)? = self.take(who, from)?,
            Op::Load(path, Purpose::Run) => {
                let is_program = self.file(who, path, Right::Run)?.kind == Kind::Program;
                return match self.attempt(who, Op::Load(path, Purpose::Read)) {
                    Err(_) if is_program => Ok(records(&["RUN ONLY"])),
                    shown => shown,
                };
            }
            Op::Load(path, Purpose::Read) => return self.attempt(who, Op::ReadRecords(path, 0)),
            Op::ReadRecords(path, first) => {
                let records = &self.file(who, path, Right::Read)?.records;
                return Ok(records.iter().skip(first).cloned().collect());
            }
            Op::List(library) => {
                let names = self.shelf(who, library, Right::Run)?.files.keys();
                return Ok(names.map(ToString::to_string).collect());
            }
            Op::Share(library, with, right) => {
                self.own_shelf(who, library)?.grants.insert(with, right);
            }
            Op::Unshare(library, from) => {
                let grants = &mut self.own_shelf(who, library)?.grants;
                grants.remove(from).ok_or(Refusal::Invalid)?;
            }
            Op::RemoveLibrary(library) => {
                *self.own_shelf(who, library)? = Shelf::default();
                self.0.retain(|&key, _| key != library || key.1 == "HOME");
            }
        }
        Ok(Vec::new())
    }

    /// All of an operation happens, or none.
    fn apply(&mut self, who: usize, op: Op) -> Outcome {
        let mut next = self.clone();
        let shown = next.attempt(who, op)?;
        if (0..USERS.len()).any(|user| next.stored(user) > QUOTA) {
            return Err(Refusal::OverQuota);
        }
        *self = next;
        Ok(shown)
    }
}

async fn perform(store: &Store, who: Actor, op: Op) -> Result<Vec<String>> {
    let named = |(owner, name): Library| format!("{}.{name}", USERS[owner]);
    let file = |(library, name): Path| LibraryRef::named(&named(library)).file(name);
    let any = Condition::Any;
    match op {
        Op::Save(path, records) => {
            let text = records.iter().flat_map(|r| [r, "\n"]).collect();
            store.save(who, &file(path), "os3", text, any).await?;
        }
        Op::Append(path, records) => store.append(who, &file(path), &records).await?,
        Op::Replace(path, records) => store.replace(who, &file(path), &records).await?,
        Op::Overwrite(path, n, text) => {
            store
                .overwrite_record(who, &file(path), n as u64, &text)
                .await?;
        }
        Op::Remove(path) => store.remove(who, &file(path)).await?,
        Op::Copy(from, to) => drop(store.copy(who, &file(from), &file(to), any).await?),
        Op::Rename(from, to) => drop(store.rename(who, &file(from), &file(to), any).await?),
        Op::Load(path, purpose) => {
            let loaded = store.load(who, &file(path), purpose).await?;
            let shown = if loaded.run_only {
                "RUN ONLY"
            } else {
                &loaded.text
            };
            return Ok(shown.lines().map(str::to_owned).collect());
        }
        Op::ReadRecords(path, first) => {
            let part = store
                .read_records(who, &file(path), first as u64, u32::MAX)
                .await;
            return Ok(part?.records);
        }
        Op::List(library) => {
            let page = store.list(who, &file((library, "")).library, "", 9).await?;
            return Ok(page.files.into_iter().map(|file| file.name).collect());
        }
        Op::Share(library, with, right) => {
            store.share(who.user, &named(library), with, right).await?;
        }
        Op::Unshare(library, from) => store.unshare(who.user, &named(library), from).await?,
        Op::RemoveLibrary(library) => drop(store.remove_library(who.user, &named(library)).await?),
    }
    Ok(Vec::new())
}

fn refusal(error: Error) -> Refusal {
    match error {
        Error::NoLibrary(_) => Refusal::NoLibrary,
        Error::NoFile(_) => Refusal::NoFile,
        Error::Denied(_) => Refusal::Denied,
        Error::OverQuota { .. } => Refusal::OverQuota,
        Error::Invalid(_) => Refusal::Invalid,
        other => panic!("{other}"),
    }
}

fn op() -> impl Strategy<Value = Op> {
    let library = || (0..2usize, select(&["HOME", "GAMES"][..]));
    let path = || (library(), select(&["A", "B"][..]));
    let grantee = || select(&["ALICE", "CAROL", "@CLUB", "@NONE", "ALL"][..]);
    let right = select(&[Right::Run, Right::Read, Right::Write][..]);
    let purpose = select(&[Purpose::Run, Purpose::Read][..]);
    // Sizes on both sides of a chunk's, in characters of one and two bytes.
    let record = || {
        let parts = (
            select(&["X", "é"][..]),
            select(&[0, 5, 700, 1950, 3899][..]),
        );
        parts.prop_map(|(character, count)| character.repeat(count))
    };
    let records = || proptest::collection::vec(record(), 0..4);
    prop_oneof![
        4 => (path(), records()).prop_map(|(p, r)| Op::Save(p, r)),
        4 => (path(), records()).prop_map(|(p, r)| Op::Append(p, r)),
        2 => (path(), records()).prop_map(|(p, r)| Op::Replace(p, r)),
        3 => (path(), 0..3usize, record()).prop_map(|(p, n, r)| Op::Overwrite(p, n, r)),
        2 => path().prop_map(Op::Remove),
        3 => (path(), path()).prop_map(|(from, to)| Op::Copy(from, to)),
        3 => (path(), path()).prop_map(|(from, to)| Op::Rename(from, to)),
        6 => (path(), purpose).prop_map(|(p, purpose)| Op::Load(p, purpose)),
        3 => (path(), 0..4usize).prop_map(|(p, first)| Op::ReadRecords(p, first)),
        2 => library().prop_map(Op::List),
        8 => (library(), grantee(), right).prop_map(|(l, with, r)| Op::Share(l, with, r)),
        3 => (library(), grantee()).prop_map(|(l, from)| Op::Unshare(l, from)),
        1 => library().prop_map(Op::RemoveLibrary),
    ]
}

async fn compare(steps: Vec<(usize, Op)>) {
    let site = Site::new(&format!("quota.storage = {QUOTA}")).await;
    let actors = [site.alice, site.bob, site.carol];
    let homes = (0..USERS.len()).map(|user| ((user, "HOME"), Shelf::default()));
    let mut model = Model(homes.collect());
    for (who, op) in steps {
        let real = perform(&site.store, actors[who], op.clone()).await;
        assert_eq!(real.map_err(refusal), model.apply(who, op));
        for (user, actor) in actors.into_iter().enumerate() {
            let account = site.account(actor).await;
            assert_eq!(account.stored, model.stored(user) as u64);
            assert!(account.stored + account.retained <= QUOTA as u64);
        }
    }
    site.assert_sound().await;
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: ProptestConfig::default().cases / 10,
        rng_seed: RngSeed::Fixed(1964),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn the_catalog_agrees_with_the_model(
        steps in proptest::collection::vec((0..USERS.len(), op()), 1..300),
    ) {
        tokio::runtime::Runtime::new().unwrap().block_on(compare(steps));
    }
}
