//! Compiles the schema file `BENCH_SCHEMA`, cut down to the entities in `BENCH_ONLY` if that is set.

fn main() -> Result<(), expressc_build::Error> {
    let mut config = expressc_build::Config::new();
    config
        .file(option_env!("BENCH_SCHEMA").unwrap_or("warm_up.exp"))
        .module("schema");
    if let Some(entities) = option_env!("BENCH_ONLY") {
        config.only(entities.split(','));
    }
    config.compile()
}
