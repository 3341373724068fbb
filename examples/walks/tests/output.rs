//! The programs print what docs/nodes.md says that they do.

use std::process::Command;

fn assert_page_has_output(program: &str, file: &str) {
    let output = Command::new(program).arg(file).output().unwrap();
    assert!(output.status.success());
    assert_eq!(String::from_utf8_lossy(&output.stderr), "");
    let printed = String::from_utf8_lossy(&output.stdout);
    let page = std::fs::read_to_string("../../docs/nodes.md").unwrap();
    let block = format!("examples/walks/{file}\n{printed}```");
    assert!(page.contains(&block), "the page lacks:\n{block}");
}

#[test]
fn the_cart_has_its_tree() {
    assert_page_has_output(env!("CARGO_BIN_EXE_assembly_tree"), "files/cart.stp");
}

#[test]
fn the_shed_has_its_walls() {
    assert_page_has_output(env!("CARGO_BIN_EXE_list_walls"), "files/shed.ifc");
}
