//! Runs the cases in `cases/*.txt`, and has `expressc validate` confirm their verdicts.
//!
//! | a line that starts with | holds |
//! |---|---|
//! | `# ` | the title of the next case |
//! | `= ` | all the changes, with commas between them |
//! | `! ` | data that is valid before and invalid after, which a breaking case must have |
//! | `? ` | why the validator cannot show that a case breaks |
//! | `+ ` | data that is valid before and after |
//! | `> ` | schemas in a folder to search |
//! | anything else | the schema `s`, or whole schemas, with `«old→new»` where the editions differ |

use crate::{changes, expressc, folder, text};

fn edition(source: &str, is_new: bool) -> String {
    let pieces =
        source
            .split(['«', '»'])
            .enumerate()
            .map(|(n, piece)| match piece.split_once('→') {
                Some((old, new)) if n % 2 == 1 => [old, new][usize::from(is_new)],
                _ => piece,
            });
    let text: String = pieces.collect();
    if text.contains("END_SCHEMA") {
        text
    } else {
        format!("SCHEMA s;\n{text}\nEND_SCHEMA;")
    }
}

fn exchange_file(data: &str) -> String {
    let header =
        "FILE_DESCRIPTION((''),'2;1');FILE_NAME('','',(''),(''),'','','');FILE_SCHEMA(('S'));";
    format!("ISO-10303-21;HEADER;{header}ENDSEC;DATA;{data}ENDSEC;END-ISO-10303-21;")
}

fn faults(case: &str) -> Vec<String> {
    let marked = |mark: &'static str| case.lines().filter_map(move |line| line.strip_prefix(mark));
    let is_marked = |line: &&str| {
        ["= ", "! ", "? ", "+ ", "> "]
            .iter()
            .any(|mark| line.starts_with(mark))
    };
    let source = case
        .lines()
        .skip(1)
        .filter(|line| !is_marked(line))
        .collect::<Vec<_>>()
        .join("\n");
    let (old, new, library) = (
        edition(&source, false),
        edition(&source, true),
        marked("> ").collect::<String>(),
    );
    let folder = folder(&[
        ("old.exp", &old),
        ("new.exp", &new),
        ("lib/lib.exp", &library),
    ]);

    let output = expressc(&folder, "diff old.exp new.exp -I lib --format json");
    if output.status.code() == Some(2) {
        return vec![text(&output.stderr).to_owned()];
    }
    let mut expected: Vec<_> = marked("= ")
        .flat_map(|line| line.split(", "))
        .filter(|&c| c != "nothing")
        .collect();
    let (mut found, mut faults) = (changes(&output), Vec::new());
    expected.sort_unstable();
    found.sort_unstable();
    let is_breaking = expected.iter().any(|change| change.ends_with(" breaking"));
    if old == new || found != expected || output.status.code() != Some(i32::from(is_breaking)) {
        faults.push(format!(
            "expected {expected:?}, found {}",
            text(&output.stdout)
        ));
    }
    if is_breaking != marked("! ").chain(marked("? ")).next().is_some() {
        faults.push("a case has a witness if and only if it breaks".to_owned());
    }
    for (data, verdict) in marked("! ")
        .map(|data| (data, 1))
        .chain(marked("+ ").map(|data| (data, 0)))
    {
        std::fs::write(folder.path().join("data.stp"), exchange_file(data)).unwrap();
        for (schema, code) in [("old", 0), ("new", verdict)] {
            let output = expressc(
                &folder,
                &format!("validate data.stp --schema {schema}.exp -I lib"),
            );
            if output.status.code() != Some(code) {
                faults.push(format!(
                    "{data} under {schema}: {}{}",
                    text(&output.stdout),
                    text(&output.stderr)
                ));
            }
        }
    }
    faults
}

fn run(table: &str) {
    let cases: Vec<_> = table.strip_prefix("# ").unwrap().split("\n# ").collect();
    let titled = |case: &&str| {
        let title = case.lines().next().unwrap().to_owned();
        faults(case)
            .into_iter()
            .map(move |fault| format!("{title}: {fault}"))
    };
    let faults: Vec<_> = cases.iter().flat_map(titled).collect();
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

macro_rules! tables {
    ($($name:ident),*) => {$(
        #[test]
        fn $name() {
            run(include_str!(concat!("cases/", stringify!($name), ".txt")));
        }
    )*};
}

tables!(
    spelling,
    attributes,
    values,
    types,
    hierarchy,
    rules,
    dependencies,
    interfaces
);
