//! Types and roles by name: the strings of TYPEOF, ROLESOF and USEDIN, and names in messages.

use rustc_hash::FxHashMap;

use super::{Aggregate, AggregateKind, Attr, Bound, Dictionary, Ty, TypeKind};

impl Dictionary {
    /// What TYPEOF calls a type: nothing, one simple name, or a qualified name for each schema that has it.
    pub(crate) fn type_names(&self, ty: Ty) -> &[String] {
        self[ty].names.get_or_init(|| self.spell_names(ty))
    }

    fn spell_names(&self, ty: Ty) -> Vec<String> {
        if (Ty::BOOLEAN..=Ty::SET).contains(&ty) {
            return vec![self.describe(ty)];
        }
        let Some(declaration) = &self[ty].declaration else {
            return Vec::new();
        };
        let mut names = vec![self.qualified(declaration.schema, &declaration.name)];
        for importer in &declaration.importers {
            let name = importer.alias.as_ref().unwrap_or(&declaration.name);
            names.push(self.qualified(importer.schema, name));
        }
        names
    }

    fn qualified(&self, schema: u32, name: &str) -> String {
        let mut qualified = [&self.schemas[schema as usize], ".", name].concat();
        qualified.make_ascii_uppercase();
        qualified
    }

    /// The entity and attribute of `'SCHEMA.ENTITY.ATTRIBUTE'`. The entity may inherit the attribute.
    pub(crate) fn role(&self, role: &str) -> Option<(Ty, Attr)> {
        let (entity, attribute) = role.rsplit_once('.')?;
        let entities = self.qualified_names.get_or_init(|| self.entities_by_name());
        let entity = *entities.get(&entity.to_ascii_uppercase())?;
        Some((entity, self.attribute_named(entity, attribute)?))
    }

    /// An entity's own or inherited attribute of that name, in any letter case.
    pub(crate) fn attribute_named(&self, entity: Ty, name: &str) -> Option<Attr> {
        let nearest_first = self.lineage(entity).iter().rev();
        let mut declarations = nearest_first.flat_map(|&owner| self.own_attributes(owner));
        let found = declarations.find(|declaration| declaration.name.eq_ignore_ascii_case(name))?;
        Some(found.attribute)
    }

    fn entities_by_name(&self) -> FxHashMap<String, Ty> {
        let mut entities = FxHashMap::default();
        for (entity, _) in self.entities() {
            for name in self.spell_names(entity) {
                entities.insert(name, entity);
            }
        }
        entities
    }

    /// Its name in an exchange file. A type without a declaration has none.
    pub(crate) fn keyword(&self, ty: Ty) -> &str {
        match &self[ty].declaration {
            Some(declaration) => &declaration.keyword,
            None => "",
        }
    }

    /// `entity.attribute`, by the entity that first declares it, as the schema spells them.
    pub(crate) fn attribute_name(&self, attribute: Attr) -> String {
        let attribute = &self[attribute];
        format!("{}.{}", self.describe(attribute.owner), attribute.name)
    }

    /// A type as a schema would write it.
    pub(crate) fn describe(&self, ty: Ty) -> String {
        if let Some(declaration) = &self[ty].declaration {
            return declaration.name.clone();
        }
        let word = match &self[ty].kind {
            TypeKind::GenericEntity => "GENERIC_ENTITY",
            TypeKind::Boolean => "BOOLEAN",
            TypeKind::Logical => "LOGICAL",
            TypeKind::Integer => "INTEGER",
            TypeKind::Real => "REAL",
            TypeKind::Number => "NUMBER",
            TypeKind::String(_) => "STRING",
            TypeKind::Binary(_) => "BINARY",
            TypeKind::Aggregate(aggregate) if ty == aggregate.kind.plain_type() => {
                aggregate_word(aggregate.kind)
            }
            TypeKind::Aggregate(aggregate) => return self.describe_aggregate(aggregate),
            _ => "GENERIC",
        };
        word.to_owned()
    }

    fn describe_aggregate(&self, aggregate: &Aggregate) -> String {
        let kind = aggregate_word(aggregate.kind);
        let bounds = match (aggregate.lower, aggregate.upper) {
            (Bound::Fixed(lower), Bound::Fixed(upper)) => format!(" [{lower}:{upper}]"),
            (Bound::Fixed(lower), Bound::Open) if lower != 0 => format!(" [{lower}:?]"),
            _ => String::new(),
        };
        format!("{kind}{bounds} OF {}", self.describe(aggregate.element))
    }
}

fn aggregate_word(kind: AggregateKind) -> &'static str {
    match kind {
        AggregateKind::Array => "ARRAY",
        AggregateKind::Bag => "BAG",
        AggregateKind::List => "LIST",
        AggregateKind::Set => "SET",
        AggregateKind::Initializer => "AGGREGATE",
    }
}
