//! Types and roles by name: the strings of TYPEOF, ROLESOF and USEDIN, and names in messages.

use super::{AggregateKind, Attr, Bound, Dictionary, Ty, TypeKind};

impl Dictionary {
    /// What TYPEOF calls a type: nothing, one simple name, or a qualified name for each schema that has it.
    pub(crate) fn type_names(&self, ty: Ty) -> Vec<String> {
        let Some(declaration) = &self[ty].declaration else {
            return if (Ty::BOOLEAN..=Ty::SET).contains(&ty) {
                vec![self.describe(ty)]
            } else {
                Vec::new()
            };
        };
        let imported = declaration
            .importers
            .iter()
            .map(|(schema, name)| (*schema, name.as_deref()));
        std::iter::once((declaration.schema, None))
            .chain(imported)
            .map(|(schema, name)| {
                format!(
                    "{}.{}",
                    self.schemas[schema as usize],
                    name.unwrap_or(&declaration.name)
                )
            })
            .map(|name| name.to_ascii_uppercase())
            .collect()
    }

    /// The entity and attribute of `'SCHEMA.ENTITY.ATTRIBUTE'`. The entity may inherit the attribute.
    pub(crate) fn role(&self, role: &str) -> Option<(Ty, Attr)> {
        let names = self.qualified_names.get_or_init(|| {
            self.entities()
                .flat_map(|(ty, _)| self.type_names(ty).into_iter().map(move |name| (name, ty)))
                .collect()
        });
        let (entity, attribute) = role.rsplit_once('.')?;
        let ty = *names.get(&entity.to_ascii_uppercase())?;
        let mut declared = self
            .lineage(ty)
            .iter()
            .rev()
            .filter_map(|&ty| self.entity(ty))
            .flat_map(|e| &e.attributes);
        Some((
            ty,
            declared
                .find(|own| own.name.eq_ignore_ascii_case(attribute))?
                .attribute,
        ))
    }

    pub(crate) fn keyword(&self, ty: Ty) -> &str {
        self[ty]
            .declaration
            .as_ref()
            .map_or("", |declaration| &declaration.keyword)
    }

    /// `entity.attribute`
    pub(crate) fn attribute_name(&self, attribute: Attr) -> String {
        format!(
            "{}.{}",
            self.describe(self[attribute].owner),
            self[attribute].name
        )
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
            TypeKind::Aggregate(aggregate) => {
                let kind = match aggregate.kind {
                    AggregateKind::Array => "ARRAY",
                    AggregateKind::Bag => "BAG",
                    AggregateKind::List => "LIST",
                    AggregateKind::Set => "SET",
                    AggregateKind::Initializer => "AGGREGATE",
                };
                let bounds = match (aggregate.lower, aggregate.upper) {
                    _ if ty <= Ty::AGGREGATE => return kind.to_owned(),
                    (Bound::Fixed(lower), Bound::Fixed(upper)) => format!(" [{lower}:{upper}]"),
                    (Bound::Fixed(lower), Bound::Open) if lower != 0 => format!(" [{lower}:?]"),
                    _ => String::new(),
                };
                return format!("{kind}{bounds} OF {}", self.describe(aggregate.element));
            }
            _ => "GENERIC",
        };
        word.to_owned()
    }
}
