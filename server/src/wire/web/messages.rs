//! What the page and the server say besides keys and output, which travel as text messages.
//! `page/line.js` is the other half.

use axum::extract::ws::Message;
use timeshare_config::{Size, decode_text};
use timeshare_session::terminal::Upload;

/// The text in one part of a download.
const PART: usize = 16 << 10;

/// More than any message that the server sends, even with every character escaped.
pub const LARGEST: usize = 8 * PART;

/// From the page, in a binary message, each time that it has printed a message of output.
pub const PRINTED: &[u8] = b"!";

/// From the server: JSON in a binary message.
#[derive(serde::Serialize)]
#[serde(tag = "kind", rename_all = "lowercase")]
pub enum Notice<'a> {
    State {
        user: Option<&'a str>,
        ticket: Option<&'a str>,
        /// A password is being typed.
        concealed: bool,
        /// The most that the page may send in one message.
        max_message: usize,
    },
    /// A part of a file to save.
    Download {
        name: &'a str,
        text: &'a str,
        first: bool,
        last: bool,
    },
    /// The answer to an upload: it is ready for the UPLOAD command, or `refusal` says why not.
    Upload { refusal: Option<String> },
}

impl From<Notice<'_>> for Message {
    fn from(notice: Notice) -> Self {
        Self::binary(serde_json::to_vec(&notice).unwrap_or_default())
    }
}

/// A file on its way to the page.
pub struct Download {
    name: String,
    text: String,
    sent: usize,
}

impl Download {
    pub fn new(name: &str, text: &str) -> Self {
        Self {
            name: name.into(),
            text: text.into(),
            sent: 0,
        }
    }

    /// The next part, and what is left after it.
    pub fn split(self) -> (Message, Option<Self>) {
        let sent = self.text.floor_char_boundary(self.sent + PART);
        let (name, text) = (&self.name, &self.text[self.sent..sent]);
        let (first, last) = (self.sent == 0, sent == self.text.len());
        let part = Notice::Download {
            name,
            text,
            first,
            last,
        }
        .into();
        (part, (!last).then_some(Self { sent, ..self }))
    }
}

/// A file on its way from the page, in binary messages: `+` and some of its bytes, as often as
/// needed, then `=` and its name.
pub struct Receiver {
    limit: usize,
    bytes: Vec<u8>,
}

impl Receiver {
    pub fn new(limit: usize) -> Self {
        Self {
            limit,
            bytes: Vec::new(),
        }
    }

    pub fn reset(&mut self) {
        self.bytes = Vec::new();
    }

    /// Returns the file, or why it is refused, once it is whole.
    pub fn receive(&mut self, message: &[u8]) -> Option<Result<Upload, String>> {
        match message {
            [b'+', part @ ..] if self.bytes.len() <= self.limit => self.bytes.extend(part),
            [b'=', name @ ..] => return Some(self.finish(&String::from_utf8_lossy(name))),
            _ => {}
        }
        None
    }

    fn finish(&mut self, name: &str) -> Result<Upload, String> {
        let bytes = std::mem::take(&mut self.bytes);
        let name: String = name.chars().filter(|c| !c.is_control()).take(255).collect();
        if bytes.len() > self.limit {
            return Err(format!(
                "{name}: over the limit of {}",
                Size(self.limit as u64)
            ));
        }
        match decode_text(&bytes) {
            Ok(decoded) => Ok(Upload {
                name,
                text: decoded.text,
            }),
            Err(cause) => Err(format!("{name}: {cause}")),
        }
    }
}
