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

use tempfile::TempDir;

use crate::{changes, expressc, folder, text};

// The exit codes of `validate`.
const VALID: i32 = 0;
const INVALID: i32 = 1;

const MARKS: [&str; 5] = ["= ", "! ", "? ", "+ ", "> "];

enum Edition {
    Old,
    New,
}

/// The text of one case, from its title on.
struct Case<'t>(&'t str);

impl Case<'_> {
    fn title(&self) -> &str {
        self.0.lines().next().unwrap()
    }

    fn marked(&self, mark: &str) -> Vec<&str> {
        self.0
            .lines()
            .filter_map(|line| line.strip_prefix(mark))
            .collect()
    }

    fn schema(&self, edition: Edition) -> String {
        let is_marked = |line: &str| MARKS.iter().any(|mark| line.starts_with(mark));
        let lines: Vec<_> = self
            .0
            .lines()
            .skip(1)
            .filter(|line| !is_marked(line))
            .collect();
        let mut text = String::new();
        for (position, piece) in lines.join("\n").split(['«', '»']).enumerate() {
            let is_in_brackets = position % 2 == 1;
            text += match (piece.split_once('→'), &edition) {
                (Some((old, _)), Edition::Old) if is_in_brackets => old,
                (Some((_, new)), Edition::New) if is_in_brackets => new,
                _ => piece,
            };
        }
        if text.contains("END_SCHEMA") {
            return text;
        }
        format!("SCHEMA s;\n{text}\nEND_SCHEMA;")
    }

    /// Sorted.
    fn expected_changes(&self) -> Vec<&str> {
        let mut expected = Vec::new();
        for line in self.marked("= ") {
            expected.extend(line.split(", ").filter(|&change| change != "nothing"));
        }
        expected.sort_unstable();
        expected
    }
}

fn exchange_file(data: &str) -> String {
    let header =
        "FILE_DESCRIPTION((''),'2;1');FILE_NAME('','',(''),(''),'','','');FILE_SCHEMA(('S'));";
    format!("ISO-10303-21;HEADER;{header}ENDSEC;DATA;{data}ENDSEC;END-ISO-10303-21;")
}

fn faults(case: &Case) -> Vec<String> {
    let old = case.schema(Edition::Old);
    let new = case.schema(Edition::New);
    let library = case.marked("> ").concat();
    let folder = folder(&[
        ("old.exp", &old),
        ("new.exp", &new),
        ("lib/lib.exp", &library),
    ]);

    let output = expressc(&folder, "diff old.exp new.exp -I lib --format json");
    if output.status.code() == Some(2) {
        return vec![text(&output.stderr).to_owned()];
    }
    let mut found = changes(&output);
    found.sort_unstable();
    let expected = case.expected_changes();
    let is_breaking = expected.iter().any(|change| change.ends_with(" breaking"));
    let has_witness = !case.marked("! ").is_empty() || !case.marked("? ").is_empty();

    let mut faults = Vec::new();
    if old == new {
        faults.push("the editions are the same".to_owned());
    }
    if found != expected || output.status.code() != Some(i32::from(is_breaking)) {
        faults.push(format!(
            "expected {expected:?}, found {}",
            text(&output.stdout)
        ));
    }
    if is_breaking != has_witness {
        faults.push("a case has a witness if and only if it breaks".to_owned());
    }
    for data in case.marked("! ") {
        faults.extend(validation_fault(&folder, data, "old.exp", VALID));
        faults.extend(validation_fault(&folder, data, "new.exp", INVALID));
    }
    for data in case.marked("+ ") {
        faults.extend(validation_fault(&folder, data, "old.exp", VALID));
        faults.extend(validation_fault(&folder, data, "new.exp", VALID));
    }
    faults
}

/// What `validate` printed, if it did not exit as expected.
fn validation_fault(folder: &TempDir, data: &str, schema: &str, exit_code: i32) -> Option<String> {
    std::fs::write(folder.path().join("data.stp"), exchange_file(data)).unwrap();
    let output = expressc(
        folder,
        &format!("validate data.stp --schema {schema} -I lib"),
    );
    if output.status.code() == Some(exit_code) {
        return None;
    }
    let stdout = text(&output.stdout);
    let stderr = text(&output.stderr);
    Some(format!("{data} under {schema}: {stdout}{stderr}"))
}

fn run(table: &str) {
    let mut report = String::new();
    for case in table.strip_prefix("# ").unwrap().split("\n# ").map(Case) {
        for fault in faults(&case) {
            report += &format!("{}: {fault}\n", case.title());
        }
    }
    assert!(report.is_empty(), "{report}");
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
