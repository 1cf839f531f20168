//! The programs that PUBLIC starts with. They are put there once, so operators may change them.

use crate::db::Tx;
use crate::files::{self, Content};
use crate::{Kind, Result, UserId, settings};

const LIBRARY: i64 = 0;
const STOCKED: &str = "public_stocked";

/// Name, dialect and text.
const PROGRAMS: &[(&str, &str, &str)] = &[];

pub(crate) fn stock_once(tx: Tx) -> Result<()> {
    if settings::get::<bool>(tx, STOCKED)?.is_some() {
        return Ok(());
    }
    for &(name, dialect, text) in PROGRAMS {
        let content = Content {
            kind: Kind::Program,
            dialect: Some(dialect.to_owned()),
            text: text.to_owned(),
        };
        files::insert(tx, LIBRARY, name, UserId::NOBODY, &content)?;
    }
    settings::set(tx, STOCKED, true)
}
