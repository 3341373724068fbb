//! A rule that runs away is stopped and the others go on, but honest work is done.

use crate::Desk;

/// Checks a chain of `length` instances whose last one refers to `end`, and gives the messages of `rule`.
fn messages(rule: &str, function: &str, length: u32, end: &str) -> Vec<String> {
    let entity = format!(
        "ENTITY e; n : INTEGER; next : OPTIONAL e; WHERE w : {rule}; other : n > 1; END_ENTITY;"
    );
    let mut records = String::new();
    for n in 1..length {
        records += &format!("#{n}=E({n},#{});\n", n + 1);
    }
    records += &format!("#{length}=E({length},{end});");
    let desk = Desk::new().with_case(&(entity + function), &records);
    let answer = desk.run("s.stp --schema s.exp --format json");

    let mut messages = Vec::new();
    let mut other_findings = 0;
    for (rule, message) in answer.each("rule").iter().zip(answer.each("message")) {
        if rule == "e.w" {
            messages.push(message);
        } else {
            other_findings += 1;
        }
    }
    assert_eq!(other_findings, 1, "the other rule still runs");
    let expected_code = if messages.is_empty() { 1 } else { 2 };
    assert_eq!(answer.code, expected_code, "{messages:?}");
    messages
}

#[track_caller]
fn assert_stopped(statements: &str, cause: &str) {
    let function = format!(
        "FUNCTION f (x : e) : LOGICAL; LOCAL a, b : GENERIC; END_LOCAL; {statements} END_FUNCTION;"
    );
    let messages = messages("f(SELF)", &function, 1, "#1");
    assert!(
        matches!(&messages[..], [only] if only.contains(cause)),
        "{messages:?}"
    );
}

#[test]
fn an_endless_loop() {
    assert_stopped("REPEAT; ; END_REPEAT;", "steps");
}

#[test]
fn recursion_over_a_cycle() {
    assert_stopped(
        "RETURN (f(x.next) AND f(x.next));",
        "the data may have a cycle",
    );
}

#[test]
fn values_that_outgrow_memory() {
    assert_stopped("a := 'ab'; REPEAT; a := a + a; END_REPEAT;", "outgrow");
    assert_stopped(
        "a := [1:100000]; REPEAT; b := a; b[1] := 2; END_REPEAT;",
        "outgrow",
    );
    assert_stopped("a := [0:4000000000000];", "outgrow");
    assert_stopped(
        &format!("REPEAT; a := '{}'; END_REPEAT;", "x".repeat(4000)),
        "outgrow",
    );
}

#[test]
fn long_strings_count_as_work() {
    assert_stopped(
        "a := 'ab'; REPEAT i := 1 TO 20; a := a + a; END_REPEAT; REPEAT WHILE a = a; ; END_REPEAT;",
        "steps",
    );
}

#[test]
fn values_that_nest_too_deep() {
    assert_stopped(
        "a := 1; REPEAT i := 1 TO 40000; a := [a]; END_REPEAT; RETURN (a = a);",
        "deep",
    );
}

#[test]
fn a_rule_that_keeps_meeting_a_limit_is_given_up_and_says_so() {
    let messages = messages("SIZEOF([n:4000000000000]) > 0", "", 20_000, "$");
    assert!(
        messages.len() == 3 && messages[2].contains("not run on any later instance"),
        "{messages:?}"
    );
}

#[test]
fn an_honest_chain_of_ten_thousand() {
    let function = |parameters: &str, result: &str, end: &str, step: &str| {
        format!(
            "FUNCTION f (x : e{parameters}) : {result}; IF NOT EXISTS(x) THEN RETURN ({end}); END_IF; RETURN ({step}); \
             END_FUNCTION;"
        )
    };
    for (rule, function) in [
        (
            "f(SELF) = 10001 - n",
            function("", "INTEGER", "0", "1 + f(x.next)"),
        ),
        (
            "f(SELF, [])",
            function(
                "; seen : SET OF e",
                "BOOLEAN",
                "TRUE",
                "NOT (x IN seen) AND f(x.next, [x] + seen)",
            ),
        ),
        (
            "(n > 1) OR (SIZEOF(f(SELF)) = 10000)",
            function("", "LIST OF e", "[]", "x + f(x.next)"),
        ),
    ] {
        assert_eq!(
            messages(rule, &function, 10_000, "$"),
            [""; 0],
            "{function}"
        );
    }
}

#[test]
fn a_guarded_walk_goes_by_instances_and_not_by_paths() {
    let twice = "FUNCTION f (x : e; seen : SET OF e) : BOOLEAN; IF NOT EXISTS(x) THEN RETURN (TRUE); END_IF; \
                 RETURN (NOT (x IN seen) AND f(x.next, seen + x) AND f(x.next, seen + x)); END_FUNCTION;";
    assert_eq!(messages("f(SELF, [])", twice, 100, "$"), [""; 0]);
    assert_eq!(messages("NOT f(SELF, [])", twice, 100, "#100"), [""; 0]);
}

/// The statements after the one that meets the limit still run, and each would copy 48 MB.
#[cfg(target_os = "linux")]
#[test]
fn a_stopped_rule_takes_no_more_memory() {
    let copies = "b := a; INSERT(a, 1, 1);".repeat(100);
    let schema = format!(
        "SCHEMA s;
        FUNCTION f (n : INTEGER) : BOOLEAN;
          LOCAL a, b : LIST OF INTEGER := [n : 3000000]; END_LOCAL; {copies} RETURN (TRUE);
        END_FUNCTION;
        ENTITY e; n : INTEGER; WHERE w : f(n); END_ENTITY;
        END_SCHEMA;"
    );
    let file =
        "ISO-10303-21;HEADER;FILE_SCHEMA(('S'));ENDSEC;DATA;#1=E(1);ENDSEC;END-ISO-10303-21;";
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("s.exp"), schema).unwrap();
    std::fs::write(folder.path().join("s.stp"), file).unwrap();

    let output = std::process::Command::new("sh")
        .arg("-c")
        .arg("ulimit -v 2000000 && exec \"$0\" validate s.stp --schema s.exp")
        .arg(env!("CARGO_BIN_EXE_expressc"))
        .env("RAYON_NUM_THREADS", "2")
        .current_dir(folder.path())
        .output()
        .unwrap();
    let report = String::from_utf8_lossy(&output.stdout);
    assert!(report.contains("outgrow"), "{output:?}");
}
