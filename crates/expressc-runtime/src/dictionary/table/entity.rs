//! Reads the lines of the table that describe an entity.

use super::{Reader, Words};
use crate::dictionary::{
    Attr, Attribute, AttributeDeclaration, AttributeKind, Entity, Field, Inverse, Ty, TypeKind,
    UniqueRule,
};

/// The runtime checks UNIQUE rules and inverse attributes itself.
const NO_BODY: u32 = 0;

impl Reader {
    pub(super) fn entity_line(
        &mut self,
        first: &str,
        mut words: Words<'_>,
        message: &str,
    ) -> Option<()> {
        match first {
            "abstract" => self.current_entity()?.is_abstract = true,
            "local" => self.current_entity()?.is_local = true,
            "outline" => self.outline()?,
            "subtypes" => self.current_entity()?.constraints.push(words.constraint()?),
            "total" => self.total_over(words)?,
            "unique" => self.unique_rule(words, message)?,
            "fields" => self.current_entity()?.fields = words.map(field).collect::<Option<_>>()?,
            _ => self.attribute(first, words)?,
        }
        Some(())
    }

    fn current_entity(&mut self) -> Option<&mut Entity> {
        self.entity_mut(self.current_type())
    }

    fn entity_mut(&mut self, ty: Ty) -> Option<&mut Entity> {
        match &mut self.dictionary.types.get_mut(ty.0 as usize)?.kind {
            TypeKind::Entity(entity) => Some(entity),
            _ => None,
        }
    }

    fn outline(&mut self) -> Option<()> {
        let entity = self.current_entity()?;
        entity.is_outline = true;
        entity.is_structless = true;
        Some(())
    }

    pub(super) fn structless(&mut self, mut words: Words<'_>) -> Option<()> {
        for ty in words.numbers(Ty)? {
            self.entity_mut(ty)?.is_structless = true;
        }
        Some(())
    }

    /// The line lists the subtypes that the root schema has. If it has none of them, the constraint is void (Annex C).
    fn total_over(&mut self, mut words: Words<'_>) -> Option<()> {
        let subtypes = words.numbers(Ty)?;
        if !subtypes.is_empty() {
            self.current_entity()?.total_over.push(subtypes);
        }
        Some(())
    }

    fn unique_rule(&mut self, mut words: Words<'_>, message: &str) -> Option<()> {
        let rule = self.add_own_rule(words.next()?, message, NO_BODY)?;
        let attributes = words.numbers(Attr)?;
        let rules = &mut self.current_entity()?.unique_rules;
        rules.push(UniqueRule { rule, attributes });
        Some(())
    }

    fn attribute(&mut self, first: &str, mut words: Words<'_>) -> Option<()> {
        let attribute = words.attribute()?;
        let name = words.next()?;
        let ty = words.ty()?;
        let kind = match first {
            "explicit" => AttributeKind::Explicit {
                optional: words.has_flag("optional"),
            },
            "derived" => AttributeKind::Derived {
                body: words.number()?,
            },
            "inverse" => AttributeKind::Inverse(Inverse {
                entity: words.ty()?,
                attribute: words.attribute()?,
                rule: self.add_own_rule(name, "", NO_BODY)?,
            }),
            _ => return None,
        };
        let declaration = AttributeDeclaration {
            attribute,
            name: name.to_owned(),
            name_number: self.name_number(name),
            ty,
            kind,
        };
        if !words.has_flag("redeclared") {
            self.add_attribute(&declaration)?;
        }
        self.current_entity()?.attributes.push(declaration);
        Some(())
    }

    fn add_attribute(&mut self, first: &AttributeDeclaration) -> Option<()> {
        if first.attribute.0 as usize != self.dictionary.attributes.len() {
            return None;
        }
        let owner = self.current_type();
        self.dictionary.attributes.push(Attribute {
            name: first.name.clone(),
            owner,
            ty: first.ty,
            explicit: matches!(first.kind, AttributeKind::Explicit { .. }),
            name_number: first.name_number,
        });
        Some(())
    }

    fn name_number(&mut self, name: &str) -> u32 {
        let unused = self.name_numbers.len() as u32;
        let entry = self.name_numbers.entry(name.to_ascii_lowercase());
        *entry.or_insert(unused)
    }
}

/// `ATTRIBUTE:TYPE`, then `?` if it is optional and `*` if it is derivable.
fn field(word: &str) -> Option<Field> {
    let (attribute, ty) = word.trim_end_matches(['?', '*']).split_once(':')?;
    Some(Field {
        attribute: Attr(attribute.parse().ok()?),
        ty: Ty(ty.parse().ok()?),
        optional: word.contains('?'),
        derivable: word.contains('*'),
    })
}
