//! Finds what the names and type strings in a declaration's text refer to.

use expressc_resolve::closure::{Mention, mentions};
use expressc_resolve::ir::{
    AlgorithmId, AttributeKind, BinaryOp, EntityId, Expr, ExprKind, Item, Library, SchemaId, Span,
    Underlying,
};
use expressc_syntax::{Lexeme, LexemeClass, lexemes};
use rustc_hash::FxHashMap;

use crate::site::{Scopes, Target, outermost};

#[derive(Clone, Copy)]
pub(crate) struct Link {
    /// Where its lexeme ends in the sources.
    pub end: u32,
    pub target: Target,
    /// Whether it stands in an expression or an algorithm, rather than in the structure of an entity or a type.
    pub is_mention: bool,
}

/// In the order of the text.
pub(crate) fn links(library: &Library, scopes: &Scopes, item: Item) -> Vec<Link> {
    let head = library.head(item);
    let mut finder = Finder {
        library,
        scopes,
        schema: head.schema,
        settled: FxHashMap::default(),
    };
    finder.settle_declaration(item);
    if matches!(item, Item::Algorithm(_) | Item::Rule(_)) {
        let nested = (0..)
            .zip(&library.algorithms)
            .filter(|(_, algorithm)| algorithm.head.enclosing.is_some());
        let nested = nested.map(|(id, _)| Item::Algorithm(AlgorithmId(id)));
        nested
            .filter(|&inner| outermost(library, inner) == item)
            .for_each(|inner| finder.settle_declaration(inner));
    }

    let text = library.sources.text(head.span);
    let tokens: Vec<_> = lexemes(text)
        .filter(|lexeme| lexeme.class != LexemeClass::Remark)
        .collect();
    let is_enumeration = matches!(item, Item::Type(ty) if matches!(library[ty].underlying, Underlying::Enumeration(_)));
    let (mut links, mut is_declared) = (Vec::new(), false);
    // Backwards, since a colon tells that the names before it are being declared.
    for (position, token) in tokens.iter().enumerate().rev() {
        let end = head.span.start + (token.offset + token.text.len()) as u32;
        let before = position
            .checked_sub(1)
            .map_or("", |previous| tokens[previous].text);
        let is_after = |words: &[&str]| words.iter().any(|word| before.eq_ignore_ascii_case(word));
        let is_free = token.class == LexemeClass::Name
            && !is_declared
            && position > 1
            && !is_after(&[".", "alias"]);
        match finder.settled.get(&end) {
            Some(settled) => links.extend(*settled),
            None if is_free && (!is_enumeration || is_after(&["based_on"])) => {
                let is_mention =
                    matches!(item, Item::Algorithm(_) | Item::Rule(_) | Item::Constant(_));
                let named = scopes.item(head.schema, token.text);
                links.extend(named.map(|named| Link {
                    end,
                    target: Target::Item(named),
                    is_mention,
                }));
            }
            None => {}
        }
        is_declared = declares(token)
            || is_declared && (token.text == "," || token.class == LexemeClass::Name);
    }
    links.reverse();
    links
}

fn declares(token: &Lexeme<'_>) -> bool {
    matches!(token.text, ":" | ":=" | "<*")
}

struct Finder<'l> {
    library: &'l Library,
    scopes: &'l Scopes,
    schema: SchemaId,
    /// What the IR says of the lexeme that ends at each place. `None` for a variable, which hides any other meaning.
    settled: FxHashMap<u32, Option<Link>>,
}

