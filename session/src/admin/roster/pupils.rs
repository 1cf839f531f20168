//! Turning a roster's rows into accounts.

use std::collections::{HashMap, HashSet};
use std::fmt::Display;
use std::str::FromStr;

use deunicode::deunicode;
use timeshare_config::{Size, Time};
use timeshare_store::{AccountChange, NewAccount};
use timeshare_store::{check_account_code, check_password, check_user_id, random_password};

use super::sheet::{Field, Row, Sheet};

const LONGEST_USER_ID: usize = 16;

pub(super) struct Pupil {
    pub account: NewAccount,
    /// For the slip that the password is handed out on. The catalog does not keep it.
    pub full_name: String,
}

/// An account for every row, or every fault. `terms` win over the roster's columns.
pub(super) fn enrol(
    sheet: &Sheet,
    terms: &AccountChange,
    taken: &HashSet<String>,
) -> Result<Vec<Pupil>, Vec<String>> {
    let (mut pupils, mut faults, mut lines) = (Vec::new(), Vec::new(), HashMap::new());
    for row in &sheet.rows {
        let pupil = Entry { sheet, row }.pupil(terms).and_then(|pupil| {
            let name = &pupil.account.name;
            match lines.insert(name.clone(), row.line) {
                Some(line) => Err(format!("{name} is also on line {line}")),
                None if taken.contains(name) => Err(format!("user {name} already exists")),
                None => Ok(pupil),
            }
        });
        match pupil {
            Ok(pupil) => pupils.push(pupil),
            Err(cause) => faults.push(format!("line {}: {cause}", row.line)),
        }
    }
    if faults.is_empty() {
        Ok(pupils)
    } else {
        Err(faults)
    }
}

struct Entry<'a> {
    sheet: &'a Sheet,
    row: &'a Row,
}

impl Entry<'_> {
    fn get(&self, field: Field) -> Option<&str> {
        self.sheet.get(self.row, field)
    }

    fn parsed<T: FromStr<Err: Display>>(&self, field: Field) -> Result<Option<T>, String> {
        let parsed = self.get(field).map(str::parse).transpose();
        parsed.map_err(|error: T::Err| error.to_string())
    }

    fn pupil(&self, terms: &AccountChange) -> Result<Pupil, String> {
        let full_name = self.full_name()?;
        let name = match self.get(Field::User) {
            Some(user) => user.to_owned(),
            None if self.sheet.has(Field::User) => return Err("the user-id is blank".into()),
            None if full_name.is_empty() => return Err("the name is blank".into()),
            None => user_id_from(&full_name),
        };
        let password = self.get(Field::Password);
        let password = password.map_or_else(random_password, str::to_owned);
        check_password(&password).map_err(|error| error.to_string())?;
        let account = NewAccount {
            name: check_user_id(&name).map_err(|error| error.to_string())?,
            password,
            must_change_password: true,
            settings: self.settings(terms)?,
        };
        Ok(Pupil { account, full_name })
    }

    fn full_name(&self) -> Result<String, String> {
        let parts = [Field::FirstName, Field::LastName].map(|field| self.get(field));
        let name = match (self.get(Field::Name), parts) {
            (_, [Some(first), Some(last)]) => format!("{first} {last}"),
            (Some(first), [None, Some(last)]) if !first.contains(last) => format!("{first} {last}"),
            (name, [first, last]) => name.or(first).or(last).unwrap_or_default().to_owned(),
        };
        if name.contains('\n') {
            return Err("the name runs over several lines; is a quote missing?".into());
        }
        Ok(name)
    }

    fn settings(&self, terms: &AccountChange) -> Result<AccountChange, String> {
        let time = |field| self.parsed(field).map(|time| time.map(|Time(time)| time));
        let size = |field| self.parsed(field).map(|size| size.map(|Size(size)| size));
        let sessions = self.parsed::<std::num::NonZeroU32>(Field::Sessions);
        let sessions = sessions.map_err(|_| "sessions must be a whole number from 1 up")?;
        Ok(AccountChange {
            code: self.code(terms)?,
            cpu_per_run: terms.cpu_per_run.or(time(Field::CpuPerRun)?),
            cpu_per_day: terms.cpu_per_day.or(time(Field::CpuPerDay)?),
            memory: terms.memory.or(size(Field::Memory)?),
            storage: terms.storage.or(size(Field::Storage)?),
            sessions: terms.sessions.or(sessions.map(u32::from)),
            ..AccountChange::default()
        })
    }

    fn code(&self, terms: &AccountChange) -> Result<Option<String>, String> {
        let column = if self.sheet.has(Field::Account) {
            Field::Account
        } else {
            Field::Class
        };
        let code = terms.code.as_deref().or(self.get(column));
        let checked = code.filter(|code| !code.is_empty()).map(check_account_code);
        let advise = |error| format!("{error}; --account gives the whole roster one code");
        checked.transpose().map_err(advise)
    }
}

/// The name's letters and digits without their accents, as far as they fit.
fn user_id_from(full_name: &str) -> String {
    let in_order = match full_name.split_once(',') {
        Some((last, first)) => format!("{first}{last}"),
        None => full_name.to_owned(),
    };
    let plain = deunicode(&in_order);
    let kept = plain.chars().filter(char::is_ascii_alphanumeric);
    kept.take(LONGEST_USER_ID).collect()
}
