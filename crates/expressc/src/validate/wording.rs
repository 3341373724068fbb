//! What a report for people says, in any format.
//!
//! These texts may quote the file or the schema, so a renderer must escape them.

use expressc_runtime::{Finding, FindingKind};

use super::group::Cause;
use super::known::Class;
use super::propositions;
use super::schemas::Schema;
use super::triage::Excuse;
use super::verdict::{Status, Verdict};
use crate::outcome::Outcome;
use crate::terminal::counted;

/// `Part.Heavy is violated`
pub fn title(verdict: &Verdict, cause: Cause<'_>) -> String {
    let topic = topic(verdict, cause);
    match cause.kind {
        FindingKind::Syntax => "the file departs from ISO 10303-21".to_owned(),
        FindingKind::Header => "the header is not as it should be".to_owned(),
        FindingKind::Where | FindingKind::Unique | FindingKind::Global => {
            format!("{topic} is violated")
        }
        FindingKind::Inverse => format!("{topic} is outside its bounds"),
        FindingKind::Unevaluated => format!("{topic} could not be evaluated"),
        _ => topic.to_owned(),
    }
}

/// A rule's name is given as its schema spells it.
pub fn topic<'v>(verdict: &'v Verdict, cause: Cause<'v>) -> &'v str {
    let topic = cause.topic.unwrap_or_default();
    match verdict.rule(topic) {
        Some((rule, _)) => &rule.name,
        None => topic,
    }
}

/// What sets a group apart from the errors that need mending, in a few words.
pub fn tag(cause: Cause<'_>) -> Option<&'static str> {
    match cause.known.map(|known| known.class) {
        Some(Class::Faulty) => Some("faulty rule"),
        Some(Class::Paperwork) => Some("paperwork"),
        None if cause.excuse == Some(Excuse::Baseline) => Some("in the baseline"),
        None => None,
    }
}

/// What stands above the rule's EXPRESS: why the findings are known, or else what is wrong with the model.
pub fn plain_words(cause: Cause<'_>) -> Option<&'static str> {
    cause.known.map(|known| known.reason).or(cause.meaning)
}

/// The group of a type's rule is headed by that rule, so the first fact says which attribute holds the value.
pub fn facts(finding: &Finding) -> Vec<String> {
    let mut facts = finding.facts().to_vec();
    if finding.kind == FindingKind::Where
        && let Some(attribute) = finding.subject()
        && let Some(first) = facts.first_mut()
    {
        *first = format!("{attribute}: {first}");
    }
    facts
}

/// What follows the file's name, such as `does not conform to shop`, and how bad that is.
pub fn conclusion(verdict: &Verdict) -> (Outcome, String) {
    conclusion_naming(verdict, |schema| &schema.name)
}

/// The same, with another name for each schema.
pub fn conclusion_naming(verdict: &Verdict, name_of: fn(&Schema) -> &str) -> (Outcome, String) {
    let checked = match &verdict.status {
        Status::Checked(checked) => checked,
        Status::Foreign(_) => return (Outcome::Faulty, "is no exchange file".to_owned()),
        Status::Unchecked { .. } => return (Outcome::Faulty, "was not checked".to_owned()),
    };
    let names: Vec<&str> = checked.schemas.iter().map(|one| name_of(one)).collect();
    let schemas = names.join(" and ");
    let findings = &verdict.findings;
    let has = |outcome| findings.iter().any(|rated| rated.outcome() == outcome);
    let is_excused = |excuse| findings.iter().any(|rated| rated.excuse == Some(excuse));

    if has(Outcome::Faulty) {
        return (Outcome::Faulty, format!("does not conform to {schemas}"));
    }
    if has(Outcome::Incomplete) {
        let text = format!("could not be fully checked against {schemas}");
        return (Outcome::Incomplete, text);
    }
    let text = if is_excused(Excuse::Baseline) {
        format!("has no new errors against {schemas}")
    } else if is_excused(Excuse::Known) {
        format!("has only known findings against {schemas}")
    } else if checked.skipped.rules + checked.skipped.attributes > 0 {
        format!("passes what was checked of {schemas}")
    } else {
        format!("conforms to {schemas}")
    };
    (Outcome::Sound, text)
}

/// `2 instances`, `1 error` and so on, less those that are zero.
pub fn figures(verdict: &Verdict) -> Vec<String> {
    let count = |outcome| {
        let findings = verdict.findings.iter();
        findings.filter(|rated| rated.outcome() == outcome).count()
    };
    let mut figures = Vec::new();
    let mut add = |count: usize, noun: &str, ending: &str| {
        if count > 0 {
            figures.push(counted(count, noun) + ending);
        }
    };
    add(verdict.store().record_count(), "instance", "");
    add(count(Outcome::Faulty), "error", "");
    add(count(Outcome::Sound), "warning", "");
    add(count(Outcome::Incomplete), "check", " unevaluated");
    if let Some(checked) = verdict.checked() {
        add(checked.skipped.rules, "rule", " skipped");
        add(checked.skipped.attributes, "attribute", " skipped");
    }
    figures
}

/// The sentences before the conclusion: which edition was used, what was not checked, and whether the baseline lacks
/// the file.
pub fn notes(verdict: &Verdict) -> Vec<String> {
    let mut notes = Vec::from_iter(verdict.checked().and_then(|checked| checked.edition_note()));
    notes.extend(propositions_note(verdict));
    if verdict.is_missing_from_baseline {
        notes.push("The baseline has no file of this name, so it excuses nothing.".to_owned());
    }
    notes
}

fn propositions_note(verdict: &Verdict) -> Option<String> {
    const NAMED: usize = 5;
    let names = propositions::unchecked(verdict);
    let mut list = names.chunks(NAMED).next()?.join(", ");
    if names.len() > NAMED {
        list += &format!(" and {} more", names.len() - NAMED);
    }
    Some(format!("Informal propositions are not checked: {list}."))
}

/// The line on the known findings, if there are any.
pub fn known_note(verdict: &Verdict) -> Option<String> {
    let mut faulty = 0;
    let mut paperwork = 0;
    let mut affects_exit_code = false;
    for rated in &verdict.findings {
        match rated.known.map(|known| known.class) {
            Some(Class::Faulty) => faulty += 1,
            Some(Class::Paperwork) => paperwork += 1,
            None => continue,
        }
        affects_exit_code |= rated.outcome() != Outcome::Sound;
    }

    let mut shares = Vec::new();
    if paperwork > 0 {
        shares.push(format!("{paperwork} of paperwork"));
    }
    if faulty > 0 {
        shares.push(format!("{faulty} where the published rule is faulty"));
    }
    if shares.is_empty() {
        return None;
    }
    let mut note = format!("Known findings: {}.", shares.join(", and "));
    if affects_exit_code {
        note += " --ignore-known makes warnings of them.";
    }
    Some(note)
}
