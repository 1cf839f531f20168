//! The operator's commands as they are typed at a terminal.

use clap::Parser;
use timeshare_store::{Error, Store, UserId};

use super::{AdminError, Command, Context, Wanted};

/// Manages accounts and reports on their use
#[derive(Debug, Clone, Parser)]
#[command(name = "ADMIN", no_binary_name = true, bin_name = "ADMIN")]
struct Line {
    #[command(subcommand)]
    command: Command,
}

/// One of the operator's commands that touch none of the host's files.
#[derive(Debug, Clone)]
pub struct TerminalCommand(Command);

impl TerminalCommand {
    /// Reads text like `USER ADD BOB --STORAGE 1MIB`, in any letter case. The error is what to
    /// show instead: the help that was asked for, or what is wrong.
    pub fn parse(text: &str) -> Result<Self, String> {
        let text = text.to_lowercase();
        let words = text.split_whitespace().map(|word| word.trim_matches('"'));
        let Line { command } = Line::try_parse_from(words).map_err(|error| error.to_string())?;
        if command.input_file().is_some() {
            let cause = "a terminal cannot read the host's files; leave the name out and paste\n";
            return Err(cause.to_owned());
        }
        Ok(Self(command))
    }

    /// What to ask the operator for first.
    pub fn wants(&self) -> Option<Wanted> {
        self.0.wants()
    }

    /// Runs the command if `operator` is one, with the password or lines that it wanted. What it
    /// returns may hold one-time passwords, so show it and do not log it.
    pub async fn run(
        self,
        store: &Store,
        operator: UserId,
        input: &str,
    ) -> Result<String, AdminError> {
        let account = store.account(operator).await?;
        let account = account.filter(|account| account.operator && !account.disabled);
        let account = account.ok_or(Error::Denied("only an operator may do that".into()))?;
        let by = &account.name;
        let report = self.0.run(&Context { store, by, input }, |_, _| ()).await?;
        let notices = report.notices.iter().map(|notice| format!("{notice}\n"));
        Ok(report.text + &notices.collect::<String>())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_command_that_names_a_host_path_can_be_typed() {
        for text in [
            "backup /tmp/copy",
            "restore /tmp/copy",
            "import --user bob /etc",
            "export --user bob /tmp",
            "user roster /etc/passwd",
            "user key add bob /etc/passwd",
        ] {
            assert!(TerminalCommand::parse(text).is_err(), "{text}");
        }
    }

    #[test]
    fn a_command_can_run_in_a_sessions_task() {
        fn needs_send(_: impl Send) {}
        let _ = |command: TerminalCommand, store| needs_send(command.run(store, UserId(1), ""));
    }

    #[test]
    fn commands_say_what_they_need() {
        let wants = |text| TerminalCommand::parse(text).unwrap().wants();
        assert_eq!(wants("USER ADD BOB --STORAGE 1MIB"), None);
        assert_eq!(
            wants("USER ADD BOB --PASSWORD-STDIN"),
            Some(Wanted::Password)
        );
        assert!(matches!(wants("user roster"), Some(Wanted::Lines(_))));
        assert!(matches!(
            wants("user remove bob"),
            Some(Wanted::Confirmation(_))
        ));
    }
}
