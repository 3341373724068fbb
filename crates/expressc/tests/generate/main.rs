//! The contract of `expressc generate`. That the code compiles and runs is tested in `tests/compiled`.

mod package;
mod snapshots;

use std::fs;
use std::path::Path;
use std::process::Command;

use tempfile::TempDir;

const BASE: &str = "SCHEMA base;
TYPE target = EXTENSIBLE SELECT (tool); END_TYPE;
ENTITY job; on : target; END_ENTITY;
ENTITY rush_job SUBTYPE OF (job); END_ENTITY;
ENTITY tool; END_ENTITY;
ENTITY shift; jobs : SET OF job; END_ENTITY;
RULE few_jobs FOR (job); WHERE SIZEOF(job) < 9; END_RULE;
RULE few_tools FOR (job, tool); WHERE SIZEOF(tool) < 9; END_RULE;
END_SCHEMA;";
const MILL: &str = "SCHEMA Mill; USE FROM base (shift); ENTITY coil; END_ENTITY; END_SCHEMA;";

struct Run {
    code: i32,
    stdout: String,
    stderr: String,
}

fn folder(files: &[(&str, &str)]) -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    for (path, text) in files {
        fs::create_dir_all(folder.path().join(path).parent().unwrap()).unwrap();
        fs::write(folder.path().join(path), text).unwrap();
    }
    folder
}

fn generate(folder: &impl AsRef<Path>, arguments: &[&str]) -> Run {
    let mut command = Command::new(env!("CARGO_BIN_EXE_expressc"));
    let output = command
        .current_dir(folder)
        .env_remove("EXPRESSC_PATH")
        .arg("generate")
        .args(arguments)
        .output()
        .unwrap();
    Run {
        code: output.status.code().unwrap(),
        stdout: String::from_utf8(output.stdout).unwrap(),
        stderr: String::from_utf8(output.stderr).unwrap(),
    }
}

fn names_after<'c>(code: &'c str, keyword: &str) -> Vec<&'c str> {
    let lines = code
        .lines()
        .filter_map(|line| line.trim_start().strip_prefix(keyword));
    lines
        .filter_map(|rest| rest.split([' ', '(', '.']).next())
        .collect()
}

#[test]
fn the_checked_in_library_is_current() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("../..");
    let aliases = fs::read_to_string(root.join(".cargo/config.toml")).unwrap();
    let quoted_words = aliases.split('"').skip(1).step_by(2);
    let mut arguments: Vec<_> = quoted_words
        .skip_while(|&word| word != "generate")
        .skip(1)
        .collect();
    arguments.push("--check");
    let run = generate(&root, &arguments);
    assert_eq!(
        run.code, 0,
        "the code of iso10303 is stale: run `cargo regenerate`\n{}{}",
        run.stdout, run.stderr
    );
}

#[test]
fn only_the_closure_of_the_root_is_generated() {
    let code = generate(
        &folder(&[("mill.exp", MILL), ("lib/x.exp", BASE)]),
        &["mill.exp", "-I", "lib"],
    )
    .stdout;
    assert_eq!(names_after(&code, "pub struct "), ["Coil", "Job", "Shift"]);
    assert_eq!(names_after(&code, "global "), ["few_jobs"]);
}

#[test]
fn only_keeps_the_named_entities_and_what_they_need() {
    let folder = folder(&[("base.exp", BASE)]);
    let code = generate(&folder, &["base.exp", "--only", "RUSH_JOB,tool"]).stdout;
    assert_eq!(
        names_after(&code, "pub struct "),
        ["Job", "RushJob", "Tool"]
    );
    assert_eq!(names_after(&code, "global "), ["few_jobs", "few_tools"]);

    let run = generate(&folder, &["base.exp", "--only", "rush_jbo"]);
    assert_eq!(run.code, 2);
    assert_eq!(run.stdout.as_str(), "");
    assert!(
        run.stderr.contains("did you mean `rush_job`?"),
        "{}",
        run.stderr
    );
}

