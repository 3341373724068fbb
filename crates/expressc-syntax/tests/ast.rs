//! Each file of `ok/` parses without a diagnostic, to the tree in the snapshot beside it.

use expressc_syntax::{Arena, Sources, Span, Symbols, parse};

#[test]
fn trees() {
    let folder = std::fs::read_dir("tests/ok")
        .unwrap()
        .map(|entry| entry.unwrap().path());
    let files: Vec<_> = folder
        .filter(|path| path.extension().unwrap() == "exp")
        .collect();
    assert!(!files.is_empty());
    for path in files {
        let (arena, mut sources) = (Arena::new(), Sources::default());
        let span = sources
            .add("", std::fs::read_to_string(&path).unwrap())
            .unwrap();
        let file = parse(sources.text(span), span, &mut Symbols::default(), &arena);
        assert!(
            file.diagnostics.is_empty(),
            "{}: {:?}",
            path.display(),
            file.diagnostics
        );
        let dump = format!("{:#?}\n{:#?}", file.schemas, file.remarks);
        let (mut lines, name) = (
            dump.lines().map(str::trim),
            path.file_stem().unwrap().to_str().unwrap(),
        );
        let tree = nodes(&mut lines, &sources).0.join("\n");
        insta::with_settings!({ snapshot_path => "ok", prepend_module_to_snapshot => false, omit_expression => true }, {
            insta::assert_snapshot!(name, tree);
        });
    }
}

/// Condenses `{:#?}` up to the next closing bracket, which it also returns: a name becomes its text, spans and
/// empty fields go, and what fits on a line is put on one.
fn nodes<'t>(
    lines: &mut impl Iterator<Item = &'t str>,
    sources: &Sources,
) -> (Vec<String>, &'t str) {
    let mut found = Vec::new();
    while let Some(line) = lines.next().map(|line| line.trim_end_matches(',')) {
        if matches!(line, "}" | "]" | ")") {
            return (found, line);
        }
        if !line.ends_with(['{', '[', '(']) {
            found.extend(
                (![": None", ": false", ": []"]
                    .iter()
                    .any(|empty| line.ends_with(empty)))
                .then(|| line.to_owned()),
            );
            continue;
        }
        let (mut inner, close) = nodes(lines, sources);
        if let Some(field) = line.strip_suffix("Name {") {
            let (start, end) = inner[1]
                .trim_start_matches("span: ")
                .split_once("..")
                .unwrap();
            found.push(format!(
                "{field}{}",
                sources.text(Span {
                    start: start.parse().unwrap(),
                    end: end.parse().unwrap()
                })
            ));
            continue;
        }
        inner.retain(|field| !field.split(": ").next().unwrap().ends_with("span"));
        found.push(match (&inner[..], inner.join(", ")) {
            ([only], _) if only.starts_with("kind: ") => {
                format!(
                    "{}{}",
                    &line[..line.find(": ").map_or(0, |at| at + 2)],
                    &only[6..]
                )
            }
            (_, flat) if flat.len() < 90 && !flat.contains('\n') => format!("{line}{flat}{close}"),
            _ => format!(
                "{line}\n  {}{close}",
                inner.join("\n").replace('\n', "\n  ")
            ),
        });
    }
    (found, "")
}
