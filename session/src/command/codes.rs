//! What the message codes of commands mean. The dialects explain those of the language.

const CODES: &[(&str, &str)] = &[
    (
        "BA000",
        "A fault in Timeshare itself ended the job. The workspace is safe, and the fault is in the operator's log.",
    ),
    (
        "BA001",
        "BASIC is ready, in the dialect named. Type program lines or commands.",
    ),
    (
        "BA002",
        "The line is not a command. If it is meant for the program, start it with a line number. HELP COMMANDS lists the commands.",
    ),
    (
        "BA003",
        "A line list is numbers and ranges with commas between them, such as 10,100-200. A range must not run backwards.",
    ),
    (
        "BA004",
        "Put the text to look for, at least one character, between quotation marks, and double any quotation mark inside it.",
    ),
    (
        "BA005",
        "The command needs a file: name, or name,library, or name,library(password).",
    ),
    (
        "BA006",
        "The command named no file, so it asks for one. Answer with name, or name,library.",
    ),
    (
        "BA019",
        "New line numbers took this line past 80 characters. It is saved whole; shorten it if it must fit on a card.",
    ),
    (
        "BA020",
        "The last new line number would be too high. Start lower, or take a smaller step.",
    ),
    (
        "BA021",
        "RESEQUENCE needs every line to be correct, or it might miss a line number. Retype or delete the line named.",
    ),
    (
        "BA026",
        "A line with a syntax error came in from a file or a deck, so the program cannot run. Retype or delete that line. In a deck, NEW, OLD or RUNOLD clears the condition.",
    ),
    (
        "BA027",
        "This gives the line at which the fault in the message before it was found.",
    ),
    (
        "BA110",
        "That is not a command that SYSTEM can give. A program may give only those that report or that act on files.",
    ),
    (
        "BA111",
        "The library cannot be opened. It does not exist, or is not shared with you, or needs a password. LIBRARIES lists those you may see.",
    ),
    (
        "BA112",
        "The deck ran out while more input was wanted. Add the missing replies, and end it with LOGOFF.",
    ),
    (
        "BA113",
        "You have left BASIC and the workspace is empty. BASIC starts again, and LOGOFF ends the session.",
    ),
    (
        "BA114",
        "The library has no file of that name. CATALOG lists the files that it has.",
    ),
    (
        "BA118",
        "BYE would lose a program that is not saved. Answer N to go back and SAVE it, or Y to let it go.",
    ),
    ("IS19", "You are logged on."),
    (
        "IS20",
        "The user-id or the password is wrong, or the account is disabled.",
    ),
    ("IS22", "You have reached Timeshare, and may log on."),
    ("IS27", "What follows is the operator's notice to everyone."),
    ("IS73", "You are logged off."),
    (
        "IS100",
        "A file of that name is already there. Answer Y to replace it, or N to leave it. HISTORY keeps what is replaced.",
    ),
];

/// A bare number means a BA code.
pub(super) fn explain(code: &str) -> Option<String> {
    let code = code
        .parse()
        .map_or(code.to_owned(), |number: u32| format!("BA{number:03}"));
    let (code, meaning) = CODES
        .iter()
        .find(|entry| entry.0.eq_ignore_ascii_case(&code))?;
    Some(format!("{code} {meaning}"))
}

/// The code that a message starts with.
pub(crate) fn code_in(message: &str) -> Option<&str> {
    let word = message.split(' ').next()?;
    let digits = word
        .strip_prefix("BA")
        .or_else(|| word.strip_prefix("IS"))?;
    digits.parse::<u32>().ok().map(|_| word)
}
