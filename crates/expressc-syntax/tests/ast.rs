//! Each file of `ok/` parses without a diagnostic, to the tree in the snapshot beside it.

use std::fs;
use std::path::Path;

use expressc_syntax::{Arena, Sources, Span, Symbols, parse};

/// A node that is shorter than this is put on one line.
const WIDTH: usize = 90;

#[test]
fn trees() {
    let mut checked = 0;
    for entry in fs::read_dir("tests/ok").unwrap() {
        let path = entry.unwrap().path();
        if path.extension().unwrap() != "exp" {
            continue;
        }
        let name = path.file_stem().unwrap().to_str().unwrap();
        insta::with_settings!({ snapshot_path => "ok", prepend_module_to_snapshot => false, omit_expression => true }, {
            insta::assert_snapshot!(name, tree(&path));
        });
        checked += 1;
    }
    assert!(checked > 0);
}

fn tree(path: &Path) -> String {
    let arena = Arena::new();
    let mut sources = Sources::default();
    let span = sources.add("", fs::read_to_string(path).unwrap()).unwrap();
    let file = parse(sources.text(span), span, &mut Symbols::default(), &arena);
    assert!(
        file.diagnostics.is_empty(),
        "{}: {:?}",
        path.display(),
        file.diagnostics
    );
    let dump = format!("{:#?}\n{:#?}", file.schemas, file.remarks);
    let (nodes, _) = condense(&mut dump.lines(), &sources);
    nodes.join("\n")
}

/// Condenses the lines of `{:#?}` up to the next closing bracket, which it also returns.
///
/// A name becomes its text, spans and empty fields go, and what fits on a line is put on one.
fn condense<'t>(lines: &mut std::str::Lines<'t>, sources: &Sources) -> (Vec<String>, &'t str) {
    let mut nodes = Vec::new();
    while let Some(line) = lines.next() {
        let line = line.trim().trim_end_matches(',');
        if matches!(line, "}" | "]" | ")") {
            return (nodes, line);
        }
        if !line.ends_with(['{', '[', '(']) {
            if !is_empty_field(line) {
                nodes.push(line.to_owned());
            }
            continue;
        }
        let (fields, closing) = condense(lines, sources);
        nodes.push(match line.strip_suffix("Name {") {
            Some(label) => format!("{label}{}", sources.text(span_of(&fields[1]))),
            None => node(line, fields, closing),
        });
    }
    (nodes, "")
}

fn is_empty_field(line: &str) -> bool {
    line.ends_with(": None") || line.ends_with(": false") || line.ends_with(": []")
}

fn span_of(field: &str) -> Span {
    let range = field.strip_prefix("span: ").unwrap();
    let (start, end) = range.split_once("..").unwrap();
    Span {
        start: start.parse().unwrap(),
        end: end.parse().unwrap(),
    }
}

fn node(opening: &str, mut fields: Vec<String>, closing: &str) -> String {
    fields.retain(|field| !field.split(": ").next().unwrap().ends_with("span"));
    // A node that has only its kind is shown as that.
    if let [only] = &fields[..]
        && let Some(kind) = only.strip_prefix("kind: ")
    {
        return match opening.split_once(": ") {
            Some((label, _)) => format!("{label}: {kind}"),
            None => kind.to_owned(),
        };
    }
    let flat = fields.join(", ");
    if flat.len() < WIDTH && !flat.contains('\n') {
        return format!("{opening}{flat}{closing}");
    }
    let indented = fields.join("\n").replace('\n', "\n  ");
    format!("{opening}\n  {indented}{closing}")
}
