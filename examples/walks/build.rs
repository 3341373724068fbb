fn main() -> Result<(), expressc_build::Error> {
    for schema in ["schemas/assembly.exp", "schemas/building.exp"] {
        // A real file holds far more than these schemas know.
        expressc_build::Config::new()
            .file(schema)
            .open(true)
            .compile()?;
    }
    Ok(())
}
