//! Workbooks in the format xlsx.

use std::io::{Cursor, Write};

use zip::write::{SimpleFileOptions, ZipWriter};

use crate::{Desk, listed};

const PACKAGE: &str = r#"<Relationships><Relationship Id="book" Target="xl/workbook.xml"
    Type="http://schemas.openxmlformats.org/officeDocument/2006/relationships/officeDocument"/></Relationships>"#;
const WORKSHEET: &str =
    "http://schemas.openxmlformats.org/officeDocument/2006/relationships/worksheet";

/// The second style shows a number as a percentage.
const STYLES: &str = r#"<styleSheet><cellXfs count="2"><xf numFmtId="0"/><xf numFmtId="10"/></cellXfs></styleSheet>"#;

struct Sheet {
    name: &'static str,
    state: &'static str,
    /// Cells are separated by `|`. A number that ends in `p` has the style of a percentage.
    rows: &'static [&'static str],
    merged: Option<&'static str>,
}

fn sheet(name: &'static str, rows: &'static [&'static str]) -> Sheet {
    Sheet {
        name,
        state: "visible",
        rows,
        merged: None,
    }
}

fn cell_xml(place: &str, text: &str) -> String {
    let digits = text.trim_end_matches('p');
    if digits.parse::<f64>().is_err() {
        return format!(r#"<c r="{place}" t="inlineStr"><is><t>{text}</t></is></c>"#);
    }
    let style = text.len() - digits.len();
    format!(r#"<c r="{place}" s="{style}"><v>{digits}</v></c>"#)
}

fn sheet_xml(sheet: &Sheet) -> String {
    let mut xml = "<worksheet><sheetData>".to_owned();
    for (number, row) in (1..).zip(sheet.rows) {
        xml += &format!(r#"<row r="{number}">"#);
        for (letter, text) in ('A'..).zip(row.split('|')) {
            xml += &cell_xml(&format!("{letter}{number}"), text);
        }
        xml += "</row>";
    }
    xml += "</sheetData>";
    if let Some(area) = sheet.merged {
        xml += &format!(r#"<mergeCells><mergeCell ref="{area}"/></mergeCells>"#);
    }
    xml + "</worksheet>"
}

fn workbook(sheets: &[Sheet]) -> Vec<u8> {
    let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
    let mut add = |name: &str, xml: &str| {
        archive
            .start_file(name, SimpleFileOptions::default())
            .unwrap();
        archive.write_all(xml.as_bytes()).unwrap();
    };
    let mut list = String::new();
    let mut links = String::new();
    for (id, sheet) in (1..).zip(sheets) {
        let Sheet { name, state, .. } = sheet;
        list += &format!(r#"<sheet name="{name}" sheetId="{id}" state="{state}" r:id="s{id}"/>"#);
        links += &format!(
            r#"<Relationship Id="s{id}" Type="{WORKSHEET}" Target="worksheets/{id}.xml"/>"#
        );
        add(&format!("xl/worksheets/{id}.xml"), &sheet_xml(sheet));
    }
    add("_rels/.rels", PACKAGE);
    add("xl/styles.xml", STYLES);
    add(
        "xl/workbook.xml",
        &format!("<workbook><sheets>{list}</sheets></workbook>"),
    );
    add(
        "xl/_rels/workbook.xml.rels",
        &format!("<Relationships>{links}</Relationships>"),
    );
    archive.finish().unwrap().into_inner()
}

#[test]
fn the_visible_sheets_are_read_as_they_show() {
    let composition = Sheet {
        merged: Some("A4:A5"),
        ..sheet(
            "Composition",
            &[
                "Certificate",
                "",
                "product|constituent|value|unit",
                "plate|C|0.0016p|%",
                "|Mn|1.425|%",
            ],
        )
    };
    let hidden = Sheet {
        state: "hidden",
        ..sheet("Old", &["product|property|value", "plate|Rm|1"])
    };
    let tests = sheet(
        "Tests",
        &["product|property|value|unit", "plate|Rm|538|MPa"],
    );
    assert_eq!(
        listed(workbook(&[composition, hidden, tests])),
        [
            "plate: C = 0.16 %",
            "plate: Mn = 1.425 %",
            "plate: Rm = 538 MPa"
        ]
    );
}

#[test]
fn a_fault_names_its_sheet_and_a_sheet_without_a_header_is_mentioned() {
    let desk = Desk::new();
    let notes = || sheet("Notes", &["Signed by the inspector"]);
    let faulty = sheet(
        "Tests",
        &["product|property|value|unit", "", "plate|Rm|538|MPaa"],
    );
    desk.save("table", workbook(&[notes(), faulty]));
    let answer = desk.run(&["import", "table", "-o", "out"]);
    assert_eq!(answer.code, 1);
    assert!(
        answer.stderr.contains("sheet Tests, row 3, column unit"),
        "{answer:?}"
    );

    let sound = sheet("Tests", &["product|property|value", "plate|Rm|538"]);
    desk.save("table", workbook(&[notes(), sound]));
    let answer = desk.succeed(&["import", "table", "-o", "out"]);
    assert!(answer.stderr.contains("the sheet `Notes`"), "{answer:?}");
}
