//! Decides what a typed line is: a program line, a command, or a statement to run at once.

use timeshare_basic::{BadLine, Dialect, Severity, check_line, split_line_number};

use super::{LastError, Session};
use crate::command::{self, Command, Scope, split_word, tidy};
use crate::fault::{Fault, Outcome, refuse};
use crate::wording::marked;

/// Where unnumbered lines are the program, this marks one to be run at once.
const AT_ONCE: char = '!';

impl Session<'_> {
    pub(super) async fn take_line(&mut self, typed: &str, prefix: Option<&str>) -> Outcome {
        let typed = match prefix {
            Some(prefix) => completed(self.dialect(), prefix, typed, self.console.wire.can_edit()),
            None => typed.to_owned(),
        };
        self.obey(&tidy(&typed)).await
    }

    async fn obey(&mut self, line: &str) -> Outcome {
        let (dialect, text) = (self.dialect(), line.trim());
        if text.is_empty() {
            return Ok(());
        }
        let positional = self.seat.workspace().is_positional();
        let respaced = dialect
            .console
            .teletype
            .then(|| command::respace(text))
            .flatten();
        let find = |line| command::find(line, dialect, self.in_basic);
        let found = find(text)
            .or_else(|| find(respaced.as_deref()?))
            .filter(|_| {
                // There, a line such as RESUME or RUN "X" belongs to the program.
                !(positional && self.in_basic && is_statement(dialect, text))
            });
        if let Some((command, arguments)) = found {
            return self.run_command(command, arguments).await;
        }
        self.last_error = None;
        let numbered = text.starts_with(|c: char| c.is_ascii_digit());
        if !self.in_basic {
            if !numbered && !is_statement(dialect, text) {
                return Err(command::unrecognised(text));
            }
            self.enter_basic().await?;
        }
        match text.strip_prefix(AT_ONCE) {
            Some(statement) if positional => self.run_at_once(statement).await,
            _ if positional => self.append(line.trim_end()).await,
            _ if numbered => self.enter_numbered(&fold(dialect, line.trim_start())).await,
            _ => self.run_at_once(&fold(dialect, text)).await,
        }
    }

    pub(crate) async fn run_command(
        &mut self,
        command: &'static Command,
        arguments: &str,
    ) -> Outcome {
        self.keep_pace().await;
        if !command.explains_errors() {
            self.last_error = None;
        }
        if command.scope == Scope::Operator {
            self.require_operator().await?;
        }
        if command.scope == Scope::Program {
            self.take_offer().await;
        }
        if matches!(command.scope, Scope::Basic | Scope::Program) && !self.in_basic {
            self.enter_basic().await?;
        }
        match (command.run)(self, arguments).await {
            Err(Fault::Syntax) => refuse!("THE FORM IS: {}", command.syntax),
            outcome => outcome,
        }
    }

    async fn append(&mut self, line: &str) -> Outcome {
        let is_one_word = split_word(line).1.is_empty();
        if is_one_word && !is_statement(self.dialect(), line) && command::nearest(line).is_some() {
            return Err(command::unrecognised(line));
        }
        let end = self.seat.workspace().program().last() + 1;
        self.enter_at(end, 0, line).await
    }

    async fn run_at_once(&mut self, statement: &str) -> Outcome {
        self.keep_pace().await;
        let dialect = self.dialect();
        if !dialect.console.immediate {
            return Err(command::unrecognised(statement));
        }
        let fault =
            check_line(dialect, statement).filter(|fault| fault.severity > Severity::Warning);
        // A dialect that finds faults only by running a line must be left to run it.
        if let Some(fault) = fault.filter(|_| dialect.console.bad_line != BadLine::Silent) {
            return Err(if looks_like_a_statement(dialect, statement) {
                let report = marked(&fault.message, &fault);
                self.last_error = Some(LastError::Line(Box::new(fault)));
                Fault::Refused(report)
            } else {
                command::unrecognised(statement)
            });
        }
        let mut job = match self.job.take() {
            Some(job) => job,
            None => self.new_job(self.launch_of_workspace()).await?,
        };
        job.set_immediate(statement);
        self.debugging.step = false;
        self.drive(job).await.map(drop)
    }
}

/// A teletype has capitals only.
fn fold(dialect: &Dialect, line: &str) -> String {
    if dialect.console.teletype {
        line.to_ascii_uppercase()
    } else {
        line.to_owned()
    }
}

fn is_statement(dialect: &'static Dialect, line: &str) -> bool {
    check_line(dialect, line).is_none_or(|fault| fault.severity == Severity::Warning)
}

fn looks_like_a_statement(dialect: &Dialect, line: &str) -> bool {
    let word = split_word(line).0;

    line.contains('=')
        || line.starts_with('?')
        || dialect
            .statement_help()
            .iter()
            .any(|help| command::is_named(help, word))
}

/// The line that is meant when `typed` follows the offer of a good prefix. A command or a
/// numbered statement stands alone, so that the rest of a paste is not swallowed.
fn completed(dialect: &'static Dialect, prefix: &str, typed: &str, prefilled: bool) -> String {
    let rest = match typed.strip_prefix(prefix) {
        _ if !prefilled => typed,
        Some(rest) => rest,
        None => return typed.to_owned(),
    };
    let joined = format!("{prefix}{rest}");
    let numbered = |after: &str| {
        !after.trim().is_empty()
            && (is_statement(dialect, rest)
                || after.trim_start().starts_with(char::is_alphabetic)
                    && !is_statement(dialect, &joined))
    };
    let stands_alone = match split_line_number(dialect, rest.trim_start()) {
        Some(Ok((_, after))) => numbered(after),
        _ => match command::find(rest.trim(), dialect, true) {
            // After a misspelt first word, PRINT "X" is the statement and not a search.
            Some((_, arguments)) => {
                arguments.is_empty()
                    || !is_statement(dialect, rest)
                    || !is_statement(dialect, &joined)
            }
            None => rest.trim().is_empty(),
        },
    };
    if stands_alone {
        rest.to_owned()
    } else {
        joined
    }
}
