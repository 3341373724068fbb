//! Parameters and records that are sound, or whose meaning is clear.

use super::*;
use crate::finding::Severity;
use crate::part21::{EntityKeywords, render_cell, render_record};

#[test]
fn every_sort_of_parameter() {
    let store = read(&file(
        r#"#1=A($,*,-7,+1.5E-3,'x',"0","1556",.T.,#1,#9,(),((1),B(C((2.)))));"#,
    ));
    let expected = r#"#1 A($ * -7 0.0015 "x" % %10101010110 .T. #1 #9? [] [[1] B:C:[2.0]])"#;
    assert_eq!(contents(&store), [expected]);
    assert_eq!(findings(&store), [""; 0]);
}

#[test]
fn integers_and_names_have_64_bits() {
    let min = i64::MIN;
    let max = i64::MAX;
    let name = u64::MAX;
    let values = format!("{min},{max},140737488355327,140737488355328,-140737488355329,#{name}");
    let store = read(&file(format!(
        "#{name}=A({values},#000000000000000000000007,#281474976710656);#07=B();"
    )));
    assert_eq!(
        contents(&store)[0],
        format!(
            "#{name} A({} #7 #281474976710656?)",
            values.replace(',', " ")
        )
    );
    assert_eq!(
        (store.find(name), store.find(7), store.find(8)),
        (Some(0), Some(1), None)
    );
}

#[test]
fn reals_are_written_in_the_standard_form() {
    let store = read(&file(
        "#1=A(0.,-0.0,1.E22,1.5E-300,100.0,4.9E-324,0.1000000000000000055511151231257827);",
    ));
    assert!(
        written_text(&store).contains("#1=A(0.,-0.,1.E+22,1.5E-300,100.,5.E-324,0.1);"),
        "{}",
        written_text(&store)
    );
}

#[test]
fn a_cell_holds_any_real() {
    for real in [f64::NEG_INFINITY, f64::INFINITY, f64::MIN, -0.0] {
        assert_eq!(
            Cell::real(real).as_real().map(f64::to_bits),
            Some(real.to_bits())
        );
    }
    let nan = Cell::real(f64::from_bits(0xFFF7 << 48 | 5));
    assert!(nan.as_real().unwrap().is_nan() && nan.as_reference().is_none());
    assert_eq!(
        (Cell::UNSET.as_real(), Cell::reference(5).as_reference()),
        (None, Some(5))
    );
}

