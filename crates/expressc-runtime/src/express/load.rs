//! Reads a record's parameter as a value of its declared type.
//!
//! A parameter is *narrowed* if a subtype has redeclared its attribute. It is then encoded as the
//! wider type that the attribute first had. Bounds are computed for the instance `this`.

use super::context::Context;
use super::value::{Flag, Kind, Space, Value, whole};
use crate::dictionary::{Aggregate, Bound, Class, Select, Ty, TypeKind};
use crate::population::Truth;
use crate::store::{Cell, ListId, Parameter, Symbol};

impl Context<'_> {
    /// A parameter of another type than `ty` is `?`.
    #[inline]
    pub(crate) fn load(&self, cell: Cell, ty: Ty, narrowed: bool, this: Value) -> Value {
        self.load_fitting(cell, ty, narrowed, this)
            .unwrap_or(Value::misfit_of(cell))
    }

    /// What rules see: also an instance of the wrong entity, and a number of the wrong kind.
    ///
    /// The check of attributes reports those. As `?` they would make sound rules fail as well, such
    /// as one that counts the elements of some type.
    #[inline(always)]
    pub(super) fn load_as_written(&self, cell: Cell, ty: Ty, narrowed: bool, this: Value) -> Value {
        match self.load_by_class(cell, ty, narrowed) {
            Some(value) => value,
            None => self.load_other(cell, ty, narrowed, this),
        }
    }

    /// The commonest values. A reference needs no look at its target, since even the wrong entity is seen as written.
    #[inline(always)]
    fn load_by_class(&self, cell: Cell, ty: Ty, narrowed: bool) -> Option<Value> {
        match self.dictionary[ty].class {
            Class::Reference => {
                let record = cell.as_reference()?;
                (!self.store.is_removed(record)).then_some(Value::instance(record))
            }
            Class::Real => Some(Value::real(cell.as_real()?).typed(ty)),
            Class::String { .. } => Some(Value::scalar(Kind::String, cell.as_text()?.0).typed(ty)),
            Class::Aggregate {
                computed: false, ..
            } => Some(self.stored_list(cell.as_list()?, ty, narrowed)),
            Class::Aggregate { .. } | Class::Other => None,
        }
    }

    #[inline(always)]
    fn stored_list(&self, list: ListId, ty: Ty, narrowed: bool) -> Value {
        let length = self.store.list(list).len();
        let stored = Value::handle(Kind::Aggregate, Space::Model, list.0, length);
        stored.typed(ty).flagged(Flag::Narrowed, narrowed)
    }

    #[inline(never)]
    fn load_other(&self, cell: Cell, ty: Ty, narrowed: bool, this: Value) -> Value {
        self.load_fitting(cell, ty, narrowed, this)
            .or_else(|| self.load_mistyped(cell, ty, narrowed))
            .unwrap_or(Value::misfit_of(cell))
    }

    #[inline]
    fn load_fitting(&self, cell: Cell, ty: Ty, narrowed: bool, this: Value) -> Option<Value> {
        match cell.as_reference() {
            Some(record) if self.may_refer(ty, record) => Some(Value::instance(record)),
            Some(_) => None,
            None if cell == Cell::UNSET => Some(Value::UNSET),
            None => self.load_value(cell, ty, narrowed, this),
        }
    }

    #[cold]
    fn load_mistyped(&self, cell: Cell, ty: Ty, narrowed: bool) -> Option<Value> {
        match (self.store.view(cell), self.dictionary.fundamental(ty)) {
            (Parameter::Reference(record), TypeKind::Entity(_) | TypeKind::Select(_))
                if !self.store.is_removed(record) =>
            {
                Some(Value::instance(record))
            }
            (Parameter::Integer(integer), TypeKind::Real) => {
                Some(Value::real(integer as f64).typed(ty))
            }
            (Parameter::Real(real), TypeKind::Integer) if real.is_finite() => {
                let number = whole(real).map_or(Value::real(real), Value::integer);
                Some(number.typed(ty))
            }
            (Parameter::Typed(keyword, inner), _) => {
                let ty = self.typed_as(keyword, ty, narrowed)?;
                self.load_mistyped(inner, ty, narrowed)
            }
            _ => None,
        }
    }

    /// An instance with unknown parts gets the benefit of the doubt.
    #[inline]
    pub(crate) fn may_refer(&self, ty: Ty, record: u32) -> bool {
        let layout = self.population.layout(record);
        if layout.shape.types.contains(ty) {
            return true;
        }
        match self.dictionary.fundamental(ty) {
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
            (Parameter::External(text), _) => return self.load_constant(text, ty),
            (Parameter::List(_), TypeKind::Generic) => {
                return self.load_value(cell, Ty::LIST, narrowed, this);
            }
            (Parameter::Typed(_, Cell::UNSET), _) => return None,
            (Parameter::Typed(keyword, inner), _) => {
                let ty = self.typed_as(keyword, ty, narrowed)?;
                return self.load_fitting(inner, ty, narrowed, this);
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

    /// The member of the select that a value with the keyword `given` belongs to.
    fn member_for(&self, select: &Select, given: Ty, narrowed: bool) -> Option<Ty> {
        if self.dictionary.has_keyword(select, given) {
            return Some(given);
        }
        if !narrowed {
            return None;
        }
        let members = self.dictionary.leaves_of(select);
        for &member in members {
            if let Some(specific) = self.more_specific(member, given) {
                return Some(specific);
            }
        }
        let mut members = members.iter().copied();
        members.find(|&member| self.dictionary.narrows_aggregate(member, given))
    }

    /// Of a narrowed type and the keyword that a value of it has, if they agree.
    fn more_specific(&self, declared: Ty, given: Ty) -> Option<Ty> {
        let dictionary = self.dictionary;
        if dictionary.entity(given).is_some() {
            return None;
        }
        if dictionary.select(given).is_some() || dictionary.specializes(declared, given) {
            return Some(declared);
        }
        if dictionary.memberships(given).contains(declared) {
            return Some(given);
        }
        None
    }

    /// `.NAME.`, which is how Part 21 writes logical values too.
    fn load_enumeration(&self, symbol: Symbol, ty: Ty, kind: &TypeKind) -> Option<Value> {
        let meaning = self.population.meaning(symbol);
        match (kind, meaning.logical) {
            (TypeKind::Enumeration(enumeration), _) => {
                let item = meaning.item?;
                let is_listed = enumeration.items.contains(&item);
                is_listed.then_some(Value::item(ty, item))
            }
            (TypeKind::Boolean, Some(Truth::Unknown)) => None,
            (TypeKind::Boolean | TypeKind::Logical | TypeKind::Generic, Some(truth)) => {
                Some(match truth {
                    Truth::False => Value::FALSE,
                    Truth::Unknown => Value::UNKNOWN,
                    Truth::True => Value::TRUE,
                })
            }
            (TypeKind::Generic, None) => Some(Value::item(ty, meaning.item?)),
            _ => None,
        }
    }

    /// A list stays in the model, unless it needs a buffer to hold computed bounds.
    #[inline]
    fn load_list(
        &self,
        list: ListId,
        ty: Ty,
        aggregate: &Aggregate,
        narrowed: bool,
        this: Value,
    ) -> Value {
        if !aggregate.computed {
            return self.stored_list(list, ty, narrowed);
        }
        let cells = self.store.list(list);
        let elements: Vec<_> = cells
            .iter()
            .map(|&cell| self.load_as_written(cell, aggregate.element, narrowed, this))
            .collect();
        let lower = self.bound(aggregate.lower, this);
        let upper = self.bound(aggregate.upper, this);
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
