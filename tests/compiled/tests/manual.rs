//! Runs the examples of docs/generated-code.md, and holds the page to what they print.

use std::error::Error;
use std::fs;

use expressc_compiled_tests::manual::*;

const PAGE: &str = include_str!("../../../docs/generated-code.md");

/// The content of the page's code blocks in that language, one after the other.
fn blocks(language: &str) -> String {
    let fence = format!("```{language}\n");
    let starts = PAGE.split(&fence).skip(1);
    starts
        .map(|start| start.split_once("```").unwrap().0)
        .collect()
}

fn without_white_space(code: &str) -> String {
    code.split_whitespace().collect()
}

#[test]
fn the_page_has_the_schema_and_the_code_of_this_test() {
    assert_eq!(blocks("express"), include_str!("../schemas/manual.exp"));
    let code = without_white_space(&blocks("rust"));
    assert!(!code.is_empty());
    assert!(without_white_space(include_str!("manual.rs")).contains(&code));
}

#[test]
fn the_examples_print_what_the_page_says() -> Result<(), Box<dyn Error>> {
    let folder = tempfile::tempdir()?;
    let path = folder.path().join("shop.stp");
    let mut printed = Vec::new();
    macro_rules! println {
        ($($argument:tt)*) => { printed.push(format!($($argument)*)) };
    }

    let mut model = Model::new();
    let nut = model.add(Part {
        name: "nut".into(),
        weight: None,
    });
    let bolt = model.add(Bolt {
        name: "M6".into(),
        weight: Some(12.0),
        length_in_mm: 40,
    });
    model.add(Order {
        items: vec![nut, bolt.upcast()],
    });
    model.write(&path)?;

    let mut model = Model::read(&path)?;
    for finding in model.read_findings() {
        println!("{finding}");
    }
    for part in model.nodes::<Part>() {
        println!("{} is in {} order", part.name()?, part.orders()?.len());
        if let Some(bolt) = part.cast::<Bolt>() {
            println!("it is {} mm long", bolt.length_in_mm()?);
        }
    }

    for id in model.all::<Part>() {
        let mut part = model.get(id)?;
        part.weight.get_or_insert(0.0);
        model.replace(id, part)?;
    }
    let report = model.validate();
    for error in report.errors() {
        println!("{error}");
    }

    let file = fs::read_to_string(&path)?;
    let mut lines: Vec<_> = file.lines().filter(|line| line.starts_with('#')).collect();
    lines.extend(printed.iter().map(String::as_str));
    assert_eq!(lines, Vec::from_iter(blocks("text").lines()));
    Ok(())
}
