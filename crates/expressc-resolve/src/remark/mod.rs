//! Attaches each tagged remark to the item that its tag names (7.1.6.3).

mod path;
mod tag;

use expressc_syntax::ast::TaggedRemark;
use expressc_syntax::{Code, Diagnostic, Span};
use rustc_hash::FxHashMap;

use self::path::Step;
use self::tag::{Reading, Tags, Target};
use crate::check::uses::attribute_target;
use crate::ir::{self, Aside, Item, Library, NameUse, Proposition, Prose, Remark, Underlying};
use crate::link::Environment;

pub(crate) fn attach(
    env: &Environment,
    remarks: &[TaggedRemark],
    library: &mut Library,
    diagnostics: &mut Vec<Diagnostic>,
) {
    let mut attacher = Attacher {
        env,
        tags: Tags::new(env),
        library,
        propositions: FxHashMap::default(),
        last_line: None,
    };
    for remark in remarks {
        if !attacher.attach(remark) {
            let tag = env.sources.text(remark.tag_span);
            let message = format!("the remark tag \"{tag}\" names nothing");
            let warning = Diagnostic::warning(Code::UnknownRemarkTag, remark.tag_span, message);
            diagnostics.push(warning);
        }
    }
}

struct Attacher<'e, 'a> {
    env: &'e Environment<'a>,
    tags: Tags<'e, 'a>,
    library: &'e mut Library,
    /// The position of each informal proposition among those of its owner, by its label in lower case.
    propositions: FxHashMap<(Item, &'e str), usize>,
    /// What the last remark was about, if that was a tail remark.
    last_line: Option<Topic<'e>>,
}

/// What a remark is about.
#[derive(Clone, Copy, PartialEq)]
struct Topic<'e> {
    target: Target,
    /// The last name of the tag, in lower case.
    name: &'e str,
    role: Option<&'e str>,
}

impl<'e> Attacher<'e, '_> {
    /// Returns whether the tag names something.
    fn attach(&mut self, remark: &TaggedRemark<'e>) -> bool {
        let (steps, role) = path::split(remark.tag);
        let Some(reading) = self.tags.read(&steps, remark.tag_span) else {
            return false;
        };
        self.record(&steps, &reading, remark.tag_span.start);
        self.record_references(remark.text_span);

        let last_step = steps.last().map_or(0..0, |step| step.range.clone());
        let topic = Topic {
            target: reading.target,
            name: &remark.tag[last_step.clone()],
            role,
        };
        // Tail remarks in a row are the lines of one paragraph.
        let continues = remark.is_tail && self.last_line == Some(topic);
        self.last_line = remark.is_tail.then_some(topic);

        // An informal proposition is listed even if nothing is said of it.
        let is_proposition = matches!(topic.target, Target::Proposition(_));
        if remark.text.is_empty() && !continues && !is_proposition {
            self.last_line = None;
            return true;
        }
        let spelling = &self.env.sources.text(remark.tag_span)[last_step];
        let added = self.prose(remark);
        if let Some(documentation) = self.remark_for(topic, spelling) {
            let prose = place_for(documentation, topic, spelling, continues);
            append(prose, if continues { "\n" } else { "\n\n" }, added);
        }
        true
    }

    fn remark_for(&mut self, topic: Topic<'e>, spelling: &str) -> Option<&mut Remark> {
        let documentation = documentation_of(self.library, topic.target)?.get_or_insert_default();
        let Target::Proposition(owner) = topic.target else {
            return Some(documentation);
        };
        let propositions = &mut documentation.propositions;
        let known = self.propositions.entry((owner, topic.name));
        let position = *known.or_insert(propositions.len());
        if position == propositions.len() {
            propositions.push(Proposition {
                label: spelling.to_owned(),
                remark: Remark::default(),
            });
        }
        Some(&mut propositions[position].remark)
    }

    /// A cross-reference often leads to a schema that is not loaded, so one that names nothing is just its label.
    fn prose(&self, remark: &TaggedRemark) -> Prose {
        let mut prose = Prose::default();
        let mut done = 0;
        for reference in path::references(remark.text) {
            prose.text += &remark.text[done..reference.whole.start];
            done = reference.whole.end;

            let label_start = prose.text.len();
            let words: Vec<&str> = reference.label.split_whitespace().collect();
            prose.text += &words.join(" ");
            let path = remark.text[reference.path].to_ascii_lowercase();
            if let Some(reading) = self.tags.read(&path::split(&path).0, remark.tag_span)
                && let Some(target) = self.link_to(reading.target)
                && !words.is_empty()
            {
                prose.links.push((label_start..prose.text.len(), target));
            }
        }
        prose.text += &remark.text[done..];
        prose
    }

    /// What is no declaration is shown with the declaration that has it.
    fn link_to(&self, target: Target) -> Option<ir::Target> {
        match target {
            Target::DomainRule(owner, _)
            | Target::Variable(owner, _)
            | Target::Proposition(owner) => Some(ir::Target::Item(owner)),
            Target::UniqueRule(owner, _) => Some(ir::Target::Item(Item::Entity(owner))),
            Target::Attribute(id) => Some(ir::Target::Attribute(id)),
            _ => self.as_name(target),
        }
    }

    /// What the index of names holds for it.
    fn as_name(&self, target: Target) -> Option<ir::Target> {
        Some(match target {
            Target::Schema(id) => ir::Target::Schema(id),
            Target::Item(item) => ir::Target::Item(item),
            Target::Attribute(id) => attribute_target(self.env, id),
            Target::EnumerationItem(id, position) => {
                ir::Target::EnumerationItem(id, position as u32)
            }
            Target::Variable(_, id) => ir::Target::Variable(id),
            _ => return None,
        })
    }

    /// Adds the names of a path that is written from `start` on to the index.
    fn record(&mut self, steps: &[Step], reading: &Reading, start: u32) {
        for (step, &target) in steps.iter().zip(&reading.steps) {
            if let Some(target) = self.as_name(target) {
                let span = Span::of_range(start, step.range.clone());
                self.library.names.in_remarks.push(NameUse { span, target });
            }
        }
    }

    fn record_references(&mut self, text_span: Span) {
        let text = self.env.sources.text(text_span);
        for reference in path::references(text) {
            let start = text_span.start + reference.path.start as u32;
            let path = text[reference.path].to_ascii_lowercase();
            let (steps, _) = path::split(&path);
            if let Some(reading) = self.tags.read(&steps, text_span) {
                self.record(&steps, &reading, start);
            }
        }
    }
}

