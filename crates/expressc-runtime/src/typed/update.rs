//! Changing some attributes of an instance, and leaving every other value of its record as it is.

use std::iter::zip;

use super::instances::Instances;
use super::reference::Key;
use super::{Datum, Entity, Model, Ref, Schema};
use crate::dictionary::{Field, Source, Ty};
use crate::error::{Error, ErrorKind};

impl<S: Schema> Model<S> {
    /// Changes some attributes of an instance. `change` gets its struct, and the fields that it alters are stored.
    ///
    /// ```
    /// # use iso10303::mim::{Model, Organization};
    /// let mut model = Model::new();
    /// let mill = model.add(Organization { id: None, name: "Rolling mill".into(), description: None });
    /// model.update(mill, |mill| mill.description = Some("in Sheffield".into()))?;
    /// assert_eq!(model.get(mill)?.description, Some("in Sheffield".into()));
    /// # Ok::<(), expressc_runtime::Error>(())
    /// ```
    ///
    /// # Errors
    /// As [`get`](Self::get), or if `change` sets an attribute that the instance derives. Nothing is changed then.
    pub fn update<T: Entity<Schema = S>>(
        &mut self,
        id: Ref<T>,
        change: impl FnOnce(&mut T),
    ) -> Result<(), Error> {
        let before = self.get(id)?.encode();
        let mut entity = self.get(id)?;
        change(&mut entity);
        self.instances
            .update(id.key, T::TYPE, &before, entity.encode())
    }
}

impl Instances {
    /// `before` and `after` are the fields of the struct of `ty`.
    fn update(
        &mut self,
        key: Key,
        ty: Ty,
        before: &[Datum],
        after: Vec<Datum>,
    ) -> Result<(), Error> {
        let record = self.require(key)?;
        let definition = self.population.definition();
        let dictionary = definition.dictionary();
        let fields = dictionary.entity(ty).map_or(&[][..], |own| &own.fields);

        let mut changes = Vec::new();
        for (field, (old, new)) in zip(fields, zip(before, after)) {
            if !new.is_same_as(old) {
                changes.push((self.position_to_set(record, field)?, field, new));
            }
        }
        if changes.is_empty() {
            return Ok(());
        }

        let store = self.population.store();
        let form = store.form(record).clone();
        let mut cells = store.cells(record).to_vec();
        for (position, field, value) in changes {
            let encoded_as = dictionary[field.attribute].ty;
            cells[position] = self.encode(dictionary, value, field.ty, encoded_as);
        }
        self.population.put(Some(record), form, &cells);
        Ok(())
    }

    /// Which of the record's cells holds the field.
    fn position_to_set(&self, record: u32, field: &Field) -> Result<usize, Error> {
        let shape = &self.population.layout(record).shape;
        if let Some(slot) = shape.slot(field.attribute)
            && let Source::Given { .. } = slot.source
            && let Some(position) = slot.position
        {
            return Ok(position as usize);
        }
        let attribute = self.population.dictionary().attribute_name(field.attribute);
        let entity = self.population.entity_names(record);
        let message = format!("{attribute} cannot be set, because {entity} derives it");
        let name = self.population.store().name(record);
        Err(Error::new(ErrorKind::WrongEntity, message).at(name))
    }
}
