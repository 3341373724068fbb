fn main() -> std::process::ExitCode {
    step_materials::run(std::env::args_os()).into()
}