/// The part of the documentation that the text of a remark joins.
fn place_for<'r>(
    documentation: &'r mut Remark,
    topic: Topic,
    spelling: &str,
    continues: bool,
) -> &'r mut Prose {
    let heading = match (topic.target, topic.role) {
        (Target::Variable(..), None) => spelling.to_owned(),
        (Target::Variable(..), Some(role)) => format!("{} on {spelling}", heading_of(role)),
        (_, None) => return &mut documentation.description,
        (_, Some("title")) => return &mut documentation.title,
        (_, Some(role)) => heading_of(role),
    };
    let asides = &mut documentation.asides;
    if !continues {
        let prose = Prose::default();
        asides.push(Aside { heading, prose });
    }
    let last = asides.len() - 1;
    &mut asides[last].prose
}

/// `published_in` becomes `Published in`.
fn heading_of(role: &str) -> String {
    let mut heading = match role {
        "fund_cons" => "fundamental concepts".to_owned(),
        "expressg" => "EXPRESS-G".to_owned(),
        "" => "note".to_owned(),
        _ => role.replace('_', " "),
    };
    heading[..1].make_ascii_uppercase();
    heading
}

fn append(prose: &mut Prose, separator: &str, added: Prose) {
    if prose.text.is_empty() {
        *prose = added;
        return;
    }
    prose.text += separator;
    let shift = prose.text.len();
    prose.text += &added.text;
    for (label, target) in added.links {
        prose
            .links
            .push((label.start + shift..label.end + shift, target));
    }
}

fn documentation_of(library: &mut Library, target: Target) -> Option<&mut Option<Box<Remark>>> {
    let documentation = match target {
        Target::Schema(id) => &mut library.schemas[id.index()].remark,
        Target::Item(item) | Target::Variable(item, _) | Target::Proposition(item) => {
            documentation_of_item(library, item)
        }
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

fn documentation_of_item(library: &mut Library, item: Item) -> &mut Option<Box<Remark>> {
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
