//! Adding a class from a spreadsheet.

mod pupils;
mod sheet;
#[cfg(test)]
mod tests;

use std::collections::HashSet;
use std::path::PathBuf;

use clap::Args;

use self::pupils::Pupil;
use super::table::{Cell, Column, Layout};
use super::users::Terms;
use super::{AdminError, Context, Report, Result, counted};

/// The most faults that one refusal lists.
const MOST_FAULTS: usize = 20;

#[derive(Debug, Clone, Args)]
pub(super) struct Roster {
    /// The CSV file, with a column headed "user" or "name"; without it, standard input
    pub file: Option<PathBuf>,
    #[command(flatten)]
    terms: Terms,
    #[command(flatten)]
    layout: Layout,
}

const SLIP: [Column<Pupil>; 4] = [
    ("user", |pupil| Cell::Text(pupil.account.name.clone())),
    ("password", |pupil| {
        Cell::Text(pupil.account.password.clone())
    }),
    ("account", |pupil| {
        Cell::Text(pupil.account.settings.code.clone().unwrap_or_default())
    }),
    ("name", |pupil| Cell::Text(pupil.full_name.clone())),
];

impl Roster {
    pub async fn run(
        self,
        context: &Context<'_>,
        mut progress: impl FnMut(u64, u64),
    ) -> Result<Report> {
        let Context { store, by, input } = context;
        let accounts = store.all_accounts().await?.into_iter();
        let taken: HashSet<_> = accounts.map(|account| account.name).collect();
        let sheet = sheet::read(input).map_err(|fault| refusal(&[fault]))?;
        let pupils = pupils::enrol(&sheet, &self.terms.change(), &taken);
        let pupils = pupils.map_err(|faults| refusal(&faults))?;

        let total = pupils.len() as u64;
        let accounts = pupils.iter().map(|pupil| pupil.account.clone()).collect();
        let hashed = |done| progress(done as u64, total);
        store.add_accounts(by, accounts, hashed).await?;

        let (mut notices, added) = (sheet.notices, counted(total, "account", "accounts"));
        notices.push(format!(
            "added {added}; each password is shown only now, and must be changed at first logon"
        ));
        let text = self.layout.render(&SLIP, &pupils);
        Ok(Report { text, notices })
    }
}

fn refusal(faults: &[String]) -> AdminError {
    let mut lines = faults[..faults.len().min(MOST_FAULTS)].to_vec();
    if faults.len() > MOST_FAULTS {
        lines.push(format!("and {} more", faults.len() - MOST_FAULTS));
    }
    AdminError::Input(format!("no account was added:\n  {}", lines.join("\n  ")))
}
