//! The strings that name files, in their positional and keyword forms.

use super::files::WIDEST_MIRAM;
use crate::fault::{Cause, Fault};
use crate::host::FileName;

const MISSING: Cause = Cause::Own("BA005", "the file's name is missing or malformed");
const BAD_RECORD_SIZE: Cause = Cause::Own("BA103", "RCSZ is from 1 to 16384");

/// Each keyword, and the fewest letters that stand for it.
const KEYWORDS: [(&str, usize); 9] = [
    ("MODULE", 2),
    ("FILENAME", 3),
    ("RDPASS", 2),
    ("WRPASS", 2),
    ("INIT", 3),
    ("RCSZ", 4),
    ("VSN", 3),
    ("DEVICE", 3),
    ("TYPE", 2),
];

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum FileSpec {
    Temporary,
    /// An element of a library.
    Element(FileName),
    Miram {
        name: FileName,
        initialise: bool,
        record_size: Option<usize>,
    },
}

/// Splits at the commas that are outside quotes and parentheses.
fn parameters(text: &str) -> impl Iterator<Item = &str> {
    let mut closer = None;
    let is_divider = move |c| {
        match (closer, c) {
            (None, '\'' | '"') => closer = Some(c),
            (None, '(') => closer = Some(')'),
            (Some(awaited), _) if awaited == c => closer = None,
            _ => {}
        }
        closer.is_none() && c == ','
    };
    text.split(is_divider).map(str::trim)
}

fn unquoted(text: &str) -> String {
    text.trim().trim_matches(['\'', '"']).trim().to_uppercase()
}

fn password(text: &str) -> Option<String> {
    Some(text.trim().to_owned()).filter(|password| !password.is_empty())
}

/// `KEY=value`, if the parameter has that form.
fn keyword(parameter: &str) -> Option<(&str, &str)> {
    let (key, value) = parameter.split_once('=')?;
    let key = key.trim();
    key.chars()
        .all(char::is_alphabetic)
        .then_some((key, value.trim()))
}

/// What the parameters have said so far.
#[derive(Default)]
struct Parameters {
    module: String,
    /// A library if there is a module, and otherwise a MIRAM file.
    file: FileName,
    initialise: bool,
    record_size: Option<usize>,
}

impl Parameters {
    /// `NAME` or `NAME(read/write)`.
    fn set_file(&mut self, text: &str) {
        let with_passwords = text
            .strip_suffix(')')
            .and_then(|text| text.rsplit_once('('));
        self.file.name = unquoted(with_passwords.map_or(text, |(name, _)| name));
        if let Some((_, passwords)) = with_passwords {
            let (read, write) = passwords.split_once('/').unwrap_or((passwords, ""));
            self.file.read_password = password(read);
            self.file.write_password = password(write);
        }
    }

    /// A name that is alone or in quotes is a MIRAM file's. A volume and a type are ignored.
    fn set_positional(&mut self, parameters: &[&str]) {
        match parameters {
            [] => {}
            [module, file, ..] if !module.starts_with(['\'', '"']) => {
                self.module = unquoted(module);
                self.set_file(file);
            }
            [file, ..] => self.set_file(file),
        }
    }

    fn set_keyword(&mut self, key: &str, value: &str) -> Result<(), Fault> {
        let key = key.to_ascii_uppercase();
        let (word, _) = KEYWORDS
            .into_iter()
            .find(|(word, shortest)| key.len() >= *shortest && word.starts_with(&key))
            .ok_or_else(|| MISSING.because(format!("{key} is not a parameter")))?;
        match word {
            "MODULE" => self.module = unquoted(value),
            "FILENAME" => self.set_file(value),
            "RDPASS" => self.file.read_password = password(value),
            "WRPASS" => self.file.write_password = password(value),
            "INIT" => self.initialise = value.starts_with(['Y', 'y']),
            "RCSZ" => match value.parse() {
                Ok(size @ 1..=WIDEST_MIRAM) => self.record_size = Some(size as usize),
                _ => return Err(BAD_RECORD_SIZE.into()),
            },
            _ => {}
        }
        Ok(())
    }

    /// The module, in the file as its library.
    fn element(self) -> Result<FileName, Fault> {
        if self.file.name.is_empty() {
            return Err(MISSING.into());
        }
        Ok(FileName {
            library: Some(self.file.name),
            name: self.module,
            ..self.file
        })
    }
}

/// `LIBRARY[(password)][,volume]`, with no element yet.
pub fn library(text: &str) -> Result<FileName, Fault> {
    let mut given = Parameters::default();
    given.set_file(parameters(text).next().unwrap_or_default());
    given.element()
}

pub fn parse(text: &str) -> Result<FileSpec, Fault> {
    if text.trim() == "*" {
        return Ok(FileSpec::Temporary);
    }
    let mut given = Parameters::default();
    let positional = parameters(text).filter(|parameter| keyword(parameter).is_none());
    given.set_positional(&positional.collect::<Vec<_>>());
    for (key, value) in parameters(text).filter_map(keyword) {
        given.set_keyword(key, value)?;
    }
    if !given.module.is_empty() || given.file.name.is_empty() {
        return given.element().map(FileSpec::Element);
    }
    Ok(FileSpec::Miram {
        name: given.file,
        initialise: given.initialise,
        record_size: given.record_size,
    })
}

/// The file that a string names, of whichever kind.
pub fn stored(text: &str) -> Result<FileName, Fault> {
    match parse(text)? {
        FileSpec::Element(name) | FileSpec::Miram { name, .. } => Ok(name),
        FileSpec::Temporary => Err(MISSING.into()),
    }
}
