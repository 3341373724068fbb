//! Splits a tag or a cross-reference into its parts, in the notation of ISO's module library.
//!
//! ```text
//! (*"kiln.firing.wr:WR1.__note" See <<express:kiln.firing.peak,the peak>>. *)
//!    ^^^^^^^^^^^^^^^^^^ ^^^^^^                ^^^^^^^^^^^^^^^^ ^^^^^^^^
//!    three steps        role                  path             label
//! ```

use std::ops::Range;

const REFERENCE_OPENER: &str = "<<express:";
const REFERENCE_CLOSER: &str = ">>";

#[derive(Clone, Copy, PartialEq)]
pub(super) enum StepKind {
    Name,
    /// `wr:`
    DomainRule,
    /// `ur:`
    UniqueRule,
    /// `ip:`
    Proposition,
    /// `SELF\`
    Supertype,
    /// Any other prefix.
    Unknown,
}

pub(super) struct Step<'t> {
    pub kind: StepKind,
    /// Without the prefix.
    pub name: &'t str,
    /// Where the name is in the path.
    pub range: Range<usize>,
}

impl Step<'_> {
    /// The library writes `ip:IP1`, `wr:IP1` and `IP1` alike.
    pub fn may_be_proposition(&self) -> bool {
        let number = self.name.strip_prefix("ip").unwrap_or_default();
        match self.kind {
            StepKind::Proposition => true,
            StepKind::Name | StepKind::DomainRule => number.parse::<u32>().is_ok(),
            _ => false,
        }
    }
}

/// The steps of a path in lower case, and the role after them, without its underscores.
pub(super) fn split(path: &str) -> (Vec<Step<'_>>, Option<&str>) {
    let mut steps = Vec::new();
    let mut start = 0;
    for part in path.split('.') {
        if let Some(role) = part.strip_prefix("__")
            && start + part.len() == path.len()
        {
            return (steps, Some(role));
        }
        let end = start + part.len();
        let name = part.rsplit([':', '\\']).next().unwrap_or(part);
        let kind = match &part[..part.len() - name.len()] {
            "" => StepKind::Name,
            "wr:" => StepKind::DomainRule,
            "ur:" => StepKind::UniqueRule,
            "ip:" => StepKind::Proposition,
            "self\\" => StepKind::Supertype,
            _ => StepKind::Unknown,
        };
        let range = end - name.len()..end;
        steps.push(Step { kind, name, range });
        start = end + 1;
    }
    (steps, None)
}

/// `<<express:path>>` or `<<express:path,label>>`. The ranges are in the text of the remark.
pub(super) struct Reference<'t> {
    pub whole: Range<usize>,
    pub path: Range<usize>,
    pub label: &'t str,
}

pub(super) fn references(text: &str) -> Vec<Reference<'_>> {
    let mut references = Vec::new();
    let mut done = 0;
    while let Some(distance) = text[done..].find(REFERENCE_CLOSER) {
        let closer = done + distance;
        let opener = text[done..closer].rfind(REFERENCE_OPENER);
        let end = closer + REFERENCE_CLOSER.len();
        if let Some(opener) = opener {
            references.push(reference(text, done + opener..end));
        }
        done = end;
    }
    references
}

fn reference(text: &str, whole: Range<usize>) -> Reference<'_> {
    let start = whole.start + REFERENCE_OPENER.len();
    let content = &text[start..whole.end - REFERENCE_CLOSER.len()];
    let (written, label) = content.split_once(',').unwrap_or((content, ""));
    let written = written.trim_end();
    // An older form names the document first: `<<express:kiln:kiln.firing>>`.
    let path = match written.split_once(':') {
        Some((document, path)) if !document.contains('.') && path.contains('.') => path,
        _ => written,
    };
    let last_name = path.rsplit(['.', ':']).next().unwrap_or(path);
    let path_end = start + written.len();
    Reference {
        whole,
        path: path_end - path.len()..path_end,
        label: if label.trim().is_empty() {
            last_name
        } else {
            label
        },
    }
}
