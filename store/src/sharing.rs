//! Who a library is shared with. A user who is granted several rights has the greatest.

use crate::db::Tx;
use crate::names::ALL;
use crate::rights::Caller;
use crate::{Error, Result, Right, Store, UserId, accounts, audit};
use crate::{check_account_code, check_user_id};

const MOST_GRANTS: u32 = 1000;

/// One right that an owner has given.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Grant {
    /// The library's name, without its owner.
    pub library: String,
    /// A user-id, `@code` or `ALL`.
    pub grantee: String,
    /// What they may do.
    pub right: Right,
}

/// A user-id, `@code` or `ALL` as it is stored.
fn check_grantee(tx: Tx, grantee: &str) -> Result<String> {
    match grantee.trim().strip_prefix('@') {
        Some(code) => Ok(format!("@{}", check_account_code(code)?)),
        None if grantee.trim().eq_ignore_ascii_case(ALL) => Ok(ALL.to_owned()),
        None => Ok(accounts::named(tx, &check_user_id(grantee)?)?.name),
    }
}

impl Store {
    /// Shares one of the user's libraries with a user-id, `@code` or `ALL`, in place of whatever
    /// that grantee was given before.
    pub async fn share(
        &self,
        user: UserId,
        library: &str,
        with: &str,
        right: Right,
    ) -> Result<Grant> {
        let (name, grantee) = (library.to_owned(), with.to_owned());
        self.write(move |tx| {
            let caller = Caller::read(tx, user)?;
            if caller.guest {
                return Err(Error::Denied("a guest cannot share a library".into()));
            }
            let library = caller.own_library(tx, &name)?;
            let grantee = check_grantee(tx, &grantee)?;
            let sql = "REPLACE INTO grants VALUES (?1, ?2, ?3)";
            tx.execute(sql, (library.id, &grantee, right as i64))?;
            let sql = "SELECT count(*) FROM grants WHERE library = ?1";
            if tx.value::<u32>(sql, [library.id])? > MOST_GRANTS {
                return Err(Error::Limit(format!(
                    "a library may be shared with at most {MOST_GRANTS} names; use @account or ALL"
                )));
            }
            let detail = format!("with {grantee} {right}");
            audit::record(tx, &caller.name, "share", &library.full_name(), &detail)?;
            Ok(Grant {
                library: library.name,
                grantee,
                right,
            })
        })
        .await
    }

    /// Takes back what [`Store::share`] gave to exactly this grantee.
    pub async fn unshare(&self, user: UserId, library: &str, from: &str) -> Result<()> {
        let (name, grantee) = (library.to_owned(), from.to_owned());
        self.write(move |tx| {
            let caller = Caller::read(tx, user)?;
            let library = caller.own_library(tx, &name)?;
            let grantee = check_grantee(tx, &grantee)?;
            let sql = "DELETE FROM grants WHERE library = ?1 AND grantee = ?2";
            if tx.execute(sql, (library.id, &grantee))? == 0 {
                let cause = format!("{} is not shared with {grantee}", library.name);
                return Err(Error::Invalid(cause));
            }
            let detail = format!("from {grantee}");
            audit::record(tx, &caller.name, "unshare", &library.full_name(), &detail)
        })
        .await
    }

    /// Who may see one of the user's libraries, or each of them.
    pub async fn grants(&self, user: UserId, library: Option<&str>) -> Result<Vec<Grant>> {
        let name = library.map(str::to_owned);
        self.read(move |tx| {
            let caller = Caller::read(tx, user)?;
            let only = name.map(|name| caller.own_library(tx, &name)).transpose()?;
            tx.rows(
                "SELECT name, grantee, level FROM libraries JOIN grants ON library = id
                 WHERE owner = ?1 AND (?2 IS NULL OR id = ?2) ORDER BY name, grantee",
                (user.0, only.map(|library| library.id)),
                |row| {
                    Ok(Grant {
                        library: row.get(0)?,
                        grantee: row.get(1)?,
                        right: Right::from_level(row.get(2)?).unwrap_or(Right::Run),
                    })
                },
            )
        })
        .await
    }
}