#[test]
fn comments_stand_between_any_tokens() {
    let tokens = "#1 = ( A ( 1 , T ( '/*' ) , ( ) ) !B ( ) ) ;";
    let store = read(&file(tokens.replace(' ', "/*/ ';\n#2=C(); **/\t\\N\\")));
    assert_eq!(contents(&store), [r#"#1 complex !B() A(1 T:"/*" [])"#]);
    assert_eq!(findings(&store), [""; 0]);
}

#[test]
fn parts_are_read_in_any_order_and_written_in_that_of_their_full_names() {
    let store = read(&file("#1=(BETA(2)ALPHA_1(1)ALPHAZ());"));
    assert_eq!(
        render_record(&store, 0),
        "#1=(BETA(2) ALPHA_1(1) ALPHAZ());"
    );
    let keywords = |keyword: &str| {
        let written = if keyword == "BETA" { "AA" } else { keyword };
        Some(EntityKeywords {
            long_name: keyword.to_owned(),
            written: written.to_owned(),
        })
    };
    let mut bytes = Vec::new();
    write_to(&store, &mut bytes, &keywords).unwrap();
    assert_eq!(bytes, file("#1=(ALPHAZ()ALPHA_1(1)AA(2));"));
}

/// A schema in which `Z` is short for `ALPHA`.
fn long_name(keyword: &str) -> Option<&'static str> {
    match keyword {
        "Z" | "ALPHA" => Some("ALPHA"),
        "BETA" => Some("BETA"),
        _ => None,
    }
}

#[test]
fn short_names_keep_the_place_of_their_long_names() {
    let bytes = file("#1=(Z()BETA());");
    let store = read(&bytes);
    assert_eq!(store.part_order_finding(false, &long_name), None);
    assert_eq!(written(&store), bytes, "without the table");

    let keywords = |keyword: &str| {
        let long_name = long_name(keyword)?.to_owned();
        Some(EntityKeywords {
            long_name,
            written: keyword.to_owned(),
        })
    };
    let mut with_table = Vec::new();
    write_to(&store, &mut with_table, &keywords).unwrap();
    assert_eq!(with_table, bytes);
}

#[test]
fn parts_out_of_order_are_reported_once() {
    let bytes = file("#1=(UNKNOWN()ALPHA()BETA());\n#2=(BETA()Z());\n#3=(BETA()UNKNOWN()ALPHA());");
    let finding = read(&bytes).part_order_finding(false, &long_name).unwrap();
    assert_eq!(
        finding.to_string(),
        "warning[syntax] #2 (line 9): the parts of a complex instance are out of order: ALPHA belongs before BETA (the first of 2)"
    );
    let strict = read_strictly(&bytes)
        .part_order_finding(false, &long_name)
        .unwrap();
    assert_eq!(strict.severity, Severity::Error);
}

#[test]
fn a_record_is_shown_as_written() {
    let bytes = file(b"#1 = Point(5E-1,1.50,\n    .t.,'\\X\\e9\xE6\x1B');#2=B(1\n2);#03=C();");
    let options = ReadOptions::default()
        .encoding("windows-1251")
        .keep_spelling(true);
    let store = read_bytes(&bytes, &options).unwrap();
    assert_eq!(
        [0, 1, 2].map(|index| render_record(&store, index)),
        [
            r"#1 = Point(5E-1,1.50, .t.,'\X\e9ж\u{1b}');",
            "#2=B(1 2);",
            "#03=C();"
        ]
    );
}

#[test]
fn far_into_a_file_only_a_faulty_spelling_is_kept() {
    let records: Vec<String> = (1..=400).map(|name| format!("#{name}=A(1.50);")).collect();
    let bytes = file(records.concat() + "#401=A(5E-1);");
    let options = ReadOptions::default().keep_spelling(true);
    let mut reader = Reader::new("test".to_owned(), &options, Wanted::One).unwrap();
    reader.block_size = 20;
    let store = reader.read_text(&mut bytes.as_slice()).unwrap();
    assert_eq!(
        [50, 399, 400].map(|index| render_record(&store, index)),
        ["#51=A(1.50);", "#400=A(1.5);", "#401=A(5E-1);"]
    );
}

#[test]
fn lines_end_in_any_of_three_ways() {
    let store = read(&file(
        "#1=A('a\r\nb');\r#2=A(/*\r\r\n*/);\r\n#3=A();\n\n#4=A();",
    ));
    assert_eq!(
        [0, 1, 2, 3].map(|index| store.line(index).unwrap()),
        [8, 10, 13, 15]
    );
}

#[test]
fn oddities_are_summarised_and_strict_makes_errors_of_them() {
    let bytes = file("#0=a(.t.,1.e3);\n#2=A(.5,1E2);");
    let store = read(&bytes);
    assert_eq!(contents(&store), ["#0 A(.T. 1000.0)", "#2 A(0.5 100.0)"]);
    assert_eq!(
        findings(&store),
        [
            "warning[syntax] #0 (line 8): #0 is no instance name: they start at #1",
            "warning[syntax] #0 (line 8): a keyword, enumeration item, exponent or binary is in lower case (the first of 3)",
            "warning[syntax] #2 (line 9): a real lacks its decimal point, or the digit before it (the first of 2)",
        ]
    );
    let strict = read_bytes(&bytes, &ReadOptions::default().strict(true)).unwrap();
    assert_eq!(
        strict
            .findings()
            .iter()
            .map(|finding| finding.severity)
            .collect::<Vec<_>>(),
        [Severity::Error; 3]
    );
}

#[test]
fn a_file_may_be_wrapped_at_any_column() {
    let records =
        r"#12=POINT('it''s \X2\00E4\X0\\S\'',(1.25E+2,-30),.TRUE.,#345);#345=(A()BC(TYPE($)));";
    let expected = contents(&read(&file(records)));
    for width in 1..records.len() {
        let store = read(&file(
            records
                .as_bytes()
                .chunks(width)
                .collect::<Vec<_>>()
                .join(&b"\r\n"[..]),
        ));
        assert_eq!(contents(&store), expected, "at column {width}");
        assert!(
            store
                .findings()
                .iter()
                .all(|finding| finding.severity == Severity::Warning)
        );
    }
}

#[test]
fn references_are_found_inside_lists_and_typed_values() {
    let store = read(&file("#1=A((#2,T((#1)),#7,'#2'));#2=B();"));
    let mut found = Vec::new();
    store.for_each_reference(store.cells(0)[0], &mut |record| found.push(record));
    assert_eq!(found, [1, 0]);
}

#[test]
fn rendering_is_readable_harmless_and_short() {
    let store = read(&file(format!(
        r"#1=A('\X\E4''\X\1B[0m',({}0));#2=B(,{}1);",
        "1,".repeat(500),
        "\n  "
    )));
    assert_eq!(render_cell(&store, store.cells(0)[0]), r"'ä''\u{1b}[0m'");
    let long = render_record(&store, 0);
    assert!(long.ends_with('…') && long.chars().count() == 201, "{long}");
    assert_eq!(render_record(&store, 1), "#2=B(, 1);");
}
