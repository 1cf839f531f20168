//! The dialects. Each is a value, built in its own folder from named rules and from tables of
//! statements and functions. No code outside this module asks which dialect it has.

mod ansi;
mod b1700;
mod common;
mod ibm;
mod microsoft;
mod nosve;
mod os3;
mod series16;
mod standard;

pub(crate) mod definitions;
pub(crate) mod messages;
pub(crate) mod rules;
pub(crate) mod syntax;

pub use definitions::Help;

use crate::runtime::items::ItemStyle;
use crate::runtime::print::PrintStyle;
use definitions::{Function, Keyword};

/// One language.
pub struct Dialect {
    /// What users call it: `common`, `os3` and so on.
    pub name: &'static str,
    /// For banners and lists: `OS/3 BASIC`.
    pub title: &'static str,
    /// How it behaves at the terminal.
    pub console: Console,
    pub(crate) syntax: syntax::Syntax,
    pub(crate) statements: &'static [Keyword],
    pub(crate) functions: &'static [Function],
    pub(crate) rules: rules::Rules,
    pub(crate) print: PrintStyle,
    pub(crate) items: ItemStyle,
    pub(crate) messages: messages::Messages,
}

/// How a dialect behaves at the terminal. Ask these, never the dialect's name.
#[derive(Debug, Clone, Copy)]
#[non_exhaustive]
pub struct Console {
    /// The prompt for a command or a line.
    pub prompt: &'static str,
    /// Lines are kept by number. If not, they are kept by position and labels are optional.
    pub numbered: bool,
    /// What to do with a typed line in which [`check_line`](crate::check_line) finds a fault.
    pub bad_line: BadLine,
    /// An unnumbered statement runs at once.
    pub immediate: bool,
    /// The Series 16 manner: `_` and `@` editing, JOB, CLEAR, PUNCH, LOAD, QUIT, `LIST n,m`.
    pub teletype: bool,
    /// PRINT with a line list or a search string is the LIST command.
    pub print_lists: bool,
}

impl Console {
    const STANDARD: Self = Self {
        prompt: "*",
        numbered: true,
        bad_line: BadLine::Refuse,
        immediate: true,
        teletype: false,
        print_lists: false,
    };
}

/// What becomes of a faulty line typed at the terminal.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum BadLine {
    /// Report it and store it.
    Keep,
    /// Report it and do not store it.
    Refuse,
    /// Show `?` and the good prefix for the user to complete.
    OfferPrefix,
    /// Refuse a [`Severity::Error`](crate::Severity::Error); store any other without a word.
    Silent,
}

static ALL: [&Dialect; 8] = [
    &common::COMMON,
    &ansi::ANSI,
    &os3::OS3,
    &nosve::NOSVE,
    &ibm::IBM,
    &ibm::IBM_LONG,
    &b1700::B1700,
    &series16::SERIES16,
];

impl Dialect {
    /// Every dialect, the default first.
    pub fn all() -> &'static [&'static Dialect] {
        &ALL
    }

    /// The dialect of a name, in any letter case.
    pub fn named(name: &str) -> Option<&'static Dialect> {
        ALL.into_iter()
            .find(|dialect| dialect.name.eq_ignore_ascii_case(name))
    }

    /// The default dialect.
    pub fn common() -> &'static Dialect {
        &common::COMMON
    }

    /// The help on each statement, in alphabetical order.
    pub fn statement_help(&self) -> Vec<Help> {
        sorted(self.statements.iter().map(|statement| statement.help))
    }

    /// The help on each function, in alphabetical order.
    pub fn function_help(&self) -> Vec<Help> {
        sorted(self.functions.iter().map(|function| function.help))
    }

    /// Explains a message code, such as `BA015`, `15` or `UV`, that the language can report.
    pub fn explain(&self, code: &str) -> Option<String> {
        (self.messages.explain)(&code.trim().to_ascii_uppercase())
    }

    pub(crate) fn function(&self, name: &str) -> Option<&'static Function> {
        self.functions
            .iter()
            .find(|function| function.help.name == name)
    }
}

fn sorted(help: impl Iterator<Item = Help>) -> Vec<Help> {
    let mut help: Vec<_> = help.collect();
    help.sort_by_key(|help| help.name);
    help
}

/// A name that is no dialect's.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("the dialects are {}", ALL.map(|dialect| dialect.name).join(", "))]
pub struct UnknownDialect;

impl std::str::FromStr for &'static Dialect {
    type Err = UnknownDialect;

    fn from_str(name: &str) -> Result<Self, UnknownDialect> {
        Dialect::named(name).ok_or(UnknownDialect)
    }
}

impl std::fmt::Debug for Dialect {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(self.name)
    }
}
