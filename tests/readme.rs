//! The README shows code that is compiled and run elsewhere.

#[test]
fn the_readme_has_the_example_as_it_is() {
    let (_, code) = include_str!("../examples/aluminium_sheet.rs")
        .split_once("\n\n")
        .unwrap();
    assert!(
        include_str!("../README.md").contains(code),
        "copy examples/aluminium_sheet.rs into README.md"
    );
}