#[test]
fn several_roots_become_modules() {
    let folder = folder(&[("mill.exp", MILL), ("base.exp", BASE)]);
    let roots = |arguments| names_after(&generate(&folder, arguments).stdout, "root ").join(" ");
    assert_eq!(roots(&["base.exp", "mill.exp"]), "Mill");
    assert_eq!(roots(&["mill.exp", "base.exp", "--root", "BASE"]), "base");
    assert_eq!(
        roots(&["mill.exp", "base.exp", "--root", "mill", "--root", "base"]),
        "Mill base"
    );
    assert_eq!(roots(&[]), "iso10303_arm iso10303_mim");
    assert_eq!(
        generate(&folder, &["base.exp", "--root", "nowhere"]).code,
        2
    );
}

#[test]
fn a_faulty_schema_leaves_the_output_as_it_was() {
    let faulty = "SCHEMA s;\nENTITY e; WHERE w : nothing > 0; END_ENTITY; END_SCHEMA;";
    let folder = folder(&[("s.exp", faulty), ("out.rs", "old")]);
    let run = generate(&folder, &["s.exp", "-o", "out.rs"]);
    assert_eq!(run.code, 1);
    assert!(
        run.stderr.contains("s.exp:2") && run.stderr.contains("WHERE w : nothing > 0;"),
        "{}",
        run.stderr
    );
    assert_eq!(
        fs::read_to_string(folder.path().join("out.rs")).unwrap(),
        "old"
    );
    assert_eq!(generate(&folder, &["s.exp", "--crate", "new"]).code, 1);
    assert!(!folder.path().join("new").exists());

    assert_eq!(
        generate(&folder, &["s.exp", "-o", "out.rs", "--lenient"]).code,
        0
    );
    assert!(
        fs::read_to_string(folder.path().join("out.rs"))
            .unwrap()
            .contains("fail(\"")
    );
}

#[test]
fn check_writes_nothing_and_tells_stale_from_current() {
    let folder = folder(&[("схема 1.exp", BASE)]);
    let write = ["схема 1.exp", "-o", "новая папка/out.rs"];
    let output = folder.path().join("новая папка/out.rs");
    let check = |more: &[&str]| generate(&folder, &[&write[..], &["--check"], more].concat()).code;
    assert_eq!(check(&[]), 1);
    assert!(!output.exists());
    assert_eq!(generate(&folder, &write).code, 0);
    let written = output.metadata().unwrap().modified().unwrap();
    assert_eq!(check(&[]), 0);
    assert_eq!(check(&["--open"]), 1);
    assert_eq!(generate(&folder, &write).code, 0);
    assert_eq!(output.metadata().unwrap().modified().unwrap(), written);
}

#[test]
fn a_derive_must_be_a_path() {
    let folder = folder(&[("base.exp", BASE)]);
    let code = generate(
        &folder,
        &["base.exp", "--derive", "std::fmt::Debug,my::Trait"],
    )
    .stdout;
    assert!(code.contains("#[derive(Clone, Debug, PartialEq, my::Trait)]"));
    assert_eq!(
        generate(
            &folder,
            &["base.exp", "--derive", "X)] fn f() {} #[derive(Y"]
        )
        .code,
        2
    );
}

#[test]
fn long_chains_and_deep_nesting_are_generated() {
    let chain = |operator: &str| vec!["(n > 0)"; 10_000].join(operator);
    let sum = vec!["n"; 10_000].join(" + ");
    let deep = format!("{}n{}", "ABS(1 + ".repeat(60), ")".repeat(60));
    let rules = format!(
        "{}; {}; {sum} > 0; {deep} > 0;",
        chain(" AND "),
        chain(" XOR ")
    );
    let schema = format!("SCHEMA s; ENTITY e; n : INTEGER; WHERE {rules} END_ENTITY; END_SCHEMA;");
    let run = generate(&folder(&[("s.exp", &schema)]), &["s.exp"]);
    assert_eq!(run.code, 0);
    assert_eq!(run.stderr.as_str(), "");
    assert_eq!(run.stdout.matches(".greater_than(0),\n").count(), 10_000);
    assert_eq!(run.stdout.matches(".xor(").count(), 9_999);
}
