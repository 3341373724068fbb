//! Reads the list of known rules. The head of the data file describes its format.

use std::sync::LazyLock;

use super::Class;

const LIST: &str = include_str!("../../../data/known-rules.txt");

#[derive(Debug, Default)]
pub struct Entry {
    rules: Vec<String>,
    editions: Vec<String>,
    /// `None` for a real fault.
    pub class: Option<Class>,
    pub text: String,
}

/// Those for one rule of one edition, in the order of the list.
pub fn entries(edition: &str, rule: &str) -> impl Iterator<Item = &'static Entry> {
    static ENTRIES: LazyLock<Vec<Entry>> =
        LazyLock::new(|| parse(LIST).expect("a test reads the list"));
    ENTRIES.iter().filter(move |entry| {
        entry.rules.iter().any(|own| own == rule) && entry.editions.iter().any(|own| own == edition)
    })
}

fn parse(list: &str) -> Result<Vec<Entry>, String> {
    let mut entries = Vec::new();
    for (key, value) in fields(list)? {
        let words = || {
            value
                .split_whitespace()
                .map(str::to_owned)
                .collect::<Vec<_>>()
        };
        if key == "rules" {
            entries.push(Entry::default());
        }
        let entry = entries.last_mut().ok_or("an entry starts with `rules`")?;
        match key {
            "rules" => entry.rules = words(),
            "editions" => entry.editions = words(),
            "class" => entry.class = parse_class(value.trim())?,
            "text" => entry.text = words().join(" "),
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
        fields.push((key, value.to_owned()));
    }
    Ok(fields)
}

fn parse_class(name: &str) -> Result<Option<Class>, String> {
    match name {
        "faulty" => Ok(Some(Class::Faulty)),
        "paperwork" => Ok(Some(Class::Paperwork)),
        "real" => Ok(None),
        _ => Err(format!("`{name}` is no class")),
    }
}
