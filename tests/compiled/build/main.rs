//! Compiles every schema that the tests of generated code use.

mod random_rules;

use std::error::Error;
use std::fmt::Write;
use std::path::PathBuf;
use std::{env, fs};

use expressc_build::Config;

/// The cases that have no schema of their own name one of these.
const BUNDLED: [&str; 2] = ["project_arm", "independent_property_definition_arm"];

fn main() -> Result<(), Box<dyn Error>> {
    let out_dir = PathBuf::from(env::var("OUT_DIR")?);
    fs::write(out_dir.join("random_rules.exp"), random_rules::schema())?;
    compile_quietly(
        Config::new().file(out_dir.join("random_rules.exp")),
        "random_rules",
    )?;

    Config::new()
        .file("schemas/awkward_names.exp")
        .module("awkward_names")
        .compile()?;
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
        .compile()?;

    let mut cases = String::from("cases! {\n");
    for (number, (name, config)) in case_schemas()?.iter_mut().enumerate() {
        compile_quietly(config, &format!("case_{number}"))?;
        writeln!(cases, "    {name:?} => case_{number} \"case_{number}\",")?;
    }
    Ok(fs::write(out_dir.join("cases.rs"), cases + "}\n")?)
}

/// Each with its file's stem or its schema's name.
fn case_schemas() -> Result<Vec<(String, Config)>, Box<dyn Error>> {
    let mut schemas: Vec<_> = BUNDLED
        .map(|name| (name.to_owned(), Config::new().root(name).clone()))
        .into();
    for folder in ["../cases/language", "../cases/parts"] {
        println!("cargo:rerun-if-changed={folder}");
        // `cargo package --workspace` builds this package without its neighbours.
        for entry in fs::read_dir(folder).into_iter().flatten() {
            let path = entry?.path();
            if let Some(stem) = path
                .file_name()
                .and_then(|name| name.to_str()?.strip_suffix(".exp"))
            {
                let root = if stem == "rolling_mill" { stem } else { "s" };
                schemas.push((
                    stem.to_owned(),
                    Config::new().file(&path).root(root).clone(),
                ));
            }
        }
    }
    schemas.sort_by(|a, b| a.0.cmp(&b.0));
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
