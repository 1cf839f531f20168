//! Giving back work that an earlier session left unsaved.

use super::Session;
use crate::fault::{Outcome, refuse};
use crate::wording::count;
use crate::workspace::dialect_or_common;

impl Session<'_> {
    /// Makes room under the quota of sessions, restores any kept work, and gives what to say.
    pub(super) async fn recover_at_logon(&mut self) -> Outcome<String> {
        if self.seat.user.guest {
            let name = &self.seat.user.name;
            return Ok(format!(
                "YOU ARE {name}. WHAT YOU SAVE IS REMOVED WHEN YOU LOG OFF"
            ));
        }
        let displaced = self.seat.make_room();
        let mut notices = Vec::new();
        for seat in &displaced {
            seat.vacated.cancelled().await;
            notices.push(
                "YOUR LIMIT OF SESSIONS WAS REACHED, SO AN EARLIER ONE IS LOGGED OFF".to_owned(),
            );
        }
        let mut slots = self.seat.spare_slots(&self.shared.store).await?;
        slots.sort_by_key(|&slot| displaced.iter().all(|seat| seat.slot() != slot));
        if let Some(restored) = self.restore_first(&slots).await? {
            notices.push(restored);
        } else if let Some(sibling) = self.seat.sibling_with_work() {
            // That terminal's line may have dropped unnoticed, or it may be in use.
            self.offer = Some(sibling);
            notices.push(
                "YOUR UNSAVED WORKSPACE IS STILL AT ANOTHER TERMINAL. LIST, RUN OR SAVE\n\
                 HAS A COPY RESTORED HERE; TYPING A PROGRAM LINE STARTS AFRESH"
                    .to_owned(),
            );
        } else {
            notices.push("TYPE HELP IF YOU ARE NEW HERE".to_owned());
        }
        Ok(notices.join("\n"))
    }

    /// Exchanges the workspace for the kept one that has waited longest.
    pub(crate) async fn recover_next(&mut self) -> Outcome {
        if self.offer.is_some() {
            self.take_offer().await;
            return self
                .console
                .say("THE WORKSPACE OF YOUR OTHER TERMINAL IS COPIED HERE")
                .await;
        }
        let mut slots = Vec::new();
        if self.seat.keeps_work() {
            // Written afresh, so that it goes to the back of the queue.
            self.seat.workspace().differs_from_kept = true;
            slots = self.seat.spare_slots(&self.shared.store).await?;
            slots.reverse();
        }
        match self.restore_first(&slots).await? {
            Some(notice) => self.console.say(notice).await,
            None => refuse!("NO OTHER WORKSPACE IS KEPT FOR YOU"),
        }
    }

    /// Copies the program that was offered at logon, if nothing has been begun here since.
    pub(crate) async fn take_offer(&mut self) {
        if let Some(sibling) = self.offer.take() {
            let copy = sibling.workspace().clone();
            self.replace_workspace(copy).await;
        }
    }

    async fn restore_first(&mut self, slots: &[u64]) -> Outcome<Option<String>> {
        for &slot in slots {
            let Some(mut kept) = self.seat.adopt(&self.shared.store, slot).await? else {
                continue;
            };
            let (dialect, text) = (
                dialect_or_common(Some(&kept.dialect)),
                std::mem::take(&mut kept.text),
            );
            let mut workspace = self.read_program(dialect, text).await?.workspace;
            workspace.succeed_kept(kept);
            let mut notice = format!(
                "YOUR UNSAVED WORKSPACE IS RESTORED: {} IN {}",
                count(workspace.program().lines().count(), "LINE"),
                workspace.dialect.name.to_uppercase(),
            );
            if slots.len() > 1 {
                notice += &format!("\n{} MORE KEPT: TYPE RECOVER FOR THE NEXT", slots.len() - 1);
            }
            self.replace_workspace(workspace).await;
            return Ok(Some(notice));
        }
        Ok(None)
    }
}
