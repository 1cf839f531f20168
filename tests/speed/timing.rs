//! Timing commands by the CPU time that they use, in interleaved rounds.

use std::ffi::OsStr;
use std::time::Duration;

use nix::sys::resource::{UsageWho, getrusage};
use nix::sys::time::TimeValLike;
use timeshare_tests::Run;

/// A command line, and the one word that it must print.
pub struct Contender {
    pub line: Vec<String>,
    pub answer: String,
}

impl Contender {
    pub fn new<S: AsRef<OsStr>>(line: impl IntoIterator<Item = S>, answer: &str) -> Self {
        let line = line
            .into_iter()
            .map(|word| word.as_ref().to_string_lossy().into_owned());
        Self {
            line: line.collect(),
            answer: answer.trim().to_owned(),
        }
    }

    /// `None` if it is not installed, or does not print the answer.
    fn time(&self) -> Option<Duration> {
        let before = children_cpu_time();
        let output = Run::of(&self.line[0])
            .args(&self.line[1..])
            .command
            .stdin(std::process::Stdio::null())
            .output()
            .ok()?;
        let printed = String::from_utf8_lossy(&output.stdout).replace("E ", "E");
        printed
            .split_whitespace()
            .any(|word| self.is_answer(word))
            .then(|| children_cpu_time() - before)
    }

    /// Dialects spell one number in several ways.
    fn is_answer(&self, word: &str) -> bool {
        word.parse::<f64>()
            .is_ok_and(|printed| self.answer.parse() == Ok(printed))
    }
}

fn children_cpu_time() -> Duration {
    let usage = getrusage(UsageWho::RUSAGE_CHILDREN).unwrap();
    let microseconds = (usage.user_time() + usage.system_time()).num_microseconds();
    Duration::from_micros(microseconds.unsigned_abs())
}

/// The best time of each, in seconds. Taking turns spreads the machine's noise evenly.
pub fn race(contenders: &[Contender], rounds: usize) -> Vec<Option<f64>> {
    let mut best = vec![Some(f64::INFINITY); contenders.len()];
    for _ in 0..rounds {
        for (best, contender) in best.iter_mut().zip(contenders) {
            *best = best.and_then(|best| Some(best.min(contender.time()?.as_secs_f64())));
        }
    }
    best
}

/// A table of ratios, with a geometric mean under each column.
pub struct Table {
    columns: Vec<Vec<f64>>,
}

impl Table {
    pub fn new(title: &str, headings: &[&str]) -> Self {
        println!(
            "\n{title}\n{:12}{}",
            "",
            headings
                .iter()
                .map(|heading| format!("{heading:>14}"))
                .collect::<String>()
        );
        Self {
            columns: vec![Vec::new(); headings.len()],
        }
    }

    /// Each time as a ratio to the first.
    pub fn row(&mut self, name: &str, times: &[Option<f64>]) {
        let ratios: Vec<_> = times
            .iter()
            .map(|time| Some((*time)? / times[0]?))
            .collect();
        self.columns
            .iter_mut()
            .zip(&ratios)
            .for_each(|(column, ratio)| column.extend(ratio));
        print_row(name, ratios);
    }

    pub fn finish(self) {
        let mean = |column: &Vec<f64>| {
            (!column.is_empty()).then(|| {
                (column.iter().map(|ratio| ratio.ln()).sum::<f64>() / column.len() as f64).exp()
            })
        };
        print_row("mean", self.columns.iter().map(mean));
    }
}

fn print_row(name: &str, ratios: impl IntoIterator<Item = Option<f64>>) {
    let cell = |ratio: Option<f64>| {
        ratio.map_or_else(|| format!("{:>14}", "-"), |ratio| format!("{ratio:14.2}"))
    };
    println!(
        "{name:12}{}",
        ratios.into_iter().map(cell).collect::<String>()
    );
}
