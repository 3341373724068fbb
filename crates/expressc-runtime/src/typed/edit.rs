//! Adding, changing and removing instances.

use rustc_hash::FxHashMap;

use super::Datum;
use super::decode::Decoder;
use super::model::Instances;
use super::reference::Key;
use crate::dictionary::{Attr, AttributeKind, Dictionary, Ty};
use crate::error::{Error, ErrorKind};
use crate::store::{Cell, Form, Part};

/// What a reference from another model is written as. Validation reports it.
const NOWHERE: u64 = i64::MAX as u64;

impl Instances {
    /// Gives an instance, or a new one, the entity `ty` with these fields. Its other values and parts stay.
    pub fn put(&mut self, record: Option<u32>, ty: Ty, fields: Vec<Datum>) -> u32 {
        let definition = self.population.definition();
        let dictionary = definition.dictionary();
        let mut values = FxHashMap::<Attr, Cell>::default();
        let (mut entities, mut unknown) = (dictionary.lineage(ty).to_vec(), Vec::new());
        if let Some(record) = record {
            let (layout, store) = (self.population.layout(record), self.population.store());
            values.extend(
                layout
                    .attributes
                    .iter()
                    .copied()
                    .zip(store.cells(record).iter().copied()),
            );
            entities.extend(
                layout
                    .shape
                    .entities
                    .iter()
                    .filter(|entity| !dictionary.lineage(ty).contains(entity)),
            );
            let mut cells = store.cells(record);
            for &part in store.forms()[store.form_of(record).0 as usize].parts() {
                let own = cells.split_off(..part.count as usize).unwrap_or_default();
                unknown.extend(
                    self.population
                        .entity_of(part.keyword)
                        .is_none()
                        .then(|| (part, own.to_vec())),
                );
            }
        }
        for (field, datum) in dictionary
            .entity(ty)
            .into_iter()
            .flat_map(|entity| &entity.fields)
            .zip(fields)
        {
            values.insert(
                field.attribute,
                self.encode(dictionary, datum, field.ty, dictionary[field.attribute].ty),
            );
        }
        for own in entities
            .iter()
            .filter_map(|&ty| dictionary.entity(ty))
            .flat_map(|entity| &entity.attributes)
        {
            if matches!(own.kind, AttributeKind::Derived { .. }) {
                values.insert(own.attribute, Cell::DERIVED);
            }
        }
        let (form, cells) = self.lay_out(dictionary, &entities, &values, unknown);
        self.population.put(record, form, &cells)
    }

    /// One entity with its supertypes is a simple record; anything else is complex, in alphabetical order.
    fn lay_out(
        &mut self,
        dictionary: &Dictionary,
        entities: &[Ty],
        values: &FxHashMap<Attr, Cell>,
        mut parts: Vec<(Part, Vec<Cell>)>,
    ) -> (Form, Vec<Cell>) {
        let store = self.population.store_mut();
        let mut part = |ty: Ty, holders: &[Ty]| {
            let attributes = holders
                .iter()
                .flat_map(|&holder| dictionary.own_explicit(holder));
            let cells: Vec<_> = attributes
                .map(|attribute| values.get(&attribute).copied().unwrap_or(Cell::UNSET))
                .collect();
            (
                Part {
                    keyword: store.intern(dictionary.keyword(ty)),
                    count: cells.len() as u32,
                },
                cells,
            )
        };
        let only_leaf = entities
            .iter()
            .find(|&&ty| dictionary.lineage(ty).len() == entities.len());
        if let Some(&leaf) = only_leaf.filter(|_| parts.is_empty()) {
            let (part, cells) = part(leaf, dictionary.lineage(leaf));
            return (Form::Simple(part), cells);
        }
        parts.extend(entities.iter().map(|&ty| part(ty, &[ty])));
        parts.sort_by(|a, b| {
            store
                .symbol_text(a.0.keyword)
                .cmp(store.symbol_text(b.0.keyword))
        });
        (
            Form::Complex(parts.iter().map(|part| part.0).collect()),
            parts.into_iter().flat_map(|part| part.1).collect(),
        )
    }

    /// Referring to a constructed entity makes an instance of it.
    pub fn reference(&mut self, key: Key) -> Cell {
        let record = key
            .record()
            .filter(|&record| record < self.population.store().len());
        match record.or_else(|| self.instantiate(key)) {
            Some(record) => Cell::reference(record),
            None => self.population.store_mut().dangling(NOWHERE),
        }
    }

    fn instantiate(&mut self, key: Key) -> Option<u32> {
        let decoder = Decoder::new(self);
        let leaves = decoder.cx.with_shape(decoder.value(key).ok()?, |shape| {
            shape.leaves(decoder.cx.dictionary)
        });
        let parts: Vec<_> = leaves
            .into_iter()
            .map(|ty| Some((ty, decoder.fields(key, ty).ok()?)))
            .collect::<Option<_>>()?;
        drop(decoder);
        parts.into_iter().fold(None, |record, (ty, fields)| {
            Some(self.put(record, ty, fields))
        })
    }

    /// The record of an instance that is already a `ty`, or with `None` of any known entity.
    pub fn editable(&self, key: Key, ty: Option<Ty>) -> Result<u32, Error> {
        let record = self.record(key).ok_or_else(|| self.missing(key))?;
        let shape = &self.population.layout(record).shape;
        if ty.map_or(!shape.entities.is_empty(), |ty| shape.types.contains(ty)) {
            return Ok(record);
        }
        let wanted = ty.map_or("an entity of the schema".to_owned(), |ty| {
            self.population.dictionary().describe(ty)
        });
        let message = format!(
            "it is {}, not {wanted}",
            self.population.entity_names(record)
        );
        Err(Error::new(ErrorKind::WrongEntity, message).at(self.population.store().name(record)))
    }

    pub fn remove(&mut self, key: Key) -> Result<(), Error> {
        let record = self.record(key).ok_or_else(|| self.missing(key))?;
        let store = self.population.store();
        if let Some(usage) = self
            .population
            .uses_of(record)
            .iter()
            .find(|usage| usage.user != record)
        {
            let (user, entity) = (
                store.name(usage.user),
                self.population.entity_names(usage.user),
            );
            let message = format!("it cannot be removed while #{user} ({entity}) refers to it");
            return Err(Error::new(ErrorKind::InUse, message).at(store.name(record)));
        }
        self.population.put(Some(record), Form::Removed, &[]);
        Ok(())
    }
}
