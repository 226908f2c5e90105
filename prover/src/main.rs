//! The `sdpcert` command.

pub(crate) fn main() -> std::process::ExitCode {
    sdpcert::cli::main()
}
