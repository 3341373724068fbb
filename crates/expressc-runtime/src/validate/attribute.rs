//! Whether a record's parameters have the types, bounds and widths of their attributes.

use rustc_hash::FxHashMap;

use super::checker::STEPS_PER_INSTANCE;
use crate::dictionary::{Aggregate, AggregateKind, Bound, Slot, Source, Ty, TypeKind, Width};
use crate::express::{Context, Kind, Value};
use crate::finding::FindingKind;
use crate::part21::render_cell;
use crate::store::{Cell, Parameter};

/// Up to this length, comparing all pairs beats hashing.
const SHORT: usize = 12;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Strictness {
    /// What a typed value needs. Bounds, widths and uniqueness may be broken.
    Types,
    All,
}

enum Fault {
    Wrong(String),
    /// A bound could not be computed, or the search for duplicates met a limit.
    Unevaluated(String),
}

struct Check<'c> {
    cx: &'c Context<'c>,
    this: Value,
    strictness: Strictness,
    narrowed: bool,
}

impl Context<'_> {
    /// At most one fault for each attribute.
    pub(crate) fn attribute_faults(
        &self,
        record: u32,
        strictness: Strictness,
    ) -> Vec<(FindingKind, String)> {
        let (layout, cells, mut faults) = (
            self.population.layout(record),
            self.store.cells(record),
            Vec::new(),
        );
        for slot in layout.shape.slots.iter().filter(|_| layout.counts_fit) {
            let Some(cell) = slot.position.map(|position| cells[position as usize]) else {
                continue;
            };
            let mut check = Check {
                cx: self,
                this: Value::instance(record),
                strictness,
                narrowed: false,
            };
            let (kind, fault) = match check.slot(record, slot, cell) {
                Ok(()) => continue,
                Err(Fault::Wrong(fault)) => (FindingKind::Attribute, fault),
                Err(Fault::Unevaluated(cause)) => (
                    FindingKind::Unevaluated,
                    format!("its type could not be checked: {cause}"),
                ),
            };
            faults.push((
                kind,
                format!(
                    "{}: {fault}",
                    self.dictionary.attribute_name(slot.attribute)
                ),
            ));
        }
        faults
    }
}

