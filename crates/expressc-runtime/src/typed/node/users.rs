//! The instances that refer to one instance, picked from the model's index as they are asked for.

use super::held::Held;
use crate::dictionary::{AggregateKind, Attr, Inverse, Ty};
use crate::population::{Population, Use};
use crate::store::Cell;

#[derive(Clone, Copy)]
pub(super) struct Users<'m> {
    /// In the order of their users, so the uses by one instance lie side by side.
    uses: &'m [Use],
    entity: Ty,
    /// `None` takes the uses in any attribute.
    attribute: Option<Attr>,
    /// Whether an instance counts once, however often it refers to this one.
    is_distinct: bool,
}

impl<'m> Users<'m> {
    pub const NONE: Self = Self {
        uses: &[],
        entity: Ty::GENERIC,
        attribute: None,
        is_distinct: true,
    };

    pub fn of_entity(population: &'m Population, record: u32, entity: Ty) -> Self {
        Self {
            uses: population.uses_of(record),
            entity,
            ..Self::NONE
        }
    }

    /// The value of an inverse attribute of the type `ty`. Only a BAG has an instance once for each use (9.2.1.3).
    pub fn of_inverse(population: &'m Population, record: u32, inverse: Inverse, ty: Ty) -> Self {
        let aggregate = population.dictionary().aggregate(ty);
        Self {
            uses: population.uses_of(record),
            entity: inverse.entity,
            attribute: Some(inverse.attribute),
            is_distinct: aggregate.is_none_or(|aggregate| aggregate.kind != AggregateKind::Bag),
        }
    }

    /// For an inverse attribute that is no aggregate. Several users stay a list, which is then of the wrong kind.
    pub fn as_single(self, population: &Population) -> Held<'m> {
        let mut rest = self;
        match (rest.pop_first(population), rest.pop_first(population)) {
            (None, _) => Held::Cell(Cell::UNSET),
            (Some(only), None) => only,
            (Some(_), Some(_)) => Held::Users(self),
        }
    }

    pub fn count(mut self, population: &Population) -> usize {
        std::iter::from_fn(|| self.pop_first(population)).count()
    }

    pub fn pop_first(&mut self, population: &Population) -> Option<Held<'m>> {
        let mut usage = self.uses.split_off_first()?;
        while !self.takes(usage, population) {
            usage = self.uses.split_off_first()?;
        }
        while self.repeats(usage, self.uses.first()) {
            self.uses.split_off_first();
        }
        Some(Held::Cell(Cell::reference(usage.user)))
    }

    pub fn pop_last(&mut self, population: &Population) -> Option<Held<'m>> {
        let mut usage = self.uses.split_off_last()?;
        while !self.takes(usage, population) {
            usage = self.uses.split_off_last()?;
        }
        while self.repeats(usage, self.uses.last()) {
            self.uses.split_off_last();
        }
        Some(Held::Cell(Cell::reference(usage.user)))
    }

    fn takes(&self, usage: &Use, population: &Population) -> bool {
        if self
            .attribute
            .is_some_and(|wanted| wanted != usage.attribute)
        {
            return false;
        }
        let shape = &population.layout(usage.user).shape;
        shape.types.contains(self.entity)
    }

    fn repeats(&self, usage: &Use, neighbour: Option<&Use>) -> bool {
        self.is_distinct && neighbour.is_some_and(|neighbour| neighbour.user == usage.user)
    }
}
