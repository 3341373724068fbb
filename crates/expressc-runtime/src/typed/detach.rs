//! Removing an instance together with the references to it, where the schema lets those go.
//!
//! To detach `#7`:
//!
//! ```text
//! LIST OF part                (#6,#7,#8)   becomes   (#6,#8)
//! OPTIONAL part               #7           becomes   $
//! OPTIONAL SET [1:?] OF part  (#7)         becomes   $
//! ARRAY OF OPTIONAL part      (#6,#7)      becomes   (#6,$)
//! part                        #7           holds it
//! ARRAY OF part               (#6,#7)      holds it, since an array cannot shrink
//! ```
//!
//! The new values of all users are worked out before any is stored, so a refusal changes nothing.

use super::instances::Instances;
use super::reference::Key;
use super::{Model, Ref, Schema};
use crate::dictionary::{Aggregate, AggregateKind, Attr, Bound, Dictionary, Slot, Source, Ty};
use crate::error::{Error, ErrorKind};
use crate::population::Use;
use crate::store::{Cell, Form, Mention, Parameter, Store};

/// An error names no more holders than this, and counts the rest.
const HOLDERS_NAMED: usize = 5;

impl<S: Schema> Model<S> {
    /// Removes an instance, and takes it out of the aggregates and OPTIONAL attributes that refer to it.
    ///
    /// An OPTIONAL aggregate that may not be empty is unset when it loses its last element. Any other aggregate may be
    /// left with fewer elements than its bounds ask for, which [`validate`](Self::validate) reports. What the instance
    /// itself refers to stays.
    ///
    /// ```
    /// # use iso10303::mim::{ApplicationContext, Model, Product, ProductContext};
    /// let mut model = Model::new();
    /// let testing = model.add(ApplicationContext { application: "testing".into() });
    /// let [metals, plastics] = ["metals", "plastics"].map(|discipline| {
    ///     model.add(ProductContext { name: "".into(), frame_of_reference: testing, discipline_type: discipline.into() })
    /// });
    /// let frame_of_reference = vec![metals, plastics];
    /// let sheet = model.add(Product { id: "S1".into(), name: "sheet".into(), description: None, frame_of_reference });
    ///
    /// model.detach(plastics)?;
    /// assert_eq!(model.get(sheet)?.frame_of_reference, [metals]);
    ///
    /// let refusal = model.detach(testing).unwrap_err();
    /// assert!(refusal.to_string().contains("held by #2 (product_context)"));
    /// # Ok::<(), expressc_runtime::Error>(())
    /// ```
    ///
    /// # Errors
    /// If it is gone already, or with [`ErrorKind::InUse`] if something else holds it: a mandatory attribute, an ARRAY
    /// whose elements are not OPTIONAL, an instance of an unknown entity, an anchor, or text that could not be parsed.
    /// The error names those, and nothing is changed.
    pub fn detach(&mut self, id: Ref<impl Sized>) -> Result<(), Error> {
        self.instances.detach(id.key)
    }
}

/// A reference that cannot be taken out.
#[derive(Clone, Copy)]
enum Holder {
    Record { user: u32, attribute: Attr },
    Text(Mention),
}

impl Instances {
    fn detach(&mut self, key: Key) -> Result<(), Error> {
        let target = self.require(key)?;
        let mut holders = Vec::new();
        let mut changed_users = Vec::new();
        for user in self.referrers(key).into_iter().filter_map(Key::record) {
            if user != target {
                changed_users.push((user, self.cells_without(target, user, &mut holders)));
            }
        }
        let mentions = self.population.store().mentions_of(target);
        holders.extend(mentions.into_iter().map(Holder::Text));
        if !holders.is_empty() {
            return Err(self.still_held(target, &holders));
        }

        for (user, cells) in changed_users {
            let form = self.population.store().form(user).clone();
            self.population.put(Some(user), form, &cells);
        }
        self.population.put(Some(target), Form::Removed, &[]);
        Ok(())
    }

    /// The cells of `user` without its references to `target`. Those that have to stay are added to `holders`.
    fn cells_without(&mut self, target: u32, user: u32, holders: &mut Vec<Holder>) -> Vec<Cell> {
        let definition = self.population.definition();
        let mut cells = self.population.store().cells(user).to_vec();
        for (position, cell) in cells.iter_mut().enumerate() {
            let layout = self.population.layout(user);
            let attribute = layout.attributes[position];
            let slot = layout.shape.slot(attribute);
            let mut pruner = Pruner {
                dictionary: definition.dictionary(),
                store: self.population.store_mut(),
                target,
            };
            match pruner.parameter(*cell, slot) {
                Ok(pruned) => *cell = pruned,
                Err(Held) => holders.push(Holder::Record { user, attribute }),
            }
        }
        cells
    }

