//! Serialises an instance with its attributes' names. `docs/showing.md` states the format.
//!
//! ```text
//! #7=PRODUCT('as1','as1',$,(#8));
//! {"instance":7,"entities":["product"],
//!  "attributes":{"id":"as1","name":"as1","description":null,"frame_of_reference":[{"ref":8}]}}
//! ```
//!
//! It shows what the record holds, right or wrong, and so it cannot fail on a faulty file.

use serde::ser::{Serialize, SerializeMap, Serializer};

use super::{Instance, Population, Truth, Use};
use crate::dictionary::{Ty, TypeKind};
use crate::store::{Cell, Form, Parameter, Symbol};

impl Serialize for Instance<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let unparsed = self.unparsed_text();
        let mut map = serializer.serialize_map(Some(3 + usize::from(unparsed.is_some())))?;
        map.serialize_entry("instance", &self.name())?;
        map.serialize_entry("entities", self.entities())?;
        map.serialize_entry("attributes", &Attributes(*self))?;
        if let Some(text) = &unparsed {
            map.serialize_entry("unparsed", text)?;
        }
        map.end()
    }
}

impl Instance<'_> {
    fn unparsed_text(self) -> Option<String> {
        let store = self.store();
        let form = &store.forms()[store.form_of(self.record).0 as usize];
        if !matches!(form, Form::Unparsed) {
            return None;
        }
        let decoded = store.origin.charset.decode(store.spelling(self.record)?);
        Some(decoded.text.to_string())
    }
}

struct Attributes<'p>(Instance<'p>);

impl Serialize for Attributes<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Instance { population, record } = self.0;
        let attributes = &population.layout(record).attributes;
        let keys = &population.labels(record).keys;
        let cells = population.store().cells(record);
        let mut map = serializer.serialize_map(Some(attributes.len()))?;
        for ((key, &cell), &attribute) in keys.iter().zip(cells).zip(attributes) {
            let ty = match attribute {
                Use::NO_ATTRIBUTE => Ty::GENERIC,
                _ => population.dictionary()[attribute].ty,
            };
            let value = Value {
                population,
                cell,
                ty,
            };
            map.serialize_entry(key, &value)?;
        }
        map.end()
    }
}

#[derive(Clone, Copy)]
struct Value<'p> {
    population: &'p Population,
    cell: Cell,
    /// As declared. It tells the logical `.T.` from an enumeration's item `t`.
    ty: Ty,
}

impl Serialize for Value<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let store = self.population.store();
        match store.view(self.cell) {
            Parameter::Unset => serializer.serialize_none(),
            Parameter::Derived => tagged(serializer, "derived", &true),
            Parameter::Integer(integer) => serializer.serialize_i64(integer),
            Parameter::Real(real) if real.is_finite() => serializer.serialize_f64(real),
            // JSON has no such number, and null would say that there is no value.
            Parameter::Real(real) => tagged(serializer, "real", &real.to_string()),
            Parameter::String(text) => serializer.serialize_str(store.text(text)),
            Parameter::Binary(bits) => tagged(serializer, "binary", &store.text(bits)),
            Parameter::Enumeration(item) => self.item(item, serializer),
            Parameter::Reference(record) => tagged(serializer, "ref", &store.name(record)),
            Parameter::Dangling(name) => tagged(serializer, "ref", &name),
            Parameter::External(text) => tagged(serializer, "external", &store.text(text)),
            Parameter::List(list) => self.list(store.list(list), serializer),
            Parameter::Typed(keyword, cell) => self.typed(keyword, cell, serializer),
        }
    }
}

impl Value<'_> {
    fn item<S: Serializer>(self, item: Symbol, serializer: S) -> Result<S::Ok, S::Error> {
        let declared = self.population.dictionary().fundamental(self.ty);
        let truth = match declared {
            TypeKind::Enumeration(_) => None,
            _ => self.population.meaning(item).logical,
        };
        match truth {
            Some(Truth::True) => serializer.serialize_bool(true),
            Some(Truth::False) => serializer.serialize_bool(false),
            Some(Truth::Unknown) => serializer.serialize_str("unknown"),
            None => {
                let name = self.population.store().symbol_text(item);
                serializer.serialize_str(&name.to_ascii_lowercase())
            }
        }
    }

    fn list<S: Serializer>(self, cells: &[Cell], serializer: S) -> Result<S::Ok, S::Error> {
        let aggregate = self.population.dictionary().aggregate(self.ty);
        let ty = aggregate.map_or(Ty::GENERIC, |aggregate| aggregate.element);
        serializer.collect_seq(cells.iter().map(|&cell| Value { cell, ty, ..self }))
    }

    fn typed<S: Serializer>(
        self,
        keyword: Symbol,
        cell: Cell,
        serializer: S,
    ) -> Result<S::Ok, S::Error> {
        // The schema's keyword is the long one, where the file may have a short name.
        let (name, ty) = match self.population.meaning(keyword).ty {
            Some(ty) => (self.population.dictionary().keyword(ty), ty),
            None => (self.population.store().symbol_text(keyword), Ty::GENERIC),
        };
        let mut map = serializer.serialize_map(Some(2))?;
        map.serialize_entry("type", &name.to_ascii_lowercase())?;
        map.serialize_entry("value", &Value { cell, ty, ..self })?;
        map.end()
    }
}

/// `{"tag":value}`
fn tagged<S: Serializer>(
    serializer: S,
    tag: &str,
    value: &impl Serialize,
) -> Result<S::Ok, S::Error> {
    let mut map = serializer.serialize_map(Some(1))?;
    map.serialize_entry(tag, value)?;
    map.end()
}
