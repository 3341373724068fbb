//! The copyright notice at the head of a schema, which the terms of ISO and others require in what is derived from it.
//!
//! A *head* is a run of untagged remarks that opens a file, or stands right before or after `SCHEMA name;`. A notice
//! may be spread over several remarks, so a head that speaks of copyright anywhere is kept whole.

use std::collections::{BTreeMap, BTreeSet};

use expressc_syntax::{LexemeClass, SourceFile, lexemes};
use rustc_hash::FxHashSet;

use super::{Library, SchemaId};

/// In lower case.
const SIGNS_OF_A_NOTICE: [&str; 7] = [
    "copyright",
    "©",
    "(c) iso",
    "all rights reserved",
    "permission notice",
    "licensed under",
    "spdx-license-identifier",
];

impl Library {
    /// The notices of those schemas, each once, without the brackets of their remarks.
    pub fn notices(&self, schemas: &[SchemaId]) -> Vec<String> {
        let mut by_file: BTreeMap<u32, (&SourceFile, BTreeSet<usize>)> = BTreeMap::new();
        for &schema in schemas {
            let span = self[schema].span;
            let Some(file) = self.sources.file(span) else {
                continue;
            };
            let file_start = file.span().start;
            let (_, starts) = by_file.entry(file_start).or_insert((file, BTreeSet::new()));
            starts.insert((span.start - file_start) as usize);
        }

        let mut notices = Vec::new();
        for (file, starts) in by_file.into_values() {
            notices.extend(heads(file.text(), starts));
        }
        let mut seen = FxHashSet::default();
        notices.retain(|head| is_notice(head) && seen.insert(head.clone()));
        notices
    }
}

/// The head of the file, and those of the schemas that start at these offsets.
fn heads(text: &str, mut schema_starts: BTreeSet<usize>) -> Vec<String> {
    let mut heads = Vec::new();
    let mut run = String::new();
    let mut run_is_head = true;
    let mut is_in_schema_line = false;
    for lexeme in lexemes(text) {
        if lexeme.class == LexemeClass::Remark {
            add_remark(&mut run, lexeme.text);
            continue;
        }
        let starts_schema = schema_starts.remove(&lexeme.offset);
        if run_is_head || starts_schema {
            heads.push(run.trim_start_matches('\n').trim_end().to_owned());
        }
        run.clear();
        is_in_schema_line |= starts_schema;
        if !is_in_schema_line && schema_starts.is_empty() {
            break;
        }
        run_is_head = is_in_schema_line;
        is_in_schema_line &= lexeme.text != ";";
    }
    heads
}

fn add_remark(run: &mut String, remark: &str) {
    let content = match remark.strip_prefix("(*") {
        Some(embedded) => embedded.strip_suffix("*)").unwrap_or(embedded),
        None => remark.trim_start_matches('-'),
    };
    if content.starts_with('"') {
        return;
    }
    for line in content.split('\n') {
        run.push_str(line.strip_prefix(' ').unwrap_or(line).trim_end());
        run.push('\n');
    }
}

pub fn is_notice(head: &str) -> bool {
    let words: Vec<&str> = head.split_whitespace().collect();
    let text = words.join(" ").to_ascii_lowercase();
    SIGNS_OF_A_NOTICE.iter().any(|sign| text.contains(sign))
}
