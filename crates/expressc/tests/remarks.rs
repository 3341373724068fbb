//! Annotated remarks and copyright notices reach the pages, the Rust docs and the reports.

use std::process::Command;

use tempfile::TempDir;

const KILN: &str = r#"(* Copyright 2026 The Kiln Makers.
/ Keep this notice. *)
-- It comes without warranty.
SCHEMA kiln;
TYPE glaze = ENUMERATION OF (matt); END_TYPE;
ENTITY firing;
  peak : REAL;
WHERE
  WR1 : peak > 0.0;
END_ENTITY;
ENTITY cooling; END_ENTITY;
END_SCHEMA;
(*"kiln.cooling.ip:IP1" It shall be slow. *)
(*"kiln.firing.__note" Cooling belongs to it. *)
(*"kiln.firing" One heating, for a (<<express:kiln.glaze,*glassy* coat>>)! <b>Hot!<<express:kiln.firing.peak>>
  See <<express:elsewhere.oven,an oven>>. *)
(*"kiln.__title" Kilns and their <<express:kiln.firing,firings>> *)
(*"kiln.firing.wr:WR1" The peak lies above zero. *)
(*"kiln.firing.wr:WR1.__example" 900 will do. *)
(*"kiln.firing.ip:IP1" The kiln shall be closed. *)
"#;

/// What the command prints.
fn run(folder: &TempDir, arguments: &[&str]) -> String {
    std::fs::write(folder.path().join("kiln.exp"), KILN).unwrap();
    let output = Command::new(env!("CARGO_BIN_EXE_expressc"))
        .current_dir(folder)
        .args(arguments)
        .output()
        .unwrap();
    assert_eq!(String::from_utf8_lossy(&output.stderr), "");
    String::from_utf8(output.stdout).unwrap()
}

#[track_caller]
fn assert_has(text: &str, parts: &[&str]) {
    for part in parts {
        assert!(text.contains(part), "`{part}` is not in\n{text}");
    }
}

#[test]
fn pages_have_notes_links_and_propositions() {
    let folder = tempfile::tempdir().unwrap();
    run(&folder, &["doc", "kiln.exp", "-o", "site"]);
    let page =
        |name: &str| std::fs::read_to_string(folder.path().join("site/kiln").join(name)).unwrap();
    assert_has(
        &page("entity.firing.html"),
        &[
            r#"(<a href="type.glaze.html">*glassy* coat</a>)! &lt;b&gt;Hot!"#,
            r#"<a href="entity.firing.html#attribute.peak">peak</a> See an oven.</p>"#,
            "<strong>Note:</strong> Cooling belongs to it.",
            "<strong>Example:</strong> 900 will do.",
            "so they are not checked",
            "The kiln shall be closed.",
        ],
    );
    assert_has(
        &page("index.html"),
        &["Kilns and their <a", "The Kiln Makers."],
    );
}

#[test]
fn rust_docs_have_notes_links_and_propositions() {
    let code = run(&tempfile::tempdir().unwrap(), &["generate", "kiln.exp"]);
    assert_has(
        &code,
        &[
            r"([\*glassy\* coat](type@super::Glaze))!",
            r"\<b\>Hot\![peak](type@super::Firing)",
            "an oven.",
            "/// Kilns and their [firings](type@self::Firing)\n",
            "/// **Note:** Cooling belongs to it.\n",
            "/// Rule `WR1`: The peak lies above zero.\n",
            "/// Informal proposition `IP1`, which is not checked:\n",
            "/// The kiln shall be closed.\n",
            "the rule says: The peak lies above zero.\n",
        ],
    );
}

#[test]
fn generated_code_opens_with_the_notice() {
    let code = run(&tempfile::tempdir().unwrap(), &["generate", "kiln.exp"]);
    let head: Vec<&str> = code.lines().skip(2).take(4).collect();
    let notice = [
        "// Copyright 2026 The Kiln Makers.",
        "// / Keep this notice.",
        "// It comes without warranty.",
        "",
    ];
    assert_eq!(head, notice);
}

#[test]
fn a_report_has_the_remark_of_a_rule_and_names_what_is_not_checked() {
    let folder = tempfile::tempdir().unwrap();
    let file = "ISO-10303-21; HEADER; FILE_DESCRIPTION((''),'2;1');
        FILE_NAME('','2026-01-01T00:00:00',(''),(''),'','',''); FILE_SCHEMA(('KILN')); ENDSEC;
        DATA; #1=FIRING(-1.); ENDSEC; END-ISO-10303-21;";
    std::fs::write(folder.path().join("a.stp"), file).unwrap();
    let report = |format| {
        run(
            &folder,
            &[
                "validate", "a.stp", "--schema", "kiln.exp", "--format", format,
            ],
        )
    };
    for format in ["text", "html"] {
        let parts = [
            "The peak lies above zero.",
            "Informal propositions are not checked: firing.IP1.",
        ];
        assert_has(&report(format), &parts);
    }
    let json: serde_json::Value = serde_json::from_str(&report("json")).unwrap();
    assert_eq!(json["findings"][0]["remark"], "The peak lies above zero.");
    assert_eq!(json["not_checked"], serde_json::json!(["firing.ip1"]));
}
