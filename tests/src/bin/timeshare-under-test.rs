//! The `timeshare` binary again. Cargo rebuilds a binary for the tests of its own package only, so
//! this copy of `main` is what keeps them from ever running a stale one.

fn main() -> std::process::ExitCode {
    timeshare::main()
}
