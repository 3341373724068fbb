//! The options, the exit codes, and what is refused.

use std::fs;

use crate::expressc;

const TWO_ROOTS: &str = "SCHEMA a; END_SCHEMA; SCHEMA b; END_SCHEMA;";

/// The exit code, stdout and stderr of `flatten in.exp`, which must leave that file as it is.
fn flatten(text: &str, options: &[&str]) -> (i32, String, String) {
    let folder = tempfile::tempdir().unwrap();
    let input = folder.path().join("in.exp");
    fs::write(&input, text).unwrap();
    let output = expressc(&folder, &[&["flatten", "in.exp"], options].concat());
    assert_eq!(fs::read_to_string(input).unwrap(), text);
    (
        output.status.code().unwrap(),
        String::from_utf8(output.stdout).unwrap(),
        String::from_utf8(output.stderr).unwrap(),
    )
}

#[test]
fn the_root_and_the_name_can_be_chosen() {
    assert!(
        flatten(TWO_ROOTS, &["--root", "B"])
            .1
            .starts_with("SCHEMA b_lf;")
    );
    let named = flatten(TWO_ROOTS, &["--root", "a", "--name", "Whole"]);
    assert!(named.1.starts_with("SCHEMA Whole;"));
}

#[test]
fn what_cannot_be_done_has_exit_code_2() {
    let refusals: [(&[&str], &str); 5] = [
        (&[], "(a, b): choose one with --root"),
        (&["--root", "missing"], "missing"),
        (&["--root", "a", "--name", "entity"], "no reserved word"),
        (&["--root", "a", "--name", "a; b"], "no reserved word"),
        (&["--root", "a", "-o", "./in.exp"], "is not overwritten"),
    ];
    for (options, message) in refusals {
        let (code, stdout, stderr) = flatten(TWO_ROOTS, options);
        assert_eq!((code, stdout.as_str()), (2, ""), "{options:?}");
        assert!(stderr.contains(message), "{stderr}");
    }
}

#[test]
fn a_faulty_rule_counts_only_if_the_long_form_would_have_it() {
    let base =
        "SCHEMA base; ENTITY good; END_ENTITY; ENTITY bad; WHERE nothing; END_ENTITY; END_SCHEMA;";
    let using = |entity| {
        flatten(
            &format!("SCHEMA s; USE FROM base ({entity}); END_SCHEMA; {base}"),
            &[],
        )
    };
    assert_eq!(using("good").0, 0);
    let (code, stdout, stderr) = using("bad");
    assert_eq!((code, stdout.as_str()), (1, ""));
    assert!(stderr.starts_with("error[unknown-name]"), "{stderr}");
}

#[test]
fn what_is_not_carried_over_exactly_gets_a_warning() {
    let text = "
        SCHEMA s; USE FROM base (curve); REFERENCE FROM base (grow);
        RULE r FOR (curve); WHERE 'S_LF.CURVE' IN TYPEOF(curve); END_RULE;
        END_SCHEMA;
        SCHEMA base;
        ENTITY curve; END_ENTITY;
        ENTITY circle SUBTYPE OF (curve); radius : REAL; END_ENTITY;
        PROCEDURE grow (VAR c : curve); c.radius := c.radius + 1; END_PROCEDURE;
        END_SCHEMA;";
    let (code, stdout, stderr) = flatten(text, &[]);
    assert_eq!(code, 0);
    assert!(
        stdout.contains("(VAR c : curve);\n  ;\nEND_PROCEDURE;"),
        "{stdout}"
    );
    assert!(stderr.contains("the statement is left out"), "{stderr}");
    assert!(stderr.contains("can in the long form"), "{stderr}");
}

#[test]
fn a_long_form_that_would_lack_a_name_is_refused() {
    let bases = [
        "ENTITY e; WHERE one = 'a'; END_ENTITY; FUNCTION one : INTEGER; RETURN (1); END_FUNCTION;",
        "ENTITY e; c : colour; WHERE c <> colour.red; END_ENTITY;
        TYPE colour = EXTENSIBLE ENUMERATION OF (white); END_TYPE;
        TYPE warm = ENUMERATION BASED_ON colour WITH (red); END_TYPE;",
    ];
    for base in bases {
        let text =
            format!("SCHEMA s; USE FROM base (e); END_SCHEMA; SCHEMA base; {base} END_SCHEMA;");
        let (code, stdout, stderr) = flatten(&text, &[]);
        assert_eq!((code, stdout.as_str()), (1, ""));
        assert!(stderr.contains("the long form"), "{stderr}");
    }
}

#[test]
fn the_bundled_schemas_have_long_forms() {
    for root in ["iso10303_arm", "iso10303_mim"] {
        let text = format!("SCHEMA s; USE FROM {root}; END_SCHEMA;");
        assert!(crate::Forms::new(&text).long_form().contains("ENTITY "));
    }
}
