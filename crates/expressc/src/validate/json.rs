//! A verdict as one line of JSON.

use serde_json::to_string;

use super::owner::Owners;
use super::propositions;
use super::verdict::Verdict;

pub fn line(verdict: &Verdict) -> serde_json::Result<String> {
    let schema = verdict.checked().map(|checked| &checked.schemas[0].name);
    let first = verdict.checked().map(|checked| &checked.schemas[0]);
    let edition = first.and_then(|schema| Some(&schema.edition?.id));
    let edition_reason = verdict.checked().map(|checked| &checked.reason.text);
    let schema_file = first.and_then(|schema| Some(schema.file.as_ref()?.to_string_lossy()));
    // Member by member, because a `serde_json::Value` would sort them and copy each finding.
    let members = [
        format!(r#""file":{}"#, to_string(&verdict.name)?),
        format!(r#""schema":{}"#, to_string(&schema)?),
        format!(r#""edition":{}"#, to_string(&edition)?),
        format!(r#""edition_reason":{}"#, to_string(&edition_reason)?),
        format!(r#""schema_file":{}"#, to_string(&schema_file)?),
        format!(r#""instances":{}"#, verdict.store().record_count()),
    ];
    let mut json = format!(r#"{{{},"findings":"#, members.join(","));
    add_findings(verdict, &mut json)?;
    let unchecked = propositions::unchecked(verdict);
    if !unchecked.is_empty() {
        let names = to_string(&unchecked)?.to_ascii_lowercase();
        json += &format!(r#","not_checked":{names}"#);
    }
    if let Some(cause) = verdict.cause() {
        json += &format!(r#","error":{}"#, to_string(cause)?);
    }
    Ok(without_controls(json + "}\n"))
}

/// Each has the members that the runtime gives a finding, and then ours. They may be many megabytes, so they are not copied.
fn add_findings(verdict: &Verdict, json: &mut String) -> serde_json::Result<()> {
    let owners = Owners::new(verdict);
    json.push('[');
    for (position, rated) in verdict.findings.iter().enumerate() {
        if position > 0 {
            json.push(',');
        }
        *json += &to_string(&rated.finding)?;
        let _closing_brace = json.pop();
        *json += r#","known":"#;
        *json += &to_string(&rated.known.map(|known| known.class.as_str()))?;
        *json += r#","owner":"#;
        *json += &to_string(&owners.of(&rated.finding))?;
        let rule = rated
            .finding
            .rule
            .as_deref()
            .and_then(|name| verdict.rule(name));
        if let Some(remark) = rule.and_then(|(rule, _)| rule.remark.as_ref()) {
            *json += r#","remark":"#;
            *json += &to_string(remark)?;
        }
        if let Some(excuse) = rated.excuse {
            *json += r#","excused":"#;
            *json += &to_string(excuse.as_str())?;
        }
        json.push('}');
    }
    json.push(']');
    Ok(())
}

/// JSON lets C1 controls and direction marks stand unescaped, but a terminal obeys them.
pub fn without_controls(json: String) -> String {
    if !json.contains(steers_terminal) {
        return json;
    }
    let mut escaped = String::with_capacity(json.len());
    for character in json.chars() {
        if steers_terminal(character) {
            escaped += &format!("\\u{:04x}", u32::from(character));
        } else {
            escaped.push(character);
        }
    }
    escaped
}

fn steers_terminal(character: char) -> bool {
    matches!(character, '\u{7f}'..='\u{9f}' | '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}
