//! `floor FILE` reads the file into memory and counts its semicolons.

use std::{env, error::Error, fs};

fn main() -> Result<(), Box<dyn Error>> {
    let bytes = fs::read(env::args_os().nth(1).ok_or("usage: floor FILE")?)?;
    println!(
        r#"{{"semicolons":{}}}"#,
        memchr::memchr_iter(b';', &bytes).count()
    );
    Ok(())
}
