//! The `landin` command.

fn main() -> std::process::ExitCode {
    landin::cli::main()
}
