//! The `hilbert90` command.

mod cli;

fn main() -> std::process::ExitCode {
    cli::main()
}
