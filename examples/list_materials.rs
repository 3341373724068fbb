//! Lists the materials, qualified measures and properties in a STEP file of any application protocol:
//! `cargo run --example list_materials FILE [--json]`.

use std::fmt::Display;
use std::io::{self, Write};

use iso10303::material;
use iso10303::mim::Model;
use iso10303::runtime::FindingKind;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let (options, paths): (Vec<_>, Vec<_>) = std::env::args()
        .skip(1)
        .partition(|argument| argument == "--json");
    let [path] = &paths[..] else {
        return Err("usage: list_materials FILE [--json]".into());
    };
    let model = Model::read(path)?;
    // Reading keeps what it can of a damaged file, so say that rows may be missing.
    for fault in model
        .validate()
        .errors()
        .filter(|finding| finding.kind == FindingKind::Syntax)
    {
        eprintln!("{path}: {fault}");
    }

    let (designations, constituents) = (
        material::designations(&model),
        material::constituents(&model),
    );
    let (measures, properties) = (
        material::qualified_measures(&model),
        material::properties(&model),
    );
    if options.is_empty() {
        list("material designations", &designations, |row| row.instance)?;
        list("constituents", &constituents, |row| row.instance)?;
        list("qualified measures", &measures, |row| row.instance)?;
        list("property values", &properties, |row| row.instance)?;
    } else {
        let all = serde_json::json!({
            "designations": designations,
            "constituents": constituents,
            "qualified_measures": measures,
            "properties": properties,
        });
        writeln!(io::stdout(), "{all:#}")?;
    }
    Ok(())
}

fn list<Row: Display>(title: &str, rows: &[Row], instance: impl Fn(&Row) -> u64) -> io::Result<()> {
    let mut out = io::stdout().lock();
    writeln!(out, "{title}: {}", rows.len())?;
    rows.iter()
        .try_for_each(|row| writeln!(out, "  #{} {row}", instance(row)))
}
