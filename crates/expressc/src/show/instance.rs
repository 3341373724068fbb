//! Shows one instance, to a person or to a program.
//!
//! ```text
//! #7 product (line 14)
//!   id                  'as1'
//!   frame_of_reference  (#8 product_context)
//!   used by
//!     #6 product_definition_formation, as of_product
//! ```

use expressc_runtime::__private::internal::{Cell, Instance, Parameter, Printable, render_record};

use super::file::File;
use crate::validate::json::without_controls;

const FEW_USERS: usize = 10;
/// A longer name pushes only its own value to the right.
const WIDEST_COLUMN: usize = 48;
const DELETE: u8 = 0x7f;

/// How many of those that refer to an instance are listed. One owner history may have a million users.
#[derive(Clone, Copy)]
pub enum Users {
    Few,
    All,
}

pub fn push_json(instance: Instance<'_>, out: &mut Vec<u8>) {
    let start = out.len();
    serde_json::to_writer(&mut *out, &instance).expect("an instance has only strings as keys");
    let line = &out[start..];
    if !line.is_ascii() || line.contains(&DELETE) {
        let harmless = without_controls(String::from_utf8_lossy(line).into_owned());
        out.truncate(start);
        out.extend(harmless.as_bytes());
    }
    out.push(b'\n');
}

pub fn text(file: &File, record: u32, users: Users) -> String {
    let instance = file.instance(record);
    let mut text = title(instance);
    if let Some(line) = file.store().line(record) {
        text += &format!(" (line {line})");
    }
    text.push('\n');
    if instance.entities().is_empty() {
        text += &format!("  {}\n", render_record(file.store(), record));
    }

    let names = instance.attributes().map(|(name, _)| name.len());
    let width = names.max().unwrap_or(0).min(WIDEST_COLUMN);
    for (name, value) in instance.attributes() {
        let mut lead = name;
        for line in value_lines(file, value) {
            text += &format!("  {lead:width$}  {line}\n");
            lead = "";
        }
    }
    text + &user_lines(file, instance, users)
}

/// As in `#8 product_context`.
fn title(instance: Instance<'_>) -> String {
    format!("{instance} {}", Printable(instance.entity_names()))
}

/// A reference is followed by its entity, so each in a list of them has a line of its own.
fn value_lines(file: &File, value: Cell) -> Vec<String> {
    let titled = |cell: Cell| match file.store().view(cell) {
        Parameter::Reference(record) => title(file.instance(record)),
        Parameter::Dangling(name) => format!("#{name}, which the file lacks"),
        _ => spelt(file, cell),
    };
    let Parameter::List(list) = file.store().view(value) else {
        return vec![titled(value)];
    };
    let elements = file.store().list(list);
    if elements.iter().all(|cell| cell.as_reference().is_none()) {
        return vec![spelt(file, value)];
    }

    let mut lines = Vec::new();
    for (position, &element) in elements.iter().enumerate() {
        let is_last = position + 1 == elements.len();
        let before = if position == 0 { '(' } else { ' ' };
        let after = if is_last { ')' } else { ',' };
        lines.push(format!("{before}{}{after}", titled(element)));
    }
    lines
}

/// Whole, and much as a file has it, but with the escapes in strings decoded. Reading has limited the depth.
fn spelt(file: &File, cell: Cell) -> String {
    let store = file.store();
    match store.view(cell) {
        Parameter::Unset => "$".to_owned(),
        Parameter::Derived => "*".to_owned(),
        Parameter::Integer(integer) => integer.to_string(),
        Parameter::Real(real) => format!("{real:?}"),
        Parameter::String(text) => format!("'{}'", Printable(store.text(text))),
        Parameter::Binary(bits) => format!("%{}", store.text(bits)),
        Parameter::Enumeration(item) => format!(".{}.", Printable(store.symbol_text(item))),
        Parameter::Reference(record) => format!("#{}", store.name(record)),
        Parameter::Dangling(name) => format!("#{name}"),
        Parameter::External(text) => Printable(store.text(text)).to_string(),
        Parameter::List(list) => {
            let elements = store.list(list).iter().map(|&cell| spelt(file, cell));
            format!("({})", elements.collect::<Vec<_>>().join(", "))
        }
        Parameter::Typed(keyword, value) => {
            let keyword = Printable(store.symbol_text(keyword));
            format!("{keyword}({})", spelt(file, value))
        }
    }
}

fn user_lines(file: &File, instance: Instance<'_>, wanted: Users) -> String {
    let mut users: Vec<(Instance<'_>, &str)> = Vec::new();
    for environment in &file.environments {
        let seen_by_schema = environment.instance(instance.record()).users();
        // Each user is taken from the schema that knows it.
        users.extend(seen_by_schema.filter(|(user, _)| *user == file.instance(user.record())));
    }
    users.sort_by_key(|(user, _)| user.record());
    users.dedup();
    if users.is_empty() {
        return "  used by nothing\n".to_owned();
    }

    let shown = match wanted {
        Users::Few => users.len().min(FEW_USERS),
        Users::All => users.len(),
    };
    let mut text = "  used by\n".to_owned();
    for &(user, attribute) in &users[..shown] {
        match attribute {
            "" => text += &format!("    {}\n", title(user)),
            _ => text += &format!("    {}, as {attribute}\n", title(user)),
        }
    }
    if shown < users.len() {
        let hidden = users.len() - shown;
        let name = instance.name();
        text += &format!("    … and {hidden} more; `expressc show FILE {name}` lists them\n");
    }
    text
}
