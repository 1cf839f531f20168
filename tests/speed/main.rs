//! How fast one program runs, always as a ratio to something timed in the same run.
//!
//! `cargo bench -p timeshare-tests --bench speed -- --help`

mod timing;

use std::fs;
use std::path::{Path, PathBuf};

use clap::{Parser, ValueEnum};
use timeshare_tests::{Run, Site, binary};
use timing::{Contender, Table, race};

const PROGRAMS: [&str; 9] = [
    "gosub",
    "loops",
    "mandelbrot",
    "matmul",
    "nqueens",
    "sieve",
    "sort",
    "strings",
    "trig",
];
const DIALECTS: [&str; 7] = ["common", "ansi", "os3", "nosve", "ibm", "b1700", "series16"];

const PRODUCT: &str = "10 DIM A(300,300),B(300,300),C(300,300)
20 FOR I=0 TO 299: FOR J=0 TO 299: A(I+1,J+1)=(I+J) MOD 3: B(I+1,J+1)=I*J MOD 2: NEXT J,I
30 FOR R=1 TO 40: MAT C=A*B: S=S+C(R,R): NEXT: PRINT S";

/// Times the programs in tests/speed/programs. A dash marks what is missing or prints a wrong sum
#[derive(Parser)]
struct Args {
    /// What to measure [default: everything]
    scenarios: Vec<Scenario>,
    /// How many times each is run; the best counts
    #[arg(long, default_value_t = 5)]
    rounds: usize,
    /// Cargo passes this
    #[arg(long, hide = true)]
    bench: bool,
}

#[derive(Clone, Copy, ValueEnum)]
enum Scenario {
    /// Beside Lua 5.4 and LuaJIT
    Lua,
    /// Beside Brandy and yabasic
    Basics,
    /// The same programs in every dialect
    Dialects,
    /// Over telnet, beside `timeshare run`
    Telnet,
    /// MAT C=A*B at 300 by 300, beside C
    Matrix,
    /// Entering and compiling long programs
    Length,
}

fn main() {
    let args = Args::parse();
    let scenarios = if args.scenarios.is_empty() {
        Scenario::value_variants()
    } else {
        &args.scenarios
    };
    for scenario in scenarios {
        match scenario {
            Scenario::Lua => lua(args.rounds),
            Scenario::Basics => basics(),
            Scenario::Dialects => dialects(args.rounds),
            Scenario::Telnet => telnet(args.rounds),
            Scenario::Matrix => matrix(args.rounds),
            Scenario::Length => length(args.rounds),
        }
    }
}

fn file(name: &str, extension: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("speed/programs/{name}.{extension}"))
}

fn sum(name: &str) -> String {
    fs::read_to_string(file(name, "sum")).unwrap()
}

fn interpreter(words: &[&str], name: &str, extension: &str) -> Contender {
    Contender::new(
        words
            .iter()
            .map(PathBuf::from)
            .chain([file(name, extension)]),
        &sum(name),
    )
}

fn timeshare(dialect: &str, program: &Path, answer: &str) -> Contender {
    Contender::new(
        [
            &binary(),
            Path::new("run"),
            Path::new("--dialect"),
            Path::new(dialect),
            program,
        ],
        answer,
    )
}

fn ours(dialect: &str, name: &str) -> Contender {
    timeshare(dialect, &file(name, "bas"), &sum(name))
}

fn compare(
    title: &str,
    headings: &[&str],
    rounds: usize,
    contenders: impl Fn(&str) -> Vec<Contender>,
) {
    let mut table = Table::new(title, headings);
    PROGRAMS
        .into_iter()
        .for_each(|name| table.row(name, &race(&contenders(name), rounds)));
    table.finish();
}

fn lua(rounds: usize) {
    compare(
        "CPU time against Lua 5.4",
        &["Lua 5.4", "Timeshare", "luajit -joff", "LuaJIT"],
        rounds,
        |name| {
            let lua = |words| interpreter(words, name, "lua");
            vec![
                lua(&["lua5.4"]),
                ours("common", name),
                lua(&["luajit", "-joff"]),
                lua(&["luajit"]),
            ]
        },
    );
}

