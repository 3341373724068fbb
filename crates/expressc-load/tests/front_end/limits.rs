//! Past a limit there is one clear refusal. Below it, large and awkward schemas take no more than linear time.

use std::time::{Duration, Instant};

use expressc_load::Loaded;
use expressc_syntax::limits::{INHERITANCE_DEPTH, NESTING, REMARK_NESTING, SUPERTYPES, TOKENS};

use crate::{codes, load_bytes};

/// Loads and drops the library on a thread of the size that tests and build scripts often have.
fn check(declarations: String, inspect: fn(&Loaded)) {
    check_file(format!("SCHEMA s;\n{declarations}\nEND_SCHEMA;"), inspect);
}

fn check_file(text: String, inspect: fn(&Loaded)) {
    let run = move || {
        let started = Instant::now();
        let loaded = load_bytes(text, false);
        loaded.render(false);
        // Many times what a debug build takes, and far less than quadratic time would.
        assert!(started.elapsed() < Duration::from_secs(60));
        inspect(&loaded);
    };
    std::thread::Builder::new()
        .stack_size(2 << 20)
        .spawn(run)
        .unwrap()
        .join()
        .unwrap();
}

fn check_each(texts: impl IntoIterator<Item = String>, inspect: fn(&Loaded)) {
    for declarations in texts {
        check(declarations, inspect);
    }
}

fn accepted(loaded: &Loaded) {
    assert_eq!(loaded.render(false), "");
}

fn refused(loaded: &Loaded) {
    assert_eq!(codes(loaded), ["limit"]);
    assert!(loaded.exceeds_limit() && loaded.has_errors());
}

fn each(count: usize, text: impl Fn(usize) -> String) -> String {
    (1..=count).map(text).collect()
}

fn nestings(depth: usize) -> Vec<String> {
    let nest = |open: &str, core: &str, close: &str| {
        format!("{}{core}{}", open.repeat(depth), close.repeat(depth))
    };
    let rule =
        |rule: String| format!("ENTITY e; a : e; WHERE EXISTS({rule}) = EXISTS(a); END_ENTITY;");
    let function = |body: String| format!("FUNCTION f : INTEGER; {body} RETURN (0); END_FUNCTION;");
    vec![
        rule(nest("(", "1", ")")),
        rule(nest("? = ? + ? * ? ** -NVL(?, ", "1", ")")),
        rule(nest("[", "1", "]")),
        rule(nest("", "a", ".a")),
        function(nest("IF TRUE THEN ", "RETURN (1);", " END_IF;")),
        function(nest("BEGIN ", "RETURN (1);", " END;")),
        function(nest("CASE 1 OF 1 : ", "RETURN (1);", " END_CASE;")),
        nest("FUNCTION f : INTEGER; ", "", "RETURN (1); END_FUNCTION; "),
        format!("TYPE t = {}; END_TYPE;", nest("LIST OF ", "REAL", "")),
        format!(
            "ENTITY e SUPERTYPE OF ({}); END_ENTITY; ENTITY f SUBTYPE OF (e); END_ENTITY;",
            nest("ONEOF (", "f", ")")
        ),
    ]
}

#[test]
fn nesting() {
    check_each(nestings(NESTING as usize - 6), accepted);
    check_each(nestings(NESTING as usize + 1), refused);
    check_each(nestings(20_000), refused);
}

#[test]
fn qualifiers_after_brackets_add_up() {
    let rule = (0..100).fold("a".to_owned(), |inner, _| {
        format!("NVL({inner}, a){}", ".a".repeat(100))
    });
    check(
        format!("ENTITY e; a : e; WHERE EXISTS({rule}); END_ENTITY;"),
        refused,
    );
}

#[test]
fn remarks() {
    let nested = |depth: u32| "(* ".repeat(depth as usize) + &"*) ".repeat(depth as usize);
    check(nested(REMARK_NESTING), accepted);
    check(nested(REMARK_NESTING + 1), refused);
}

#[test]
fn chains_of_declarations() {
    let chains = |length| {
        [
            "ENTITY e0; END_ENTITY;".to_owned()
                + &each(length, |n| {
                    format!("ENTITY e{n} SUBTYPE OF (e{}); END_ENTITY;", n - 1)
                }),
            "TYPE t0 = REAL; END_TYPE;".to_owned()
                + &each(length, |n| format!("TYPE t{n} = t{}; END_TYPE;", n - 1)),
            "TYPE t0 = EXTENSIBLE SELECT; END_TYPE;".to_owned()
                + &each(length, |n| {
                    format!(
                        "TYPE t{n} = EXTENSIBLE SELECT BASED_ON t{}; END_TYPE;",
                        n - 1
                    )
                }),
        ]
    };
    check_each(chains(INHERITANCE_DEPTH as usize), accepted);
    check_each(chains(INHERITANCE_DEPTH as usize + 1), refused);
}

