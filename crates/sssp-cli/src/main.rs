//! The `sssp` command, with the built-in algorithms.

fn main() -> std::process::ExitCode {
    sssp_cli::main(sssp_cli::Catalogue::builtin())
}
