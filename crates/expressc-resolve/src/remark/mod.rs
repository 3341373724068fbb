//! Attaches each tagged remark to the item that its tag names (7.1.6.3).

mod tag;

use expressc_syntax::ast::TaggedRemark;
use expressc_syntax::{Code, Diagnostic};

use self::tag::{Tags, Target};
use crate::ir::{Item, Library, Underlying};
use crate::link::Environment;

pub(crate) fn attach(
    env: &Environment,
    remarks: &[TaggedRemark],
    library: &mut Library,
    diagnostics: &mut Vec<Diagnostic>,
) {
    let tags = Tags::new(env);
    let mut target_of_last_line = None;
    for remark in remarks {
        let Some(target) = tags.target(remark) else {
            let message = format!("the remark tag \"{}\" names nothing", remark.tag);
            let warning = Diagnostic::warning(Code::UnknownRemarkTag, remark.tag_span, message);
            diagnostics.push(warning);
            continue;
        };
        // Tail remarks in a row are the lines of one paragraph.
        let separator = if remark.is_tail && target_of_last_line == Some(target) {
            "\n"
        } else {
            "\n\n"
        };
        target_of_last_line = remark.is_tail.then_some(target);
        if let Some(documentation) = documentation_of(library, target) {
            append(documentation, separator, remark.text);
        }
    }
}

fn append(documentation: &mut Option<String>, separator: &str, text: &str) {
    match documentation {
        Some(earlier) => {
            earlier.push_str(separator);
            earlier.push_str(text);
        }
        None if text.is_empty() => {}
        None => *documentation = Some(text.to_owned()),
    }
}

fn documentation_of(library: &mut Library, target: Target) -> Option<&mut Option<String>> {
    let documentation = match target {
        Target::Schema(id) => &mut library.schemas[id.index()].remark,
        Target::Item(item) => documentation_of_item(library, item),
        Target::Attribute(id) => &mut library.attributes[id.index()].remark,
        Target::EnumerationItem(id, position) => match &mut library.types[id.index()].underlying {
            Underlying::Enumeration(enumeration) => &mut enumeration.items[position].remark,
            _ => return None,
        },
        Target::DomainRule(owner, position) => {
            let rules = match owner {
                Item::Entity(id) => &mut library.entities[id.index()].where_rules,
                Item::Type(id) => &mut library.types[id.index()].where_rules,
                Item::Rule(id) => &mut library.rules[id.index()].where_rules,
                _ => return None,
            };
            &mut rules[position].remark
        }
        Target::UniqueRule(id, position) => {
            &mut library.entities[id.index()].unique_rules[position].remark
        }
        Target::Undocumented | Target::Broken => return None,
    };
    Some(documentation)
}

fn documentation_of_item(library: &mut Library, item: Item) -> &mut Option<String> {
    let head = match item {
        Item::Entity(id) => &mut library.entities[id.index()].head,
        Item::Type(id) => &mut library.types[id.index()].head,
        Item::Algorithm(id) => &mut library.algorithms[id.index()].head,
        Item::Constant(id) => &mut library.constants[id.index()].head,
        Item::Rule(id) => &mut library.rules[id.index()].head,
        Item::SubtypeConstraint(id) => &mut library.subtype_constraints[id.index()].head,
    };
    &mut head.remark
}
