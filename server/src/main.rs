//! The `timeshare` command.

fn main() -> std::process::ExitCode {
    timeshare::main()
}
