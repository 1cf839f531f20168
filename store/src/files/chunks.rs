//! A file's text, kept in chunks of whole records. Reaching a record takes one look-up whatever
//! the size of the file, and saving a program takes a few rows and not one a line.

use crate::db::Tx;
use crate::{CatalogFault, Error, Result};

/// Fits one of SQLite's pages. A record that is longer has a chunk to itself.
const CHUNK_BYTES: usize = 3900;

/// A read stops after the record that takes it past this.
const READ_BYTES: usize = 64 << 10;

pub(super) fn count_records(text: &str) -> u64 {
    text.bytes().filter(|&byte| byte == b'\n').count() as u64
}

/// Splits off as many whole records as fit a chunk, and at least one.
fn split_chunk(text: &str) -> (&str, &str) {
    let head = &text[..text.floor_char_boundary(CHUNK_BYTES)];
    let end = head.rfind('\n').or_else(|| text.find('\n'));
    text.split_at(end.map_or(text.len(), |newline| newline + 1))
}

/// Stores `text` as the records from `first` on, in place of the chunk that starts there.
pub(super) fn write(tx: Tx, file: i64, mut first: u64, mut text: &str) -> Result<()> {
    while !text.is_empty() {
        let (chunk, rest) = split_chunk(text);
        tx.execute(
            "INSERT INTO chunks VALUES (?1, ?2, ?3) ON CONFLICT DO UPDATE SET text = ?3",
            (file, first, chunk),
        )?;
        (first, text) = (first + count_records(chunk), rest);
    }
    Ok(())
}

/// The chunk that holds an existing record, and the number of its first.
fn holding(tx: Tx, file: i64, record: u64) -> Result<(u64, String)> {
    let sql = "SELECT first, text FROM chunks WHERE file = ?1 AND first <= ?2
               ORDER BY first DESC LIMIT 1";
    let chunk: Option<(u64, String)> = tx.row(sql, (file, record), |row| row.try_into())?;
    chunk
        .filter(|(first, text)| record < first + count_records(text))
        .ok_or_else(missing_records)
}

fn missing_records() -> Error {
    CatalogFault::Damaged("a file lacks some of its records".into()).into()
}

pub(super) fn read_all(tx: Tx, file: i64, bytes: u64) -> Result<String> {
    let sql = "SELECT text FROM chunks WHERE file = ?1 ORDER BY first";
    let mut text = String::new();
    tx.rows(sql, [file], |row| {
        text.push_str(row.get_ref(0)?.as_str()?);
        Ok(())
    })?;
    if text.len() as u64 != bytes {
        return Err(missing_records());
    }
    Ok(text)
}

/// The records in `wanted`, all of which exist, or as many of them as make a modest reply.
pub(super) fn read(tx: Tx, file: i64, mut wanted: std::ops::Range<u64>) -> Result<Vec<String>> {
    let (mut records, mut size) = (Vec::new(), 0);
    while !wanted.is_empty() && size < READ_BYTES {
        let (first, text) = holding(tx, file, wanted.start)?;
        let from_wanted = (first..).zip(text.split_terminator('\n'));
        for (number, record) in from_wanted.skip((wanted.start - first) as usize) {
            if number >= wanted.end || size >= READ_BYTES {
                break;
            }
            size += record.len() + size_of::<String>();
            records.push(record.to_owned());
            wanted.start = number + 1;
        }
    }
    Ok(records)
}

/// Adds `text` to a file of `length` records.
pub(super) fn append(tx: Tx, file: i64, length: u64, text: &str) -> Result<()> {
    let last = length.checked_sub(1).map(|last| holding(tx, file, last));
    match last.transpose()? {
        Some((first, last)) if last.len() < CHUNK_BYTES => write(tx, file, first, &(last + text)),
        _ => write(tx, file, length, text),
    }
}

/// Puts `text` in place of an existing record, and returns the old record's size.
pub(super) fn overwrite(tx: Tx, file: i64, record: u64, text: &str) -> Result<u64> {
    let (first, chunk) = holding(tx, file, record)?;
    let mut records: Vec<&str> = chunk.split_inclusive('\n').collect();
    let old = std::mem::replace(&mut records[(record - first) as usize], text);
    write(tx, file, first, &records.concat())?;
    Ok(old.len() as u64)
}
