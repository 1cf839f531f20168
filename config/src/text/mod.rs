//! A user's file, however it was saved, as text.

mod code_page;
#[cfg(test)]
mod tests;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};

/// A file's text.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Decoded {
    /// Every line, the last included, ends in `\n`. There is no `\r` or byte-order mark.
    pub text: String,
    /// The legacy code page that was assumed, if the file was not Unicode. Tell the user.
    pub assumed_code_page: Option<&'static str>,
}

impl Decoded {
    /// What to tell the user, after the file's name, if anything was assumed.
    pub fn notice(&self) -> Option<String> {
        let page = self.assumed_code_page?;
        Some(format!(
            "not UTF-8, so read as {page}; if accents look wrong, save it as UTF-8"
        ))
    }
}

/// Why a file cannot be read as text. The message reads well after the file's name and a colon.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum NotText {
    /// A Microsoft BASIC's own binary form.
    #[error("a {0} program, not text; load it there and save it as text with SAVE \"NAME\",A")]
    Tokenised(&'static str),
    /// A format known by its first bytes.
    #[error("{0}, not plain text; save or export it as text")]
    Format(&'static str),
    /// The file breaks the encoding that it declares.
    #[error("marked as {0}, but not valid {0} text; it may be cut short or binary")]
    Malformed(&'static str),
    /// Anything else that is full of control characters.
    #[error("a binary file, not text")]
    Binary,
}

const CTRL_Z: char = '\x1a';

/// Decodes UTF-8, UTF-16 (with or without a byte-order mark), UTF-32 or a legacy code page, with
/// any line endings, and drops the padding that DOS, CP/M and paper tape leave.
pub fn decode_text(bytes: &[u8]) -> Result<Decoded, NotText> {
    if let Some(format) = known_format(bytes) {
        return Err(NotText::Format(format));
    }
    if let Some(basic) = tokenised(bytes) {
        return Err(NotText::Tokenised(basic));
    }
    let (raw, assumed_code_page) = decode(bytes)?;
    let text = normalise(&raw);
    if looks_binary(&text) {
        return Err(NotText::Binary);
    }
    Ok(Decoded {
        text,
        assumed_code_page,
    })
}

/// Like [`decode_text`], for a data file. One that is just as a program here would write it is
/// not mended, because a program's records may hold any control character.
pub fn decode_records(bytes: &[u8]) -> Result<Decoded, NotText> {
    let is_utf_16 = bytes.len().is_multiple_of(2) && bytes.iter().step_by(2).all(|&b| b == 0);
    let is_foreign = |text: &str| is_utf_16 || text.starts_with('\u{feff}') || text.contains('\r');
    match str::from_utf8(bytes) {
        Ok(text) if text.ends_with('\n') && !is_foreign(text) => Ok(Decoded {
            text: text.to_owned(),
            assumed_code_page: None,
        }),
        _ => decode_text(bytes),
    }
}

fn known_format(bytes: &[u8]) -> Option<&'static str> {
    const SIGNATURES: [(&[u8], &str); 9] = [
        (b"PK\x03\x04", "a ZIP archive, spreadsheet or document"),
        (b"\xd0\xcf\x11\xe0", "a Word or Excel document"),
        (b"{\\rtf", "a Rich Text (RTF) document"),
        (b"%PDF-", "a PDF document"),
        (b"\x1f\x8b", "a gzip archive"),
        (b"\x7fELF", "a binary executable"),
        (b"\x89PNG", "a PNG image"),
        (b"\xff\xd8\xff", "a JPEG image"),
        (b"SQLite format 3\0", "an SQLite database"),
    ];
    let found = SIGNATURES.iter().find(|(s, _)| bytes.starts_with(s));
    found.map(|(_, format)| *format)
}

/// The BASIC whose saved programs start as `bytes` do.
fn tokenised(bytes: &[u8]) -> Option<&'static str> {
    match bytes {
        // A byte-order mark, unless the file also ends as a tokenised program does.
        [0xff, 0xfe, ..] | [0xfe, 0xff, ..] if !bytes.ends_with(b"\0\0\0\x1a") => None,
        [0xff, ..] => Some("tokenised GW-BASIC"),
        [0xfe, ..] if bytes.iter().any(|&b| is_stray_control(b.into())) => {
            Some("protected, tokenised GW-BASIC")
        }
        [0xfc, 0x00, ..] => Some("tokenised QuickBASIC"),
        [0x01, 0x08, ..] => Some("tokenised Commodore BASIC"),
        _ => None,
    }
}

