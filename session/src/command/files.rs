//! File parameters: `name[,library[(password)]][,volume]`.

use timeshare_store::{Condition, Error, FileRef, LibraryRef, Stamp};

use crate::conversation::Session;
use crate::fault::{Fault, Outcome, refuse};

const OVERWRITE: &str = "IS100 FILE/MODULE ALREADY EXISTS; OK TO WRITE IT? (Y,N)";

/// People who know other BASICs put a name in quotation marks.
fn unquoted(text: &str) -> &str {
    text.trim().trim_matches(['"', '\'']).trim()
}

/// `library[(read[/write])][,volume]`. It may be empty.
pub(crate) fn library(text: &str) -> Outcome<LibraryRef> {
    let (name, passwords, volume) = match text.split_once('(') {
        Some((name, rest)) => {
            let (passwords, volume) = rest.rsplit_once(')').ok_or(Fault::Syntax)?;
            (name, passwords, volume.trim().trim_start_matches(','))
        }
        None => text
            .split_once(',')
            .map_or((text, "", ""), |(name, volume)| (name, "", volume)),
    };
    if volume.contains(',') {
        return Err(Fault::Syntax);
    }
    let (read, write) = passwords.split_once('/').unwrap_or((passwords, ""));
    let given = |text: &str| (!text.is_empty()).then(|| text.to_owned());
    Ok(LibraryRef {
        name: given(unquoted(name)),
        read_password: given(read.trim()),
        write_password: given(write.trim()),
    })
}

pub(crate) fn file(text: &str) -> Outcome<FileRef> {
    let (name, rest) = text.split_once(',').unwrap_or((text, ""));
    if name.contains('(') {
        // Said without the name, which holds a password.
        refuse!("A PASSWORD GOES AFTER THE LIBRARY: NAME,LIBRARY(PASSWORD)");
    }
    match unquoted(name) {
        "" => refuse!("BA005 MISSING FILE PARAMETER"),
        name => Ok(library(unquoted(rest))?.file(name)),
    }
}

/// The text before and after a word such as TO.
pub(super) fn split_at_keyword<'a>(text: &'a str, keyword: &str) -> Option<(&'a str, &'a str)> {
    let at = format!(" {text} ")
        .to_ascii_uppercase()
        .find(&format!(" {keyword} "))?;
    Some((text[..at].trim(), text[at + keyword.len()..].trim()))
}

/// `file TO file`, or two files with a blank between them.
pub(crate) fn pair(text: &str) -> Outcome<(FileRef, FileRef)> {
    let by_blank = || match text.split_whitespace().collect::<Vec<_>>()[..] {
        [from, to] if !from.ends_with(',') && !to.starts_with(',') => Some((from, to)),
        _ => None,
    };
    let (from, to) = split_at_keyword(text, "TO")
        .or_else(by_blank)
        .ok_or(Fault::Syntax)?;
    Ok((file(from)?, file(to)?))
}

/// Like [`pair`], but a second file with no library is in the first's.
pub(crate) fn pair_in_one_library(text: &str) -> Outcome<(FileRef, FileRef)> {
    let (from, mut to) = pair(text)?;
    if to.library.name.is_none() {
        to.library = from.library.clone();
    }
    Ok((from, to))
}

impl Session<'_> {
    /// The file in a command's arguments, asked for if there are none.
    pub(super) async fn file_or_ask(&mut self, arguments: &str) -> Outcome<FileRef> {
        if !arguments.is_empty() {
            return file(arguments);
        }
        let secrecy = crate::terminal::Secrecy::MaskedFrom(|line| Some(line.find('(')? + 1));
        file(
            &self
                .console
                .ask_with("BA006 ENTER FILE NAME: ", secrecy)
                .await?,
        )
    }

    /// Writes a file, asking first if one is there. If that one is not the `expected` one,
    /// it says so and asks again. `None` if the user says no.
    pub(super) async fn write_asking<T: Send, F>(
        &mut self,
        expected: Option<Stamp>,
        write: impl Fn(Condition) -> F + Send,
    ) -> Outcome<Option<T>>
    where
        F: Future<Output = Result<T, Error>> + Send,
    {
        let mut condition = Condition::New;
        loop {
            let (question, next) = match write(condition).await {
                Ok(written) => return Ok(Some(written)),
                Err(Error::FileExists(_)) => (
                    OVERWRITE,
                    expected.map_or(Condition::Any, Condition::Unchanged),
                ),
                Err(changed @ Error::Changed { .. }) => {
                    self.console.say(changed.to_string().to_uppercase()).await?;
                    ("REPLACE THE CHANGED FILE? (Y,N)", Condition::Any)
                }
                Err(refusal) => return Err(refusal.into()),
            };
            if !self.console.confirm(question).await? {
                return Ok(None);
            }
            condition = next;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_volume_is_ignored_and_passwords_are_split() {
        let mut expected = LibraryRef::named("AL.GAMES");
        expected.read_password = Some("R".into());
        expected.write_password = Some("W".into());
        assert_eq!(file("X, AL.GAMES(R/W), PACK01"), Ok(expected.file("X")));
        assert_eq!(file("\"X.BAS\""), Ok(LibraryRef::default().file("X.BAS")));
        assert_eq!(file("X,,PACK01"), Ok(LibraryRef::default().file("X")));
        assert_eq!(file("X,L(R"), Err(Fault::Syntax));
    }

    #[test]
    fn a_pair_is_never_guessed_from_commas() {
        let (a, b) = (
            LibraryRef::named("L").file("A"),
            LibraryRef::default().file("B"),
        );
        assert_eq!(pair("A, L to B"), Ok((a.clone(), b.clone())));
        assert_eq!(pair("A,L B"), Ok((a, b)));
        assert_eq!(pair("A, B"), Err(Fault::Syntax));
    }
}