impl Check<'_> {
    #[inline]
    fn slot(&mut self, record: u32, slot: &Slot, cell: Cell) -> Result<(), Fault> {
        let layout = self.cx.population.layout(record);
        match slot.source {
            Source::Derived { .. }
                if cell != Cell::DERIVED && self.strictness == Strictness::All =>
            {
                wrong(format!(
                    "it is derived here, so it must be `*`, not {}",
                    render_cell(self.cx.store, cell)
                ))
            }
            Source::Given { optional: false } if cell == Cell::UNSET => {
                wrong("it is not OPTIONAL, but is `$`".to_owned())
            }
            Source::Given { .. } if cell == Cell::DERIVED && !layout.has_unknown_parts => {
                wrong("it is not derived here, but is `*`".to_owned())
            }
            Source::Given { .. } if cell != Cell::UNSET && cell != Cell::DERIVED => {
                self.value(cell, self.cx.dictionary[slot.attribute].ty)?;
                self.narrowed = true;
                let mut types = layout.shape.redeclared_types(slot.attribute);
                types.try_for_each(|ty| self.value(cell, ty))
            }
            _ => Ok(()),
        }
    }

    #[inline]
    fn value(&self, cell: Cell, ty: Ty) -> Result<(), Fault> {
        match cell.as_reference() {
            Some(record) if self.cx.may_refer(ty, record) && !self.cx.store.is_removed(record) => {
                Ok(())
            }
            None if cell.as_real().is_some_and(f64::is_finite)
                && self.cx.dictionary[ty].base == Ty::REAL =>
            {
                Ok(())
            }
            _ => self.any_value(cell, ty),
        }
    }

    fn any_value(&self, cell: Cell, ty: Ty) -> Result<(), Fault> {
        let Self { cx, narrowed, .. } = *self;
        let (parameter, kind) = (cx.store.view(cell), cx.dictionary.fundamental(ty));
        let fits = match (parameter, kind) {
            (Parameter::External(_), _) => true,
            (Parameter::Dangling(name), _) => return wrong(format!("#{name} is not in the file")),
            (Parameter::Real(real), _) if !real.is_finite() => {
                return wrong(format!("{real} is not a finite number"));
            }
            (Parameter::List(list), TypeKind::Aggregate(aggregate)) => {
                return self.list(cx.store.list(list), aggregate);
            }
            (Parameter::String(text), TypeKind::String(width)) => {
                return self.width(cx.store.text(text), *width, "characters");
            }
            (Parameter::Binary(bits), TypeKind::Binary(width)) => {
                return self.width(cx.store.text(bits), *width, "bits");
            }
            (Parameter::Typed(keyword, inner), _) => match cx.typed_as(keyword, ty, narrowed) {
                Some(ty) => return self.value(inner, ty),
                None => {
                    cx.dictionary.open
                        && cx.population.meaning(keyword).ty.is_none()
                        && cx.dictionary.select(ty).is_some()
                }
            },
            (Parameter::Unset | Parameter::Derived | Parameter::Reference(_), _) => false,
            _ => {
                !cx.load(cell, ty, narrowed, self.this).is(Kind::Unset)
                    || matches!(kind, TypeKind::Generic)
            }
        };
        // An open select's enum has `Other` for any instance, though validation still minds.
        let is_other = self.strictness == Strictness::Types
            && matches!(parameter, Parameter::Reference(_) | Parameter::Typed(..))
            && matches!(kind, TypeKind::Select(_) if cx.dictionary.open);
        if fits || is_other {
            Ok(())
        } else {
            wrong(self.mismatch(cell, ty))
        }
    }

    #[cold]
    fn mismatch(&self, cell: Cell, ty: Ty) -> String {
        let Context {
            dictionary, store, ..
        } = self.cx;
        let found = cell.as_reference().map_or_else(
            || render_cell(store, cell),
            |record| self.cx.show(Value::instance(record)),
        );
        let base = dictionary[ty].base;
        let hint = match (store.view(cell), dictionary.fundamental(ty)) {
            (Parameter::Integer(_), TypeKind::Real) => "; a REAL has a decimal point".to_owned(),
            (Parameter::Reference(_) | Parameter::Typed(..), TypeKind::Select(_)) => {
                ", which is not in that SELECT".to_owned()
            }
            (Parameter::Unset | Parameter::Derived, _) => String::new(),
            (_, TypeKind::Select(select)) => match dictionary.keywords_of(select).first() {
                Some(&keyword) => {
                    format!(
                        "; a value in a SELECT names its type, as in {}(…)",
                        dictionary.keyword(keyword)
                    )
                }
                None => ", but that SELECT holds only instances".to_owned(),
            },
            (Parameter::Typed(..), _) => "; only a value in a SELECT names its type".to_owned(),
            (_, TypeKind::Enumeration(enumeration)) => {
                let items: Vec<_> = enumeration
                    .items
                    .iter()
                    .take(12)
                    .map(|&item| dictionary.items[item as usize].as_str())
                    .collect();
                format!(
                    "; its items are {}{}",
                    items.join(", "),
                    if items.len() < enumeration.items.len() {
                        ", …"
                    } else {
                        ""
                    }
                )
            }
            _ if base != ty => format!(
                "; {} is {}",
                dictionary.describe(ty),
                dictionary.describe(base)
            ),
            _ => String::new(),
        };
        format!("expected {}, found {found}{hint}", dictionary.describe(ty))
    }

    fn list(&self, cells: &[Cell], aggregate: &Aggregate) -> Result<(), Fault> {
        let holes_allowed = aggregate.optional && aggregate.kind == AggregateKind::Array;
        for (position, &cell) in cells
            .iter()
            .enumerate()
            .filter(|&(_, &cell)| !(holes_allowed && cell == Cell::UNSET))
        {
            match self.value(cell, aggregate.element) {
                Err(Fault::Wrong(fault)) => {
                    return wrong(format!("element {}: {fault}", position + 1));
                }
                result => result?,
            }
        }
        if self.strictness == Strictness::Types {
            return Ok(());
        }
        let (mut lower, mut upper) = (self.bound(aggregate.lower)?, self.bound(aggregate.upper)?);
        if aggregate.kind == AggregateKind::Array {
            lower = lower
                .zip(upper)
                .map(|(lower, upper)| upper.saturating_sub(lower).saturating_add(1));
            upper = lower;
        }
        if let Some(expected) = unmet_bounds(cells.len(), lower, upper) {
            return wrong(format!(
                "the number of its elements must be {expected}, but is {}",
                cells.len()
            ));
        }
        let must_differ =
            cells.len() > 1 && (aggregate.unique || aggregate.kind == AggregateKind::Set);
        match must_differ
            .then(|| self.duplicate(cells, aggregate.element))
            .transpose()?
            .flatten()
        {
            Some(cell) => wrong(format!(
                "its elements must differ, but {} is there twice",
                render_cell(self.cx.store, cell)
            )),
            None => Ok(()),
        }
    }

    fn duplicate(&self, cells: &[Cell], ty: Ty) -> Result<Option<Cell>, Fault> {
        let cx = self.cx;
        if cells.iter().all(|cell| cell.as_reference().is_some()) {
            if cells.len() <= SHORT {
                return Ok((1..cells.len())
                    .find(|&n| cells[..n].contains(&cells[n]))
                    .map(|n| cells[n]));
            }
            let mut records: Vec<_> = cells
                .iter()
                .filter_map(|cell| cell.as_reference())
                .collect();
            records.sort_unstable();
            return Ok(records
                .windows(2)
                .find(|pair| pair[0] == pair[1])
                .map(|pair| Cell::reference(pair[0])));
        }
        let (mut earlier, mut duplicate) = (FxHashMap::<u64, Vec<Value>>::default(), None);
        let searched = cx.evaluate(STEPS_PER_INSTANCE, || {
            cx.scoped(|| {
                duplicate = cells.iter().copied().find(|&cell| {
                    let value = cx.load(cell, ty, self.narrowed, self.this);
                    !value.is(Kind::Unset) && {
                        let alike = earlier.entry(cx.hash(value)).or_default();
                        // In a select, equal numbers of different types are different values.
                        let seen = alike.iter().any(|&other| {
                            other.ty() == value.ty() && cx.same(other, value).is_true()
                        });
                        alike.push(value);
                        seen
                    }
                });
            });
            Value::UNSET
        });
        searched
            .map(|_| duplicate)
            .map_err(|failure| Fault::Unevaluated(failure.cause))
    }

    #[inline]
    fn width(&self, text: &str, width: Width, unit: &str) -> Result<(), Fault> {
        let limit = if self.strictness == Strictness::All {
            self.bound(width.limit)?
        } else {
            None
        };
        if limit.is_none_or(|limit| !width.fixed && text.len() as i64 <= limit) {
            return Ok(());
        }
        let length = text.chars().count();
        match unmet_bounds(length, limit.filter(|_| width.fixed), limit) {
            Some(expected) => wrong(format!("it must have {expected} {unit}, but has {length}")),
            None => Ok(()),
        }
    }

    #[inline]
    fn bound(&self, bound: Bound) -> Result<Option<i64>, Fault> {
        match bound {
            Bound::Open => Ok(None),
            Bound::Fixed(bound) => Ok(Some(bound)),
            Bound::Computed(_) => {
                let result = self.cx.scoped(|| {
                    self.cx
                        .evaluate(STEPS_PER_INSTANCE, || self.cx.bound(bound, self.this))
                });
                result
                    .map(Value::as_whole)
                    .map_err(|failure| Fault::Unevaluated(failure.cause))
            }
        }
    }
}

#[cold]
fn wrong(fault: String) -> Result<(), Fault> {
    Err(Fault::Wrong(fault))
}

/// The bounds in words, if `count` is outside them.
#[inline]
pub(super) fn unmet_bounds(count: usize, lower: Option<i64>, upper: Option<i64>) -> Option<String> {
    let count = count as i64;
    match (lower, upper) {
        (Some(lower), Some(upper)) if lower == upper && count != lower => {
            Some(format!("exactly {lower}"))
        }
        (Some(lower), _) if count < lower => Some(format!("at least {lower}")),
        (_, Some(upper)) if count > upper => Some(format!("at most {upper}")),
        _ => None,
    }
}
