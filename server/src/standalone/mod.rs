//! `timeshare run` and `timeshare check`: the language with no server and no catalog.

pub mod check;
mod commands;
mod console;
mod folder;
pub mod run;

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use timeshare_basic::Dialect;

/// The option that names a program's language.
#[derive(Debug, clap::Args)]
struct Language {
    /// The BASIC that the program is written in [default: common]
    #[arg(long, short, value_name = "D", ignore_case = true, value_parser = dialects())]
    dialect: Option<&'static Dialect>,
}

impl Language {
    fn dialect(&self) -> &'static Dialect {
        self.dialect.unwrap_or_else(Dialect::common)
    }

    /// Advice for a faulty program that another dialect accepts.
    fn hint(&self, source: &str) -> Option<String> {
        let Dialect { name, title, .. } = timeshare_basic::better_dialect(self.dialect(), source)?;
        Some(format!(
            "this program is valid in {title}: try --dialect {name}"
        ))
    }
}

fn dialects() -> impl TypedValueParser<Value = &'static Dialect> {
    let names = Dialect::all()
        .iter()
        .map(|dialect| PossibleValue::new(dialect.name).help(dialect.title));
    PossibleValuesParser::new(names).try_map(|name| Dialect::named(&name).ok_or("no such dialect"))
}
