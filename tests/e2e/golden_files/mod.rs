//! The golden cases that use files hold on both real hosts: plain files, and the catalog.

mod case;

use std::fmt::Debug;
use std::fs;
use std::path::Path;

use case::{Case, Files, sorted_entries};
use timeshare_tests::{Server, Site};

/// The dialects that have files.
const DIALECTS: [&str; 5] = ["common", "os3", "nosve", "ibm", "b1700"];
/// The name under which a case's own program is kept.
const PROGRAM: &str = "GOLDEN";

/// Gathers every difference, so that one run shows them all.
#[derive(Default)]
struct Differences(Vec<String>);

impl Differences {
    fn compare<T: PartialEq + Debug>(&mut self, case: &Case, expected: T, actual: T) {
        if expected != actual {
            let title = &case.title;
            (self.0).push(format!(
                "{title}\nexpected {expected:?}\n  actual {actual:?}\n"
            ));
        }
    }
}

fn check_all(mut check: impl FnMut(usize, &Case, &mut Differences)) {
    let cases: Vec<_> = DIALECTS.into_iter().flat_map(case::with_files).collect();
    let mut differences = Differences::default();
    for (index, case) in cases.iter().enumerate() {
        check(index, case, &mut differences);
    }
    assert!(cases.len() > 50, "only {} cases", cases.len());
    assert!(differences.0.is_empty(), "{}", differences.0.join("\n"));
}

fn text(lines: &[String]) -> String {
    lines.iter().flat_map(|line| [line, "\n"]).collect()
}

/// As a golden file has them: no blanks at the ends of lines, and no empty lines at the end.
fn lines(text: &str) -> Vec<String> {
    let lines = text.trim_end_matches([' ', '\n']).lines();
    let visible = |line: &str| line.replace(char::is_control, "\u{fffd}");
    lines
        .map(|line| visible(line.trim_end_matches(' ')))
        .collect()
}

/// Both hosts take names in any letter case.
fn comparable(files: &Files) -> Files {
    let file = |(name, records): (&String, &Vec<_>)| (name.to_uppercase(), lines(&text(records)));
    files.iter().map(file).collect()
}

fn files_under(folder: &Path) -> Files {
    let mut files = Files::new();
    for path in sorted_entries(folder) {
        let name = path.file_name().unwrap().to_string_lossy().to_uppercase();
        if path.is_dir() {
            let inner = files_under(&path).into_iter();
            files.extend(inner.map(|(file, records)| (format!("{name}/{file}"), records)));
        } else {
            files.insert(name, lines(&fs::read_to_string(path).unwrap()));
        }
    }
    files
}

#[test]
fn on_plain_files() {
    check_all(|_, case, differences| {
        let site = Site::new();
        fs::create_dir(site.path("files")).unwrap();
        for (name, records) in &case.before {
            site.write(&format!("files/{name}"), text(records));
        }
        let options = ["--dialect", &case.dialect, "--files", "files"];
        let run = site.run(&options, &case.source);
        let outcome = run.input(text(&case.replies)).finish();

        let transcript = case.transcript.iter().cloned();
        let (messages, printed): (Vec<_>, Vec<_>) = transcript.partition(|l| l.starts_with("! "));
        // A message does not end the line on standard output, so only the words can be compared.
        let words = |lines: Vec<String>| {
            lines
                .join(" ")
                .split_whitespace()
                .map(String::from)
                .collect()
        };
        differences.compare::<Vec<_>>(case, words(printed), words(lines(&outcome.stdout)));
        let missing = messages
            .iter()
            .find(|line| !outcome.stderr.contains(&line[2..]));
        differences.compare(case, None, missing.map(|line| (line, &outcome.stderr)));
        differences.compare(case, case.status, outcome.status);
        let after = files_under(&site.path("files"));
        differences.compare(case, comparable(&case.after), after);
    });
}

#[test]
fn on_the_catalog() {
    let site = Site::with_users(&["ALICE"]);
    let server = site.serve();
    check_all(|index, case, differences| {
        let user = format!("USER{index}");
        stock(&site, &user, case);
        let shown = |line: &String| line.strip_prefix("! ").unwrap_or(line).to_owned();
        let expected: Vec<_> = case.transcript.iter().map(shown).collect();
        let actual = run_over_telnet(&server, &user, case);
        differences.compare(case, lines(&text(&expected)), lines(&actual));
        differences.compare(case, comparable(&case.after), exported(&site, &user));
    });
}

/// Makes an account that holds the case's program and files.
fn stock(site: &Site, user: &str, case: &Case) {
    site.add_user(user, &[]);
    let import = |options: &[&str]| site.admin(&["import", "--user", user]).args(options);
    let program = site.write(&format!("{PROGRAM}.bas"), &case.source);
    import(&["--dialect", &case.dialect]).arg(program).succeed();
    for (name, records) in &case.before {
        // The B 1700 has no libraries: its slash is part of a name.
        let name = match case.dialect.as_str() {
            "b1700" => name.replace('/', "%2F"),
            _ => name.clone(),
        };
        site.write(&format!("before/{user}/{name}"), text(records));
    }
    if !case.before.is_empty() {
        import(&["--kind", "data", &format!("before/{user}")]).succeed();
    }
}

fn run_over_telnet(server: &Server, user: &str, case: &Case) -> String {
    let mut client = server.logon(user);
    client.command(&format!("BASIC {}", case.dialect));
    client.type_line(&format!("RUNOLD {PROGRAM}"));
    client.expect("\n");
    for reply in &case.replies {
        client.type_line(reply);
    }
    client.type_line("LOGOFF");
    let transcript = client.expect("LOGOFF ACCEPTED");
    let (run, _) = transcript.rsplit_once("*LOGOFF").unwrap();
    run.to_owned()
}

fn exported(site: &Site, user: &str) -> Files {
    let folder = format!("after/{user}");
    site.admin(&["export", "--user", user, &folder]).succeed();
    let golden_name = |name: &str| {
        let name = name.strip_prefix("HOME/").unwrap_or(name);
        name.replace("%2F", "/").replace("%2E", ".")
    };
    let files = files_under(&site.path(&folder)).into_iter();
    files
        .map(|(name, records)| (golden_name(&name), records))
        .filter(|(name, _)| !name.starts_with(PROGRAM))
        .collect()
}
