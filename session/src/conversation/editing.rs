//! Every change to the workspace: what may go in, and what a change does to the last run.

use timeshare_basic::{BadLine, Diagnostic, Severity, check_line, split_line_number};
use timeshare_config::Size;

use super::{LastError, Session};
use crate::fault::{Fault, Outcome, refuse};
use crate::wording::{good_prefix, line_fault};
use crate::workspace::{Program, Workspace};

impl Session<'_> {
    /// A stopped program cannot go on in text that has changed, so its run is closed first.
    pub(crate) async fn edit(&mut self, change: impl FnOnce(&mut Program) + Send) {
        self.offer = None;
        self.discard_job().await;
        change(self.seat.workspace().edit());
    }

    pub(crate) async fn replace_workspace(&mut self, mut workspace: Workspace) {
        self.offer = None;
        self.lost_a_line = false;
        self.debugging.breakpoints.clear();
        self.discard_job().await;
        workspace.differs_from_kept = true;
        *self.seat.workspace() = workspace;
        self.drop_kept_copy().await;
    }

    /// Work that has been saved or given up must not come back after a crash.
    pub(crate) async fn drop_kept_copy(&mut self) {
        if !self.seat.workspace().is_unsaved() {
            // It has logged the cause, and the housekeeping tries again.
            let _ = self.seat.keep(&self.shared.store).await;
        }
    }

    /// Refuses a program of this many bytes if a limit forbids it.
    pub(crate) fn require_room(&self, bytes: usize) -> Outcome {
        let largest = self.shared.config.limits.program_size as u64;
        let memory = self.seat.user.quota().memory;
        match bytes as u64 {
            bytes if bytes > memory => {
                refuse!("PROGRAM TOO LARGE: YOUR MEMORY QUOTA IS {}", Size(memory))
            }
            bytes if bytes > largest => refuse!(
                "PROGRAM TOO LARGE: THE LIMIT ON PROGRAM SIZE IS {}",
                Size(largest)
            ),
            _ => Ok(()),
        }
    }

    /// Stores a numbered line, or deletes the line of a number alone.
    pub(crate) async fn enter_numbered(&mut self, line: &str) -> Outcome {
        let dialect = self.dialect();
        let (number, statement) = match split_line_number(dialect, line) {
            Some(Ok(split)) => split,
            Some(Err(fault)) => return Err(self.reject_line(&fault)),
            None => refuse!("THE LINE NEEDS A NUMBER"),
        };
        if statement.trim().is_empty() {
            if self.seat.workspace().program().get(number).is_some() {
                self.edit(|program| program.remove(number)).await;
            }
            return Ok(());
        }
        let others = {
            let workspace = self.seat.workspace();
            let program = workspace.program();
            program.bytes() - program.get(number).map_or(0, |old| old.len() + 1)
        };
        self.require_room(others + line.len() + 1)?;
        let remark = self.vet(line)?;
        self.edit(|program| program.set(number, line)).await;
        self.remark(remark).await
    }

    /// Puts a line at a position in a program without line numbers, in place of `replaced` lines.
    pub(crate) async fn enter_at(&mut self, position: u32, replaced: u32, line: &str) -> Outcome {
        let bytes = self.seat.workspace().program().bytes();
        self.require_room(bytes + line.len() + 1)?;
        let remark = self.vet(line)?;
        let positions = position..=position + replaced - 1;
        self.edit(|program| program.splice(positions, &[line.to_owned()]))
            .await;
        self.remark(remark).await
    }

    /// Withdraws the offer to complete a refused line.
    pub(crate) fn forget_prefix(&mut self) {
        self.prefix = None;
    }

    /// Checks a typed line. It is an error if the dialect will not store it.
    fn vet(&mut self, line: &str) -> Outcome<Option<String>> {
        let dialect = self.dialect();
        let Some(fault) = check_line(dialect, line) else {
            return Ok(None);
        };
        match (dialect.console.bad_line, fault.severity) {
            (BadLine::Silent, Severity::Warning | Severity::Deferred) => Ok(None),
            (BadLine::Keep, _) | (_, Severity::Warning) => {
                self.last_error = Some(LastError::Line(Box::new(fault.clone())));
                Ok(Some(line_fault(dialect, &fault)))
            }
            _ => Err(self.reject_line(&fault)),
        }
    }

    pub(crate) async fn remark(&mut self, remark: Option<String>) -> Outcome {
        match remark {
            Some(remark) => self.console.say(remark).await,
            None => Ok(()),
        }
    }

    fn reject_line(&mut self, fault: &Diagnostic) -> Fault {
        let dialect = self.dialect();
        self.lost_a_line = self.console.unattended;
        self.last_error = Some(LastError::Line(Box::new(fault.clone())));
        if dialect.console.bad_line != BadLine::OfferPrefix {
            return Fault::Refused(line_fault(dialect, fault));
        }
        let prefix = good_prefix(fault);
        let mut shown = format!("?{}", prefix.trim_end());
        if self.console.unattended {
            shown += &format!("\nERROR MSG # = {}", fault.code.unwrap_or(&fault.cause));
        } else if !prefix.is_empty() {
            self.prefix = Some(prefix.to_owned());
        }
        Fault::Refused(shown)
    }
}
