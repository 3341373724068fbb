//! `ifc-lite-core FILE` finds the records, then decodes and keeps each one, on all threads and past the cache.

use std::{env, error::Error, fs, iter, mem};

use ifc_lite_core::{EntityDecoder, EntityScanner};
use rayon::prelude::*;

fn main() -> Result<(), Box<dyn Error>> {
    let bytes = fs::read(env::args_os().nth(1).ok_or("usage: ifc-lite-core FILE")?)?;
    let mut scanner = EntityScanner::new(&bytes);
    let spans: Vec<_> = iter::from_fn(|| scanner.next_entity())
        .map(|(_, _, start, end)| (start, end))
        .collect();
    let records: Vec<_> = spans
        .par_iter()
        .map_init(
            || EntityDecoder::new(&bytes),
            |decoder, &(start, end)| decoder.decode_at_uncached(start, end).ok(),
        )
        .collect();
    println!(r#"{{"instances":{}}}"#, records.iter().flatten().count());
    mem::forget(records);
    Ok(())
}
