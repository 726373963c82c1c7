//! The `ifc-gauge` command.

fn main() -> std::process::ExitCode {
    ifc_gauge::commands::main()
}
