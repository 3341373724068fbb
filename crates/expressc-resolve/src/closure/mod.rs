//! A root schema's closure (11.4): what it declares or interfaces, and what those items need in turn.

mod domain;
mod fields;
mod needs;

use rustc_hash::{FxHashMap, FxHashSet};

pub use fields::Field;
pub use needs::{Mention, mentions};

use crate::ir::{
    EntityId, Item, Library, NamedType, SchemaId, SubtypeConstraintId, TypeId, Underlying,
};

/// The items that are generated and validated for one root.
#[derive(Debug)]
pub struct Closure<'l> {
    pub library: &'l Library,
    pub root: SchemaId,
    /// The root, then the schemas that it reaches.
    pub schemas: Vec<SchemaId>,
    /// By schema, then in the order of the text.
    pub items: Vec<Item>,
    members: FxHashSet<Item>,
    /// Where a Part 21 keyword is not the declared name.
    keywords: FxHashMap<Item, String>,
    extensions: FxHashMap<TypeId, Vec<TypeId>>,
    constraints: FxHashMap<EntityId, Vec<SubtypeConstraintId>>,
}

impl<'l> Closure<'l> {
    pub fn new(library: &'l Library, root: SchemaId) -> Self {
        let schema = &library[root];
        let seeds = schema
            .declarations
            .iter()
            .copied()
            .chain(schema.imports.iter().map(|import| import.item));
        Self::grown(library, root, seeds.collect(), &[])
    }

    /// The part of this closure that the entities need.
    pub fn only(&self, entities: &[EntityId]) -> Self {
        let extensions: Vec<_> = self
            .types()
            .filter_map(|ty| Some((self.based_on(ty)?, ty)))
            .collect();
        Self::grown(
            self.library,
            self.root,
            entities.iter().copied().map(Item::Entity).collect(),
            &extensions,
        )
    }

    /// `extensions` join as soon as the type that they are based on does.
    fn grown(
        library: &'l Library,
        root: SchemaId,
        mut pending: Vec<Item>,
        extensions: &[(TypeId, TypeId)],
    ) -> Self {
        let schemas = reachable(library, root);
        let declared = || {
            schemas
                .iter()
                .flat_map(|&schema| &library[schema].declarations)
                .copied()
        };
        let mut members = FxHashSet::default();
        loop {
            while let Some(item) = pending.pop() {
                if members.insert(item) {
                    needs::needs(library, item, &mut |needed| {
                        pending.extend(Some(needed).filter(|n| !members.contains(n)))
                    });
                }
            }
            let has = |&entity: &EntityId| members.contains(&Item::Entity(entity));
            pending.extend(declared().filter(|item| match *item {
                Item::Rule(rule) => library[rule].entities.iter().all(has),
                Item::SubtypeConstraint(constraint) => has(&library[constraint].entity),
                _ => false,
            }));
            pending.extend(
                extensions
                    .iter()
                    .filter(|(base, _)| members.contains(&Item::Type(*base)))
                    .map(|e| Item::Type(e.1)),
            );
            pending.retain(|item| !members.contains(item));
            if pending.is_empty() {
                break;
            }
        }

        let ranks: FxHashMap<_, _> = schemas.iter().copied().zip(0u32..).collect();
        let mut items: Vec<_> = members.iter().copied().collect();
        items.sort_by_cached_key(|&item| {
            (
                ranks.get(&library.head(item).schema),
                library.head(item).span.start,
                item,
            )
        });
        let (keywords, extensions, constraints) = Default::default();
        let mut closure = Self {
            library,
            root,
            schemas,
            items,
            members,
            keywords,
            extensions,
            constraints,
        };
        closure.index();
        closure.choose_keywords();
        closure
    }

    fn index(&mut self) {
        for &item in &self.items {
            match item {
                Item::Type(ty) => self
                    .based_on(ty)
                    .into_iter()
                    .for_each(|base| self.extensions.entry(base).or_default().push(ty)),
                Item::SubtypeConstraint(id) => self
                    .constraints
                    .entry(self.library[id].entity)
                    .or_default()
                    .push(id),
                _ => {}
            }
        }
    }

