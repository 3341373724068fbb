//! Runs the programs on the manual's pages about the four parts, and compares what they print with what the pages show.
//!
//! Each program is a file in `programs/`, which its page quotes whole.

use std::cell::RefCell;

thread_local! {
    static PRINTED: RefCell<String> = const { RefCell::new(String::new()) };
}

/// Takes the place of the standard macro in the programs, and keeps what they print.
macro_rules! println {
    ($($arguments:tt)*) => {{
        let line = format!($($arguments)*) + "\n";
        crate::PRINTED.with_borrow_mut(|printed| printed.push_str(&line));
    }};
}

struct Program {
    name: &'static str,
    source: &'static str,
    run: fn(),
}

macro_rules! program {
    ($name:literal) => {{
        mod program {
            include!(concat!("programs/", $name, ".rs"));

            pub fn run() {
                main().unwrap();
            }
        }
        Program {
            name: $name,
            source: include_str!(concat!("programs/", $name, ".rs")),
            run: program::run,
        }
    }};
}

/// The page has these programs and no other Rust code. The next block after each is what it prints.
fn check_page(name: &str, programs: &[Program]) {
    let path = format!("{}/../../docs/{name}", env!("CARGO_MANIFEST_DIR"));
    let page = std::fs::read_to_string(path).unwrap();
    assert_eq!(page.matches("```rust").count(), programs.len(), "{name}");
    for program in programs {
        let quotation = format!("```rust\n{}```", program.source);
        let Some((_, rest)) = page.split_once(&quotation) else {
            panic!("copy programs/{}.rs into {name}", program.name);
        };
        let (_, from_output) = rest.split_once("```text\n").unwrap();
        let (shown, _) = from_output.split_once("```").unwrap();
        (program.run)();
        assert_eq!(PRINTED.take(), shown, "{} in {name}", program.name);
    }
}

/// It is one test, since the programs write to the working folder, and later ones read what earlier ones wrote.
#[test]
fn the_pages_show_what_their_programs_print() {
    let folder = tempfile::tempdir().unwrap();
    std::env::set_current_dir(&folder).unwrap();
    check_page(
        "part-45.md",
        &[
            program!("write_sheet"),
            program!("read_sheet"),
            program!("between"),
            program!("laminate"),
        ],
    );
    check_page("part-51.md", &[program!("sensors"), program!("fahrenheit")]);
    check_page("part-1061.md", &[program!("plan"), program!("omission")]);
    check_page("part-1099.md", &[program!("stiffness"), program!("tied")]);
}
