//! Works out from the tokens before a place which names may stand there, so that it needs no sound syntax.
//!
//! ```text
//! WHERE SIZEOF(QUERY(part <* SELF\bin.parts | part.
//! ```
//!
//! After a dot come the attributes of what precedes it. That is read from right to left: `part` is the variable of a
//! QUERY that is still open, so it is an element of what stands before the bar, which is the attribute `parts` of
//! `SELF\bin`. Each step asks the same question about fewer tokens.

use expressc_resolve::ir::{
    AttributeId, EntityId, Item, Leaf, Library, SchemaId, Span, Target, Ty, TypeId, Underlying,
    VariableId,
};
use expressc_syntax::{Lexeme, LexemeClass, lexemes};

use crate::attributes::{attributes_of, entities_of};
use crate::tokens::{BinderKind, is, open_binders, opening_bracket};
use crate::workspace::is_word_character;

/// How many qualifiers and variables are followed back.
const DEPTH: u32 = 64;

/// A name that may stand at a place.
#[derive(Clone, Copy)]
pub(crate) struct Candidate<'l> {
    pub name: &'l str,
    pub target: Option<Target>,
    /// Of the value that it stands for or gives.
    pub ty: Ty,
}

pub(crate) struct Scope<'l> {
    library: &'l Library,
    schema: Option<SchemaId>,
    /// The declarations around the place, from the outermost.
    pub around: Vec<Item>,
    /// The text from a point between two tokens up to the place.
    before: Span,
}

impl<'l> Scope<'l> {
    pub fn at(library: &'l Library, place: u32) -> Scope<'l> {
        let point = Span {
            start: place,
            end: place,
        };
        let file_start = library
            .sources
            .file(point)
            .map_or(place, |file| file.span().start);
        let has_started = |span: Span| (file_start..=place).contains(&span.start);

        let schemas = (0..library.schemas.len() as u32).map(SchemaId);
        let started = schemas.filter(|&id| has_started(library[id].span));
        let schema = started.max_by_key(|&id| library[id].span.start);

        let mut started: Vec<Item> = library
            .items()
            .filter(|&item| has_started(library.head(item).span))
            .collect();
        started.retain(|&item| Some(library.head(item).schema) == schema);
        let last = started
            .into_iter()
            .max_by_key(|&item| library.head(item).span.start);
        let mut around: Vec<Item> =
            std::iter::successors(last, |&item| library.head(item).enclosing).collect();
        around.reverse();

        let start = match (around.first(), schema) {
            (Some(&outermost), _) => library.head(outermost).span.start,
            (None, Some(schema)) => library[schema].span.start,
            (None, None) => file_start,
        };
        around.retain(|&item| is_open_at(library, item, place));
        Scope {
            library,
            schema,
            around,
            before: Span { start, end: place },
        }
    }

    /// The tokens and remarks before the place.
    pub fn lexemes(&self) -> Vec<Lexeme<'l>> {
        lexemes(self.library.sources.text(self.before)).collect()
    }

    pub fn ends_at_place(&self, lexeme: &Lexeme) -> bool {
        self.span_of(lexeme).end == self.before.end
    }

    pub fn span_of(&self, lexeme: &Lexeme) -> Span {
        Span::of_range(
            self.before.start,
            lexeme.offset..lexeme.offset + lexeme.text.len(),
        )
    }

