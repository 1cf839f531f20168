//! The commands on an account's SSH public keys.

use std::path::PathBuf;

use clap::Subcommand;
use timeshare_store::PublicKey;

use super::users::Name;
use super::{AdminError, Context, Result};

#[derive(Debug, Clone, Subcommand)]
pub(super) enum KeyCommand {
    /// Register the keys of a .pub or authorized_keys file
    Add {
        #[command(flatten)]
        user: Name,
        /// The file; without it, the keys are read from standard input
        file: Option<PathBuf>,
    },
    /// List the keys, with their numbers and fingerprints
    List(Name),
    /// Remove one key
    Remove {
        #[command(flatten)]
        user: Name,
        /// Its number or its fingerprint
        key: String,
    },
}

impl KeyCommand {
    pub async fn run(self, context: &Context<'_>) -> Result<String> {
        let Context { store, by, input } = context;
        match self {
            Self::Add { user, .. } => {
                let keys = parse(input)?;
                let added = keys.iter().map(|key| format!("added {}\n", describe(key)));
                let added = added.collect();
                store.add_public_keys(by, &user.name, keys).await?;
                Ok(added)
            }
            Self::List(user) => {
                let numbered = (1..).zip(store.public_keys(&user.name).await?);
                let lines = numbered.map(|(n, key)| format!("{n} {}\n", describe(&key)));
                Ok(lines.collect())
            }
            Self::Remove { user, key: wanted } => {
                let numbered = (1..).zip(store.public_keys(&user.name).await?);
                let mut matching = numbered.filter(|(number, key)| {
                    wanted.parse() == Ok(*number) || key.fingerprint.eq_ignore_ascii_case(&wanted)
                });
                let key = matching
                    .next()
                    .map_or(wanted.clone(), |(_, k)| k.fingerprint);
                store.remove_public_key(by, &user.name, &key).await?;
                Ok(format!("removed {key}\n"))
            }
        }
    }
}

fn parse(text: &str) -> Result<Vec<PublicKey>> {
    let lines = (1..).zip(text.lines().map(str::trim));
    let keys = lines
        .filter(|(_, line)| !line.is_empty() && !line.starts_with('#'))
        .map(|(number, line)| {
            let at_line = |error| AdminError::Input(format!("line {number}: {error}"));
            line.parse().map_err(at_line)
        })
        .collect::<Result<Vec<_>>>()?;
    if keys.is_empty() {
        return Err(AdminError::Input("no key was given".into()));
    }
    Ok(keys)
}

/// The fingerprint, the type and the comment.
fn describe(key: &PublicKey) -> String {
    let mut words: Vec<_> = key.line.splitn(3, ' ').collect();
    words.swap(0, 1);
    words[0] = &key.fingerprint;
    words.join(" ")
}
