//! The commands in `docs/validating.md` print what that page says.

use std::fs;

use crate::Desk;

/// The contents of the page's code blocks in that language.
fn blocks<'p>(page: &'p str, language: &str) -> Vec<&'p str> {
    let fenced = page.split("```").skip(1).step_by(2);
    fenced
        .filter_map(|block| block.strip_prefix(language)?.strip_prefix('\n'))
        .collect()
}

#[test]
fn the_commands_print_what_the_page_says() {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../../docs/validating.md");
    let page = fs::read_to_string(path).unwrap();
    let files = blocks(&page, "text");
    let mut desk = Desk::new()
        .with("shop.exp", files[0])
        .with("parts.stp", files[1]);

    let sessions = blocks(&page, "console");
    assert!(!sessions.is_empty());
    for session in sessions {
        let (command, output) = session.split_once('\n').unwrap();
        let arguments = command.strip_prefix("$ expressc validate ").unwrap();
        match arguments.split_once(" > ") {
            Some((arguments, file)) => {
                let printed = desk.run(arguments).stdout;
                desk = desk.with(file, printed);
            }
            None => assert_eq!(desk.run(arguments).stdout, output),
        }
    }
}
