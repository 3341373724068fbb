//! The passes rewrite the forms that they are for, and no others. The cases of `tests/cases` check the verdicts.

use std::fs;
use std::path::Path;

use expressc_load::{Request, load};
use expressc_program::{Node, Op, Operator, Options, Origin, Program, Routine, Step};
use expressc_resolve::closure::Closure;

fn case(name: &str) -> String {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/cases/language");
    fs::read_to_string(folder.join(name)).unwrap()
}

/// The names of the global rules and functions whose routines pass the test.
fn rewritten(schema: &str, test: impl Fn(&Routine) -> bool) -> Vec<String> {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("s.exp");
    fs::write(&file, schema).unwrap();
    let request = Request {
        files: vec![file],
        ..Request::default()
    };
    let loaded = load(&request).unwrap();
    assert!(!loaded.has_errors(), "{}", loaded.render(false));
    let library = &loaded.library;
    let program = Program::new(Closure::new(library, loaded.given[0]), &Options::default());

    let mut names = Vec::new();
    for body in &program.bodies {
        if let Origin::Global(rule) = body.origin
            && test(&body.routine)
        {
            names.push(library[rule].head.name.clone());
        }
    }
    for function in &program.functions {
        if test(&function.routine) {
            names.push(library[function.algorithm].head.name.clone());
        }
    }
    names
}

fn has_node(routine: &Routine, test: fn(&Node) -> bool) -> bool {
    let mut found = false;
    Step::for_each_node(&routine.steps, &mut |node| found |= node.has(&test));
    found
}

fn has_shortcut(routine: &Routine) -> bool {
    has_node(routine, |node| {
        matches!(node.op, Op::Apply(Operator::UsersOfAncestors(..), _))
    })
}

#[test]
fn loops_that_pair_populations_become_joins() {
    let has_join =
        |routine: &Routine| has_node(routine, |node| matches!(node.op, Op::Candidates(_)));
    let names = rewritten(&case("loops.exp"), has_join);
    assert_eq!(
        names,
        ["join_same", "join_equal", "join_member", "join_escape"]
    );
}

#[test]
fn a_loop_that_repeats_itself_runs_once() {
    let has_until =
        |step: &Step| matches!(step, Step::Loop(repeat) if repeat.until_condition.is_some());
    let names = rewritten(&case("loops.exp"), |routine| {
        Step::any(&routine.steps, &has_until)
    });
    assert_eq!(names, ["once_same"]);
}

#[test]
fn the_users_of_ancestors_get_a_shortcut() {
    assert_eq!(rewritten(&case("ancestors.exp"), has_shortcut), ["owners"]);
}

#[test]
fn a_function_that_differs_in_any_way_gets_none() {
    let changes = [
        ("above(item, [])", "above(item, [item])"),
        ("above(parents[i], further)", "above(parents[i], seen)"),
        ("above(parents[i], further)", "above(item, further)"),
        ("found + parents[i] + above", "found + above"),
        (
            "IF NOT (parents[i] IN further)",
            "IF (parents[i] IN further)",
        ),
        ("SIZEOF(parents) > 0", "SIZEOF(parents) > 1"),
        ("1 TO HIINDEX(parents)", "2 TO HIINDEX(parents)"),
        ("'S.NODE' IN TYPEOF(user)", "'S.NODE' IN TYPEOF(item)"),
        ("USEDIN(item, '')", "USEDIN(item, 'S.NODE.PARTS')"),
        ("found + given[i]", "found + given[1]"),
        (
            "USEDIN(ancestors[i], 'S.OWNER.NODES')",
            "USEDIN(ancestors[i], 'S.HEIR.NODES')",
        ),
        (
            "USEDIN(ancestors[i], 'S.OWNER.NODES')",
            "USEDIN(item, 'S.OWNER.NODES')",
        ),
        ("found + direct[j]", "found + direct[i]"),
        ("HIINDEX(ancestors);", "HIINDEX(ancestors) UNTIL TRUE;"),
        (
            "(item : node) : SET OF owner",
            "(item : node) : BAG OF owner",
        ),
    ];
    let schema = case("ancestors.exp");
    for (from, to) in changes {
        let names = rewritten(&schema.replace(from, to), has_shortcut);
        assert!(names.is_empty(), "with `{to}`");
    }
}