impl Finder<'_> {
    fn settle(&mut self, end: u32, target: Option<Target>, is_mention: bool) {
        self.settled.entry(end).or_insert(target.map(|target| Link {
            end,
            target,
            is_mention,
        }));
    }

    fn settle_declaration(&mut self, item: Item) {
        let library = self.library;
        mentions(library, item, &mut |mention| {
            if let Mention::Expression(expr) = mention {
                self.settle_expression(expr);
            }
        });
        let Item::Entity(entity) = item else { return };
        for attribute in library[entity].attributes.iter().map(|&id| &library[id]) {
            if let (
                AttributeKind::Inverse {
                    attribute: inverted,
                    ..
                },
                Some((end, _)),
            ) = (&attribute.kind, self.names(attribute.span).last())
            {
                self.settle(end, Some(Target::Attribute(*inverted)), false);
            }
        }
        for rule in &library[entity].unique_rules {
            let names = self
                .names(rule.span)
                .filter_map(|(end, name)| Some((end, self.attribute(entity, name)?)));
            for (end, attribute) in names.collect::<Vec<_>>() {
                self.settle(end, Some(attribute), false);
            }
        }
    }

    fn settle_expression(&mut self, expr: &Expr) {
        let text = self.library.sources.text(expr.span);
        let last = expr.span.start
            + text
                .trim_end_matches(|c: char| c == ')' || c.is_whitespace())
                .len() as u32;
        let first = || self.names(expr.span).next().map_or(0, |(end, _)| end);
        let (end, target) = match expr.kind {
            ExprKind::Variable(_) | ExprKind::AttributeNamed(..) => (last, None),
            ExprKind::Attribute(_, id) => (last, Some(Target::Attribute(id))),
            ExprKind::Constant(id) => (last, Some(Target::Item(Item::Constant(id)))),
            ExprKind::Item(ty, _) => (last, Some(Target::Item(ty.into()))),
            ExprKind::Population(entity) | ExprKind::Group(_, entity) => {
                (last, Some(Target::Item(entity.into())))
            }
            ExprKind::Call(id, _) => (first(), Some(Target::Item(Item::Algorithm(id)))),
            ExprKind::Construct(entity, _) => (first(), Some(Target::Item(entity.into()))),
            ExprKind::String(_) | ExprKind::Chain(..) => {
                (last, constant(expr).and_then(|text| self.named_by(&text)))
            }
            _ => return,
        };
        if target.is_some() || !matches!(expr.kind, ExprKind::String(_) | ExprKind::Chain(..)) {
            self.settle(end, target, true);
        }
    }

    /// Each with its end.
    fn names(&self, span: Span) -> impl Iterator<Item = (u32, &str)> {
        let names = lexemes(self.library.sources.text(span))
            .filter(|lexeme| lexeme.class == LexemeClass::Name);
        names.map(move |name| {
            (
                span.start + (name.offset + name.text.len()) as u32,
                name.text,
            )
        })
    }

    /// The meaning of a string for TYPEOF or USEDIN (15.25, 15.26).
    fn named_by(&self, text: &str) -> Option<Target> {
        let mut parts = text.splitn(3, '.');
        let (schema, name) = (parts.next()?, parts.next()?);
        let is_own = self.library[self.schema].name.eq_ignore_ascii_case(schema);
        let item = self.scopes.item(
            if is_own {
                self.schema
            } else {
                self.scopes.schema(schema)?
            },
            name,
        )?;
        match (item, parts.next()) {
            (Item::Entity(entity), Some(attribute)) => self.attribute(entity, attribute),
            (Item::Entity(_) | Item::Type(_), None) => Some(Target::Item(item)),
            _ => None,
        }
    }

    fn attribute(&self, entity: EntityId, name: &str) -> Option<Target> {
        let library = self.library;
        let mut attributes = library[entity]
            .lineage
            .iter()
            .rev()
            .flat_map(|&entity| &library[entity].attributes);
        attributes
            .find(|&&id| library[id].name.eq_ignore_ascii_case(name))
            .map(|&id| Target::Attribute(id))
    }
}

/// The value of a string, or of a sum of strings.
fn constant(expr: &Expr) -> Option<String> {
    match &expr.kind {
        ExprKind::String(text) => Some(text.clone()),
        ExprKind::Chain(first, rest)
            if rest.iter().all(|(operator, _)| *operator == BinaryOp::Add) =>
        {
            [&**first]
                .into_iter()
                .chain(rest.iter().map(|(_, operand)| operand))
                .map(constant)
                .collect()
        }
        _ => None,
    }
}
