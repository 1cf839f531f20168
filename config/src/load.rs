//! Reading a configuration file.

use std::path::{Path, PathBuf};
use std::str::FromStr;
use std::{fs, io};

use crate::{Config, NotText, decode_text};

/// The file in the data folder that is read when no other is named.
pub const DEFAULT_FILE_NAME: &str = "timeshare.toml";

/// A configuration file that sets every default, with comments.
pub const DEFAULT_TEXT: &str = include_str!("default.toml");

/// Why a configuration cannot be used. Each message is whole: it includes its cause.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum ConfigError {
    /// The file cannot be read.
    #[error("{0}")]
    Unreadable(io::Error),
    /// The file is not text.
    #[error("{0}")]
    NotText(NotText),
    /// The text is not TOML.
    #[error("line {line}: {cause}")]
    Syntax {
        /// Where, from 1.
        line: usize,
        /// What is wrong.
        cause: String,
    },
    /// A key is unknown, or its value is wrong.
    #[error("{key}: {cause}")]
    Key {
        /// Its full name, like `limits.connections`.
        key: String,
        /// What is wrong.
        cause: String,
    },
    /// One of the above, in a named file.
    #[error("configuration file {}: {cause}", path.display())]
    InFile {
        /// The file.
        path: PathBuf,
        /// What is wrong.
        cause: Box<ConfigError>,
    },
}

impl Config {
    /// Reads the `named` file, or else [`DEFAULT_FILE_NAME`] in the data folder.
    /// `None` if no file is named and the folder has none.
    pub fn find(named: Option<&Path>, data: &Path) -> Result<Option<Self>, ConfigError> {
        let usual = data.join(DEFAULT_FILE_NAME);
        named
            .or_else(|| usual.exists().then_some(&usual))
            .map(Self::load)
            .transpose()
    }

    /// Reads and validates one file.
    pub fn load(path: &Path) -> Result<Self, ConfigError> {
        let read = || {
            let bytes = fs::read(path).map_err(ConfigError::Unreadable)?;
            let decoded = decode_text(&bytes).map_err(ConfigError::NotText)?;
            decoded.text.parse()
        };
        read().map_err(|cause| ConfigError::InFile {
            path: path.to_owned(),
            cause: Box::new(cause),
        })
    }
}

impl FromStr for Config {
    type Err = ConfigError;

    fn from_str(text: &str) -> Result<Self, ConfigError> {
        // Text that is TOML as it stands is never mended, so a value may hold these characters.
        let config = match parse(text) {
            Err(ConfigError::Syntax { .. }) => parse(&undo_typography(text)),
            result => result,
        }?;
        config.validate().map_err(|invalid| ConfigError::Key {
            key: invalid.key.to_owned(),
            cause: invalid.cause,
        })?;
        Ok(config)
    }
}

/// Undoes what a web page or a word processor does to pasted text.
fn undo_typography(text: &str) -> String {
    text.replace(['“', '”', '„'], "\"")
        .replace(['‘', '’'], "'")
        .replace(['\u{a0}', '\u{202f}'], " ")
}

fn parse(text: &str) -> Result<Config, ConfigError> {
    let document = toml::Deserializer::parse(text).map_err(|error| {
        let offset = error.span().map_or(0, |span| span.start);
        let line = text.bytes().take(offset).filter(|&b| b == b'\n').count() + 1;
        // Only the key is quoted: the value may be the invitation code.
        let source = text.lines().nth(line - 1).unwrap_or_default();
        let cause = match source.split_once('=') {
            Some((key, _)) => format!("{}: {}", key.trim(), error.message()),
            None => error.message().to_owned(),
        };
        ConfigError::Syntax { line, cause }
    })?;
    serde_path_to_error::deserialize(document).map_err(|error| ConfigError::Key {
        key: error.path().to_string(),
        cause: error
            .inner()
            .message()
            .replace("unknown field", "unknown key"),
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn fault(text: &str) -> String {
        text.parse::<Config>().unwrap_err().to_string()
    }

    #[test]
    fn the_default_text_and_an_empty_file_give_the_defaults() {
        assert_eq!(DEFAULT_TEXT.parse::<Config>().unwrap(), Config::default());
        assert_eq!("".parse::<Config>().unwrap(), Config::default());
    }

    #[test]
    fn the_default_text_shows_every_key() {
        let listing = format!("{:#?}", Config::default());
        for (key, _) in listing.lines().filter_map(|l| l.trim().split_once(": ")) {
            let shown = [format!("{key} = "), format!("[{key}]")];
            assert!(shown.iter().any(|s| DEFAULT_TEXT.contains(s)), "{key}");
        }
    }

    #[test]
    fn every_fault_names_its_key() {
        for (text, start) in [
            ("[limits]\nconections = 5", "limits.conections: unknown key"),
            ("[limit]", "limit: unknown key"),
            ("[limits]\nconnections = 0", "limits.connections: must be"),
            ("[limits]\nconnections = -1", "limits.connections: invalid"),
            ("[quota]\nmemory = 'x'", "quota.memory: \"x\" is not a size"),
            ("[quota]\ncpu_per_run = true", "quota.cpu_per_run: invalid"),
            ("[quota]\ncpu_per_run = 5s", "line 2: cpu_per_run: "),
            ("[auth]\nargon2_memory_kib = 7", "auth.argon2_memory_kib: "),
            ("[listen]\nraw = '2324'", "listen.raw: must be like"),
            ("[registration]\nenabled = true", "registration.invitation_"),
            ("[log]\nformat = 'xml'", "log.format: unknown variant"),
        ] {
            assert!(fault(text).starts_with(start), "{}", fault(text));
        }
    }

    #[test]
    fn text_pasted_from_a_web_page_is_understood() {
        let config: Config = "[quota]\nmemory\u{a0}=\u{a0}“1MiB”".parse().unwrap();
        assert_eq!(config.quota.memory, 1 << 20);
    }
}
