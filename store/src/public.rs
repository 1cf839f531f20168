//! The programs that PUBLIC starts with. They are put there once, so operators may change them.

use crate::db::Tx;
use crate::files::{self, Content};
use crate::{Kind, Result, UserId, settings};

const LIBRARY: i64 = 0;
const STOCKED: &str = "public_stocked";

/// Pairs each file's name with its text.
macro_rules! files {
    ($($name:literal),* $(,)?) => {
        &[$(($name, include_str!(concat!("../public/", $name)))),*]
    };
}

/// Named as an export names them: `NAME.bas`, `NAME.dialect.bas`, or a data file's own name.
const FILES: &[(&str, &str)] = files![
    "BARCHART.bas",
    "DESCENT.bas",
    "EQUATIONS.bas",
    "EXANSI.ansi.bas",
    "EXB1700.b1700.bas",
    "EXIBM.ibm.bas",
    "EXIBMLONG.ibm-long.bas",
    "EXNOSVE.nosve.bas",
    "EXOS3.os3.bas",
    "EXSERIES16.series16.bas",
    "GUESTBOOK.DAT",
    "GUESTBOOK.bas",
    "HEAPS.bas",
    "HIGHLOW.bas",
    "LABYRINTH.bas",
    "LETTERS.bas",
    "MEANDEV.bas",
    "MONTH.bas",
    "SHELSORT.bas",
    "SUBDEMO.bas",
    "TUTOR.bas",
];

pub(crate) fn stock_once(tx: Tx) -> Result<()> {
    if settings::get::<bool>(tx, STOCKED)?.is_some() {
        return Ok(());
    }
    for &(file, text) in FILES {
        let (name, kind, dialect) = match file.strip_suffix(".bas") {
            Some(stem) => {
                let (name, dialect) = stem.split_once('.').unwrap_or((stem, "common"));
                (name, Kind::Program, Some(dialect.to_owned()))
            }
            None => (file, Kind::Data, None),
        };
        let content = Content {
            kind,
            dialect,
            text: text.to_owned(),
        };
        files::insert(tx, LIBRARY, name, UserId::NOBODY, &content)?;
    }
    settings::set(tx, STOCKED, true)
}
