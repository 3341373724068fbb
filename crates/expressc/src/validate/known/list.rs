//! Reads the list of known rules. The head of the data file describes its format.

use std::sync::LazyLock;

use expressc_runtime::FindingKind;

use super::Class;

pub const LIST: &str = include_str!("../../../data/known-rules.txt");

/// Names a list to use in place of ours. Tests need it, since they may hold no published schema.
const LIST_FOR_TESTS: &str = "EXPRESSC_TEST_KNOWN_RULES";

#[derive(Debug, Default)]
pub struct Entry {
    /// Its position in the list.
    pub number: usize,
    pub names: Vec<String>,
    pub editions: Vec<String>,
    pub label: Label,
    pub kind: Option<String>,
    pub text: String,
    pub condition: Option<String>,
    pub about: String,
    pub using: String,
}

/// The field `class`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Label {
    Known(Class),
    /// The text says what is wrong with the model.
    #[default]
    Real,
    /// The text tells of a fault in the schema, which excuses no finding.
    Note,
}

impl Entry {
    pub fn is_for_edition(&self, id: &str) -> bool {
        self.editions.iter().any(|pattern| matches(pattern, id))
    }

    /// `name` is the finding's rule, or else its attribute or its entity.
    pub fn is_for(&self, name: &str, kind: FindingKind) -> bool {
        let declaration = name.split('.').next().unwrap_or(name);
        let mut names = self.names.iter();
        self.is_for_kind(kind) && names.any(|own| own == name || own == declaration)
    }

    fn is_for_kind(&self, kind: FindingKind) -> bool {
        let is_known = matches!(self.label, Label::Known(_));
        let is_named = self.kind.as_deref() == Some(kind.as_str());
        match kind {
            FindingKind::Entity | FindingKind::Attribute => is_named && !is_known,
            _ if self.kind.is_some() => is_named,
            // A rule that could not be run has not shown the model to be wrong.
            FindingKind::Unevaluated => is_known,
            _ => true,
        }
    }
}

pub fn matches(pattern: &str, id: &str) -> bool {
    match pattern.strip_suffix('*') {
        Some(start) => id.starts_with(start),
        None => id == pattern,
    }
}

pub fn entries() -> &'static [Entry] {
    static ENTRIES: LazyLock<Vec<Entry>> = LazyLock::new(|| {
        let replacement = std::env::var_os(LIST_FOR_TESTS)
            .and_then(|path| std::fs::read_to_string(path).ok())
            .and_then(|list| parse(&list).ok());
        replacement.unwrap_or_else(|| parse(LIST).expect("a test reads the list"))
    });
    &ENTRIES
}

pub fn parse(list: &str) -> Result<Vec<Entry>, String> {
    let mut entries = Vec::new();
    for (key, value) in fields(list)? {
        if key == "names" {
            entries.push(Entry {
                number: entries.len(),
                ..Entry::default()
            });
        }
        let entry = entries.last_mut().ok_or("an entry starts with `names`")?;
        match key {
            "names" => entry.names = words(&value),
            "editions" => entry.editions = words(&value),
            "class" => entry.label = parse_label(&value)?,
            "kind" => entry.kind = Some(value),
            "text" => entry.text = words(&value).join(" "),
            "condition" => entry.condition = Some(value),
            "about" => entry.about = value,
            "using" => entry.using = value,
            _ => return Err(format!("`{key}` is no field of an entry")),
        }
    }
    Ok(entries)
}

/// Each `key: value`, with the indented lines that continue it.
fn fields(list: &str) -> Result<Vec<(&str, String)>, String> {
    let mut fields: Vec<(&str, String)> = Vec::new();
    for line in list.lines() {
        if line.is_empty() || line.starts_with('#') {
            continue;
        }
        if line.starts_with(' ')
            && let Some((_, value)) = fields.last_mut()
        {
            value.push('\n');
            value.push_str(line);
            continue;
        }
        let Some((key, value)) = line.split_once(':') else {
            return Err(format!("`{line}` is not `key: value`"));
        };
        fields.push((key, value.trim().to_owned()));
    }
    Ok(fields)
}

fn words(text: &str) -> Vec<String> {
    text.split_whitespace().map(str::to_owned).collect()
}

fn parse_label(name: &str) -> Result<Label, String> {
    match name {
        "faulty" => Ok(Label::Known(Class::Faulty)),
        "paperwork" => Ok(Label::Known(Class::Paperwork)),
        "real" => Ok(Label::Real),
        "note" => Ok(Label::Note),
        _ => Err(format!("`{name}` is no class")),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::catalogue;

    #[test]
    fn every_entry_is_whole() {
        for entry in parse(LIST).unwrap() {
            let names = &entry.names;
            assert!(!names.is_empty() && !entry.editions.is_empty(), "{entry:?}");
            assert_eq!(names.concat(), names.concat().to_ascii_lowercase());
            assert!(entry.text.ends_with('.'), "{names:?}");
            assert_eq!(
                entry.condition.is_none(),
                entry.about.is_empty(),
                "{names:?}"
            );
            for pattern in &entry.editions {
                let mut editions = catalogue::editions().iter();
                assert!(editions.any(|one| matches(pattern, &one.id)), "{pattern}");
            }
        }
    }

    #[test]
    fn a_mistake_in_the_list_is_named() {
        for (list, cause) in [
            ("class: real", "starts with `names`"),
            ("names: a\nklass: real", "`klass` is no field"),
            ("names: a\nclass: odd", "`odd` is no class"),
            ("names: a\nclass real", "is not `key: value`"),
        ] {
            assert!(parse(list).unwrap_err().contains(cause), "{list}");
        }
    }
}
