//! The `foretell` command.

fn main() -> std::process::ExitCode {
    foretell_cli::main()
}
