//! `stopwatch RESULT PROGRAM ARGUMENT…` writes the program's wall seconds, CPU seconds and peak bytes to RESULT.
//!
//! A child's peak memory starts at its parent's, so the parent has to be smaller than Python is.

use std::process::{Command, ExitCode};
use std::time::Instant;
use std::{env, error::Error, fs};

use wait4::Wait4;

fn main() -> Result<ExitCode, Box<dyn Error>> {
    let arguments: Vec<_> = env::args_os().skip(1).collect();
    let [result, program, arguments @ ..] = &arguments[..] else {
        return Err("usage: stopwatch RESULT PROGRAM ARGUMENT…".into());
    };
    let start = Instant::now();
    let ended = Command::new(program).args(arguments).spawn()?.wait4()?;
    let (wall, usage) = (start.elapsed(), ended.rusage);
    let code = ended
        .status
        .code()
        .ok_or_else(|| format!("{}: {}", program.display(), ended.status))?;
    fs::write(
        result,
        format!(
            "{} {} {}",
            wall.as_secs_f64(),
            (usage.utime + usage.stime).as_secs_f64(),
            usage.maxrss
        ),
    )?;
    Ok(ExitCode::from(u8::try_from(code)?))
}
