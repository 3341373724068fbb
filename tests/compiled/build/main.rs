//! Compiles every schema that the tests of generated code use.

mod random_rules;

use std::error::Error;
use std::fmt::Write;
use std::path::PathBuf;
use std::{env, fs};

use expressc_build::Config;

/// The cases that have no schema of their own name one of these.
const BUNDLED: [&str; 2] = ["project_arm", "independent_property_definition_arm"];

/// The schema of a case, which a test asks for by `name`.
struct CaseSchema {
    /// Its file's stem, or the name of a bundled schema.
    name: String,
    config: Config,
}

fn main() -> Result<(), Box<dyn Error>> {
    let out_dir = PathBuf::from(env::var("OUT_DIR")?);
    compile_own_schemas()?;

    let random_rules = out_dir.join("random_rules.exp");
    fs::write(&random_rules, random_rules::schema())?;
    compile_quietly(Config::new().file(random_rules), "random_rules")?;

    let mut cases = String::from("cases! {\n");
    for (number, mut schema) in case_schemas()?.into_iter().enumerate() {
        let module = format!("case_{number}");
        compile_quietly(schema.config.explain(true), &module)?;
        writeln!(cases, "    {:?} => {module} {module:?},", schema.name)?;
    }
    fs::write(out_dir.join("cases.rs"), cases + "}\n")?;
    Ok(())
}

fn compile_own_schemas() -> Result<(), expressc_build::Error> {
    Config::new()
        .file("schemas/awkward_names.exp")
        .module("awkward_names")
        .warnings(false)
        .compile()?;
    Config::new()
        .file("schemas/building.exp")
        .short_names("schemas/building-short-names.txt")
        .only(["wall", "opening"])
        .open(true)
        .compile()?;
    Config::new()
        .file("schemas/building.exp")
        .module("explained_building")
        .short_names("schemas/building-short-names.txt")
        .only(["wall", "opening"])
        .open(true)
        .explain(true)
        .compile()?;
    Config::new()
        .file("schemas/manual.exp")
        .module("explained_manual")
        .explain(true)
        .compile()?;
    Config::new().file("schemas/links.exp").compile()?;
    Config::new()
        .file("schemas/manual.exp")
        .module("manual")
        .compile()?;
    Config::new()
        .file("schemas/plant.exp")
        .warnings(false)
        .compile()?;
    Config::new().file("schemas/plant_room.exp").compile()?;
    Config::new()
        .file("schemas/shop.exp")
        .short_names("schemas/shop-short-names.txt")
        .derive("serde::Serialize")
        .derive("serde::Deserialize")
        .compile()?;
    Config::new()
        .file("schemas/shop.exp")
        .module("open_shop")
        .only(["order", "part"])
        .open(true)
        .compile()
}

fn case_schemas() -> Result<Vec<CaseSchema>, Box<dyn Error>> {
    let mut schemas = Vec::new();
    for name in BUNDLED {
        schemas.push(CaseSchema {
            name: name.to_owned(),
            config: Config::new().root(name).clone(),
        });
    }
    for folder in ["../cases/language", "../cases/parts"] {
        println!("cargo:rerun-if-changed={folder}");
        // `cargo package --workspace` builds this package without its neighbours.
        let Ok(entries) = fs::read_dir(folder) else {
            continue;
        };
        for entry in entries {
            let entry = entry?;
            let file_name = entry.file_name().to_string_lossy().into_owned();
            let Some(stem) = file_name.strip_suffix(".exp") else {
                continue;
            };
            let root = if stem == "rolling_mill" { stem } else { "s" };
            schemas.push(CaseSchema {
                name: stem.to_owned(),
                config: Config::new().file(entry.path()).root(root).clone(),
            });
        }
    }
    schemas.sort_by(|a, b| a.name.cmp(&b.name));
    Ok(schemas)
}

/// These schemas have faults and wrong operands on purpose.
fn compile_quietly(config: &mut Config, module: &str) -> Result<(), expressc_build::Error> {
    config
        .module(module)
        .lenient(true)
        .warnings(false)
        .compile()
}
