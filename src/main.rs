//! The `rfx` command. Its code is in the library's `cli` module.

fn main() -> std::process::ExitCode {
    rf_exposure::run_command_line()
}
