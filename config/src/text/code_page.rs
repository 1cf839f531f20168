//! Choosing among the code pages that old programs and spreadsheets are saved in.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{MACINTOSH, WINDOWS_1252};

/// The IBM PC's characters from 0x80 up, which `encoding_rs` lacks.
const IBM_PC: &str = "ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒáíóúñÑªº¿⌐¬½¼¡«»\
                      ░▒▓│┤╡╢╖╕╣║╗╝╜╛┐└┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀\
                      αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■\u{a0}";

/// The text in the code page that makes most sense of it, and that page's name.
pub(super) fn decode(bytes: &[u8]) -> (String, &'static str) {
    if let Some(text) = mostly_utf_8(bytes) {
        return (text, "UTF-8 mixed with Windows-1252");
    }
    if let Some(found) = other_script(bytes) {
        return found;
    }
    let upper: Vec<char> = IBM_PC.chars().collect();
    let ibm_pc = bytes.iter().map(|&byte| match byte.checked_sub(0x80) {
        Some(index) => upper[usize::from(index)],
        None => char::from(byte),
    });
    let mac = MACINTOSH.decode_without_bom_handling(bytes).0;
    let windows = WINDOWS_1252.decode_without_bom_handling(bytes).0;
    // Of equal readings the last is taken, so the commonest page comes last.
    [
        (mac.into_owned(), "Mac Roman"),
        (ibm_pc.collect(), "DOS code page 437"),
        (windows.into_owned(), "Windows-1252"),
    ]
    .into_iter()
    .max_by_key(|(text, _)| plausibility(text))
    .unwrap_or_default()
}

/// A UTF-8 file into which an older program has put a few characters of its own.
fn mostly_utf_8(bytes: &[u8]) -> Option<String> {
    let (mut text, mut valid, mut stray) = (String::new(), 0, 0);
    for chunk in bytes.utf8_chunks() {
        valid += chunk.valid().chars().filter(|c| !c.is_ascii()).count();
        stray += chunk.invalid().len();
        text += chunk.valid();
        text += &WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0;
    }
    (valid > stray).then_some(text)
}

/// Cyrillic, Greek, Chinese and their like, in which whole words are outside ASCII. So are the
/// PC's drawings, but those repeat a line or a shade.
fn other_script(bytes: &[u8]) -> Option<(String, &'static str)> {
    const FILLERS: &[u8] = b"\xb0\xb1\xb2\xc4\xcd\xdb\xdc\xdf";
    let has_word = |run: &[u8]| run.iter().filter(|byte| !byte.is_ascii()).count() >= 4;
    let is_drawn = |pair: &[u8]| pair[0] == pair[1] && FILLERS.contains(&pair[0]);
    if !bytes.windows(5).any(has_word) || bytes.windows(2).any(is_drawn) {
        return None;
    }
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(bytes, true);
    let encoding = detector.guess(None, Utf8Detection::Deny);
    let text = encoding.decode_without_bom_handling_and_without_replacement(bytes)?;
    let is_latin = text
        .chars()
        .any(|c| c.is_alphabetic() && ('À'..='ɏ').contains(&c));
    (!is_latin && encoding != WINDOWS_1252).then(|| (text.into_owned(), encoding.name()))
}

fn plausibility(text: &str) -> usize {
    let (mut before, mut current, mut total) = (' ', ' ', 0);
    for after in text.chars().chain([' ']) {
        if !current.is_ascii() {
            total += score(before, current, after);
        }
        (before, current) = (current, after);
    }
    total
}

/// How likely a writer is to have put `c` between its neighbours. Ordinary letters and marks
/// score alike, so that another page wins only where Windows-1252 makes less sense.
fn score(before: char, c: char, after: char) -> usize {
    let is_drawing = |c| ('\u{2500}'..='\u{25a0}').contains(&c);
    let by_letter = before.is_alphabetic() || after.is_alphabetic();
    let in_word = before.is_alphabetic() && after.is_alphabetic();
    match c {
        _ if is_drawing(c) && (is_drawing(before) || is_drawing(after)) && !by_letter => 4,
        '£' | '€' | '°' | '©' | '½' | '±' | '²' | '×' | '÷' | '¿' | '¡' if !in_word => {
            3
        }
        '“' | '”' | '‘' | '–' | '—' | '…' | '«' | '»' if !in_word => 3,
        '’' | '\u{a0}' | 'ß' => 3,
        // These start no word, and are where Mac Roman has its quotes.
        'Ò' | 'Õ' if !before.is_alphabetic() => 0,
        'À'..='Ý' if !before.is_lowercase() => 3,
        'à'..='ý' if !after.is_uppercase() => 3,
        _ => 0,
    }
}