    /// What may follow the tokens. Of two with one name, the first hides the second.
    pub fn candidates(&self, tokens: &[Lexeme<'l>]) -> Vec<Candidate<'l>> {
        self.candidates_within(tokens, DEPTH)
    }

    /// What the last of the tokens means.
    pub fn meaning(&self, tokens: &[Lexeme<'l>]) -> Option<Candidate<'l>> {
        self.meaning_within(tokens, DEPTH)
    }

    fn meaning_within(&self, tokens: &[Lexeme<'l>], depth: u32) -> Option<Candidate<'l>> {
        let (name, before) = tokens.split_last()?;
        let mut candidates = self
            .candidates_within(before, depth.checked_sub(1)?)
            .into_iter();
        candidates.find(|candidate| candidate.name.eq_ignore_ascii_case(name.text))
    }

    fn candidates_within(&self, tokens: &[Lexeme<'l>], depth: u32) -> Vec<Candidate<'l>> {
        let is_in_entity = matches!(self.around.last(), Some(Item::Entity(_)));
        match tokens.split_last() {
            Some((last, operand)) if last.text == "." => self.members(operand, depth),
            // `INVERSE holders : SET OF shelf FOR holds;`
            Some((last, operand)) if is(last, "for") && is_in_entity => {
                self.members(operand, depth)
            }
            Some((last, operand)) if last.text == "\\" => self.groups(self.type_of(operand, depth)),
            _ => self.visible(tokens),
        }
    }

    /// The attributes of a value, or the items of an enumeration.
    fn members(&self, operand: &[Lexeme<'l>], depth: u32) -> Vec<Candidate<'l>> {
        let ty = self.type_of(operand, depth);
        if let Some(Leaf::Enumeration(enumeration)) = self.library.expand(ty).as_leaf() {
            return self.enumeration_items(enumeration);
        }
        let attributes = attributes_of(self.library, ty).unwrap_or_default();
        attributes
            .into_iter()
            .map(|id| self.attribute(id))
            .collect()
    }

    /// The entities that may follow the backslash of a group qualifier.
    fn groups(&self, operand: Ty) -> Vec<Candidate<'l>> {
        let named = |entity: EntityId| self.item(&self.library[entity].head.name, entity.into());
        let related = entities_of(self.library, operand).unwrap_or_default();
        let mut candidates: Vec<Candidate> = related.into_iter().map(named).collect();
        // A complex instance may also be of an entity that is not related to the operand's.
        candidates.extend(
            self.of_schema()
                .filter(|each| matches!(each.target, Some(Target::Item(Item::Entity(_))))),
        );
        candidates
    }

    fn visible(&self, tokens: &[Lexeme<'l>]) -> Vec<Candidate<'l>> {
        let library = self.library;
        let mut candidates = self.bound_variables(tokens);
        for &item in self.around.iter().rev() {
            candidates.extend(self.declared_in(item));
        }
        candidates.extend(self.of_schema());

        let mut items = Vec::new();
        for candidate in &candidates {
            if let Some(Target::Item(Item::Type(ty))) = candidate.target
                && let Underlying::Enumeration(_) = library[ty].underlying
            {
                items.extend(self.enumeration_items(ty));
            }
        }
        candidates.extend(items);
        candidates
    }

    fn of_schema(&self) -> impl Iterator<Item = Candidate<'l>> {
        let visible = self
            .schema
            .into_iter()
            .flat_map(|schema| self.library.visible_in(schema));
        visible.map(|(name, item)| self.item(name, item))
    }

    fn declared_in(&self, owner: Item) -> Vec<Candidate<'l>> {
        let library = self.library;
        if let Item::Entity(id) = owner {
            let lineage = library[id].lineage.iter().rev();
            let attributes = lineage.flat_map(|&each| &library[each].attributes);
            return attributes.map(|&id| self.attribute(id)).collect();
        }
        let is_nested = |&item: &Item| library.head(item).enclosing == Some(owner);
        let nested: Vec<Item> = library.items().filter(is_nested).collect();
        let mut candidates = self.variables_of(owner, &nested);

        // In a global rule, the name of an entity stands for all its instances (9.6).
        if let Item::Rule(id) = owner {
            for &entity in &library[id].entities {
                let single = self.item(&library[entity].head.name, entity.into());
                candidates.push(Candidate {
                    ty: single.ty.aggregate(),
                    ..single
                });
            }
        }
        for item in nested {
            candidates.push(self.item(&library.head(item).name, item));
        }
        candidates
    }

    /// The parameters and local variables. They are found by their places, since a faulty body lists none.
    fn variables_of(&self, owner: Item, nested: &[Item]) -> Vec<Candidate<'l>> {
        let library = self.library;
        let span = library.head(owner).span;
        let mut candidates = Vec::new();
        for (number, variable) in (0..).zip(&library.variables) {
            let place = variable.name_span;
            if !span.contains(place)
                || nested
                    .iter()
                    .any(|&item| library.head(item).span.contains(place))
            {
                continue;
            }
            // The variable of a QUERY, REPEAT or ALIAS has no type after it.
            let rest = library.sources.text(Span {
                start: place.end,
                end: span.end,
            });
            let next = lexemes(rest).find(|token| token.class != LexemeClass::Remark);
            if next.is_some_and(|token| matches!(token.text, ":" | ",")) {
                candidates.push(self.variable(VariableId(number), variable.ty.ty()));
            }
        }
        candidates
    }

    /// The variables of the QUERYs, REPEATs and ALIASes that are open after the tokens, from the innermost.
    fn bound_variables(&self, tokens: &[Lexeme<'l>]) -> Vec<Candidate<'l>> {
        let mut candidates = Vec::new();
        for binder in open_binders(tokens).iter().rev() {
            let name = &tokens[binder.name];
            let mut variables = self.library.variables.iter();
            // The parser may have skipped it after a syntax error.
            let position = variables.position(|variable| variable.name_span == self.span_of(name));
            let target = position.map(|position| Target::Variable(VariableId(position as u32)));
            candidates.push(Candidate {
                name: name.text,
                target,
                ty: Ty::UNKNOWN,
            });
        }
        candidates
    }

    /// If the tokens end with the variable of a QUERY, REPEAT or ALIAS.
    fn type_of_bound_variable(&self, tokens: &[Lexeme<'l>], depth: u32) -> Option<Ty> {
        let (name, before) = tokens.split_last()?;
        if before
            .last()
            .is_some_and(|token| matches!(token.text, "." | "\\"))
        {
            return None;
        }
        let binder = open_binders(before)
            .into_iter()
            .rfind(|binder| is(&tokens[binder.name], name.text))?;
        let source = &tokens[..binder.source_end];
        Some(match binder.kind {
            BinderKind::Query => self.library.expand(self.type_of(source, depth)).element(),
            BinderKind::Alias => self.type_of(source, depth),
            BinderKind::Repeat => Ty::INTEGER,
        })
    }

    /// The type of the operand that the tokens end with.
    fn type_of(&self, tokens: &[Lexeme<'l>], depth: u32) -> Ty {
        let (Some(last), Some(depth)) = (tokens.last(), depth.checked_sub(1)) else {
            return Ty::UNKNOWN;
        };
        match last.text {
            "]" => {
                let aggregate = self.type_of(&tokens[..opening_bracket(tokens)], depth);
                self.library.expand(aggregate).element()
            }
            ")" => self.type_of_brackets(tokens, depth),
            _ if is(last, "self") => match self.around.last() {
                Some(&Item::Entity(id)) => Ty::entity(id),
                Some(&Item::Type(id)) => Ty::of(Leaf::Defined(id)),
                _ => Ty::UNKNOWN,
            },
            _ if let Some(ty) = self.type_of_bound_variable(tokens, depth) => ty,
            _ => self
                .meaning_within(tokens, depth)
                .map_or(Ty::UNKNOWN, |meaning| meaning.ty),
        }
    }

    /// Of a call, a QUERY or an expression in brackets.
    fn type_of_brackets(&self, tokens: &[Lexeme<'l>], depth: u32) -> Ty {
        let opening = opening_bracket(tokens);
        let content = &tokens[..tokens.len() - 1];
        match tokens[..opening].last() {
            Some(callee) if callee.class == LexemeClass::Name => {
                self.type_of(&tokens[..opening], depth)
            }
            Some(callee) if is(callee, "query") => match open_binders(content).last() {
                Some(binder) => self.type_of(&tokens[..binder.source_end], depth),
                None => Ty::UNKNOWN,
            },
            Some(callee) if is(callee, "usedin") => self.users_in_role(content).aggregate(),
            Some(callee) if callee.class == LexemeClass::Builtin => Ty::UNKNOWN,
            _ => self.type_of(content, depth),
        }
    }

    /// The entity in the `'SCHEMA.ENTITY.ATTRIBUTE'` that the tokens end with, which may be a sum of strings.
    fn users_in_role(&self, tokens: &[Lexeme<'l>]) -> Ty {
        let argument = tokens
            .rsplit(|token| token.text == ",")
            .next()
            .unwrap_or_default();
        let strings = argument
            .iter()
            .filter(|token| token.class == LexemeClass::String);
        let role: String = strings
            .map(|string| string.text.trim_matches('\''))
            .collect();
        let name = role.rsplit('.').nth(1).unwrap_or_default();
        let mut entities = self.library.entities.iter();
        let position = entities.position(|entity| entity.head.name.eq_ignore_ascii_case(name));
        position.map_or(Ty::UNKNOWN, |position| {
            Ty::entity(EntityId(position as u32))
        })
    }

    fn item(&self, name: &'l str, item: Item) -> Candidate<'l> {
        let ty = match item {
            Item::Entity(id) => Ty::entity(id),
            Item::Type(id) => Ty::of(Leaf::Defined(id)),
            Item::Constant(id) => self.library[id].ty.ty(),
            Item::Algorithm(id) if let Some(result) = &self.library[id].result => result.ty(),
            _ => Ty::UNKNOWN,
        };
        Candidate {
            name,
            target: Some(Target::Item(item)),
            ty,
        }
    }

    fn attribute(&self, id: AttributeId) -> Candidate<'l> {
        let attribute = &self.library[id];
        Candidate {
            name: &attribute.name,
            target: Some(self.library.attribute_target(id)),
            ty: attribute.ty.ty(),
        }
    }

    fn variable(&self, id: VariableId, ty: Ty) -> Candidate<'l> {
        Candidate {
            name: &self.library[id].name,
            target: Some(Target::Variable(id)),
            ty,
        }
    }

    /// Its own, and those of the types that it is BASED_ON.
    fn enumeration_items(&self, ty: TypeId) -> Vec<Candidate<'l>> {
        let mut candidates = Vec::new();
        let mut next = Some(ty);
        while let Some(owner) = next
            && let Underlying::Enumeration(enumeration) = &self.library[owner].underlying
        {
            for (position, item) in (0..).zip(&enumeration.items) {
                let target = Some(Target::EnumerationItem(owner, position));
                candidates.push(Candidate {
                    name: &item.name,
                    target,
                    ty: Ty::of(Leaf::Defined(ty)),
                });
            }
            next = enumeration.based_on;
        }
        candidates
    }
}

/// A declaration whose end has not been typed yet goes on to the next one.
fn is_open_at(library: &Library, item: Item, place: u32) -> bool {
    let span = library.head(item).span;
    if place < span.end || matches!(item, Item::Constant(_)) {
        return place < span.end;
    }
    let text = library
        .sources
        .text(span)
        .trim_end_matches(|last: char| last == ';' || last.is_whitespace());
    let last_word = text
        .rsplit(|character| !is_word_character(character))
        .next();
    let last_word = last_word.unwrap_or_default().to_ascii_lowercase();
    let closers = [
        "entity",
        "type",
        "function",
        "procedure",
        "rule",
        "subtype_constraint",
    ];
    !last_word
        .strip_prefix("end_")
        .is_some_and(|closed| closers.contains(&closed))
}
