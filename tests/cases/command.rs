//! The `foretell` command again, since Cargo shows a test only the binaries of its own package.

fn main() -> std::process::ExitCode {
    foretell_cli::main()
}
