use super::*;

const PROGRAM: &str = "10 PRINT \"Café\"\n20 END\n";

fn text(bytes: &[u8]) -> String {
    decode_text(bytes).unwrap().text
}

fn utf_16(text: &str, unit: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(unit).collect()
}

#[test]
fn every_line_ending_reads_alike() {
    for ending in ["\n", "\r\n", "\r", "\r\r\n", "\r\n\0\0"] {
        let file = PROGRAM.replace('\n', ending);
        assert_eq!(text(file.as_bytes()), PROGRAM, "{ending:?}");
    }
    assert_eq!(text(PROGRAM.trim_end().as_bytes()), PROGRAM);
    assert_eq!(text(b"A\n\nB\n\n"), "A\n\nB\n\n");
    assert_eq!(text(b""), "");
}

#[test]
fn padding_is_dropped() {
    for padding in ["\x1a", "\0\0\0", "\x1a\r\n", "\x1a\x1a\0junk\x01"] {
        assert_eq!(text(format!("{PROGRAM}{padding}").as_bytes()), PROGRAM);
    }
    assert_eq!(text(b"20 END\x1a"), "20 END\n");
}

#[test]
fn every_unicode_form_reads_alike() {
    let marked = format!("\u{feff}{PROGRAM}");
    assert_eq!(text(marked.as_bytes()), PROGRAM);
    for unit in [u16::to_le_bytes, u16::to_be_bytes] {
        assert_eq!(text(&utf_16(&marked, unit)), PROGRAM);
        assert_eq!(text(&utf_16(PROGRAM, unit)), PROGRAM);
        assert_eq!(text(&[utf_16(&marked, unit), vec![0x1a]].concat()), PROGRAM);
    }
    let utf_32 = marked.chars().flat_map(|c| u32::from(c).to_le_bytes());
    assert_eq!(text(&utf_32.collect::<Vec<_>>()), PROGRAM);
}

#[test]
fn legacy_code_pages_are_told_apart_and_named() {
    for (bytes, expected, page) in [
        (&b"Caf\xe9"[..], "Café", "Windows-1252"),
        (b"PRINT \x93Hi\x94", "PRINT “Hi”", "Windows-1252"),
        (b"10\xa0PRINT\xa01", "10\u{a0}PRINT\u{a0}1", "Windows-1252"),
        (b"CAF\xc9 \xa35", "CAFÉ £5", "Windows-1252"),
        (b"CAF\xc9 \"\xc9\";I", "CAFÉ \"É\";I", "Windows-1252"),
        (b"P\xcaCHE,20", "PÊCHE,20", "Windows-1252"),
        (b"A\xc7\xc3O", "AÇÃO", "Windows-1252"),
        (b"PRINT \xd2HI\xd3", "PRINT “HI”", "Mac Roman"),
        (b"Caf\x82 J\x94rg", "Café Jörg", "DOS code page 437"),
        (b"\"\xc9\xcd\xcd\xbb\"", "\"╔══╗\"", "DOS code page 437"),
        (
            b"\xc8\xe2\xe0\xed \xcf\xe5\xf2\xf0\xee\xe2",
            "Иван Петров",
            "windows-1251",
        ),
        (
            b"\x8e\x52\x93\x63\x82\xbd\x82\xeb\x82\xa4",
            "山田たろう",
            "Shift_JIS",
        ),
        (b"Caf\x8e M\x9fller", "Café Müller", "Mac Roman"),
        (
            b"\xc3\xa9t\xc3\xa9 Zo\xeb",
            "été Zoë",
            "UTF-8 mixed with Windows-1252",
        ),
    ] {
        let decoded = decode_text(bytes).unwrap();
        assert_eq!(decoded.text.trim_end(), expected);
        assert_eq!(decoded.assumed_code_page, Some(page));
    }
}

#[test]
fn what_is_not_text_is_named() {
    for (bytes, cause) in [
        (
            &b"\xff\x7a\x12\n\0\x91 \"HI\"\0\0\0\x1a"[..],
            "tokenised GW",
        ),
        (b"\xff\xfe\x12\n\0\x91 \"HI\"\0\0\0\x1a", "tokenised GW"),
        (b"\xfe\xd0\xa9\x05\x54\x02\x1a", "protected"),
        (b"PK\x03\x04rest", "spreadsheet"),
        (b"{\\rtf1 10 PRINT}", "Rich Text"),
        (b"\xef\xbb\xbfCaf\xe9", "not valid UTF-8"),
        (b"abc\0def\x01\x02ghi", "binary"),
    ] {
        let message = decode_text(bytes).unwrap_err().to_string();
        assert!(message.contains(cause), "{message}");
    }
}

#[test]
fn a_programs_own_records_are_kept_exactly_and_other_data_is_mended() {
    let records = |bytes: &[u8]| decode_records(bytes).unwrap().text;
    assert_eq!(records(b"\x01\0A\0\0\n\x1a\n"), "\x01\0A\0\0\n\x1a\n");
    assert_eq!(records(b"1\r\n2\r\n\x1a"), "1\n2\n");
    assert_eq!(records(&utf_16("1\n2\n", u16::to_be_bytes)), "1\n2\n");
}
