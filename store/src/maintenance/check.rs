//! Verifying that a catalog is whole and that its figures add up.

use crate::db::Tx;
use crate::{Result, Store};

/// What a check found.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct CheckReport {
    /// Accounts in the catalog.
    pub accounts: u64,
    /// Libraries, with PUBLIC.
    pub libraries: u64,
    /// Current files.
    pub files: u64,
    /// What is wrong, a line each. Empty if all is well.
    pub problems: Vec<String>,
}

/// Each gives a line for each thing that is wrong.
const QUERIES: [&str; 7] = [
    "SELECT integrity_check FROM pragma_integrity_check WHERE integrity_check != 'ok'",
    "SELECT format('a row of %s belongs to nothing in %s', \"table\", parent)
     FROM pragma_foreign_key_check",
    "SELECT format('the storage figures of %s do not match the files', a.name)
     FROM accounts a LEFT JOIN (
         SELECT owner, sum(charge * NOT retired) AS stored, sum(charge * retired) AS retained
         FROM files GROUP BY owner) f ON f.owner = a.id
     WHERE a.stored != coalesce(f.stored, 0) OR a.retained != coalesce(f.retained, 0)",
    "SELECT format('the totals of library %s do not match its files', name) FROM libraries l
     WHERE (l.files, l.bytes) != (SELECT count(*), coalesce(sum(bytes), 0) FROM files
                                  WHERE library = l.id AND NOT retired)",
    "SELECT format('file %s is charged to the wrong account', f.name)
     FROM files f JOIN libraries l ON l.id = f.library WHERE f.owner != l.owner",
    "SELECT format('%s has no HOME library', name) FROM accounts a
     WHERE id > 0 AND NOT EXISTS (SELECT 1 FROM libraries WHERE owner = a.id AND name = 'HOME')",
    "SELECT format('a library is shared with %s, who has no account', grantee) FROM grants
     WHERE grantee != 'ALL' AND grantee NOT LIKE '@%' AND grantee NOT IN (SELECT name FROM accounts)",
];

/// Whether a file's chunks are whole, follow one another, and hold what its row says.
fn is_whole(tx: Tx, file: i64, records: u64, bytes: u64) -> Result<bool> {
    let (mut counted, mut in_order) = ((0, 0), true);
    let sql = "SELECT first, text FROM chunks WHERE file = ?1 ORDER BY first";
    tx.rows(sql, [file], |row| {
        let text = row.get_ref(1)?.as_str().unwrap_or_default();
        in_order &= row.get::<_, u64>(0)? == counted.0 && text.ends_with('\n');
        counted.0 += text.matches('\n').count() as u64;
        counted.1 += text.len() as u64;
        Ok(())
    })?;
    Ok(in_order && counted == (records, bytes))
}

pub(super) fn check(tx: Tx) -> Result<CheckReport> {
    let mut problems = Vec::new();
    for sql in QUERIES {
        problems.extend(tx.rows(sql, [], |row| row.get(0))?);
    }
    let files: Vec<(i64, u64, u64, String)> = tx.rows(
        "SELECT f.id, f.records, f.bytes,
                format('version %d of %s,%s.%s', f.version, f.name, a.name, l.name)
         FROM files f JOIN libraries l ON l.id = f.library JOIN accounts a ON a.id = l.owner",
        [],
        |row| row.try_into(),
    )?;
    for (id, records, bytes, name) in files {
        if !is_whole(tx, id, records, bytes)? {
            problems.push(format!("{name} does not hold the records that it should"));
        }
    }
    Ok(CheckReport {
        accounts: tx.value("SELECT count(*) FROM accounts WHERE id > 0", [])?,
        libraries: tx.value("SELECT count(*) FROM libraries", [])?,
        files: tx.value("SELECT count(*) FROM files WHERE NOT retired", [])?,
        problems,
    })
}

impl Store {
    /// Verifies one snapshot of the catalog. It changes nothing and holds up no writer.
    pub async fn check(&self) -> Result<CheckReport> {
        let report = self.read(check).await;
        report.map_err(|error| error.at(self.catalog_path()))
    }
}
