//! `step-io FILE` reads the file into step-io's typed model.

use std::{env, error::Error, fs::File, mem};

fn main() -> Result<(), Box<dyn Error>> {
    let (model, report) = step_io::read(File::open(
        env::args_os().nth(1).ok_or("usage: step-io FILE")?,
    )?)?;
    println!(r#"{{"instances":{}}}"#, report.entities_read);
    mem::forget((model, report));
    Ok(())
}
