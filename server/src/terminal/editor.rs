//! Edits one line, on a screen, on paper or unseen.

use std::ops::Range;

use timeshare_session::terminal::{LineRequest, Secrecy};

use super::history::History;
use super::keys::Key;
use super::link::{Echo, Link};
use super::screen::Screen;

#[derive(Debug, Default)]
pub struct Editor {
    text: String,
    /// A byte offset in `text`.
    cursor: usize,
    limit: usize,
    overflowed: bool,
    /// The line in progress is a password.
    hidden: bool,
    view: View,
    history: History,
}

/// How the line is being shown.
#[derive(Debug, Default)]
enum View {
    /// Not at all: it is new, or something has been printed since.
    #[default]
    Absent,
    Screen(Screen),
    /// By printing only. This many of its characters have been printed.
    Paper(usize),
}

impl Editor {
    pub fn new(limit: usize) -> Self {
        Self {
            limit,
            ..Self::default()
        }
    }

    pub fn is_empty(&self) -> bool {
        self.text.is_empty()
    }

    pub fn forget_history(&mut self) {
        self.history = History::default();
    }

    /// Starts a line, or goes on with one that was interrupted.
    pub fn begin(&mut self, link: &Link, request: &LineRequest) {
        let hidden = matches!(request.secrecy, Secrecy::Hidden);
        if std::mem::replace(&mut self.hidden, hidden) != hidden {
            self.discard();
        }
        if self.text.is_empty() && link.echo == Echo::Screen {
            self.replace(0..0, request.prefill);
        }
    }

    /// Applies a key other than Enter and Break. Characters are echoed by the next `show`.
    pub fn press(&mut self, key: Key, link: &mut Link, request: &LineRequest) {
        let is_teletype_key =
            |editor: &Self| request.teletype_keys && secret_from(&editor.text, request).is_none();
        match key {
            Key::Char(key @ ('_' | '@')) if is_teletype_key(self) => {
                self.press_teletype_key(key, link, request);
            }
            Key::Char(_) if self.text.len() >= self.limit => self.overflowed = true,
            Key::Char(character) => {
                self.text.insert(self.cursor, character);
                self.cursor += character.len_utf8();
            }
            _ => {
                self.show(link, request);
                self.edit(key, link, request);
                self.show(link, request);
            }
        }
    }

    fn edit(&mut self, key: Key, link: &mut Link, request: &LineRequest) {
        let (cursor, end) = (self.cursor, self.text.len());
        let before = self.text.floor_char_boundary(cursor.saturating_sub(1));
        let after = self.text.ceil_char_boundary(cursor + 1);
        match key {
            Key::Erase => self.replace(before..cursor, ""),
            Key::EraseWord => {
                let kept = self.text[..cursor].trim_end().rfind(' ');
                self.replace(kept.map_or(0, |space| space + 1)..cursor, "");
            }
            Key::EraseLine => {
                self.replace(0..end, "");
                self.overflowed = false;
                if matches!(self.view, View::Paper(1..)) {
                    self.retype(link, request);
                }
            }
            Key::Retype => self.retype(link, request),
            // The rest would change the line in ways that only a screen can show.
            _ if !matches!(self.view, View::Screen(_)) || self.hidden => {}
            Key::Delete => self.replace(cursor..after, ""),
            Key::EraseToEnd => self.replace(cursor..end, ""),
            Key::Left => self.cursor = before,
            Key::Right => self.cursor = after,
            Key::Home => self.cursor = 0,
            Key::End => self.cursor = end,
            Key::Older | Key::Newer => self.recall(key),
            Key::Char(_) | Key::Return | Key::LineFeed | Key::Break => {}
        }
    }

    fn replace(&mut self, range: Range<usize>, text: &str) {
        self.cursor = range.start + text.len();
        self.text.replace_range(range, text);
    }

    fn recall(&mut self, key: Key) {
        let line = match key {
            Key::Older => self.history.older(&self.text),
            _ => self.history.newer(),
        };
        if let Some(line) = line {
            line.clone_into(&mut self.text);
            self.cursor = self.text.len();
        }
    }

    /// A teletype prints its correcting keys and erases nothing, so the rest of the line is paper.
    fn press_teletype_key(&mut self, key: char, link: &mut Link, request: &LineRequest) {
        self.show(link, request);
        self.step_aside(link);
        match key {
            '_' => drop(self.text.pop()),
            _ => self.discard(),
        }
        self.cursor = self.text.len();
        if link.echo.is_ours() {
            link.print(if key == '_' { "_" } else { "@\n" });
            self.view = View::Paper(self.text.chars().count());
        }
    }

    fn retype(&mut self, link: &mut Link, request: &LineRequest) {
        if link.echo.is_ours() {
            self.step_aside(link);
            link.print("\n");
            link.print(request.prompt);
        }
    }

    /// Brings the terminal up to date with the line.
    pub fn show(&mut self, link: &mut Link, request: &LineRequest) {
        match (link.echo, &self.view) {
            (Echo::Unknown | Echo::Client, _) => {
                (self.view, self.cursor) = (View::Absent, self.text.len());
                return;
            }
            (Echo::Screen, View::Absent) => self.view = View::Screen(Screen::after(request.prompt)),
            (Echo::Paper, View::Absent) => self.view = View::Paper(0),
            _ => {}
        }
        let secret = secret_from(&self.text, request);
        let face = |text: &str| -> String {
            let characters = text.char_indices().filter(|_| !self.hidden);
            let faces = characters.map(|(at, character)| match character {
                _ if secret.is_some_and(|secret| at >= secret) => '*',
                '\t' => ' ',
                _ => character,
            });
            faces.collect()
        };
        let (line, cursor) = (face(&self.text), face(&self.text[..self.cursor]).len());
        match &mut self.view {
            View::Absent => {}
            View::Screen(screen) => screen.show(link, &line, cursor),
            View::Paper(printed) => {
                let length = line.chars().count();
                link.print(&"\\".repeat(printed.saturating_sub(length)));
                link.print(&line.chars().skip(*printed).collect::<String>());
                *printed = length;
            }
        }
    }

    /// Leaves the cursor after the line, so that something else can be printed.
    pub fn step_aside(&mut self, link: &mut Link) {
        if let View::Screen(mut screen) = std::mem::take(&mut self.view) {
            screen.move_to_end(link);
        }
    }

    /// Ends the line and returns it; `None` if it was too long.
    pub fn finish(&mut self, link: &mut Link, request: &LineRequest) -> Option<String> {
        self.show(link, request);
        self.step_aside(link);
        let line = Some(std::mem::take(&mut self.text)).filter(|_| !self.overflowed);
        self.discard();
        let line = line?;
        if link.echo == Echo::Screen && secret_from(&line, request).is_none() {
            self.history.add(&line);
        }
        Some(line)
    }

    pub fn discard(&mut self) {
        (self.text, self.cursor, self.overflowed) = (String::new(), 0, false);
        self.history.rewind();
    }
}

/// Where the part of `text` that must not be shown begins.
fn secret_from(text: &str, request: &LineRequest) -> Option<usize> {
    match request.secrecy {
        Secrecy::Open => None,
        Secrecy::Hidden => Some(0),
        Secrecy::MaskedFrom(find) => find(text),
    }
}
