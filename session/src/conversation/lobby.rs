//! The conversation before logon.

use timeshare_store::{Error, check_account_code, check_password, check_user_id};
use tokio::time::{Instant, timeout};

use super::SYSTEM_PROMPT;
use crate::command::{secret_from, split_word, tidy};
use crate::console::Console;
use crate::fault::{Departure, Fault, Outcome, refuse};
use crate::gate::Identity;
use crate::system::{Arrival, Shared};
use crate::terminal::{LineRequest, Secrecy};

const HELP: &str = "\
This is Timeshare, where you can write, run and keep BASIC programs.
To begin, type LOGON and your user-id, then press Enter:
  LOGON ALICE
It will ask for your password, which does not show as you type it.
The operator makes accounts. Once you are on, HELP shows what to do next.";

/// Talks to a stranger until they have logged on, or must go.
pub(super) async fn admit(
    shared: &Shared,
    console: &mut Console<'_>,
    arrival: &Arrival,
) -> Result<Identity, Departure> {
    let mut lobby = Lobby {
        shared,
        console,
        arrival,
        failures: 0,
    };
    let late = Departure::Dismissed("THE TIME ALLOWED FOR LOGON HAS PASSED");
    let deadline = shared.config.auth.logon_deadline;
    timeout(deadline, lobby.converse())
        .await
        .unwrap_or(Err(late))
}

struct Lobby<'a, 't> {
    shared: &'a Shared,
    console: &'a mut Console<'t>,
    arrival: &'a Arrival,
    failures: u32,
}

impl Lobby<'_, '_> {
    async fn converse(&mut self) -> Result<Identity, Departure> {
        let banner = format!("IS22 TIMESHARE INTERACTIVE SERVICE\n{}", self.invitation());
        let mut outcome = self.console.say(banner).await.map(|()| None);
        loop {
            outcome = match outcome {
                Ok(Some(identity)) => return Ok(identity),
                Err(Fault::Ended(departure)) => return Err(departure),
                Err(Fault::Refused(message)) => self.console.say(message).await.map(|()| None),
                _ if self.console.unattended && self.failures > 0 => {
                    return Err(Departure::LoggedOff);
                }
                _ if self.failures >= self.shared.config.auth.logon_attempts => {
                    return Err(Departure::Dismissed("TOO MANY FAILED ATTEMPTS TO LOG ON"));
                }
                _ => self.read_and_obey().await,
            };
        }
    }

    fn invitation(&self) -> String {
        let config = &self.shared.config;
        let mut text = String::from("TYPE LOGON AND YOUR USER-ID, OR HELP");
        if config.guest.enabled {
            text += "\nVISITORS MAY TYPE LOGON GUEST";
        }
        if config.registration.enabled {
            text += "\nWITH AN INVITATION CODE, TYPE REGISTER TO MAKE AN ACCOUNT";
        }
        text
    }

    async fn read_and_obey(&mut self) -> Outcome<Option<Identity>> {
        let request = LineRequest {
            prompt: SYSTEM_PROMPT,
            secrecy: Secrecy::MaskedFrom(secret_from),
            ..LineRequest::default()
        };
        let line = tidy(&self.console.prompt(request).await?);
        let (word, arguments) = split_word(&line);
        match word.to_ascii_uppercase().as_str() {
            "" if arguments.is_empty() => Ok(None),
            "LOGON" | "LOGIN" => self.logon(arguments).await.map(Some),
            "REGISTER" => self.register(arguments).await.map(Some),
            "HELP" => refuse!("{HELP}\n{}", self.invitation()),
            "LOGOFF" | "LOGOUT" | "BYE" | "QUIT" | "EXIT" => {
                Err(Fault::Ended(Departure::LoggedOff))
            }
            _ => refuse!("YOU ARE NOT LOGGED ON. {}", self.invitation()),
        }
    }

