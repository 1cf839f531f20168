//! What a name may be. Each check returns the name as it is stored, in capitals.

use crate::{Error, Result};

pub(crate) const HOME: &str = "HOME";
pub(crate) const PUBLIC: &str = "PUBLIC";
pub(crate) const ALL: &str = "ALL";

/// The longest name of an OS/3 file.
const LONGEST: usize = 44;

fn checked(name: &str, what: &str, rule: &str, holds: impl Fn(&str) -> bool) -> Result<String> {
    let name = name.trim();
    if holds(name) {
        return Ok(name.to_ascii_uppercase());
    }
    let shown: String = name.chars().take(LONGEST + 1).collect();
    Err(Error::BadName(format!("{shown:?} is not {what}: {rule}")))
}

fn made_of(name: &str, longest: usize, marks: &str) -> bool {
    let allowed = |c: char| c.is_ascii_alphanumeric() || marks.contains(c);
    (1..=longest).contains(&name.len()) && name.chars().all(allowed)
}

/// Checks a user-id: a letter and up to 15 letters or digits, other than ALL and PUBLIC.
pub fn check_user_id(name: &str) -> Result<String> {
    let rule = "use a letter and up to 15 letters or digits";
    let name = checked(name, "a user-id", rule, |name| {
        made_of(name, 16, "") && name.starts_with(|c: char| c.is_ascii_alphabetic())
    })?;
    if name == ALL || name == PUBLIC {
        let cause = format!("{name} is reserved and cannot be a user-id");
        return Err(Error::BadName(cause));
    }
    Ok(name)
}

/// Checks an account code: 1 to 4 letters or digits.
pub fn check_account_code(code: &str) -> Result<String> {
    let rule = "use 1 to 4 letters or digits";
    checked(code, "an account code", rule, |code| made_of(code, 4, ""))
}

/// Checks a library's name, without its owner.
pub(crate) fn check_library_name(name: &str) -> Result<String> {
    let rule = "use 1 to 44 letters, digits or $ ? # @ % - _";
    checked(name, "a library name", rule, |name| {
        made_of(name, LONGEST, "$?#@%-_")
    })
}

/// Checks a file's name.
pub fn check_file_name(name: &str) -> Result<String> {
    let rule =
        "use 1 to 44 letters, digits or $ ? # @ % - _ + ! and, after the first, . / or blank";
    checked(name, "a file name", rule, |name| {
        made_of(name, LONGEST, "$?#@%-_+!./ ")
            && !name.starts_with(['.', '/'])
            && !name.contains("..")
    })
}

/// Text from outside, such as a mistyped user-id, made safe to keep and show.
pub(crate) fn printable(text: &str, longest: usize) -> String {
    let shown = |c: char| if c.is_control() { '?' } else { c };
    text.chars().take(longest).map(shown).collect()
}
