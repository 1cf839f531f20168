//! The commands that SYSTEM, SCL and RUN statements may give. None reaches the host's shell.

use timeshare_basic::{FileAction, FileName, HostError};

use super::folder::Folder;

/// Performs a command and returns what it prints.
pub fn perform(folder: &mut Folder, line: &str) -> Result<String, HostError> {
    let line = line.trim();
    let (verb, operand) = line.split_once(' ').unwrap_or((line, ""));
    let operand = operand.trim();
    let now = |format| Ok(format!("{}\n", jiff::ZonedDateTime::now().strftime(format)));
    match verb.to_ascii_uppercase().as_str() {
        "DELF" | "DELETE_FILE" | "UNSAVE" => {
            folder.act(&file_name(operand), &FileAction::Delete)?;
            Ok(String::new())
        }
        "CATALOG" | "CAT" | "DISC" | "DISPLAY_CATALOG" => {
            let names = folder.list(operand)?;
            Ok(names.into_iter().map(|name| name + "\n").collect())
        }
        "DATE" => now("%y/%m/%d"),
        "TIME" => now("%H:%M:%S"),
        "WHO" => Ok(user() + "\n"),
        _ => Err(HostError::Failed(format!("unknown command {verb}"))),
    }
}

/// The login name of whoever runs the program.
pub fn user() -> String {
    let name = std::env::var("USER").or_else(|_| std::env::var("LOGNAME"));
    name.map_or_else(|_| "USER".into(), |name| name.to_uppercase())
}

/// Reads `NAME[,LIBRARY]`, which NOS/VE may write as `FILE=NAME` or `F=NAME`.
fn file_name(operand: &str) -> FileName {
    let operand = match operand.split_once('=') {
        Some((key, name)) if matches!(&*key.trim().to_ascii_uppercase(), "F" | "FILE") => name,
        _ => operand,
    };
    let mut parts = operand.split(',').map(|part| part.trim().to_owned());
    FileName {
        name: parts.next().unwrap_or_default(),
        library: parts.next(),
        ..FileName::default()
    }
}
