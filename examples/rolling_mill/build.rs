fn main() -> Result<(), expressc_build::Error> {
    expressc_build::Config::new()
        .file("schemas/rolling_mill.exp")
        .compile()
}
