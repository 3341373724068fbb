//! Runs the examples of docs/nodes.md, and holds the page to what they print.

use std::error::Error;
use std::fs;

use expressc_compiled_tests::plant_room::{Item, Line, Model, Pump};

const PAGE: &str = include_str!("../../../../docs/nodes.md");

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
    assert_eq!(
        blocks("express"),
        include_str!("../../schemas/plant_room.exp")
    );
    let code = without_white_space(&blocks("rust"));
    assert!(!code.is_empty());
    assert!(without_white_space(include_str!("manual.rs")).contains(&code));
}

#[test]
fn the_examples_print_what_the_page_says() -> Result<(), Box<dyn Error>> {
    let folder = tempfile::tempdir()?;
    let path = folder.path().join("plant_room.stp");
    fs::write(&path, crate::file(&blocks("step")))?;
    let mut printed = Vec::new();
    macro_rules! println {
        ($($argument:tt)*) => { printed.push(format!($($argument)*)) };
    }

    let model = Model::read(&path)?;
    for finding in model.read_findings() {
        println!("{finding}");
    }
    for line in model.nodes::<Line>() {
        for item in line.items()? {
            println!("{line} {} has {item} {}", line.name()?, item.name()?);
        }
    }

    for line in model.nodes::<Line>() {
        for pump in line.items()?.of::<Pump>() {
            println!("{pump} takes {:?} kW", pump.kilowatts()?);
        }
    }
    for item in model.nodes::<Item>() {
        if item.is_a::<Pump>() && item.used_in::<Line>().next().is_none() {
            println!("{item} is a pump in no line");
        }
    }

    for item in model.nodes::<Item>() {
        let Some(level) = item.level()? else {
            continue;
        };
        println!("{item}: {:?}, {:?}", level.as_f64(), level.to_enum()?);
    }

    for pump in model.nodes::<Pump>() {
        if let Err(error) = pump.watts() {
            println!("{}: {error}", pump.name()?);
        }
    }

    let pump = model.node(model.find(2).ok_or("there is no #2")?);
    for name in ["name", "level", "kilowatts", "lines"] {
        match pump.attribute(name)? {
            Some(value) => println!("{name} = {value}"),
            None => println!("{name} has no value"),
        }
    }

    println!("{}", serde_json::to_string(&pump)?);

    assert_eq!(printed, Vec::from_iter(blocks("text").lines()));
    Ok(())
}
