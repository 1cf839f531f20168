//! A user's own account.

use timeshare_config::{Size, Time};
use timeshare_store::{self as store, Account, UsageFilter};

use super::{Command, Scope, Secret, handler, split_word};
use crate::conversation::{Session, choose_password};
use crate::fault::{Departure, Fault, Outcome, refuse};
use crate::wording::{seconds, table};

pub(super) const COMMANDS: &[Command] = &[
    Command::new(
        Scope::System,
        "PASSWORD",
        "Change your password",
        handler!(password),
    )
    .detail("It asks for the old one, then twice for a new one of 8 or more\ncharacters.")
    .secret(Secret::Everywhere),
    Command::new(
        Scope::System,
        "USAGE",
        "Show what you have used, and your quotas",
        handler!(usage),
    ),
    Command::new(
        Scope::System,
        "KEY [ADD public-key|REMOVE fingerprint]",
        "List or change the SSH keys that may log on as you",
        handler!(key),
    )
    .detail("Paste the one line of a .pub file after KEY ADD.")
    .aliases(&["KEYS"])
    .only_if(|used| {
        let action = split_word(used.arguments).0.to_ascii_uppercase();
        !used.in_basic || used.arguments.is_empty() || ["ADD", "REMOVE", "LIST"].contains(&&*action)
    }),
];

/// Someone who finds a terminal left logged on must not be able to take the account.
async fn require_password(session: &mut Session<'_>, prompt: &str) -> Outcome {
    if session.seat.user.guest {
        refuse!("A GUEST HAS NO PASSWORD");
    }
    let typed = session.console.ask_secret(prompt).await?;
    let (name, from) = (&session.seat.user.name, session.seat.address);
    if session
        .shared
        .check_password(name, &typed, from)
        .await?
        .is_none()
    {
        refuse!("WRONG PASSWORD, SO NOTHING IS CHANGED");
    }
    Ok(())
}

async fn password(session: &mut Session<'_>, arguments: &str) -> Outcome {
    if !arguments.is_empty() {
        refuse!("TYPE PASSWORD ALONE, AND IT WILL ASK");
    }
    require_password(session, "OLD PASSWORD: ").await?;
    let new = choose_password(&mut session.console).await?;
    session
        .shared
        .store
        .change_password(session.seat.user.id, &new)
        .await?;
    session.console.say("PASSWORD CHANGED").await
}

/// Returns only once a one-time password has been replaced, or to end the session.
pub(crate) async fn force_new_password(session: &mut Session<'_>) -> Outcome {
    let give_up = Fault::Ended(Departure::Dismissed(
        "YOUR ONE-TIME PASSWORD MUST BE CHANGED AT A TERMINAL",
    ));
    if session.seat.background {
        return Err(give_up);
    }
    let mut notice = "YOUR PASSWORD WAS FOR ONE LOGON AND MUST BE CHANGED NOW".to_owned();
    for _ in 0..session.shared.config.auth.logon_attempts {
        match replace_one_time_password(session, &notice).await {
            Ok(()) => return session.console.say("PASSWORD CHANGED").await,
            Err(Fault::Refused(cause)) => notice = cause,
            Err(ended @ Fault::Ended(_)) => return Err(ended),
            Err(_) => break,
        }
    }
    Err(give_up)
}

async fn replace_one_time_password(session: &mut Session<'_>, notice: &str) -> Outcome {
    session.console.say(notice).await?;
    let new = choose_password(&mut session.console).await?;
    let (store, user) = (&session.shared.store, &session.seat.user);
    if store.authenticate(&user.name, &new).await?.is_some() {
        refuse!("THE NEW PASSWORD MUST DIFFER FROM THE OLD");
    }
    Ok(store.change_password(user.id, &new).await?)
}

pub(crate) async fn usage_text(session: &mut Session<'_>) -> store::Result<String> {
    let (store, seat) = (&session.shared.store, &session.seat);
    seat.settle(store).await;
    let Account {
        name,
        code,
        quota,
        stored,
        guest,
        ..
    } = store.account_named(&seat.user.name).await?;
    let terminals = seat
        .user
        .seats()
        .iter()
        .filter(|seat| !seat.background)
        .count();
    let row = |what: &str, used: String, allowed: String| [what.to_owned(), used, allowed];
    let rows = [
        row(
            "CPU TODAY",
            seconds(seat.user.cpu_today()),
            Time(quota.cpu_per_day).to_string(),
        ),
        row(
            "CPU FOR ONE RUN",
            String::new(),
            Time(quota.cpu_per_run).to_string(),
        ),
        row("MEMORY", String::new(), Size(quota.memory).to_string()),
        row(
            "STORAGE",
            Size(stored).to_string(),
            Size(quota.storage).to_string(),
        ),
        row(
            "SESSIONS",
            terminals.to_string(),
            quota.sessions.to_string(),
        ),
    ];
    let code = code
        .map(|code| format!(", ACCOUNT {code}"))
        .unwrap_or_default();
    let mut text = format!(
        "USER {name}{code}\n{}",
        table(["", " USED", " QUOTA"], &rows)
    );
    if !guest {
        let filter = UsageFilter {
            user: Some(name),
            ..UsageFilter::default()
        };
        let ledger = store.usage(filter).await?;
        let cpu = seconds(ledger.iter().map(|row| row.cpu).sum());
        let minutes = ledger.iter().map(|row| row.connect.as_secs()).sum::<u64>() / 60;
        let runs: u64 = ledger.iter().map(|row| row.runs).sum();
        text += &format!("IN ALL: CPU {cpu}, CONNECT {minutes} MIN, RUNS {runs}\n");
    }
    Ok(text)
}

async fn usage(session: &mut Session<'_>, arguments: &str) -> Outcome {
    if !arguments.is_empty() {
        let report = format!("USAGE {arguments}");
        return session.run_command(&super::operator::ADMIN, &report).await;
    }
    let text = usage_text(session).await?;
    session.console.say(text).await
}

async fn key(session: &mut Session<'_>, arguments: &str) -> Outcome {
    let (action, value) = split_word(arguments);
    let (store, name) = (session.shared.store.clone(), session.seat.user.name.clone());
    match action.to_ascii_uppercase().as_str() {
        "ADD" => {
            let key = value.parse()?;
            require_password(session, "PASSWORD: ").await?;
            store.add_public_keys(&name, &name, vec![key]).await?;
        }
        "REMOVE" => store.remove_public_key(&name, &name, value).await?,
        "" | "LIST" if value.is_empty() => {}
        _ => return Err(Fault::Syntax),
    }
    let keys = store.public_keys(&name).await?;
    if keys.is_empty() {
        return session.console.say("YOU HAVE NO SSH KEYS").await;
    }
    let lines = keys.iter().map(|key| {
        let comment = key.line.splitn(3, ' ').nth(2).unwrap_or_default();
        format!("{} {comment}\n", key.fingerprint)
    });
    session.console.say(lines.collect::<String>()).await
}