/// Each of the others gets the one change that it needs to take the programs.
fn basics() {
    let site = Site::new();
    let title = "CPU time against Timeshare";
    compare(title, &["Timeshare", "Brandy", "yabasic"], 2, |name| {
        let source = fs::read_to_string(file(name, "bas")).unwrap();
        let adapted = |words: &[&str], copy: &str, text: String| {
            let words = words.iter().map(PathBuf::from);
            Contender::new(words.chain([site.write(copy, text)]), &sum(name))
        };
        let brandy = [
            "env",
            "SDL_VIDEODRIVER=dummy",
            "SDL_AUDIODRIVER=dummy",
            "brandy",
            "-quit",
        ];
        let spooled = format!("1 OSCLI \"SPOOL /dev/stdout\"\n{source}");
        vec![
            ours("common", name),
            adapted(&brandy, "brandy.bas", spooled),
            adapted(&["yabasic"], "yabasic.bas", source.replace("THEN", "GOTO")),
        ]
    });
}

fn dialects(rounds: usize) {
    compare(
        "CPU time against the common dialect",
        &DIALECTS,
        rounds,
        |name| DIALECTS.map(|dialect| ours(dialect, name)).into(),
    );
}

fn telnet(rounds: usize) {
    let site = Site::with_users(&["ALICE"]);
    let server = site.serve();
    let mut client = server.logon("ALICE");
    let mut table = Table::new(
        "The server's CPU time against timeshare run",
        &["run", "telnet"],
    );
    for name in PROGRAMS {
        client.command("NEW");
        client.enter(&fs::read_to_string(file(name, "bas")).unwrap());
        let mut best = [f64::INFINITY; 2];
        for _ in 0..rounds {
            let before = server.cpu_time();
            assert!(client.command("RUN").contains(sum(name).trim()));
            let served = (server.cpu_time() - before).as_secs_f64();
            best = [
                best[0].min(race(&[ours("common", name)], 1)[0].unwrap()),
                best[1].min(served),
            ];
        }
        table.row(name, &best.map(Some));
    }
    table.finish();
}

fn matrix(rounds: usize) {
    let site = Site::new();
    let compiled = ["-O2", "-O3"].map(|level| {
        let output = site.path(level);
        Run::of("cc")
            .args([level, "-Wall", "-Werror", "-o"])
            .arg(&output)
            .arg(file("product", "c"))
            .succeed();
        output
    });
    let answer = Run::of(&compiled[0]).succeed();
    let [plain, vectorised] = compiled.map(|program| Contender::new([program], &answer));
    let contenders = [
        plain,
        vectorised,
        timeshare("common", &site.write("product.bas", PRODUCT), &answer),
    ];
    Table::new(
        "CPU time against a triple loop in C",
        &["cc -O2", "cc -O3", "Timeshare"],
    )
    .row("MAT C=A*B", &race(&contenders, rounds));
}

/// Assignments, jumps, subroutines and printing, none of it reached.
fn long_program(lines: usize) -> String {
    let line = |number: usize| match number % 4 {
        _ if number == 1 => "1 PRINT 1: END\n".to_owned(),
        0 => format!("{number} A=A*{number}+B(I)\n"),
        1 => format!("{number} IF A>B THEN {}\n", number / 2 + 1),
        2 => format!("{number} GOSUB {}\n", lines - number + 1),
        _ => format!("{number} PRINT \"LINE\";A\n"),
    };
    (1..=lines).map(line).collect()
}

fn length(rounds: usize) {
    const LENGTHS: [usize; 3] = [25_000, 50_000, 99_999];
    let site = Site::with_users(&["ALICE"]);
    let per_line = |times: Vec<Option<f64>>| {
        times
            .iter()
            .zip(LENGTHS)
            .map(|(time, lines)| Some((*time)? / lines as f64))
            .collect::<Vec<_>>()
    };
    let mut table = Table::new(
        "CPU time for a line, against the shortest program",
        &["25,000 lines", "50,000", "99,999"],
    );
    let contenders = LENGTHS.map(|lines| {
        timeshare(
            "common",
            &site.write(&format!("{lines}.bas"), long_program(lines)),
            "1",
        )
    });
    table.row("compile", &per_line(race(&contenders, rounds)));
    let server = site.serve();
    let mut client = server.logon("ALICE");
    let mut enter = |lines| {
        client.command("NEW");
        let before = server.cpu_time();
        client.enter(&long_program(lines));
        assert!(client.command("RUN").contains(" 1"));
        Some((server.cpu_time() - before).as_secs_f64())
    };
    table.row("type and RUN", &per_line(LENGTHS.map(&mut enter).into()));
}
