//! Lists the materials, qualified measures and properties in a STEP file of any application protocol:
//! `cargo run --example list_materials FILE [--json]`.

use std::fmt::Display;
use std::io::{self, Write};

use iso10303::material;
use iso10303::mim::Model;
use iso10303::runtime::Severity;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut wants_json = false;
    let mut paths = Vec::new();
    for argument in std::env::args().skip(1) {
        if argument == "--json" {
            wants_json = true;
        } else {
            paths.push(argument);
        }
    }
    let [path] = &paths[..] else {
        return Err("usage: list_materials FILE [--json]".into());
    };

    let model = Model::read(path)?;
    // Reading keeps what it can of a damaged file, so say that rows may be missing.
    for finding in model.read_findings() {
        if finding.severity == Severity::Error {
            eprintln!("{path}: {finding}");
        }
    }

    let designations = material::designations(&model);
    let constituents = material::constituents(&model);
    let measures = material::qualified_measures(&model);
    let properties = material::properties(&model);
    if wants_json {
        let all = serde_json::json!({
            "designations": designations,
            "constituents": constituents,
            "qualified_measures": measures,
            "properties": properties,
        });
        writeln!(io::stdout(), "{all:#}")?;
    } else {
        list("material designations", &designations, |row| row.instance)?;
        list("constituents", &constituents, |row| row.instance)?;
        list("qualified measures", &measures, |row| row.instance)?;
        list("property values", &properties, |row| row.instance)?;
    }
    Ok(())
}

fn list<Row: Display>(title: &str, rows: &[Row], instance: impl Fn(&Row) -> u64) -> io::Result<()> {
    let mut out = io::stdout().lock();
    writeln!(out, "{title}: {}", rows.len())?;
    for row in rows {
        writeln!(out, "  #{} {row}", instance(row))?;
    }
    Ok(())
}
