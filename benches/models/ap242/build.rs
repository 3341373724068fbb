//! Compiles AP242 edition 4 from the corpus.

fn main() -> Result<(), expressc_build::Error> {
    let file = concat!(env!("BENCH_CORPUS"), "/long/ap242e4.exp");
    expressc_build::Config::new()
        .file(file)
        .module("schema")
        .compile()
}
