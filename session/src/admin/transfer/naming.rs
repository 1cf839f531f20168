//! The host file's name for each of the catalog's, such that importing an export gives the same
//! names, kinds and dialects: `HELLO.bas`, `PAYROLL.os3.bas`, `SCORES.DAT`.

use percent_encoding::{AsciiSet, CONTROLS, percent_decode_str, utf8_percent_encode};
use timeshare_basic::Dialect;
use timeshare_store::{FileInfo, Kind};

/// What a host file's name cannot hold as it is.
const UNSAFE: &AsciiSet = &CONTROLS.add(b'%').add(b'/').add(b'?');
/// Also the dot, where it could be taken for the start of an extension that means something.
const UNSAFE_OR_DOT: &AsciiSet = &UNSAFE.add(b'.');

pub(super) fn escape(name: &str) -> String {
    utf8_percent_encode(name, UNSAFE).to_string()
}

pub(super) fn unescape(name: &str) -> String {
    percent_decode_str(name).decode_utf8_lossy().into_owned()
}

pub(super) fn host_name(file: &FileInfo) -> String {
    let stem = utf8_percent_encode(&file.name, UNSAFE_OR_DOT);
    let dialect = file.dialect.as_deref();
    match (file.kind, dialect.filter(|&d| d != Dialect::common().name)) {
        (Kind::Program, Some(dialect)) => format!("{stem}.{dialect}.bas"),
        (Kind::Program, None) => format!("{stem}.bas"),
        (Kind::Data, _) if HostName(&file.name).has_extension("bas") => stem.to_string(),
        (Kind::Data, _) => escape(&file.name),
    }
}

/// A host file's name, without its folder.
#[derive(Clone, Copy)]
pub(super) struct HostName<'a>(pub &'a str);

impl HostName<'_> {
    pub fn has_extension(self, wanted: &str) -> bool {
        let parts = self.0.rsplit_once('.');
        parts.is_some_and(|(_, extension)| extension.eq_ignore_ascii_case(wanted))
    }

    /// The name as a program's, and the dialect that it declares.
    pub fn as_program(self) -> (String, Option<&'static Dialect>) {
        let stem = self.0.rsplit_once('.').map_or(self.0, |(stem, _)| stem);
        let declared = stem.rsplit_once('.');
        match declared.and_then(|(stem, dialect)| Some((stem, Dialect::named(dialect)?))) {
            Some((stem, dialect)) => (unescape(stem), Some(dialect)),
            None => (unescape(stem), None),
        }
    }
}
