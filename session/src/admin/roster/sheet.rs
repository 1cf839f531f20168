//! Finding the rows and columns in CSV as spreadsheets save it and as people type it.

use deunicode::deunicode;

/// What a column holds.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Field {
    User,
    Name,
    FirstName,
    LastName,
    Account,
    /// Stands in for the account code.
    Class,
    Password,
    CpuPerRun,
    CpuPerDay,
    Memory,
    Storage,
    Sessions,
}

impl Field {
    fn headed(heading: &str) -> Option<Self> {
        let mut letters = deunicode(heading).to_ascii_lowercase();
        letters.retain(|c| c.is_ascii_alphanumeric());
        Some(match letters.as_str() {
            "user" | "users" | "userid" | "username" | "login" | "loginname" | "logon" => {
                Self::User
            }
            "name" | "names" | "fullname" | "realname" | "pupil" | "pupilname" | "student"
            | "studentname" | "member" => Self::Name,
            "first" | "firstname" | "forename" | "givenname" => Self::FirstName,
            "last" | "lastname" | "surname" | "familyname" => Self::LastName,
            "account" | "acct" | "accountcode" => Self::Account,
            "class" | "group" => Self::Class,
            "password" => Self::Password,
            "cpuperrun" => Self::CpuPerRun,
            "cpuperday" => Self::CpuPerDay,
            "memory" => Self::Memory,
            "storage" => Self::Storage,
            "sessions" => Self::Sessions,
            _ => return None,
        })
    }

    fn names_someone(self) -> bool {
        matches!(
            self,
            Self::User | Self::Name | Self::FirstName | Self::LastName
        )
    }
}

/// A row that is not empty.
pub(super) struct Row {
    /// Where it starts, from 1.
    pub line: usize,
    cells: Vec<String>,
}

pub(super) struct Sheet {
    columns: Vec<Option<Field>>,
    pub rows: Vec<Row>,
    /// What was left out.
    pub notices: Vec<String>,
}

impl Sheet {
    pub fn has(&self, field: Field) -> bool {
        self.columns.contains(&Some(field))
    }

    /// The row's value, unless it is blank.
    pub fn get<'a>(&self, row: &'a Row, field: Field) -> Option<&'a str> {
        let column = self.columns.iter().position(|&f| f == Some(field))?;
        let cell = row.cells.get(column)?;
        (!cell.is_empty()).then_some(cell)
    }
}

pub(super) fn read(text: &str) -> Result<Sheet, String> {
    // Of equal readings the last is taken, so the commonest separator comes last.
    let readings = [b'|', b'\t', b';', b','].map(|separator| split(text, separator));
    let headed = readings.iter().enumerate().filter_map(|(reading, rows)| {
        let (row, known) = find_header(rows)?;
        Some(((known, rows[row].cells.len()), reading, row))
    });
    let best = headed.max_by_key(|&(merit, ..)| merit);
    let sheet = match best {
        Some((_, reading, row)) => {
            let rows = readings.into_iter().nth(reading).unwrap_or_default();
            with_header(rows, row)?
        }
        None => without_header(readings)?,
    };
    if sheet.rows.is_empty() {
        return Err("the roster names nobody".into());
    }
    Ok(sheet)
}

fn split(text: &str, separator: u8) -> Vec<Row> {
    let mut builder = csv::ReaderBuilder::new();
    builder
        .has_headers(false)
        .flexible(true)
        .delimiter(separator);
    let (mut line, mut counted) = (1, 0);
    let mut rows = Vec::new();
    for record in builder.from_reader(text.as_bytes()).records().flatten() {
        // The reader's own position is that of any blank lines before the record.
        let from = record.position().map_or(0, |at| at.byte() as usize);
        let start = text.len() - text[from..].trim_start_matches(['\r', '\n']).len();
        line += text[counted..start].matches('\n').count();
        counted = start;
        let cells: Vec<_> = record.iter().map(clean).collect();
        let is_hint = rows.is_empty() && cells[0].starts_with("sep=");
        if !is_hint && cells.iter().any(|cell| !cell.is_empty()) {
            rows.push(Row { line, cells });
        }
    }
    rows
}

/// Drops padding, invisible characters, and the quotes that a blank before them hid.
fn clean(cell: &str) -> String {
    let visible = cell.replace(['\u{200b}', '\u{feff}'], "");
    let unquoted = visible.trim_matches(|c: char| c.is_whitespace() || "\"“”".contains(c));
    // A line break stays, since it may be the sign of a quote that was never closed.
    unquoted.replace(['\u{a0}', '\u{202f}'], " ")
}

/// The row with most known headings, and how many it has. A title may come before it.
fn find_header(rows: &[Row]) -> Option<(usize, usize)> {
    let candidates = rows.iter().take(20).enumerate().filter_map(|(index, row)| {
        let fields = row.cells.iter().filter_map(|cell| Field::headed(cell));
        let is_header = fields.clone().any(Field::names_someone);
        is_header.then(|| (index, fields.count()))
    });
    candidates.rev().max_by_key(|&(_, known)| known)
}

fn with_header(mut rows: Vec<Row>, header: usize) -> Result<Sheet, String> {
    let mut body = rows.split_off(header + 1);
    let headings = &rows[header].cells;
    let columns: Vec<_> = headings.iter().map(|cell| Field::headed(cell)).collect();
    let above = rows[..header].iter().map(|row| row.line);
    let mut notices: Vec<_> = above
        .map(|line| format!("left out line {line}, which is above the headings"))
        .collect();
    for (index, heading) in headings.iter().enumerate() {
        match columns[index] {
            None if heading.is_empty() => {}
            None => notices.push(format!("left out the column {heading:?}")),
            field if columns[..index].contains(&field) => {
                return Err(format!("the column {heading:?} repeats an earlier one"));
            }
            Some(_) => {}
        }
    }
    // Joined files and printed pages repeat their headings.
    body.retain(|row| row.cells != *headings);
    let is_too_long = |row: &&Row| row.cells.iter().skip(columns.len()).any(|c| !c.is_empty());
    if let Some(Row { line, .. }) = body.iter().find(is_too_long) {
        return Err(format!(
            "line {line} has more values than there are headings; quote a name that holds a comma"
        ));
    }
    Ok(Sheet {
        columns,
        rows: body,
        notices,
    })
}

/// Only a plain list of user-ids can do without headings.
fn without_header(readings: [Vec<Row>; 4]) -> Result<Sheet, String> {
    let is_one_word = |row: &Row| {
        let (first, others) = (&row.cells[0], &row.cells[1..]);
        first.chars().all(char::is_alphanumeric) && others.iter().all(String::is_empty)
    };
    let mut lists = readings
        .into_iter()
        .filter(|rows| rows.iter().all(is_one_word));
    let cause = "no column is headed \"user\" or \"name\"; add a first row such as: user,account";
    Ok(Sheet {
        columns: vec![Some(Field::User)],
        rows: lists.next().ok_or(cause)?,
        notices: Vec::new(),
    })
}