    /// The root's names come first. An item whose name is then taken is prefixed as in a long form (Annex G).
    fn choose_keywords(&mut self) {
        let (library, root) = (self.library, &self.library[self.root]);
        if self.schemas.len() == 1
            && self
                .named_types()
                .all(|item| library.head(item).enclosing.is_none())
        {
            return;
        }
        let own = root.declarations.iter().map(|&item| (item, None));
        let imported = root
            .imports
            .iter()
            .map(|import| (import.item, import.alias.as_deref()));
        let others: Vec<_> = self.named_types().map(|item| (item, None)).collect();
        let (mut named, mut taken) = (FxHashSet::default(), FxHashSet::default());
        for (item, alias) in own.chain(imported).chain(others) {
            if !matches!(item, Item::Entity(_) | Item::Type(_))
                || !self.contains(item)
                || !named.insert(item)
            {
                continue;
            }
            let head = library.head(item);
            let mut keyword = alias.unwrap_or(&head.name).to_owned();
            while !taken.insert(keyword.to_ascii_lowercase()) {
                keyword = format!("{}_dot_{keyword}", library[head.schema].name);
            }
            if keyword != head.name {
                self.keywords.insert(item, keyword);
            }
        }
    }

    pub fn contains(&self, item: impl Into<Item>) -> bool {
        self.members.contains(&item.into())
    }

    /// The name that an entity or a type has in an exchange file. No two have the same.
    pub fn keyword(&self, item: impl Into<Item>) -> &str {
        let item = item.into();
        self.keywords
            .get(&item)
            .unwrap_or(&self.library.head(item).name)
    }

    pub fn entities(&self) -> impl Iterator<Item = EntityId> {
        self.items.iter().filter_map(|item| {
            if let Item::Entity(entity) = *item {
                Some(entity)
            } else {
                None
            }
        })
    }

    pub fn types(&self) -> impl Iterator<Item = TypeId> {
        self.items.iter().filter_map(|item| {
            if let Item::Type(ty) = *item {
                Some(ty)
            } else {
                None
            }
        })
    }

    /// The entities and the defined types.
    pub fn named_types(&self) -> impl Iterator<Item = Item> {
        self.items
            .iter()
            .copied()
            .filter(|item| matches!(item, Item::Entity(_) | Item::Type(_)))
    }

    pub fn subtype_constraints(&self, entity: EntityId) -> &[SubtypeConstraintId] {
        self.constraints.get(&entity).map_or(&[], Vec::as_slice)
    }

    fn based_on(&self, ty: TypeId) -> Option<TypeId> {
        match &self.library[ty].underlying {
            Underlying::Enumeration(enumeration) => enumeration.based_on,
            Underlying::Select(select) => select.based_on,
            Underlying::Type(_) => None,
        }
    }
}

fn reachable(library: &Library, root: SchemaId) -> Vec<SchemaId> {
    let (mut schemas, mut seen) = (vec![root], FxHashSet::from_iter([root]));
    for next in 0.. {
        let Some(&schema) = schemas.get(next) else {
            break;
        };
        schemas.extend(
            library[schema]
                .interfaces
                .iter()
                .map(|interface| interface.schema)
                .filter(|&s| seen.insert(s)),
        );
    }
    schemas[1..].sort_by_cached_key(|&schema| library[schema].name.to_ascii_lowercase());
    schemas
}

impl From<EntityId> for Item {
    fn from(entity: EntityId) -> Self {
        Self::Entity(entity)
    }
}

impl From<TypeId> for Item {
    fn from(ty: TypeId) -> Self {
        Self::Type(ty)
    }
}

impl From<NamedType> for Item {
    fn from(named: NamedType) -> Self {
        match named {
            NamedType::Entity(entity) => Self::Entity(entity),
            NamedType::Defined(ty) => Self::Type(ty),
        }
    }
}