fn decode(bytes: &[u8]) -> Result<(String, Option<&'static str>), NotText> {
    let text = match bytes {
        [0xff, 0xfe, 0, 0, rest @ ..] => utf_32(rest, u32::from_le_bytes)?,
        [0, 0, 0xfe, 0xff, rest @ ..] => utf_32(rest, u32::from_be_bytes)?,
        _ => match Encoding::for_bom(bytes).or_else(|| Some((unmarked_utf_16(bytes)?, 0))) {
            Some((encoding, mark)) => strictly(encoding, &bytes[mark..])?,
            None => match str::from_utf8(bytes) {
                Ok(text) => text.to_owned(),
                Err(_) => {
                    let (text, page) = code_page::decode(bytes);
                    return Ok((text, Some(page)));
                }
            },
        },
    };
    Ok((text, None))
}

fn strictly(encoding: &'static Encoding, bytes: &[u8]) -> Result<String, NotText> {
    // DOS tools add their one byte of padding whatever the encoding.
    let bytes = match bytes {
        [whole @ .., 0x1a | 0] if encoding != UTF_8 && whole.len() % 2 == 0 => whole,
        _ => bytes,
    };
    let text = encoding.decode_without_bom_handling_and_without_replacement(bytes);
    text.map(String::from)
        .ok_or(NotText::Malformed(encoding.name()))
}

fn utf_32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> Result<String, NotText> {
    let (units, rest) = bytes.as_chunks();
    let text: Option<String> = units.iter().map(|u| char::from_u32(unit(*u))).collect();
    text.filter(|_| rest.is_empty())
        .ok_or(NotText::Malformed("UTF-32"))
}

/// In UTF-16, Latin text has a zero in every other byte.
fn unmarked_utf_16(bytes: &[u8]) -> Option<&'static Encoding> {
    let (mut units, mut little, mut big) = (0, 0, 0);
    for pair in bytes.as_chunks::<2>().0.iter().take(4096) {
        match pair {
            [0, 0] => continue,
            [_, 0] => little += 1,
            [0, _] => big += 1,
            _ => {}
        }
        units += 1;
    }
    [(little, UTF_16LE), (big, UTF_16BE)]
        .into_iter()
        .find(|&(count, _)| count >= 2 && count * 2 > units)
        .map(|(_, encoding)| encoding)
}

fn normalise(raw: &str) -> String {
    let unified = raw
        .trim_end_matches(['\0', CTRL_Z])
        .replace("\r\r\n", "\n")
        .replace("\r\n", "\n")
        .replace("\r\0\n", "\n")
        .replace(['\r', '\u{85}', '\u{2028}'], "\n");
    let mut text = String::with_capacity(unified.len() + 1);
    for line in unified.split_terminator('\n') {
        // Paper tape pads lines with NULs, and joined files keep their byte-order marks.
        let line = line.trim_matches(['\0', '\u{feff}']);
        // CP/M leaves whatever was in the buffer after its end-of-file mark.
        if line.starts_with(CTRL_Z) {
            break;
        }
        text.push_str(line.trim_end_matches(CTRL_Z));
        text.push('\n');
    }
    text
}

/// A control character that no listing holds. Bells, tabs, form feeds and escapes do occur.
fn is_stray_control(c: char) -> bool {
    c < ' ' && !matches!(c, '\x07'..='\r' | '\x1b' | CTRL_Z)
}

fn looks_binary(text: &str) -> bool {
    let stray = text.chars().filter(|&c| is_stray_control(c)).count();
    text.contains('\0') || (stray > 2 && stray * 20 > text.len())
}
