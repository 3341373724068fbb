//! Reads an attribute whose name is known only at run time.

use super::ValueView;
use super::handle::Handle;
use super::held::{Found, Held};
use crate::dictionary::{Attr, Dictionary, Ty};
use crate::error::{Error, ErrorKind};
use crate::typed::decode::Decoder;

impl<'m> Handle<'m> {
    pub(super) fn read_named(&self, name: &str) -> Result<Option<ValueView<'m>>, Error> {
        self.require(|| format!("`{name}`"))?;
        let attribute = self.attribute_called(name)?;
        let found = match self.parameter_of_outline(attribute) {
            Some(held) => self.found(attribute, held, Ty::GENERIC),
            None => self.find(attribute, self.dictionary()[attribute].ty)?,
        };
        if found.is_unset() {
            return Ok(None);
        }
        let ty = Ty::GENERIC;
        Ok(Some(ValueView::of(Found { ty, ..found })))
    }

    /// `only` leaves some subtypes with nothing but the names and the places of their attributes.
    fn parameter_of_outline(&self, attribute: Attr) -> Option<Held<'m>> {
        let dictionary = self.dictionary();
        if !dictionary.is_outline(dictionary[attribute].owner) {
            return None;
        }
        let record = self.record()?;
        let population = &self.instances.population;
        let attributes = &population.layout(record).attributes;
        let Some(position) = attributes.iter().position(|&other| other == attribute) else {
            return Some(Held::Absent);
        };
        Some(Held::Cell(population.store().cells(record)[position]))
    }

    /// The node's own entity is asked first, since another part of a complex instance may use the same name.
    fn attribute_called(&self, name: &str) -> Result<Attr, Error> {
        let dictionary = self.dictionary();
        if let [only] = candidates(dictionary, dictionary.lineage(self.expected), name)[..] {
            return Ok(only);
        }
        let decoder = Decoder::new(self.instances);
        let entity = decoder.value(self.target.key())?;
        let entities = decoder
            .cx
            .with_shape(entity, |shape| shape.entities.clone());
        let fault = match &candidates(dictionary, &entities, name)[..] {
            [only] => return Ok(*only),
            [] => no_such_attribute(dictionary, &entities, name),
            several => ambiguous(dictionary, several, name),
        };
        let message = format!("{} {fault}", decoder.cx.show_type(entity));
        Err(self.error(ErrorKind::UnknownAttribute, message))
    }
}

/// The attributes that the entities declare as `name`, which may be `entity.attribute`.
fn candidates(dictionary: &Dictionary, entities: &[Ty], name: &str) -> Vec<Attr> {
    if let Some((owner, name)) = name.split_once('.') {
        let is_owner = |&&entity: &&Ty| dictionary.describe(entity).eq_ignore_ascii_case(owner);
        let owner = entities.iter().find(is_owner);
        let attribute = owner.and_then(|&owner| dictionary.attribute_named(owner, name));
        return Vec::from_iter(attribute);
    }
    let mut attributes = Vec::new();
    for &entity in entities {
        for declaration in dictionary.own_attributes(entity) {
            let is_new = !attributes.contains(&declaration.attribute);
            if is_new && declaration.name.eq_ignore_ascii_case(name) {
                attributes.push(declaration.attribute);
            }
        }
    }
    attributes
}

fn no_such_attribute(dictionary: &Dictionary, entities: &[Ty], name: &str) -> String {
    let mut names = Vec::new();
    for &entity in entities {
        let declarations = dictionary.own_attributes(entity).iter();
        names.extend(declarations.map(|declaration| declaration.name.as_str()));
    }
    if names.is_empty() {
        return format!("has no attribute `{name}` that the schema knows");
    }
    names.sort_unstable();
    names.dedup();
    format!("has no attribute `{name}`; it has {}", names.join(", "))
}

fn ambiguous(dictionary: &Dictionary, attributes: &[Attr], name: &str) -> String {
    let names: Vec<String> = attributes
        .iter()
        .map(|&attribute| dictionary.attribute_name(attribute))
        .collect();
    format!(
        "has several attributes `{name}`; ask for {}",
        names.join(" or ")
    )
}
