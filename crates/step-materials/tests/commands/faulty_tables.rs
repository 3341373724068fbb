//! A faulty table gets every faulty row named, and writes nothing.

use crate::{Desk, HEADER};

/// What the command says of a table that it refuses with this exit code.
#[track_caller]
fn refusal(table: impl AsRef<[u8]>, code: i32) -> String {
    let desk = Desk::new();
    desk.save("table", table);
    desk.save("out", "earlier");
    let answer = desk.run(&["import", "table", "-o", "out"]);
    assert_eq!(answer.code, code, "{answer:?}");
    assert_eq!(desk.read("out"), "earlier");
    answer.stderr
}

#[test]
fn every_faulty_row_is_named_by_its_number_in_the_sheet() {
    let faults = [
        (
            "p,,Rm,500,630,470,MPa,",
            "minimum: the minimum 630 is above the maximum 470",
        ),
        (
            "p,,Rm,500,0.7 GPa,630,MPa,",
            "minimum: the minimum 700 is above the maximum 630",
        ),
        ("p,,Rm,500,,,MPaa,", "unit: in `MPaa`"),
        (
            "p,,Tm,500,,,C,",
            "unit: in `C`, the symbol is ambiguous: write `°C` or `coulomb`",
        ),
        ("p,,Rm,5OO,,,MPa,", "value: `5OO` is no number"),
        ("p,,Rm,#DIV/0!,,,,", "value: `#DIV/0!` is no number"),
        ("p,,Rm,NaN,,,,", "value: `NaN` is no number"),
        ("p,,Rm,1e999,,,MPa,", "value: the number is too large"),
        (
            "p,,Rm,500 ± 3,,,MPa,",
            "value: `500 ± 3` could give limits or an uncertainty",
        ),
        ("p,,Rm,500 J,,,MPa,", "value: `J` does not convert to `MPa`"),
        ("p,,Rm,,,,MPa,", "value: the row has no value"),
        (
            "p,,Rm,500,,,MPa,warm",
            "temperature [°C]: `warm` is no number",
        ),
        (",,Rm,500,,,MPa,", "product: it is empty"),
        ("p,,,500,,,MPa,", "property: the row names no property"),
        (
            "p,C,Rm,1,,,%,",
            "property: a row has a constituent or a property, and not both",
        ),
        ("p,C,,-1,,,%,", "value: the amount -1 is negative"),
        (
            "p,C,,120,,,%,",
            "value: the amount 120 is more than the whole",
        ),
        ("p,,Rm,500,,,MPa,20,stray", "I: `stray` is under no heading"),
    ];
    // An empty line, and a cell of two lines, count as a spreadsheet counts them.
    let mut table = format!("Title\n\n{HEADER}\n\"two\nlines\",,Rm,1,,,MPa,\n");
    for (row, _) in faults {
        table += &format!("{row}\n");
    }
    let said = refusal(table, 1);
    let lines: Vec<_> = said.lines().collect();
    assert_eq!(lines.len(), faults.len() + 1, "{said}");
    for (index, (_, fault)) in faults.iter().enumerate() {
        let expected = format!("table: row {}, column {fault}", index + 5);
        assert!(lines[index].starts_with(&expected), "{}", lines[index]);
    }
}

#[test]
fn faults_of_the_whole_table_say_what_is_missing() {
    for (table, expected) in [
        ("", "no row is a header"),
        ("name,number\np,1\n", "no row is a header"),
        ("product,value\n", "a header, but no rows"),
        ("property,value\na,1\n", "no column `product`"),
        (
            "product,property,value,Value\np,a,1,2\n",
            "this column twice",
        ),
        (
            "product,property,value,load [Nx]\np,a,1,2\n",
            "row 1, column load [Nx]",
        ),
        (
            "product,property,value\np,\"a,1\np,b,2\n",
            "row 2: a quotation mark",
        ),
        (
            "product,material,property,value\np,A,a,1\np,B,b,2\n",
            "row 3, column material",
        ),
    ] {
        let said = refusal(table, 1);
        assert!(said.contains(expected), "{said}");
    }
}

#[test]
fn what_is_no_table_or_is_past_a_limit_is_refused() {
    assert!(refusal("ISO-10303-21;\nHEADER;", 2).contains("it is a STEP file"));
    assert!(refusal(b"PK\x03\x04 cut short", 2).contains("no workbook that can be opened"));
    let wide = format!("product,value\np{}1\n", ",".repeat(256));
    assert!(refusal(wide, 2).contains("more than 256 columns"));
    let long = format!("product,material\n{}", "p\n".repeat(500_001));
    assert!(refusal(long, 2).contains("more than 500000 rows"));
}

#[test]
fn control_characters_do_not_reach_the_terminal() {
    let said = refusal(format!("{HEADER}\np,,Rm,1\u{1b}[2J,,,MPa,\n"), 1);
    assert!(said.contains("row 2") && !said.contains('\u{1b}'), "{said}");
}
