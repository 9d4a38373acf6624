//! The `gpcons` command.

fn main() -> std::process::ExitCode {
    gpcons::run_cli(std::env::args_os())
}
