//! Reads a record's parameter as a value of its declared type. One of another type is `?`.

use super::context::Context;
use super::value::{Flag, Kind, Space, Value, whole};
use crate::dictionary::{Aggregate, Bound, Select, Ty, TypeKind};
use crate::store::{Cell, ListId, Parameter, Symbol};

impl Context<'_> {
    /// A `narrowed` value is encoded as the wider type that its attribute first had. Bounds are computed for `this`.
    #[inline]
    pub(crate) fn load(&self, cell: Cell, ty: Ty, narrowed: bool, this: Value) -> Value {
        let fitting = match cell.as_reference() {
            Some(record) => self
                .may_refer(ty, record)
                .then_some(Value::instance(record)),
            None if cell == Cell::UNSET => return Value::UNSET,
            None => self.load_value(cell, ty, narrowed, this),
        };
        fitting.unwrap_or(Value::scalar(Kind::Unset, cell.bits()).flagged(Flag::Misfit, true))
    }

    /// An instance with unknown parts gets the benefit of the doubt.
    #[inline]
    pub(crate) fn may_refer(&self, ty: Ty, record: u32) -> bool {
        let layout = self.population.layout(record);
        layout.shape.types.contains(ty)
            || match self.dictionary.fundamental(ty) {
                TypeKind::Entity(_) | TypeKind::Select(_) => layout.has_unknown_parts,
                TypeKind::Generic | TypeKind::GenericEntity => true,
                _ => false,
            }
    }

    fn load_value(&self, cell: Cell, ty: Ty, narrowed: bool, this: Value) -> Option<Value> {
        let value = match (self.store.view(cell), self.dictionary.fundamental(ty)) {
            (Parameter::Real(real), TypeKind::Real | TypeKind::Number | TypeKind::Generic) => {
                Value::real(real)
            }
            (Parameter::Real(real), TypeKind::Integer) if narrowed => Value::integer(whole(real)?),
            (
                Parameter::Integer(integer),
                TypeKind::Integer | TypeKind::Number | TypeKind::Generic,
            ) => Value::integer(integer),
            (Parameter::Integer(integer), TypeKind::Real) if narrowed => {
                Value::real(integer as f64)
            }
            (Parameter::String(text), TypeKind::String(_) | TypeKind::Generic) => {
                Value::scalar(Kind::String, text.0)
            }
            (Parameter::Binary(bits), TypeKind::Binary(_) | TypeKind::Generic) => {
                Value::scalar(Kind::Binary, bits.0)
            }
            (Parameter::Enumeration(symbol), kind) => self.load_enumeration(symbol, ty, kind)?,
            (Parameter::List(list), TypeKind::Aggregate(aggregate)) => {
                return Some(self.load_list(list, ty, aggregate, narrowed, this));
            }
            (Parameter::List(_), TypeKind::Generic) => {
                return self.load_value(cell, Ty::LIST, narrowed, this);
            }
            (Parameter::Typed(keyword, inner), _) => {
                let ty = self.typed_as(keyword, ty, narrowed)?;
                return Some(self.load(inner, ty, narrowed, this))
                    .filter(|value| !value.is(Kind::Unset));
            }
            _ => return None,
        };
        Some(value.typed(ty))
    }

    /// The type of a value that has `keyword` where `declared` is expected, if it may stand there.
    pub(crate) fn typed_as(&self, keyword: Symbol, declared: Ty, narrowed: bool) -> Option<Ty> {
        let given = self.population.meaning(keyword).ty?;
        match self.dictionary.fundamental(declared) {
            TypeKind::Select(select) => self.member_for(select, given, narrowed),
            TypeKind::Generic if self.dictionary.entity(given).is_none() => Some(given),
            _ if !narrowed => None,
            _ if self.dictionary.narrows_aggregate(declared, given) => Some(declared),
            _ => self.more_specific(declared, given),
        }
    }

    fn member_for(&self, select: &Select, given: Ty, narrowed: bool) -> Option<Ty> {
        let keywords = self.dictionary.keywords_of(select);
        if keywords.contains(&given) {
            return Some(given);
        }
        let leaves = || {
            self.dictionary
                .leaves_of(select)
                .iter()
                .copied()
                .filter(|_| narrowed)
        };
        let narrower = || leaves().find(|&member| self.dictionary.narrows_aggregate(member, given));
        leaves()
            .find_map(|member| self.more_specific(member, given))
            .or_else(narrower)
    }

    /// Of a narrowed type and the keyword that a value of it has, if they agree.
    fn more_specific(&self, declared: Ty, given: Ty) -> Option<Ty> {
        match self.dictionary.select(given) {
            Some(_) => Some(declared),
            None if self.dictionary.entity(given).is_some() => None,
            None if self.dictionary.specializes(declared, given) => Some(declared),
            None => self
                .dictionary
                .memberships(given)
                .contains(declared)
                .then_some(given),
        }
    }

    fn load_enumeration(&self, symbol: Symbol, ty: Ty, kind: &TypeKind) -> Option<Value> {
        let meaning = self.population.meaning(symbol);
        match kind {
            TypeKind::Enumeration(enumeration) => meaning
                .item
                .filter(|item| enumeration.items.contains(item))
                .map(|item| Value::item(ty, item)),
            TypeKind::Boolean => meaning.logical.filter(|&logical| logical != Value::UNKNOWN),
            TypeKind::Logical => meaning.logical,
            TypeKind::Generic => meaning
                .logical
                .or(meaning.item.map(|item| Value::item(ty, item))),
            _ => None,
        }
    }

    #[inline]
    fn load_list(
        &self,
        list: ListId,
        ty: Ty,
        aggregate: &Aggregate,
        narrowed: bool,
        this: Value,
    ) -> Value {
        let cells = self.store.list(list);
        if !aggregate.computed {
            let stored = Value::handle(Kind::Aggregate, Space::Model, list.0, cells.len());
            return stored.typed(ty).flagged(Flag::Narrowed, narrowed);
        }
        let elements: Vec<_> = cells
            .iter()
            .map(|&cell| self.load(cell, aggregate.element, narrowed, this))
            .collect();
        let (lower, upper) = (
            self.bound(aggregate.lower, this),
            self.bound(aggregate.upper, this),
        );
        self.bounded(self.collect(ty, &elements), lower, upper)
    }

    pub(crate) fn bound(&self, bound: Bound, this: Value) -> Value {
        match bound {
            Bound::Open => Value::UNSET,
            Bound::Fixed(bound) => Value::integer(bound),
            Bound::Computed(body) => self.run(body, this),
        }
    }
}
