//! Names, and telling them from the keywords that run into them.
//!
//! `FORI=1TOTAL` and `IFSCORE>9THEN50` can only be read rightly by knowing the program's names.
//! So a program is parsed once to learn them, and its doubtful lines are parsed again.

use super::ast::{Mention, Name};
use super::{Parsed, Parser};
use crate::dialect::syntax::{Naming, Spacing, StringNames};
use crate::fault::{Cause, Want};

/// Words that are never names, where keywords may run together.
const CONNECTIVES: [&str; 9] = [
    "THEN", "ELSE", "TO", "STEP", "AND", "OR", "NOT", "GOTO", "GOSUB",
];
/// Nor are these without a suffix, so that a missing separator is not taken for a variable.
const STATEMENTS: [&str; 6] = ["PRINT", "INPUT", "IF", "FOR", "NEXT", "RETURN"];
/// The statements that may well start with a name and an equals sign, as `FORI=` does.
const BEFORE_EQUALS: [&str; 12] = [
    "LET", "FOR", "IF", "ON", "WHILE", "DEF", "MAT", "LSET", "RSET", "PRINT", "REM", "DATA",
];
const SUFFIXES: [char; 4] = ['$', '%', '!', '#'];
/// No real program's name is longer, and it keeps the search inside a name cheap.
const LONGEST_RUN: usize = 255;

/// How readily a run of letters is split at a keyword inside it. Each is tried in turn.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Reading {
    /// At a keyword that is due, or at an operator after a known name.
    Careful,
    Never,
    Eager,
}

