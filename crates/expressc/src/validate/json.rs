//! A verdict as one line of JSON.

use serde_json::to_string;

use super::verdict::{Checked, Verdict};

pub fn line(verdict: &Verdict) -> serde_json::Result<String> {
    let schema = if let Checked::Against { report, .. } = &verdict.checked {
        Some(report.schema())
    } else {
        None
    };
    let error = verdict.cause().map(to_string).transpose()?;
    let line = format!(
        r#"{{"file":{},"schema":{},"instances":{},"findings":{}{}}}"#,
        to_string(&verdict.name)?,
        to_string(&schema)?,
        verdict.store().record_count(),
        to_string(verdict.findings())?,
        error
            .map(|error| format!(r#","error":{error}"#))
            .unwrap_or_default(),
    );
    Ok(without_controls(line) + "\n")
}

/// JSON lets C1 controls and direction marks stand unescaped, but a terminal obeys them.
fn without_controls(json: String) -> String {
    let steers = |c: char| matches!(c, '\u{7f}'..='\u{9f}' | '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    if !json.contains(steers) {
        return json;
    }
    json.chars()
        .map(|c| {
            if steers(c) {
                format!("\\u{:04x}", u32::from(c))
            } else {
                c.to_string()
            }
        })
        .collect()
}