    fn still_held(&self, target: u32, holders: &[Holder]) -> Error {
        let named = holders.iter().take(HOLDERS_NAMED);
        let descriptions: Vec<String> = named.map(|&holder| self.describe(holder)).collect();
        let mut message = format!(
            "it cannot be detached while it is held by {}",
            descriptions.join(", ")
        );
        if holders.len() > HOLDERS_NAMED {
            message += &format!(" and {} more", holders.len() - HOLDERS_NAMED);
        }
        Error::new(ErrorKind::InUse, message).at(self.population.store().name(target))
    }

    fn describe(&self, holder: Holder) -> String {
        let instance = |record| {
            let name = self.population.store().name(record);
            format!("#{name} ({})", self.population.entity_names(record))
        };
        match holder {
            Holder::Record { user, attribute } if attribute == Use::NO_ATTRIBUTE => instance(user),
            Holder::Record { user, attribute } => {
                let attribute = &self.population.dictionary()[attribute].name;
                format!("{} in `{attribute}`", instance(user))
            }
            Holder::Text(Mention::UnparsedRecord(record)) => instance(record),
            Holder::Text(Mention::Entry(section)) => format!("an entry of the {section} section"),
            Holder::Text(Mention::Stray) => "text that could not be parsed".to_owned(),
            Holder::Text(Mention::Export) => "the export list of a scope".to_owned(),
        }
    }
}

/// A value cannot do without the instance.
struct Held;

/// Makes values that lack the references to one record.
struct Pruner<'a> {
    dictionary: &'a Dictionary,
    store: &'a mut Store,
    target: u32,
}

impl Pruner<'_> {
    /// `slot` is `None` if the schema does not describe the parameter.
    fn parameter(&mut self, cell: Cell, slot: Option<Slot>) -> Result<Cell, Held> {
        if !self.refers_to_target(cell) {
            return Ok(cell);
        }
        let slot = slot.ok_or(Held)?;
        let is_optional = matches!(slot.source, Source::Given { optional: true });
        if is_optional && self.is_target(cell) {
            return Ok(Cell::UNSET);
        }
        let pruned = self.value(cell, slot.ty)?;
        if is_optional && self.is_wrongly_empty(pruned, slot.ty) {
            return Ok(Cell::UNSET);
        }
        Ok(pruned)
    }

    fn value(&mut self, cell: Cell, ty: Ty) -> Result<Cell, Held> {
        if !self.refers_to_target(cell) {
            return Ok(cell);
        }
        match self.store.view(cell) {
            Parameter::List(list) => {
                let aggregate = self.dictionary.aggregate(ty).ok_or(Held)?;
                let elements = self.store.list(list).to_vec();
                self.aggregate(&elements, aggregate)
            }
            Parameter::Typed(keyword, inner) => {
                let name = self.store.symbol_text(keyword);
                let inner_type = *self.dictionary.keywords.get(name).ok_or(Held)?;
                let pruned = self.value(inner, inner_type)?;
                Ok(self.store.typed(keyword, pruned))
            }
            _ => Err(Held),
        }
    }

    fn aggregate(&mut self, elements: &[Cell], aggregate: &Aggregate) -> Result<Cell, Held> {
        let mut remaining = Vec::new();
        for &element in elements {
            if !self.is_target(element) {
                remaining.push(self.value(element, aggregate.element)?);
            } else if aggregate.kind == AggregateKind::Array {
                if !aggregate.optional {
                    return Err(Held);
                }
                remaining.push(Cell::UNSET);
            }
        }
        Ok(self.store.new_list(&remaining))
    }

    /// Whether it is the reference itself, perhaps inside the keyword of a renamed SELECT.
    fn is_target(&self, cell: Cell) -> bool {
        match self.store.view(cell) {
            Parameter::Reference(record) => record == self.target,
            Parameter::Typed(_, inner) => self.is_target(inner),
            _ => false,
        }
    }

    fn refers_to_target(&self, cell: Cell) -> bool {
        let mut found = false;
        let mut visit = |record| found |= record == self.target;
        self.store.for_each_reference(cell, &mut visit);
        found
    }

    fn is_wrongly_empty(&self, cell: Cell, ty: Ty) -> bool {
        let Some(aggregate) = self.dictionary.aggregate(ty) else {
            return false;
        };
        let needs_elements = matches!(aggregate.lower, Bound::Fixed(1..));
        needs_elements && self.store.as_list(cell).is_some_and(<[Cell]>::is_empty)
    }
}