impl Parser<'_> {
    /// The letters and digits that come next, in upper case.
    fn run(&mut self) -> String {
        self.position();
        let in_name = |c: &char| c.is_ascii_alphanumeric() || matches!(c, '.' | '_');
        self.rest()
            .chars()
            .take_while(in_name)
            .take(LONGEST_RUN)
            .map(|c| c.to_ascii_uppercase())
            .collect()
    }

    pub fn at_letter(&mut self) -> bool {
        let naming = self.dialect.syntax.naming;
        let extra =
            |c| matches!(naming, Naming::Short { extra_letters, .. } if extra_letters.contains(c));
        self.peek()
            .is_some_and(|c| c.is_ascii_alphabetic() || extra(c))
    }

    /// The name of a variable, an array or a function.
    pub fn name(&mut self) -> Parsed<Name> {
        let at = self.position();
        if !self.at_letter() {
            return self.expected(Want::Variable);
        }
        let text = match self.dialect.syntax.naming {
            Naming::Short { strings, .. } => self.short_name(strings),
            Naming::Words { reserved, longest } => self.word(reserved, longest)?,
            Naming::RunTogether => self.run_together_name()?,
        };
        Ok(Name { text, at })
    }

    /// A name's own suffix, or else the one that DEFINT or its kin gives it.
    pub fn type_suffix(&self, name: &Name) -> Option<char> {
        let plain = name.text.strip_prefix("FN").unwrap_or(&name.text);
        let by_initial = || {
            self.vocabulary
                .default_suffixes
                .get(&plain.chars().next()?)
                .copied()
        };
        name.suffix().or_else(by_initial)
    }

    pub fn mention(&mut self, name: &Name, subscripts: usize) {
        self.notes.names.push(Mention {
            name: name.clone(),
            subscripts,
            assigned: false,
        });
    }

    /// Notes that the name at a position is given a value or a dimension.
    pub fn note_assigned(&mut self, at: usize) {
        if let Some(mention) = self
            .notes
            .names
            .iter_mut()
            .rev()
            .find(|mention| mention.name.at == at)
        {
            mention.assigned = true;
        }
    }

    fn short_name(&mut self, strings: StringNames) -> String {
        let functions = self
            .dialect
            .functions
            .iter()
            .map(|function| function.help.name);
        let builtin = functions
            .filter(|name| self.sees(|p| p.eat_letters(name)))
            .max_by_key(|name| name.len());
        if let Some(name) = builtin {
            self.eat_letters(name);
            return name.to_owned();
        }
        let is_function = self.eat_if(|parser| parser.eat_letters("FN") && parser.at_letter());
        let mut text = if is_function {
            "FN".to_owned()
        } else {
            String::new()
        };
        text.extend(self.eat_joined(|_| true));
        let digit = if is_function {
            None
        } else {
            self.eat_joined(|c| c.is_ascii_digit())
        };
        text.extend(digit);
        let takes_dollar = match strings {
            StringNames::None => false,
            StringNames::Letter => digit.is_none() && !is_function,
            StringNames::LetterAndDigit => true,
        };
        text.extend(self.eat_joined(|c| takes_dollar && c == '$'));
        text
    }

    fn word(&mut self, reserved: &[&str], longest: usize) -> Parsed<String> {
        let at = self.at;
        let mut text = self.eat_run(|c| c.is_ascii_alphanumeric() || c == '.');
        text.extend(self.eat_joined(|c| SUFFIXES.contains(&c)));
        if text.len() > longest {
            return Err(Cause::NameTooLong
                .because(format!("the limit is {longest} characters"))
                .at(at));
        }
        if reserved.contains(&text.as_str()) && self.dialect.function(&text).is_none() {
            return Err(Cause::ReservedWord.at(at));
        }
        Ok(text)
    }

    fn run_together_name(&mut self) -> Parsed<String> {
        let spaced_function =
            self.run() == "FN" && self.eat_if(|p| p.eat_letters("FN") && p.at_letter());
        let mut text = self.run();
        text.truncate(self.name_length(&text));
        let is_plain = !self.rest()[text.len()..].starts_with(['$', '%']);
        if CONNECTIVES.contains(&text.as_str()) || is_plain && STATEMENTS.contains(&text.as_str()) {
            return self.fail(Cause::ReservedWord);
        }
        self.take(text.len());
        if spaced_function {
            text.insert_str(0, "FN");
        }
        if !self.at_not_equal() {
            text.extend(self.eat_joined(|c| SUFFIXES.contains(&c)));
        }
        Ok(text)
    }

    /// Whether a `#` is next that compares, rather than marks a type.
    pub fn at_not_equal(&mut self) -> bool {
        self.context.in_condition
            && self.rest().starts_with('#')
            && self.sees(|parser| {
                parser.eat('#');
                let run = parser.run();
                let is_word = CONNECTIVES
                    .iter()
                    .any(|word| run.starts_with(word) && !parser.knows(&run));
                parser.peek() == Some('"') || !(run.is_empty() || is_word)
            })
    }

    fn knows(&self, name: &str) -> bool {
        self.vocabulary.assigned.contains(name) || self.dialect.function(name).is_some()
    }

    /// How much of a run of letters and digits is a name.
    fn name_length(&mut self, run: &str) -> usize {
        let due = |rest: &str| {
            self.context
                .ends
                .iter()
                .any(|word| starts_with_letters(rest, word))
                || self.context.in_then && rest.starts_with("ELSE")
        };
        let operator = |rest: &str| {
            let words = self
                .dialect
                .syntax
                .operators
                .iter()
                .map(|operator| operator.symbol);
            words
                .chain(["TAB", "SPC"])
                .any(|word| rest.starts_with(word))
        };
        let splits: Vec<_> = (1..run.len())
            .filter(|&at| due(&run[at..]) || operator(&run[at..]))
            .collect();
        if splits.is_empty() {
            return run.len();
        }
        let chosen = match self.reading {
            Reading::Never => None,
            _ if self.knows(run) => None,
            reading => splits
                .iter()
                .rev()
                .find(|&&at| self.knows(&run[..at]))
                .or_else(|| {
                    splits
                        .iter()
                        .find(|&&at| reading == Reading::Eager || due(&run[at..]))
                }),
        };
        self.notes.doubtful = true;
        chosen.copied().unwrap_or(run.len())
    }

    /// A keyword at a place where a name that starts with it could stand instead.
    pub fn eat_unless_name(&mut self, word: &str) -> bool {
        if self.dialect.syntax.spacing != Spacing::Optional {
            return self.eat_keyword(word);
        }
        if !self.sees(|parser| parser.eat_letters(word)) {
            return false;
        }
        let run = self.run();
        let glued = run.len() > word.len();
        self.notes.doubtful |= glued;
        !(glued && self.vocabulary.assigned.contains(&run)) && self.eat_letters(word)
    }

    /// A keyword that must not run into what follows it.
    pub fn eat_whole_word(&mut self, word: &str) -> bool {
        self.eat_if(|parser| parser.eat_letters(word) && !parser.word_goes_on())
    }

    /// The start of a keyword, unless it is a name that the program uses.
    pub(super) fn eat_abbreviation(&mut self, letters: &str) -> bool {
        self.eat_if(|parser| {
            let run = parser.run();
            let is_seen = parser.eat_letters(letters)
                && !parser
                    .rest()
                    .starts_with(|c: char| c.is_ascii_alphabetic() || "$%(".contains(c));
            parser.notes.doubtful |= is_seen;
            is_seen && !parser.vocabulary.assigned.contains(&run)
        })
    }

    /// NOT, which `NOTE` does not start with unless `E` is a variable and `NOTE` is not.
    pub(super) fn eat_not(&mut self) -> bool {
        self.eat_if(|parser| {
            parser.eat_unless_name("NOT") && {
                let glued = parser.rest().starts_with(|c: char| c.is_ascii_alphabetic());
                let operand = parser.run();
                let length = parser.name_length(&operand);
                !glued || parser.reading == Reading::Eager || parser.knows(&operand[..length])
            }
        })
    }

    /// Whether to try an assignment first: `KILLS=0` is one even if nothing else mentions KILLS.
    pub(super) fn favours_assignment(&mut self, keyword: &str) -> bool {
        let may_run_on =
            self.dialect.syntax.naming == Naming::RunTogether && !BEFORE_EQUALS.contains(&keyword);
        self.starts_name(keyword) || may_run_on && self.run().len() > keyword.len()
    }

    /// Whether a statement's keyword is really the start of a name that the program uses.
    pub fn starts_name(&mut self, keyword: &str) -> bool {
        if self.dialect.syntax.naming != Naming::RunTogether || keyword.ends_with('$') {
            return false;
        }
        let (run, vocabulary) = (self.run(), self.vocabulary);
        let after = &self.rest()[run.len()..];
        let glued = run.len() > keyword.len() || after.starts_with(['$', '%']);
        let may_be_array = after.starts_with('(');
        self.notes.doubtful |= glued || may_be_array;
        (glued || may_be_array) && vocabulary.assigned.contains(&run)
            || glued && vocabulary.mentioned.contains(&run)
    }
}

/// Whether a run starts with a keyword, leaving out any space in the keyword.
fn starts_with_letters(run: &str, keyword: &str) -> bool {
    let mut run = run.bytes();
    keyword
        .bytes()
        .filter(|&letter| letter != b' ')
        .all(|letter| run.next() == Some(letter))
}
