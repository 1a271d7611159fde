//! The `hfray` command.

fn main() -> std::process::ExitCode {
    hfray::run_command_line()
}
