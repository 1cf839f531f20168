//! Unsaved work, kept so that it outlives its session. It is not charged to the storage quota.

use crate::{Result, Stamp, Store, UserId, accounts};

/// How many workspaces a user may have kept besides one for each session allowed.
const SPARE: u32 = 16;

/// A program as it stood in a session.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Workspace {
    /// Tells one user's workspaces apart. The caller chooses it.
    pub slot: u64,
    /// The name that it was loaded or saved under.
    pub name: Option<String>,
    /// The library that it was loaded from or saved in.
    pub library: Option<String>,
    /// What was there at that time.
    pub stamp: Option<Stamp>,
    /// Its dialect.
    pub dialect: String,
    /// Its lines.
    pub text: String,
}

impl Store {
    /// Keeps a workspace in place of the one in the same slot. If the user has too many kept,
    /// the oldest is dropped.
    pub async fn keep_workspace(&self, user: UserId, workspace: Workspace) -> Result<()> {
        self.write(move |tx| {
            let most = accounts::current(tx, user)?.quota.sessions.saturating_add(SPARE);
            let Workspace {
                slot,
                name,
                library,
                stamp,
                dialect,
                text,
            } = workspace;
            let (slot, stamp) = (slot.cast_signed(), stamp.map(|stamp| stamp.0));
            tx.execute(
                "REPLACE INTO workspaces (user, slot, name, library, stamp, dialect, text)
                 VALUES (?1, ?2, ?3, ?4, ?5, ?6, ?7)",
                (user.0, slot, name, library, stamp, dialect, text),
            )?;
            tx.execute(
                "DELETE FROM workspaces WHERE id IN (
                     SELECT id FROM workspaces WHERE user = ?1 ORDER BY id DESC LIMIT -1 OFFSET ?2)",
                (user.0, most),
            )?;
            Ok(())
        })
        .await
    }

    /// The slots of a user's kept workspaces, latest first.
    pub async fn workspace_slots(&self, user: UserId) -> Result<Vec<u64>> {
        let sql = "SELECT slot FROM workspaces WHERE user = ?1 ORDER BY id DESC";
        self.read(move |tx| tx.rows(sql, [user.0], |row| row.get(0).map(i64::cast_unsigned)))
            .await
    }

    /// The workspace kept in a slot. It stays there until it is replaced or forgotten.
    pub async fn workspace(&self, user: UserId, slot: u64) -> Result<Option<Workspace>> {
        let sql = "SELECT name, library, stamp, dialect, text FROM workspaces
                   WHERE user = ?1 AND slot = ?2";
        self.read(move |tx| {
            tx.row(sql, (user.0, slot.cast_signed()), |row| {
                Ok(Workspace {
                    slot,
                    name: row.get(0)?,
                    library: row.get(1)?,
                    stamp: row.get::<_, Option<i64>>(2)?.map(Stamp),
                    dialect: row.get(3)?,
                    text: row.get(4)?,
                })
            })
        })
        .await
    }

    /// Drops the workspace kept in a slot, if there is one.
    pub async fn forget_workspace(&self, user: UserId, slot: u64) -> Result<()> {
        let sql = "DELETE FROM workspaces WHERE user = ?1 AND slot = ?2";
        self.write(move |tx| tx.execute(sql, (user.0, slot.cast_signed())).map(drop))
            .await
    }
}
