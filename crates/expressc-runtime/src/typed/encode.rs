//! From the data of generated types to parameters.

use super::datum::Repr;
use super::model::Instances;
use super::{Datum, Logical, Untyped};
use crate::dictionary::{Dictionary, Ty, TypeKind};
use crate::store::{Cell, Store};

impl Instances {
    fn store(&mut self) -> &mut Store {
        self.population.store_mut()
    }

    /// A value of the type `ty`, encoded as the type `wire` that its attribute first had.
    pub fn encode(&mut self, dictionary: &Dictionary, datum: Datum, ty: Ty, wire: Ty) -> Cell {
        let wire = if matches!(dictionary.fundamental(wire), TypeKind::Generic) {
            ty
        } else {
            wire
        };
        match (datum.0, dictionary.fundamental(wire)) {
            (Repr::Unset, _) => Cell::UNSET,
            (Repr::Derived, _) => Cell::DERIVED,
            (Repr::Instance(key), _) => self.reference(key),
            (Repr::Untyped(value), _) => self.encode_untyped(*value),
            (Repr::Member(member, value), _) => self.encode(dictionary, *value, member, wire),
            (value, TypeKind::Select(select)) => {
                let path = dictionary
                    .keyword_path(select, ty)
                    .unwrap_or_else(|| vec![ty]);
                let innermost = path
                    .last()
                    .copied()
                    .filter(|&keyword| dictionary.select(keyword).is_none());
                let cell = self.encode(dictionary, Datum(value), ty, innermost.unwrap_or(ty));
                path.iter().rev().fold(cell, |cell, &keyword| {
                    self.encode_typed(dictionary.keyword(keyword), cell)
                })
            }
            (Repr::Integer(integer), TypeKind::Real | TypeKind::Number)
                if integer.unsigned_abs() < 1 << 53 =>
            {
                Cell::real(integer as f64)
            }
            (Repr::Integer(integer), _) => self.store().integer(integer),
            (Repr::Real(real), _) => Cell::real(real),
            (Repr::Logical(logical), _) => self.encode_item(match logical {
                Logical::False => "F",
                Logical::Unknown => "U",
                Logical::True => "T",
            }),
            (Repr::String(text), _) => self.store().string(&text),
            (Repr::Binary(bits), _) => self.store().binary(&bits.to_string()),
            (Repr::Item(position), _) => match dictionary.fundamental(ty) {
                TypeKind::Enumeration(enumeration) => {
                    self.encode_item(&dictionary.items[enumeration.items[position] as usize])
                }
                _ => Datum::item(position).misfit(),
            },
            (Repr::List(elements), _) => {
                let element = |ty| {
                    dictionary
                        .aggregate(ty)
                        .map_or(Ty::GENERIC, |aggregate| aggregate.element)
                };
                let encode = |datum| self.encode(dictionary, datum, element(ty), element(wire));
                let cells: Vec<_> = elements.into_iter().map(encode).collect();
                self.store().new_list(&cells)
            }
        }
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
