//! The `sdpcert` command.

fn main() -> std::process::ExitCode {
    sdpcert::cli::main()
}
