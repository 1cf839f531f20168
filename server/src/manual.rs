//! The man page: one page, with a section for every command.

use std::io::{self, Write};

use clap::Command;
use clap_mangen::Man;

const APPENDIX: &str = "\
.SH ENVIRONMENT
TIMESHARE_DATA and TIMESHARE_CONFIG stand for \\-\\-data and \\-\\-config.
.SH \"EXIT STATUS\"
0 for success, END or STOP; 1 for a run-time error or other failure; 2 for wrong usage;
3 for a program refused before it ran; 130 after Ctrl-C.
";

pub fn render(command: Command) -> io::Result<Vec<u8>> {
    let mut command = command.disable_help_subcommand(true);
    command.build();
    let mut page = Vec::new();
    let man = Man::new(command.clone());
    man.render_title(&mut page)?;
    man.render_name_section(&mut page)?;
    man.render_synopsis_section(&mut page)?;
    man.render_description_section(&mut page)?;
    man.render_options_section(&mut page)?;
    writeln!(page, ".SH COMMANDS")?;
    render_subcommands(&command, &mut page)?;
    page.extend(APPENDIX.as_bytes());
    Ok(page)
}

fn render_subcommands(parent: &Command, page: &mut Vec<u8>) -> io::Result<()> {
    for command in parent.get_subcommands().filter(|c| !c.is_hide_set()) {
        let mut sections = Vec::new();
        let man = Man::new(command.clone());
        man.render_synopsis_section(&mut sections)?;
        man.render_description_section(&mut sections)?;
        man.render_options_section(&mut sections)?;
        writeln!(page, ".SS {}", command.get_bin_name().unwrap_or_default())?;
        // Each would be a section of a page of its own. Here it is a paragraph.
        for line in String::from_utf8_lossy(&sections).lines() {
            writeln!(
                page,
                "{}",
                if line.starts_with(".SH") { ".PP" } else { line }
            )?;
        }
        render_subcommands(command, page)?;
    }
    Ok(())
}
