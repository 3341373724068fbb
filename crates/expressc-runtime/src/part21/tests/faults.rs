//! Faulty input: what is reported, what is kept, and where reading goes on.

use super::*;
use crate::part21::store::MAX_NESTING;

#[test]
fn a_faulty_record_is_reported_kept_and_isolated() {
    for (record, message) in [
        ("#2=B(1,,2);", "expected a parameter, found `,`"),
        ("#2=B(1 2);", "expected `,` or `)`, found `2`"),
        ("#2=B('a;b',(1);", "expected `,` or `)`, found `;`"),
        ("#2=B(1)", "expected `;`, found `#3`"),
        ("#2 B(1);", "expected `=`, found `B`"),
        ("#2=();", "expected an entity's name, found `)`"),
        (
            "#2=B(T(1,2));",
            "expected `)` after the one value of a typed parameter, found `,`",
        ),
        (
            "#2=B(nanometre);",
            "expected a parameter, found `nanometre`",
        ),
        (
            "#2=B(1,",
            "the record is not finished where the next one starts",
        ),
        (
            "#2=B(.T);",
            "expected an enumeration item between dots, found `.T`",
        ),
        ("#2=B('open);", "a string is not closed"),
        ("#2=B('it's');", "expected `,` or `)`, found `s'`"),
        ("#2=B(/* open);", "a comment is not closed"),
        (
            "#2=B(1.E999);",
            "the real `1.E999` is too large for 64 bits",
        ),
        (
            "#2=B(9223372036854775808);",
            "the integer `9223372036854775808` needs more than 64 bits",
        ),
        (
            "#2=B(#18446744073709551616);",
            "the instance name `#18446744073709551616` needs more than 64 bits",
        ),
        (
            "#2=B(\"3F\");",
            "the unused bits of the binary `\"3F\"` are not zeros",
        ),
        ("#2=B(\0);", "expected a parameter, found the byte 0x00"),
    ] {
        let bytes = file(format!("#1=A(#2);\n{record}\n#3=C('x');"));
        let store = read(&bytes);
        assert_eq!(
            findings(&store),
            [format!("error[syntax] #2 (line 9): {message}")]
        );
        assert_eq!(
            [&contents(&store)[0], &contents(&store)[2]],
            ["#1 A(#2)", r#"#3 C("x")"#]
        );
        assert_eq!((store.record_count(), store.cells(1)), (3, &[][..]));
        assert_eq!(written_unfenced(&store), bytes);
    }
}

#[test]
fn a_fault_is_on_its_own_line() {
    let store = read(&file("#1=A(1,\n2,\n?);\n#2=B();"));
    assert_eq!(
        (store.line(0), store.findings()[0].line, store.line(1)),
        (Some(8), Some(10), Some(11))
    );
}

#[test]
fn rubbish_between_records_is_one_finding_and_is_kept() {
    let bytes = file("#1=A();\n<<< HEAD;\nmore;\n#2=B();");
    let store = read(&bytes);
    assert_eq!(
        findings(&store),
        ["error[syntax] (line 9): expected an instance or a section keyword, found `<<<`"]
    );
    assert_eq!((store.record_count(), written(&store)), (2, bytes));
}

#[test]
fn references_go_to_the_first_of_two_records_of_one_name() {
    let store = read(&file("#1=A(#2);\n#2=B();\n#2=C();"));
    let error = "error[syntax] #2 (line 10): #2 is already defined on line 9; references go to that instance";
    assert_eq!(findings(&store), [error]);
    assert_eq!(
        (store.cells(0)[0].as_reference(), store.record_count()),
        (Some(1), 3)
    );
}

#[test]
fn a_truncated_file_gives_what_it_has() {
    let bytes = file("#1=A('a',/* b */(1.5));\n#2=B('c',#1);");
    let whole = contents(&read(&bytes));
    for length in "ISO-10303-21".len()..bytes.len() - 1 {
        let store = read(&bytes[..length]);
        let text = String::from_utf8_lossy(&bytes[..length]);
        let finished = ["(1.5));", "#1);"]
            .iter()
            .filter(|end| text.contains(**end))
            .count();
        assert_eq!(contents(&store)[..finished], whole[..finished]);
        let says_so = |finding: &String| {
            finding.contains("cut short") || finding.contains("expected `;` after `END-")
        };
        assert!(findings(&store).iter().any(says_so), "{length}");
    }
    let store = read(&bytes[..bytes.len() - 33]);
    assert_eq!(contents(&store), [&whole[0], r"#2 unparsed #2=B(\'c"]);
}

#[test]
fn nan_and_infinity_are_named() {
    let not_numbers = "nan -nan NaN NAN nan. -nan(ind) nan(ind). nan(snan) nan(0x8000) NaNQ -1.#IND -1.#IND00E+000 1.#QNAN0 1.#SNAN 1.#QO 1.#R";
    let infinities = "inf -inf +INF inf. Infinity inf.E0 ∞ 1.#INF -1.#INF00 1.#IO 1.#J 1.$";
    for (spellings, what) in [(not_numbers, "not a number"), (infinities, "not finite")] {
        for spelling in spellings.split(' ') {
            for record in ["#1=A((0.,~,0.));", "#1=A(REAL( ~ ));"] {
                let store = read(&file(record.replace('~', spelling)));
                let message = &store.findings()[0].message;
                assert!(
                    message.starts_with(&format!("`{spelling}` is {what}")),
                    "{message}"
                );
            }
        }
    }
}

#[test]
fn a_merge_conflict_is_an_error_wherever_it_is() {
    let sound = String::from_utf8(file("#1=A(1,\n2);")).unwrap();
    for side in [
        sound.as_str(),
        "FILE_SCHEMA(('S'));\n",
        "#1=A(1,\n2);\n",
        "2);\n",
        "HEADER;\n",
    ] {
        let conflict = format!("<<<<<<< HEAD\n{side}=======\n{side}>>>>>>> Bob's branch\n");
        let store = read(sound.replace(side, &conflict).as_bytes());
        let line = sound[..sound.find(side).unwrap()].lines().count() + 1;
        let names_it = |finding: &String| {
            finding.starts_with("error[syntax]")
                && finding.contains(&format!("(line {line})"))
                && finding.contains("merge conflict")
        };
        assert!(
            findings(&store).iter().any(names_it),
            "{:?}",
            findings(&store)
        );
        assert!(written_text(&store).contains(">>>>>>> Bob's branch"));
    }
}

#[test]
fn nesting_is_limited() {
    for open in ["(", "T("] {
        let nested = |depth: usize| {
            read(&file(format!(
                "#1=A({}1{});#2=B();",
                open.repeat(depth),
                ")".repeat(depth)
            )))
        };
        assert_eq!(findings(&nested(MAX_NESTING)), [""; 0]);
        for store in [nested(MAX_NESTING + 1), nested(50_000)] {
            let error = "error[syntax] #1 (line 8): lists and typed values nest deeper than the limit of 64";
            assert_eq!(
                (findings(&store), store.record_count()),
                (vec![error.to_owned()], 2)
            );
        }
    }
}

/// In quadratic time, each of these would take many minutes.
#[test]
fn faults_that_reach_far_take_linear_time() {
    for (line, end) in [
        ("#1=A(/*/x/\n", ""),
        ("#1=A('x'/*/,'/\n", "*/?"),
        ("#1=A('\n", ""),
        ("#1=A(<\n", ""),
        ("x';", ""),
    ] {
        let store = read_bytes(&file(line.repeat(100_000) + end), &ReadOptions::default()).unwrap();
        assert!(!store.findings().is_empty());
        assert!(written(&store).len() >= line.len() * 100_000);
    }
}
