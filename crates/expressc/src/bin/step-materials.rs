//! The command `step-materials`, as the wheel has it.

fn main() -> std::process::ExitCode {
    step_materials::run(std::env::args_os()).into()
}
