//! Adding, changing and removing instances.
//!
//! A struct may be only part of an instance: `replace` through `Part` must keep the thread of a `BOLT`, and the
//! values of parts that the schema does not know. So the record is first taken apart into a [`Draft`], the struct's
//! fields overwrite their values there, and the draft is laid out as a record again.

use rustc_hash::FxHashMap;

use super::Datum;
use super::decode::Decoder;
use super::instances::Instances;
use super::reference::Key;
use crate::dictionary::{Attr, AttributeKind, Dictionary, Ty};
use crate::error::{Error, ErrorKind};
use crate::store::{Cell, Form, Part, Store};

/// What a reference from another model is written as. Validation reports it.
const NOWHERE: u64 = i64::MAX as u64;

/// An instance that is being edited.
struct Draft {
    /// With the supertypes of each.
    entities: Vec<Ty>,
    values: FxHashMap<Attr, Cell>,
    unknown_parts: Vec<(Part, Vec<Cell>)>,
}

impl Draft {
    /// The attributes that a record of these entities has `*` for.
    fn derived_attributes(&self, dictionary: &Dictionary) -> Vec<Attr> {
        let entities = self.entities.iter().filter_map(|&ty| dictionary.entity(ty));
        entities
            .flat_map(|entity| &entity.attributes)
            .filter(|declaration| matches!(declaration.kind, AttributeKind::Derived { .. }))
            .map(|declaration| declaration.attribute)
            .collect()
    }

    /// One entity with its supertypes is a simple record; anything else is complex, in alphabetical order.
    fn lay_out(mut self, dictionary: &Dictionary, store: &mut Store) -> (Form, Vec<Cell>) {
        let mut part = |ty: Ty, owners: &[Ty]| {
            let cells: Vec<_> = owners
                .iter()
                .flat_map(|&owner| dictionary.own_explicit(owner))
                .map(|attribute| self.values.get(&attribute).copied().unwrap_or(Cell::UNSET))
                .collect();
            let keyword = store.intern(dictionary.keyword(ty));
            let count = cells.len() as u32;
            (Part { keyword, count }, cells)
        };

        let inherits_from_all = |&&ty: &&Ty| dictionary.lineage(ty).len() == self.entities.len();
        if self.unknown_parts.is_empty()
            && let Some(&leaf) = self.entities.iter().find(inherits_from_all)
        {
            let (part, cells) = part(leaf, dictionary.lineage(leaf));
            return (Form::Simple(part), cells);
        }

        let mut parts = std::mem::take(&mut self.unknown_parts);
        parts.extend(self.entities.iter().map(|&ty| part(ty, &[ty])));
        parts.sort_by_key(|(part, _)| store.symbol_text(part.keyword));
        let form = Form::Complex(parts.iter().map(|(part, _)| *part).collect());
        let cells = parts.into_iter().flat_map(|(_, cells)| cells).collect();
        (form, cells)
    }
}

impl Instances {
    /// Gives an instance, or a new one, the entity `ty` with these fields. Its other values and parts stay.
    pub fn put(&mut self, record: Option<u32>, ty: Ty, data: Vec<Datum>) -> u32 {
        let definition = self.population.definition();
        let dictionary = definition.dictionary();
        let mut draft = Draft {
            entities: dictionary.lineage(ty).to_vec(),
            values: FxHashMap::default(),
            unknown_parts: Vec::new(),
        };
        if let Some(record) = record {
            self.copy_into(&mut draft, record);
        }

        let derived = draft.derived_attributes(dictionary);
        let fields = dictionary
            .entity(ty)
            .map_or(&[][..], |entity| &entity.fields);
        for (field, datum) in fields.iter().zip(data) {
            // Encoding a derived value would make instances of the entities that it constructs.
            if !derived.contains(&field.attribute) {
                let cell = self.encode(dictionary, datum, field.ty, dictionary[field.attribute].ty);
                draft.values.insert(field.attribute, cell);
            }
        }
        for attribute in derived {
            draft.values.insert(attribute, Cell::DERIVED);
        }

        let (form, cells) = draft.lay_out(dictionary, self.population.store_mut());
        self.population.put(record, form, &cells)
    }

    fn copy_into(&self, draft: &mut Draft, record: u32) {
        let layout = self.population.layout(record);
        for &entity in &layout.shape.entities {
            if !draft.entities.contains(&entity) {
                draft.entities.push(entity);
            }
        }
        let cells = self.population.store().cells(record);
        for (&attribute, &cell) in layout.attributes.iter().zip(cells) {
            draft.values.insert(attribute, cell);
        }
        for (part, cells) in self.parts(record) {
            if self.population.entity_of(part.keyword).is_none() {
                draft.unknown_parts.push((part, cells.to_vec()));
            }
        }
    }

    /// Referring to a constructed entity makes an instance of it.
    pub fn reference(&mut self, key: Key) -> Cell {
        let record = match key.record() {
            Some(record) if record < self.population.store().len() => Some(record),
            _ => self.instantiate(key),
        };
        match record {
            Some(record) => Cell::reference(record),
            None => self.population.store_mut().dangling(NOWHERE),
        }
    }

    fn instantiate(&mut self, key: Key) -> Option<u32> {
        let mut record = None;
        for (ty, data) in self.structs_of(key)? {
            record = Some(self.put(record, ty, data));
        }
        record
    }

    /// The fields of each of its most specific entities, which between them hold all its values.
    fn structs_of(&self, key: Key) -> Option<Vec<(Ty, Vec<Datum>)>> {
        let decoder = Decoder::new(self);
        let entity = decoder.value(key).ok()?;
        let leaves = decoder
            .cx
            .with_shape(entity, |shape| shape.leaves(decoder.cx.dictionary));
        let mut structs = Vec::new();
        for ty in leaves {
            structs.push((ty, decoder.fields(key, ty).ok()?));
        }
        Some(structs)
    }

    /// The record of an instance that is already a `ty`.
    pub fn record_of_entity(&self, key: Key, ty: Ty) -> Result<u32, Error> {
        let record = self.require(key)?;
        if !self.population.layout(record).shape.types.contains(ty) {
            return Err(self.wrong_entity(record, &self.population.dictionary().describe(ty)));
        }
        Ok(record)
    }

    /// The record of an instance that has a part which the schema knows.
    pub fn record_of_any_entity(&self, key: Key) -> Result<u32, Error> {
        let record = self.require(key)?;
        if self.population.layout(record).shape.entities.is_empty() {
            return Err(self.wrong_entity(record, "an entity of the schema"));
        }
        Ok(record)
    }

    fn wrong_entity(&self, record: u32, wanted: &str) -> Error {
        let found = self.population.entity_names(record);
        let name = self.population.store().name(record);
        Error::new(
            ErrorKind::WrongEntity,
            format!("it is {found}, not {wanted}"),
        )
        .at(name)
    }

    pub fn remove(&mut self, key: Key) -> Result<(), Error> {
        let record = self.require(key)?;
        let store = self.population.store();
        let uses = self.population.uses_of(record);
        if let Some(usage) = uses.iter().find(|usage| usage.user != record) {
            let user = store.name(usage.user);
            let entity = self.population.entity_names(usage.user);
            let message = format!("it cannot be removed while #{user} ({entity}) refers to it");
            return Err(Error::new(ErrorKind::InUse, message).at(store.name(record)));
        }
        self.population.put(Some(record), Form::Removed, &[]);
        Ok(())
    }
}
