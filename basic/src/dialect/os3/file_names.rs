//! The strings that name files, in their positional and keyword forms.

use crate::fault::{Cause, Fault};
use crate::host::FileName;

const MISSING: Cause = Cause::Own("BA005", "the file's name is missing or malformed");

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

/// `NAME(read/write)`: gives the name, and puts the passwords in the file's name.
fn with_passwords(text: &str, file: &mut FileName) -> String {
    let Some((name, passwords)) = text
        .strip_suffix(')')
        .and_then(|text| text.rsplit_once('('))
    else {
        return unquoted(text);
    };
    let (read, write) = passwords.split_once('/').unwrap_or((passwords, ""));
    let given =
        |password: &str| Some(password.trim().to_owned()).filter(|password| !password.is_empty());
    (file.read_password, file.write_password) = (given(read), given(write));
    unquoted(name)
}

/// `LIBRARY[(password)][,volume]`, with no element yet.
pub fn library(text: &str) -> Result<FileName, Fault> {
    let mut file = FileName::default();
    let name = with_passwords(parameters(text).next().unwrap_or_default(), &mut file);
    if name.is_empty() {
        Err(MISSING.into())
    } else {
        Ok(FileName {
            library: Some(name),
            ..file
        })
    }
}

/// A name alone is a file that is shared in place, as a MIRAM file is.
pub fn parse(text: &str) -> Result<FileSpec, Fault> {
    if text.trim() == "*" {
        return Ok(FileSpec::Temporary);
    }
    let is_keyword = |parameter: &&str| {
        parameter
            .split_once('=')
            .is_some_and(|(key, _)| key.trim().chars().all(char::is_alphabetic))
    };
    let (keywords, positional): (Vec<_>, Vec<_>) = parameters(text).partition(is_keyword);
    let mut name = FileName::default();
    let (mut module, mut file) = match positional[..] {
        [] => (String::new(), String::new()),
        [only] => (String::new(), with_passwords(only, &mut name)),
        [quoted, ..] if quoted.starts_with(['\'', '"']) => {
            (String::new(), with_passwords(quoted, &mut name))
        }
        [module, file, ..] => (unquoted(module), with_passwords(file, &mut name)),
    };
    let (mut initialise, mut record_size) = (false, None);
    for (key, value) in keywords
        .into_iter()
        .filter_map(|parameter| parameter.split_once('='))
    {
        let (key, value) = (key.trim().to_ascii_uppercase(), value.trim());
        match KEYWORDS
            .into_iter()
            .find(|(word, shortest)| key.len() >= *shortest && word.starts_with(&key))
        {
            Some(("MODULE", _)) => module = unquoted(value),
            Some(("FILENAME", _)) => file = with_passwords(value, &mut name),
            Some(("RDPASS", _)) => name.read_password = Some(value.to_owned()),
            Some(("WRPASS", _)) => name.write_password = Some(value.to_owned()),
            Some(("INIT", _)) => initialise = value.starts_with(['Y', 'y']),
            Some(("RCSZ", _)) => record_size = Some(value.parse().map_err(|_| Cause::BadMargin)?),
            Some(_) => {}
            None => return Err(MISSING.because(format!("{key} is not a parameter"))),
        }
    }
    match (module.is_empty(), file.is_empty()) {
        (_, true) => Err(MISSING.into()),
        (true, false) => Ok(FileSpec::Miram {
            name: FileName { name: file, ..name },
            initialise,
            record_size,
        }),
        (false, false) => Ok(FileSpec::Element(FileName {
            library: Some(file),
            name: module,
            ..name
        })),
    }
}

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

/// The file that a string names, of whichever kind.
pub fn stored(text: &str) -> Result<FileName, Fault> {
    match parse(text)? {
        FileSpec::Element(name) | FileSpec::Miram { name, .. } => Ok(name),
        FileSpec::Temporary => Err(MISSING.into()),
    }
}
