//! A user's crate that exports the generated code in the file `BENCH_CODE`.

pub mod schema {
    include!(env!("BENCH_CODE"));
}
