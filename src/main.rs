//! The `sparehaul` command.

fn main() -> std::process::ExitCode {
    sparehaul::cli::run()
}
