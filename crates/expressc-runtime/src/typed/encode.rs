//! From the data of generated types to parameters.
//!
//! A subtype may narrow an attribute, but a file encodes it as its first declaration does. If `part.stock` is a SELECT
//! and `bolt` narrows it to its member `pieces`, the struct `Bolt` has a plain `Pieces(3)`, and the file has
//! `PIECES(3)`. So each function here takes both the value's type and the type that it is encoded as.

use super::datum::Repr;
use super::instances::Instances;
use super::{Datum, Untyped};
use crate::dictionary::{Dictionary, Select, Ty, TypeKind};
use crate::store::{Cell, Store};

/// A real holds every integer below this exactly.
const EXACT_IN_REAL: u64 = 1 << 53;

impl Instances {
    fn store(&mut self) -> &mut Store {
        self.population.store_mut()
    }

    /// A value of the type `ty`, as a parameter of the type `encoded_as`.
    pub fn encode(
        &mut self,
        dictionary: &Dictionary,
        datum: Datum,
        ty: Ty,
        encoded_as: Ty,
    ) -> Cell {
        let encoded_as = match dictionary.fundamental(encoded_as) {
            TypeKind::Generic => ty,
            _ => encoded_as,
        };
        match (datum.0, dictionary.fundamental(encoded_as)) {
            (Repr::Unset, _) => Cell::UNSET,
            (Repr::Derived, _) => Cell::DERIVED,
            (Repr::Instance(key), _) => self.reference(key),
            (Repr::Untyped(value), _) => self.encode_untyped(*value),
            (Repr::Member(member, value), _) => self.encode(dictionary, *value, member, encoded_as),
            (value, TypeKind::Select(select)) => {
                self.encode_in_select(dictionary, Datum(value), ty, select)
            }
            (Repr::Integer(integer), TypeKind::Real | TypeKind::Number)
                if integer.unsigned_abs() < EXACT_IN_REAL =>
            {
                Cell::real(integer as f64)
            }
            (Repr::Integer(integer), _) => self.store().integer(integer),
            (Repr::Real(real), _) => Cell::real(real),
            (Repr::Logical(logical), _) => self.encode_item(logical.letter()),
            (Repr::String(text), _) => self.store().string(&text),
            (Repr::Binary(bits), _) => self.store().binary(&bits.to_string()),
            (Repr::Item(position), _) => self.encode_item(item_name(dictionary, ty, position)),
            (Repr::List(elements), _) => {
                let ty = element_type(dictionary, ty);
                let encoded_as = element_type(dictionary, encoded_as);
                let cells: Vec<_> = elements
                    .into_iter()
                    .map(|element| self.encode(dictionary, element, ty, encoded_as))
                    .collect();
                self.store().new_list(&cells)
            }
        }
    }

    /// Inside the keywords that tell which member it is, as in `BOXED_QUANTITY(MASS(1.5))`.
    fn encode_in_select(
        &mut self,
        dictionary: &Dictionary,
        datum: Datum,
        ty: Ty,
        select: &Select,
    ) -> Cell {
        let keywords = dictionary
            .keyword_path(select, ty)
            .unwrap_or_else(|| vec![ty]);
        let encoded_as = match keywords.last() {
            Some(&innermost) if dictionary.select(innermost).is_none() => innermost,
            _ => ty,
        };
        let mut cell = self.encode(dictionary, datum, ty, encoded_as);
        for &keyword in keywords.iter().rev() {
            cell = self.encode_typed(dictionary.keyword(keyword), cell);
        }
        cell
    }

    fn encode_item(&mut self, item: &str) -> Cell {
        Cell::enumeration(self.store().intern(item))
    }

    fn encode_typed(&mut self, keyword: &str, value: Cell) -> Cell {
        let keyword = self.store().intern(keyword);
        self.store().typed(keyword, value)
    }

    fn encode_untyped(&mut self, value: Untyped) -> Cell {
        match value {
            Untyped::Unset => Cell::UNSET,
            Untyped::Derived => Cell::DERIVED,
            Untyped::Integer(integer) => self.store().integer(integer),
            Untyped::Real(real) => Cell::real(real),
            Untyped::String(text) => self.store().string(&text),
            Untyped::Binary(bits) => self.store().binary(&bits.to_string()),
            Untyped::Enumeration(item) => self.encode_item(&item),
            Untyped::Instance(instance) => self.reference(instance.key),
            Untyped::Dangling(name) => self.store().dangling(name),
            Untyped::External(text) => self.store().external(&text),
            Untyped::List(elements) => {
                let cells: Vec<_> = elements
                    .into_iter()
                    .map(|element| self.encode_untyped(element))
                    .collect();
                self.store().new_list(&cells)
            }
            Untyped::Typed(keyword, value) => {
                let value = self.encode_untyped(*value);
                self.encode_typed(&keyword, value)
            }
        }
    }
}

fn item_name(dictionary: &Dictionary, enumeration: Ty, position: usize) -> &str {
    let TypeKind::Enumeration(enumeration) = dictionary.fundamental(enumeration) else {
        Datum::item(position).misfit()
    };
    &dictionary.items[enumeration.items[position] as usize]
}

fn element_type(dictionary: &Dictionary, aggregate: Ty) -> Ty {
    dictionary
        .aggregate(aggregate)
        .map_or(Ty::GENERIC, |aggregate| aggregate.element)
}
