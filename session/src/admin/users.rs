//! The commands on accounts.

use std::path::Path;

use clap::{Args, Subcommand};
use timeshare_config::{Size, Time};
use timeshare_store::{AccountChange, NewAccount};
use timeshare_store::{check_password, check_user_id, random_password};

use super::keys::KeyCommand;
use super::listing::{list, show};
use super::roster::Roster;
use super::table::Layout;
use super::{AdminError, Context, Report, Result, Wanted};

#[derive(Debug, Clone, Subcommand)]
pub(super) enum UserCommand {
    /// Create an account
    Add(Options),
    /// Create the accounts of a whole class from a CSV file, all or none
    #[command(alias = "import")]
    Roster(Roster),
    /// List the accounts
    List {
        /// Only those with this account code
        #[arg(long, value_name = "ACCT")]
        account: Option<String>,
        #[command(flatten)]
        layout: Layout,
    },
    /// Show one account's quotas and use
    Show {
        #[command(flatten)]
        user: Name,
        #[command(flatten)]
        layout: Layout,
    },
    /// Change an account's rank, account code, quotas or password
    Set(Options),
    /// Give an account a new password
    Password(Credentials),
    /// Refuse a user's logons and end the user's sessions, keeping the files
    Disable(Name),
    /// Let a disabled user log on again
    Enable(Name),
    /// Remove an account and all of its libraries, for good
    Remove(Name),
    /// Manage the SSH public keys that may log on to an account
    #[command(subcommand, alias = "keys")]
    Key(KeyCommand),
}

#[derive(Debug, Clone, Args)]
pub(super) struct Name {
    /// The user-id: a letter and up to 15 letters or digits
    pub name: String,
}

#[derive(Debug, Clone, Args)]
pub(super) struct Credentials {
    #[command(flatten)]
    user: Name,
    /// Read the password from standard input instead of making a one-time password
    #[arg(long)]
    password_stdin: bool,
}

#[derive(Debug, Clone, Args)]
pub(super) struct Options {
    #[command(flatten)]
    credentials: Credentials,
    /// Let the user manage accounts and write in PUBLIC
    #[arg(long)]
    operator: bool,
    /// Make the user an ordinary one
    #[arg(long, conflicts_with = "operator")]
    no_operator: bool,
    #[command(flatten)]
    terms: Terms,
}

#[derive(Debug, Clone, Args)]
pub(super) struct Terms {
    /// The account code, up to 4 letters or digits, which SHARE ... WITH @ACCT names; "" for none
    #[arg(long, value_name = "ACCT")]
    account: Option<String>,
    /// CPU time for one run, like 10s
    #[arg(long, value_name = "TIME")]
    cpu_per_run: Option<Time>,
    /// CPU time for one day, like 1h
    #[arg(long, value_name = "TIME")]
    cpu_per_day: Option<Time>,
    /// Memory for one running program, like 16MiB
    #[arg(long, value_name = "SIZE")]
    memory: Option<Size>,
    /// Room in all of the user's libraries, like 10MiB
    #[arg(long, value_name = "SIZE")]
    storage: Option<Size>,
    /// Sessions at once
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    sessions: Option<u32>,
}

impl Terms {
    pub fn change(&self) -> AccountChange {
        AccountChange {
            code: self.account.clone(),
            cpu_per_run: self.cpu_per_run.map(|time| time.0),
            cpu_per_day: self.cpu_per_day.map(|time| time.0),
            memory: self.memory.map(|size| size.0),
            storage: self.storage.map(|size| size.0),
            sessions: self.sessions,
            ..AccountChange::default()
        }
    }
}

impl UserCommand {
    pub fn wants(&self) -> Option<Wanted> {
        match self {
            Self::Add(Options { credentials, .. })
            | Self::Set(Options { credentials, .. })
            | Self::Password(credentials) => credentials.password_stdin.then_some(Wanted::Password),
            Self::Roster(_) => Some(Wanted::Lines("the roster")),
            Self::Key(KeyCommand::Add { .. }) => Some(Wanted::Lines("the public keys")),
            Self::Remove(Name { name }) => Some(Wanted::Confirmation(format!(
                "REMOVE {} AND ALL OF THEIR LIBRARIES FOR GOOD",
                name.to_ascii_uppercase()
            ))),
            _ => None,
        }
    }

