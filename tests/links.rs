//! Each link of the manual leads to a file of the repository, and to a heading that the file has.

use std::fs;
use std::path::{Path, PathBuf};

fn pages_in(folder: &Path) -> Vec<PathBuf> {
    let entries = fs::read_dir(folder).unwrap();
    let paths = entries.map(|entry| entry.unwrap().path());
    paths
        .filter(|path| path.extension().is_some_and(|extension| extension == "md"))
        .collect()
}

/// The lines outside code blocks.
fn prose(page: &Path) -> Vec<String> {
    let mut lines = Vec::new();
    let mut is_code = false;
    for line in fs::read_to_string(page).unwrap().lines() {
        if line.trim_start().starts_with("```") {
            is_code = !is_code;
        } else if !is_code {
            lines.push(line.to_owned());
        }
    }
    lines
}

/// What follows each `](` outside backticks, up to the closing bracket.
fn link_targets(line: &str) -> Vec<&str> {
    let mut targets = Vec::new();
    for text in line.split('`').step_by(2) {
        for rest in text.split("](").skip(1) {
            targets.extend(rest.split(')').next());
        }
    }
    targets
}

/// `## Read a file, whole` gives `read-a-file-whole`.
fn anchor_of(line: &str) -> Option<String> {
    let title = line.strip_prefix('#')?.trim_start_matches('#').trim();
    let mut anchor = title.to_lowercase().replace(' ', "-");
    anchor.retain(|letter| letter.is_alphanumeric() || "-_".contains(letter));
    Some(anchor)
}

fn leads_somewhere(page: &Path, target: &str) -> bool {
    let (file, anchor) = target.split_once('#').unwrap_or((target, ""));
    let file = match file {
        "" => page.to_owned(),
        _ => page.with_file_name(file),
    };
    if !file.exists() {
        return false;
    }
    if anchor.is_empty() {
        return true;
    }
    let lines = prose(&file);
    let mut anchors = lines.iter().filter_map(|line| anchor_of(line));
    anchors.any(|found| found == anchor)
}

#[test]
fn no_link_is_dead() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let mut dead = Vec::new();
    for folder in [".", "docs", "docs/contributing"] {
        for page in pages_in(&root.join(folder)) {
            for line in prose(&page) {
                for target in link_targets(&line) {
                    if !target.contains("://") && !leads_somewhere(&page, target) {
                        dead.push(format!("{}: {target}", page.display()));
                    }
                }
            }
        }
    }
    assert!(dead.is_empty(), "{dead:#?}");
}
