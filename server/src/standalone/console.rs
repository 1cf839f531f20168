//! Standard input and output as a program's terminal.

use std::io::{self, BufRead, BufWriter, IsTerminal, StdoutLock, Write};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};

use signal_hook::consts::SIGINT;
use timeshare_basic::Output;

pub struct Console {
    stdout: BufWriter<StdoutLock<'static>>,
    /// The last line printed is unfinished.
    mid_line: bool,
    /// Nothing else shows the replies, so they are printed as a teletype would.
    echo: bool,
    /// Ctrl-C has been pressed. While this is set, pressing it ends the process.
    broken: Arc<AtomicBool>,
}

impl Console {
    pub fn open() -> io::Result<Self> {
        let broken = Arc::default();
        signal_hook::flag::register_conditional_default(SIGINT, Arc::clone(&broken))?;
        signal_hook::flag::register(SIGINT, Arc::clone(&broken))?;
        Ok(Self {
            stdout: BufWriter::with_capacity(64 << 10, io::stdout().lock()),
            mid_line: false,
            echo: !io::stdin().is_terminal(),
            broken,
        })
    }

    pub fn break_pressed(&self) -> bool {
        self.broken.load(SeqCst)
    }

    pub fn show(&mut self, output: &Output) -> io::Result<()> {
        match output {
            Output::Text(text) => self.print(text),
            Output::Message(message) => self.report(message),
        }
    }

    fn print(&mut self, text: &str) -> io::Result<()> {
        if !text.is_empty() {
            self.mid_line = !text.ends_with('\n');
        }
        self.stdout.write_all(text.as_bytes())
    }

    /// Writes a system message, after everything printed so far.
    pub fn report(&mut self, message: &str) -> io::Result<()> {
        self.flush()?;
        let shares_a_line = std::mem::take(&mut self.mid_line) && io::stdout().is_terminal();
        let lead = if shares_a_line { "\n" } else { "" };
        io::stderr().write_all(format!("{lead}{message}\n").as_bytes())
    }

    pub fn flush(&mut self) -> io::Result<()> {
        self.stdout.flush()
    }

    /// The next reply, or `None` when the input has run out.
    pub fn read_line(&mut self) -> io::Result<Option<String>> {
        self.flush()?;
        let mut bytes = Vec::new();
        // A read cannot be interrupted. Files are committed by now, so Ctrl-C may end the process.
        let was_broken = self.broken.swap(true, SeqCst);
        let read = io::stdin().lock().read_until(b'\n', &mut bytes);
        self.broken.store(was_broken, SeqCst);
        if read? == 0 {
            return Ok(None);
        }
        let line = String::from_utf8_lossy(&bytes);
        let line = line.trim_start_matches('\u{feff}');
        let line = line.trim_end_matches(['\r', '\n']);
        if self.echo {
            writeln!(self.stdout, "{line}")?;
        }
        self.mid_line = false;
        Ok(Some(line.to_owned()))
    }
}
