//! The kernel on every case, held to 1e-9 m, to 1e-12 in direction and to the exact rule.

fn main() -> std::process::ExitCode {
    ifc_gauge::Harness::new(|| ifc_gauge::Reference)
        .strict()
        .run()
}
