//! Tables as people save them, and the way back to them.

use crate::{CERTIFICATE, Desk, HEADER, listed};

fn windows_1252(text: &str) -> Vec<u8> {
    text.chars().map(|c| u8::try_from(c).unwrap()).collect()
}

fn utf_16(text: &str) -> Vec<u8> {
    text.encode_utf16().flat_map(u16::to_le_bytes).collect()
}

#[test]
fn the_certificate_lists_a_line_for_each_value() {
    let lines = listed(CERTIFICATE);
    assert_eq!(lines.len(), 8);
    assert_eq!(
        lines[1],
        "plate 20 mm, heat 48213 (S355J2+N): Mn = 1.42 %, min 0.9, max 1.6"
    );
    assert_eq!(
        lines[6],
        "plate 20 mm, heat 48214 (S355J2+N): yield strength [temperature 23 °C, method ISO 6892-1] \
         = 401 ± 3.5 MPa, min 345"
    );
}

#[test]
fn the_way_of_saving_makes_no_difference() {
    let (header, body) = CERTIFICATE.split_once('\n').unwrap();
    let german = CERTIFICATE.replace(',', ";").replace('.', ",");
    let with_tabs = CERTIFICATE.replace(',', "\t");
    let expected = listed(CERTIFICATE);
    for table in [
        format!("\u{feff}{}", CERTIFICATE.replace('\n', "\r\n")).into_bytes(),
        CERTIFICATE.replace('\n', "\r").into_bytes(),
        windows_1252(&german),
        format!("sep=;\n{german}").into_bytes(),
        utf_16(&format!("\u{feff}{with_tabs}")),
        utf_16(&with_tabs),
        format!("{header}\n,,,,,-,-,-,,-,°C,-\n{body}").into_bytes(),
        format!("Certificate 3.1\nProduct:,plate\n\n{header}\n,,,\n{body}\n{header}\n")
            .into_bytes(),
        CERTIFICATE
            .replacen("product,batch", " PRODUCT ,\"Batch\"", 1)
            .into_bytes(),
    ] {
        assert_eq!(
            listed(&table),
            expected,
            "{}",
            String::from_utf8_lossy(&table)
        );
    }
}

#[test]
fn cells_say_more_than_a_number() {
    for (cells, expected) in [
        ("S,,<0.005,,,%,", "S = max 0.005 %"),
        ("S,,<0.005,,0.025,%,", "S = <0.005 %, max 0.025"),
        ("Fe,,balance,,,%,", "Fe = balance"),
        ("C,,0.2 max,,,wt%,", "C = max 0.2 wt%"),
        (",Rm,470–630,,,MPa,", "Rm = min 470 MPa, max 630"),
        (
            ",Rm,538,470,0.63 GPa,MPa,",
            "Rm = 538 MPa, min 470, max 630",
        ),
        (
            ",Rm,650,,630,MPa,",
            "Rm = 650 MPa, max 630  ! above maximum",
        ),
        (",E,210 000,-,n/a,MPa,RT", "E [temperature RT] = 210000 MPa"),
        (
            ",α,1.2×10⁻⁵,,,1/K,20-100",
            "α [temperature 20-100 °C] = 0.000012 1/K",
        ),
        (",KV,27,,,J,−40 °F", "KV [temperature -40 °C] = 27 J"),
        (",soak,30 min,,,h,", "soak = 0.5 h"),
        (",hardness,180,,,HV10,", "hardness = 180 HV10"),
        (",finish,pickled,,,,", "finish = pickled"),
    ] {
        let lines = listed(format!("{HEADER}\np,{cells}\n"));
        assert_eq!(lines, [format!("p: {expected}")]);
    }
}

#[test]
fn other_numbers_or_an_option_settle_what_1_comma_250_is() {
    let table = |other: &str| format!("product;property;value\np;a;1,250\np;b;{other}\n");
    assert_eq!(listed(table("7,85"))[0], "p: a = 1.25");
    assert_eq!(listed(table("1,250,000"))[0], "p: a = 1250");

    let desk = Desk::new();
    desk.save("table", table("7"));
    let answer = desk.run(&["import", "table", "-o", "out"]);
    assert_eq!(answer.code, 1);
    assert!(
        answer
            .stderr
            .contains("row 2, column value: `1,250` is ambiguous: it could be 1.25 or 1250")
    );
    assert!(answer.stderr.contains("`--decimal point`"));
    for (mark, expected) in [("comma", "p: a = 1.25"), ("point", "p: a = 1250")] {
        desk.succeed(&["import", "table", "--decimal", mark, "-o", "out"]);
        assert_eq!(desk.list(&["out"])[0], expected);
    }
}

#[test]
fn import_and_list_undo_each_other() {
    let table = "\
product,batch,material,constituent,property,value,minimum,maximum,unit,uncertainty,temperature [°F],specimen
'=1+1,1,'-grade,,'@strength,-0.12345678901234568,,,ksi,0.5,70,007
\"plate, \"\"thick\"\"\",,鋼,C,,<0.005,,0.2,at%,,,A
\"plate, \"\"thick\"\"\",,鋼,,stiffness,\"(1, 2.5)\",,,GPa,,,
\"plate, \"\"thick\"\"\",,鋼,,bend test,passed,,,,,,
\"plate, \"\"thick\"\"\",,鋼,,growth,3,,,mm/{pass},,,
bar,,S235,,,,,,,,,
";
    let lines = Desk::importing(table).list(&["table.stp", "--format", "csv"]);
    assert_eq!(lines.join("\n") + "\n", format!("\u{feff}{table}"));
}

#[test]
fn one_row_of_a_batch_is_enough_to_name_its_material() {
    let lines = listed("product,material,property,value\np,,a,1\np,S235,b,2\nq,,a,3\n");
    assert_eq!(lines, ["p (S235): a = 1", "p (S235): b = 2", "q: a = 3"]);
}

#[test]
fn a_heading_that_looks_misspelt_gets_a_warning() {
    let desk = Desk::new();
    desk.save("table", "product,property,value,maximun\np,a,1,2\n");
    let answer = desk.succeed(&["import", "table", "-o", "out"]);
    assert!(
        answer.stderr.contains("did you mean `maximum`?"),
        "{answer:?}"
    );
}

/// Units, contexts and substances are written once, so each further batch adds the same number of records.
#[test]
fn the_file_grows_in_step_with_the_table() {
    let records = |batches: usize| {
        let mut table =
            "product,batch,constituent,property,value,unit,temperature [°C]\n".to_owned();
        for batch in 0..batches {
            table += &format!("p,{batch},C,,0.2,%,\np,{batch},,Rm,500,ksi,20\n");
        }
        Desk::importing(table).read("table.stp").lines().count()
    };
    assert_eq!(records(201) - records(1), 200 * (records(2) - records(1)));
    assert!(records(2) - records(1) <= 15);
}
