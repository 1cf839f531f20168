//! The message and the explanation of each BA code.

/// A line for each code: the code, its message if it has one, and its explanation.
const CODES: &str = include_str!("codes.tsv");

fn entry(code: &str) -> Option<(&'static str, &'static str)> {
    CODES.lines().find_map(|line| {
        line.strip_prefix(code)?
            .strip_prefix('\t')?
            .split_once('\t')
    })
}

pub fn message(code: &str) -> Option<&'static str> {
    entry(code).map(|(message, _)| message)
}

/// The letters BA and leading zeros may be left out.
pub fn explain(code: &str) -> Option<String> {
    let number: u32 = code.strip_prefix("BA").unwrap_or(code).parse().ok()?;
    let code = format!("BA{number:03}");
    let (message, explanation) = entry(&code)?;
    let message = match message {
        "" => "SYNTAX ERROR",
        message => message,
    };
    Some(format!("{code} {message}\n{explanation}"))
}