    pub fn input_file(&self) -> Option<&Path> {
        match self {
            Self::Roster(Roster { file, .. }) | Self::Key(KeyCommand::Add { file, .. }) => {
                file.as_deref()
            }
            _ => None,
        }
    }

    pub async fn run(
        self,
        context: &Context<'_>,
        progress: impl FnMut(u64, u64),
    ) -> Result<Report> {
        let Context { store, by, .. } = context;
        let text = match self {
            Self::Roster(roster) => return roster.run(context, progress).await,
            Self::Add(options) => options.add(context).await?,
            Self::Set(options) => options.set(context).await?,
            Self::Password(credentials) => credentials.reset(context).await?,
            Self::Key(command) => command.run(context).await?,
            Self::Disable(user) => user.set_disabled(context, true).await?,
            Self::Enable(user) => user.set_disabled(context, false).await?,
            Self::Show { user, layout } => show(store.account_named(&user.name).await?, layout),
            Self::List { account, layout } => {
                let mut accounts = store.all_accounts().await?;
                if let Some(code) = account {
                    accounts.retain(|account| account.code == Some(code.to_ascii_uppercase()));
                }
                list(&accounts, layout)
            }
            Self::Remove(Name { name }) => {
                format!("removed {}\n", store.remove_account(by, &name).await?.name)
            }
        };
        Ok(text.into())
    }
}

impl Name {
    async fn set_disabled(self, context: &Context<'_>, disabled: bool) -> Result<String> {
        let change = AccountChange {
            disabled: Some(disabled),
            ..AccountChange::default()
        };
        let changed = context.store.change_account(context.by, &self.name, change);
        let verb = if disabled { "disabled" } else { "enabled" };
        Ok(format!("{verb} {}\n", changed.await?.name))
    }
}

impl Credentials {
    /// The password to set, and what to tell the operator of it.
    fn choose(&self, context: &Context) -> (String, String) {
        if self.password_stdin {
            return (context.input.to_owned(), String::new());
        }
        let password = random_password();
        let line = format!("one-time password: {password}\n");
        (password, line)
    }

    async fn reset(&self, context: &Context<'_>) -> Result<String> {
        let ((password, line), Context { store, by, .. }) = (self.choose(context), context);
        let reset = store.reset_password(by, &self.user.name, &password, !self.password_stdin);
        Ok(format!(
            "reset the password of {}\n{line}",
            reset.await?.name
        ))
    }
}

impl Options {
    /// Refuses a user-id or a password that no catalog would take.
    pub fn check(&self, password: &str) -> Result<()> {
        check_user_id(&self.credentials.user.name)?;
        if self.credentials.password_stdin {
            check_password(password)?;
        }
        Ok(())
    }

    fn change(&self) -> AccountChange {
        AccountChange {
            operator: (self.operator || self.no_operator).then_some(self.operator),
            ..self.terms.change()
        }
    }

    async fn add(self, context: &Context<'_>) -> Result<String> {
        let (password, line) = self.credentials.choose(context);
        let new = NewAccount {
            settings: self.change(),
            must_change_password: !self.credentials.password_stdin,
            name: self.credentials.user.name,
            password,
        };
        let account = context.store.add_account(context.by, new).await?;
        Ok(format!("added {}\n{line}", account.name))
    }

    async fn set(self, context: &Context<'_>) -> Result<String> {
        let (change, credentials) = (self.change(), &self.credentials);
        let mut text = String::new();
        self.check(context.input)?;
        if change != AccountChange::default() {
            let Context { store, by, .. } = context;
            let changed = store.change_account(by, &credentials.user.name, change);
            text = format!("changed {}\n", changed.await?.name);
        }
        if credentials.password_stdin {
            text += &credentials.reset(context).await?;
        }
        if text.is_empty() {
            let cause = "nothing to change: give an option such as --storage 1MiB";
            return Err(AdminError::Usage(cause.into()));
        }
        Ok(text)
    }
}