#[test]
fn supertypes() {
    let wide = |count| {
        let list = each(count - 1, |n| format!("e{n}, "));
        each(count, |n| format!("ENTITY e{n}; END_ENTITY;"))
            + &format!("ENTITY e SUBTYPE OF ({list}e{count}); END_ENTITY;")
    };
    check(wide(SUPERTYPES), accepted);
    check(wide(SUPERTYPES + 1), refused);
}

#[test]
fn long_chains_of_operators() {
    check(
        format!(
            "ENTITY e; a : BOOLEAN; WHERE a{}; END_ENTITY;",
            " AND a".repeat(100_000)
        ),
        accepted,
    );
}

#[test]
fn a_lattice_of_diamonds() {
    let diamond = |n: usize| {
        let above = n - 1;
        format!(
            "ENTITY l{n} SUBTYPE OF (e{above}); END_ENTITY; ENTITY r{n} SUBTYPE OF (e{above}); END_ENTITY;
             ENTITY e{n} SUBTYPE OF (l{n}, r{n}); a{n} : e0; WHERE a0 > 0; EXISTS(a{n}.a{n}); END_ENTITY;"
        )
    };
    check(
        "ENTITY e0; a0 : REAL; END_ENTITY;".to_owned() + &each(300, diamond),
        |loaded| {
            accepted(loaded);
            assert_eq!(loaded.library.entities.last().unwrap().lineage.len(), 901);
        },
    );
}

#[test]
fn many_subtypes_and_members() {
    let members = each(20_000, |n| format!(", e{n}"));
    let subtype =
        |n| format!("ENTITY e{n} SUBTYPE OF (e); a{n} : t; WHERE EXISTS(x.a{n}.a{n}); END_ENTITY;");
    check(
        format!("ENTITY e; x : e; END_ENTITY; TYPE t = SELECT (e{members}); END_TYPE;")
            + &each(20_000, subtype),
        accepted,
    );
}

#[test]
fn many_faults() {
    check(
        each(20_000, |n| {
            format!("ENTITY entity_{n}; a : entity_{n}_; b END_ENTITY;\n")
        }),
        |loaded| {
            assert_eq!(loaded.diagnostics.len(), 40_000);
            assert!(loaded.render(false).contains("39900 more not shown"));
        },
    );
}

/// Each schema has an entity that refers to that of the last, which `interface` must bring.
fn chain_of_schemas(length: usize, interface: fn(usize) -> String) -> String {
    let schema = |n: usize| {
        let last = n - 1;
        let interface = interface(last);
        format!("SCHEMA s{n}; {interface} ENTITY e{n}; a : e{last}; END_ENTITY; END_SCHEMA;\n")
    };
    "SCHEMA s0; ENTITY e0; END_ENTITY; END_SCHEMA;".to_owned() + &each(length, schema)
}

#[test]
fn chains_of_schemas() {
    let whole = |n| format!("USE FROM s{n};");
    let listed = |n| format!("USE FROM s{n} (e0 AS e0, e{n});");
    let referenced = |n| format!("REFERENCE FROM s{n};");
    check_file(chain_of_schemas(1000, whole), accepted);
    check_file(chain_of_schemas(10_000, whole), refused);
    check_file(chain_of_schemas(10_000, listed), accepted);
    check_file(chain_of_schemas(10_000, referenced), accepted);
}

#[test]
fn many_importers_of_a_large_schema() {
    let entities = each(3000, |n| format!("ENTITY e{n}; END_ENTITY;"));
    let importers = each(3000, |n| {
        format!("SCHEMA s{n}; REFERENCE FROM s; END_SCHEMA;")
    });
    check_file(
        format!("SCHEMA s; {entities} END_SCHEMA; {importers}"),
        refused,
    );
}

#[test]
fn chains_of_nested_selects() {
    let select = |n: usize| {
        format!(
            "TYPE t{n} = SELECT (t{}, e{n}); END_TYPE;
             ENTITY e{n}; a : t{n}; WHERE a :<>: SELF; END_ENTITY;",
            n - 1
        )
    };
    let chain = |length| "ENTITY t0; END_ENTITY;".to_owned() + &each(length, select);
    check(chain(500), accepted);
    check(chain(10_000), refused);
}

#[test]
fn many_heirs_of_many_attributes() {
    let attributes = each(3000, |n| format!("a{n} : REAL;"));
    let heirs = each(3000, |n| format!("ENTITY e{n} SUBTYPE OF (e); END_ENTITY;"));
    check(
        format!("ENTITY e; {attributes} END_ENTITY; {heirs}"),
        refused,
    );
}

#[test]
fn too_many_tokens() {
    check(
        format!("PROCEDURE p; {} END_PROCEDURE;", ";".repeat(TOKENS)),
        refused,
    );
}
