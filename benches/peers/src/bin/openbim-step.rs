//! `openbim-step owned|borrowed FILE` parses the file into untyped records and keeps them, on all threads.

use std::{env, error::Error, fs, mem::ManuallyDrop};

use openbim_step::{ParseOptions, decode_record_borrowed, parse_parallel_with, scan};
use rayon::prelude::*;

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<_> = env::args().skip(1).collect();
    let [way, file] = &arguments[..] else {
        return Err("usage: openbim-step owned|borrowed FILE".into());
    };
    let bytes = fs::read(file)?;
    let instances = if way == "owned" {
        let outcome = parse_parallel_with(
            &bytes,
            ParseOptions::default(),
            rayon::current_num_threads(),
        )?;
        ManuallyDrop::new(outcome).exchange.data.records.len()
    } else {
        let spans = scan(&bytes)?
            .records()
            .map(|record| record.map(|it| it.span))
            .collect::<Result<Vec<_>, _>>()?;
        let records: Vec<_> = spans
            .par_iter()
            .map(|&span| decode_record_borrowed(&bytes, span).ok())
            .collect();
        ManuallyDrop::new(records).iter().flatten().count()
    };
    println!(r#"{{"instances":{instances}}}"#);
    Ok(())
}