    async fn logon(&mut self, arguments: &str) -> Outcome<Identity> {
        let asked;
        let arguments = if arguments.is_empty() {
            asked = self.console.ask("USER-ID: ").await?;
            asked.trim()
        } else {
            arguments
        };
        let (user, code, password) = split_logon(arguments);
        if user.eq_ignore_ascii_case("GUEST") && self.shared.config.guest.enabled {
            return Ok(Identity::new(self.shared.store.add_guest().await?));
        }
        let password = self.given_or_asked(password, "PASSWORD: ").await?;
        let from = self.arrival.address;
        match self.shared.check_password(user, &password, from).await? {
            Some(identity) => Ok(Identity { code, ..identity }),
            None => {
                self.failures += 1;
                refuse!("IS20 LOGON REJECTED")
            }
        }
    }

    async fn register(&mut self, arguments: &str) -> Outcome<Identity> {
        if !self.shared.config.registration.enabled {
            refuse!("THIS SYSTEM TAKES NO REGISTRATIONS: ASK THE OPERATOR FOR AN ACCOUNT");
        }
        let (user, invitation) = split_field(arguments);
        let user = match user {
            "" => check_user_id(&self.console.ask("CHOOSE A USER-ID: ").await?)?,
            user => check_user_id(user)?,
        };
        let invitation = self.given_or_asked(invitation, "INVITATION CODE: ").await?;
        let password = choose_password(self.console).await?;
        let started = Instant::now();
        match self
            .shared
            .store
            .register(&invitation, &user, &password)
            .await
        {
            Err(error @ Error::Denied(_)) => {
                self.failures += 1;
                self.shared.reject("", self.arrival.address, started).await;
                Err(error.into())
            }
            account => Ok(Identity::new(account?)),
        }
    }

    async fn given_or_asked(&mut self, given: &str, prompt: &str) -> Outcome<String> {
        match given {
            "" => self.console.ask_secret(prompt).await,
            given => Ok(given.to_owned()),
        }
    }
}

/// Asks for a new password twice.
pub(crate) async fn choose_password(console: &mut Console<'_>) -> Outcome<String> {
    let password = console.ask_secret("NEW PASSWORD: ").await?;
    check_password(&password)?;
    if console.ask_secret("REPEAT THE NEW PASSWORD: ").await? != password {
        refuse!("THE TWO PASSWORDS DIFFER, SO NOTHING IS CHANGED");
    }
    Ok(password)
}

/// A first field, and what follows its comma or blank.
fn split_field(text: &str) -> (&str, &str) {
    let (field, rest) = text.split_at(text.find([',', ' ', '\t']).unwrap_or(text.len()));
    let rest = rest.trim();
    (field, rest.strip_prefix(',').unwrap_or(rest).trim_start())
}

/// The user-id, account code and password of `user-id[,acct][,password]`.
fn split_logon(arguments: &str) -> (&str, Option<String>, &str) {
    let (user, rest) = split_field(arguments);
    let (second, third) = rest.split_once(',').unwrap_or((rest, ""));
    match check_account_code(second) {
        Ok(code) => (user, Some(code), third.trim_start()),
        Err(_) if second.is_empty() => (user, None, third.trim_start()),
        Err(_) => (user, None, rest),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_account_code_and_a_password_are_told_apart_by_length() {
        let math = || Some("MATH".to_owned());
        assert_eq!(split_logon("AL"), ("AL", None, ""));
        assert_eq!(split_logon("AL,math"), ("AL", math(), ""));
        assert_eq!(split_logon("AL,SecretWord"), ("AL", None, "SecretWord"));
        assert_eq!(
            split_logon("AL , MATH, secret, too"),
            ("AL", math(), "secret, too")
        );
        assert_eq!(split_logon("AL,,ab,cdefgh"), ("AL", None, "ab,cdefgh"));
        assert_eq!(split_logon("AL my own words"), ("AL", None, "my own words"));
    }
}
