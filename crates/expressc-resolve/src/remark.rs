//! Attaches each tagged remark to the item that its tag names (7.1.6.3).

use expressc_syntax::ast::{self, TaggedRemark};
use expressc_syntax::{Code, Diagnostic, Span, Symbol};

use crate::ir::{AttributeId, DomainRule, EntityId, Item, Library, SchemaId, TypeId, Underlying};
use crate::link::{Binding, Environment, ScopeId};

/// Something that a tag can name.
#[derive(Clone, Copy, PartialEq)]
enum Target {
    Schema(SchemaId),
    Item(Item),
    Attribute(AttributeId),
    EnumerationItem(TypeId, usize),
    WhereRule(Item, usize),
    UniqueRule(EntityId, usize),
    /// The IR keeps no remark for it.
    Variable,
}

pub(crate) fn attach(
    env: &Environment,
    remarks: &[TaggedRemark],
    library: &mut Library,
    diagnostics: &mut Vec<Diagnostic>,
) {
    let mut schemas: Vec<_> = env
        .units
        .iter()
        .map(|unit| unit.schema.span)
        .zip((0..).map(SchemaId))
        .collect();
    schemas.sort_unstable();
    let mut previous = None;
    for remark in remarks {
        let around = schemas
            [..schemas.partition_point(|(span, _)| span.start <= remark.tag_span.start)]
            .last();
        let same_file = |span| {
            env.sources.file(span).map(|file| file.span())
                == env.sources.file(remark.tag_span).map(|file| file.span())
        };
        let Some(target) = target(
            env,
            remark,
            around
                .filter(|(span, _)| same_file(*span))
                .map(|&(_, id)| id),
        ) else {
            let message = format!("the remark tag \"{}\" names nothing", remark.tag);
            diagnostics.push(Diagnostic::warning(
                Code::UnknownRemarkTag,
                remark.tag_span,
                message,
            ));
            continue;
        };
        let continues = remark.is_tail && previous == Some(target);
        previous = remark.is_tail.then_some(target);
        match slot(library, target) {
            Some(Some(text)) => {
                *text += &format!("{}{}", if continues { "\n" } else { "\n\n" }, remark.text)
            }
            Some(empty) if !remark.text.is_empty() => *empty = Some(remark.text.to_owned()),
            _ => {}
        }
    }
}

/// The first name of a tag is looked up from the innermost scope around the remark outwards.
fn target(env: &Environment, remark: &TaggedRemark, schema: Option<SchemaId>) -> Option<Target> {
    let path: Vec<Symbol> = remark
        .tag
        .split('.')
        .map(|name| env.symbols.find(name))
        .collect::<Option<_>>()?;
    let follow = |start, path: &[Symbol]| {
        path.iter()
            .try_fold(start, |outer, &name| member(env, outer, name))
    };
    let around = std::iter::successors(schema.map(Target::Schema), |&outer| {
        declaration_at(env, outer, remark.tag_span)
    });
    let relative = around.filter_map(|start| follow(start, &path)).last();
    let absolute = || {
        follow(
            Target::Schema(*env.schemas_by_name.get(&path[0])?),
            &path[1..],
        )
    };
    if path.len() > 1 {
        absolute().or(relative)
    } else {
        relative.or_else(absolute)
    }
}

fn scope_of(env: &Environment, target: Target) -> Option<ScopeId> {
    match target {
        Target::Schema(id) => Some(id.into()),
        Target::Item(Item::Algorithm(id)) => Some(env.algorithms[id.index()].inner),
        Target::Item(Item::Rule(id)) => Some(env.rules[id.index()].inner),
        _ => None,
    }
}

fn declaration_at(env: &Environment, outer: Target, place: Span) -> Option<Target> {
    let declarations = &env.scope(scope_of(env, outer)?).declarations;
    let before = &declarations
        [..declarations.partition_point(|&item| env.site(item).span.start <= place.start)];
    before
        .last()
        .filter(|&&item| env.site(item).span.contains(place))
        .map(|&item| Target::Item(item))
}

fn member(env: &Environment, outer: Target, name: Symbol) -> Option<Target> {
    if let Some(entry) = scope_of(env, outer).and_then(|scope| env.scope(scope).names.get(&name)) {
        return Some(if let Binding::Item(item) = entry.binding {
            Target::Item(item)
        } else {
            Target::Variable
        });
    }
    let Target::Item(item) = outer else {
        return None;
    };
    let is_it = |label: Option<ast::Name>| label.is_some_and(|label| label.symbol == name);
    let rule = |rules: &[ast::DomainRule]| {
        rules
            .iter()
            .position(|rule| is_it(rule.label))
            .map(|at| Target::WhereRule(item, at))
    };
    match item {
        Item::Entity(id) => {
            let entity = env.entities[id.index()].ast;
            let unique = || {
                entity
                    .unique_rules
                    .iter()
                    .position(|rule| is_it(rule.label))
                    .map(|at| Target::UniqueRule(id, at))
            };
            env.attribute(id, name)
                .map(|found| Target::Attribute(found.id))
                .or_else(|| rule(entity.where_rules))
                .or_else(unique)
        }
        Item::Type(id) => {
            let defined = env.types[id.index()].ast;
            let items = if let Some(ast::Underlying::Enumeration(enumeration)) = defined.underlying
            {
                enumeration.items
            } else {
                &[]
            };
            items
                .iter()
                .position(|item| item.symbol == name)
                .map(|at| Target::EnumerationItem(id, at))
                .or_else(|| rule(defined.where_rules))
        }
        Item::Rule(id) => rule(env.rules[id.index()].ast.where_rules),
        _ => None,
    }
}

fn slot(library: &mut Library, target: Target) -> Option<&mut Option<String>> {
    fn of_rule(rules: &mut [DomainRule], at: usize) -> &mut Option<String> {
        &mut rules[at].remark
    }
    Some(match target {
        Target::Schema(id) => &mut library.schemas[id.index()].remark,
        Target::Item(Item::Entity(id)) => &mut library.entities[id.index()].head.remark,
        Target::Item(Item::Type(id)) => &mut library.types[id.index()].head.remark,
        Target::Item(Item::Algorithm(id)) => &mut library.algorithms[id.index()].head.remark,
        Target::Item(Item::Constant(id)) => &mut library.constants[id.index()].head.remark,
        Target::Item(Item::Rule(id)) => &mut library.rules[id.index()].head.remark,
        Target::Item(Item::SubtypeConstraint(id)) => {
            &mut library.subtype_constraints[id.index()].head.remark
        }
        Target::Attribute(id) => &mut library.attributes[id.index()].remark,
        Target::EnumerationItem(id, at) => match &mut library.types[id.index()].underlying {
            Underlying::Enumeration(enumeration) => &mut enumeration.items[at].remark,
            _ => return None,
        },
        Target::WhereRule(Item::Entity(id), at) => {
            of_rule(&mut library.entities[id.index()].where_rules, at)
        }
        Target::WhereRule(Item::Type(id), at) => {
            of_rule(&mut library.types[id.index()].where_rules, at)
        }
        Target::WhereRule(Item::Rule(id), at) => {
            of_rule(&mut library.rules[id.index()].where_rules, at)
        }
        Target::UniqueRule(id, at) => &mut library.entities[id.index()].unique_rules[at].remark,
        Target::WhereRule(..) | Target::Variable => return None,
    })
}
