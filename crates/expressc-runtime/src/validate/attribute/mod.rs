//! Whether a record's parameters have the types, bounds and widths of their attributes.
//!
//! A parameter is held against the type of its attribute's first declaration, which says how it is encoded, and then
//! against the type of each redeclaration.

mod constant;
mod duplicate;
mod fault;

use super::bounds::Bounds;
use super::checker::{Checker, STEPS_PER_INSTANCE};
use crate::dictionary::{
    Aggregate, AggregateKind, Bound, Class, Slot, Source, Ty, TypeKind, Width,
};
use crate::express::{Context, Kind, Value};
use crate::finding::Finding;
use crate::population::Layout;
use crate::store::{Cell, Parameter, Symbol};
use fault::{Fault, Unit};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Strictness {
    /// What a typed value needs. Bounds, widths and uniqueness may be broken.
    Types,
    All,
}

/// Faults are rare, and boxing them keeps the result of a sound value in a register.
type Checked<T = ()> = Result<T, Box<Fault>>;

/// The check of one record's parameters.
#[derive(Clone, Copy)]
struct Check<'c> {
    cx: &'c Context<'c>,
    record: u32,
    strictness: Strictness,
    /// Whether the type at hand is a redeclaration's, so that the value is encoded as a wider one.
    narrowed: bool,
}

impl Context<'_> {
    /// Why the record's values do not fit the fields of a generated struct.
    pub(crate) fn type_fault(&self, record: u32) -> Option<String> {
        let findings = Check::new(self, record, Strictness::Types).findings();
        findings.into_iter().next().map(|finding| finding.message)
    }
}

impl Checker<'_> {
    #[inline]
    pub(super) fn check_attributes(&mut self, record: u32, layout: &Layout) {
        let check = Check::new(&self.cx, record, Strictness::All);
        if check.is_as_expected(layout) {
            return;
        }
        for finding in check.findings() {
            self.report(Some(record), None, finding);
        }
    }
}

impl<'c> Check<'c> {
    fn new(cx: &'c Context<'c>, record: u32, strictness: Strictness) -> Self {
        Self {
            cx,
            record,
            strictness,
            narrowed: false,
        }
    }

    fn this(&self) -> Value {
        Value::instance(self.record)
    }

    /// The short way for a sound record of a plain entity.
    #[inline]
    fn is_as_expected(&self, layout: &Layout) -> bool {
        let cells = self.cx.store.cells(self.record);
        let mut pairs = std::iter::zip(cells, &layout.expectations);
        cells.len() == layout.expectations.len()
            && pairs.all(|(&cell, expected)| match cell {
                Cell::UNSET => expected.optional,
                _ => self.value(cell, expected.ty).is_ok(),
            })
    }

    /// At most one for each attribute.
    #[inline(never)]
    fn findings(&self) -> Vec<Finding> {
        let layout = self.cx.population.layout(self.record);
        let cells = self.cx.store.cells(self.record);
        let mut findings = Vec::new();
        // With a parameter too many or too few, nobody can tell which is whose.
        if !layout.counts_fit {
            return findings;
        }
        for slot in &layout.shape.slots {
            if let Some(position) = slot.position
                && let Err(fault) = self.slot(layout, slot, cells[position as usize])
            {
                findings.push(self.finding(slot.attribute, &fault));
            }
        }
        findings
    }

    #[inline(always)]
    fn slot(&self, layout: &Layout, slot: &Slot, cell: Cell) -> Checked {
        let Source::Given { optional } = slot.source else {
            let is_sound = cell == Cell::DERIVED || self.strictness == Strictness::Types;
            return require(is_sound, Fault::GivenThoughDerived(cell));
        };
        if cell == Cell::UNSET {
            return require(optional, Fault::Missing);
        }
        if cell == Cell::DERIVED {
            // An unknown part may be a subtype that derives it.
            return require(layout.has_unknown_parts, Fault::NotDerived);
        }
        self.value(cell, self.cx.dictionary[slot.attribute].ty)?;
        if layout.shape.has_redeclared_types() {
            self.redeclared_value(layout, slot, cell)?;
        }
        Ok(())
    }

    #[inline(never)]
    fn redeclared_value(&self, layout: &Layout, slot: &Slot, cell: Cell) -> Checked {
        let narrowed = Self {
            narrowed: true,
            ..*self
        };
        for ty in layout.shape.redeclared_types(slot.attribute) {
            narrowed.value(cell, ty)?;
        }
        Ok(())
    }

    /// Most of any file is references, reals and strings, so sound ones of those take a short way.
    #[inline(always)]
    fn value(&self, cell: Cell, ty: Ty) -> Checked {
        let cx = self.cx;
        let is_of_type = |record| cx.population.layout(record).shape.types.contains(ty);
        let is_sound = match cx.dictionary[ty].class {
            Class::Reference => cell.as_reference().is_some_and(is_of_type),
            Class::Real => cell.as_real().is_some_and(f64::is_finite),
            Class::String {
                bytes_that_fit: None,
            } => cell.as_text().is_some(),
            Class::String {
                bytes_that_fit: Some(bytes),
            } => cell
                .as_text()
                .is_some_and(|text| (1..=bytes as usize).contains(&cx.store.text(text).len())),
            Class::Aggregate { .. } => return self.aggregate(cell, ty),
            Class::Other => false,
        };
        if is_sound {
            return Ok(());
        }
        self.other_value(cell, ty)
    }

    #[inline(never)]
    fn aggregate(&self, cell: Cell, ty: Ty) -> Checked {
        match (cell.as_list(), self.cx.dictionary.aggregate(ty)) {
            (Some(list), Some(aggregate)) => self.list(self.cx.store.list(list), aggregate),
            _ => self.other_value(cell, ty),
        }
    }

    #[inline(never)]
    fn other_value(&self, cell: Cell, ty: Ty) -> Checked {
        let store = self.cx.store;
        let mismatch = || Fault::Mismatch { cell, ty };
        match (store.view(cell), self.cx.dictionary.fundamental(ty)) {
            (Parameter::External(text), _) => self.external(cell, text, ty),
            (Parameter::Dangling(name), _) => Err(Fault::Dangling(name).into()),
            (Parameter::Real(real), _) if !real.is_finite() => Err(Fault::NotFinite(real).into()),
            (Parameter::Unset | Parameter::Derived, _) => Err(mismatch().into()),
            (Parameter::Reference(record), _) => {
                let fits = self.cx.may_refer(ty, record) && !store.is_removed(record);
                require(fits || self.fits_as_other(ty), mismatch())
            }
            (Parameter::Typed(keyword, inner), _) => {
                match self.cx.typed_as(keyword, ty, self.narrowed) {
                    Some(named) => self.value(inner, named),
                    None => require(self.tolerates_keyword(keyword, ty), mismatch()),
                }
            }
            (Parameter::String(text), TypeKind::String(width)) => {
                self.width(store.text(text), *width, Unit::Characters)
            }
            (Parameter::Binary(bits), TypeKind::Binary(width)) => {
                self.width(store.text(bits), *width, Unit::Bits)
            }
            (_, TypeKind::Generic) => Ok(()),
            (Parameter::Integer(_), TypeKind::Integer | TypeKind::Number) => Ok(()),
            (Parameter::Real(_), TypeKind::Real | TypeKind::Number) => Ok(()),
            // A number that is narrowed from NUMBER may be written either way.
            (Parameter::Integer(_), TypeKind::Real) => require(self.narrowed, mismatch()),
            (Parameter::Real(real), TypeKind::Integer) => {
                let is_whole = Value::real(real).as_whole().is_some();
                require(self.narrowed && is_whole, mismatch())
            }
            (Parameter::Enumeration(_), _) => require(self.load(cell, ty).is_some(), mismatch()),
            _ => Err(mismatch().into()),
        }
    }

    /// The enum of an open select has `Other` for any instance or typed value, though validation still minds.
    fn fits_as_other(&self, ty: Ty) -> bool {
        self.strictness == Strictness::Types && self.is_open_select(ty)
    }

    /// An open select may have more members than the schema knows.
    fn tolerates_keyword(&self, keyword: Symbol, ty: Ty) -> bool {
        let is_unknown = self.cx.population.meaning(keyword).ty.is_none();
        (is_unknown && self.is_open_select(ty)) || self.fits_as_other(ty)
    }

    fn is_open_select(&self, ty: Ty) -> bool {
        self.cx.dictionary.open && self.cx.dictionary.select(ty).is_some()
    }

    #[inline]
    fn list(&self, cells: &[Cell], aggregate: &Aggregate) -> Checked {
        let allows_gaps = aggregate.optional && aggregate.kind == AggregateKind::Array;
        for (position, &cell) in cells.iter().enumerate() {
            if allows_gaps && cell == Cell::UNSET {
                continue;
            }
            self.value(cell, aggregate.element)
                .map_err(|fault| fault.in_element(position))?;
        }
        if self.strictness == Strictness::Types {
            return Ok(());
        }
        self.element_count(cells.len(), aggregate)?;
        if cells.len() > 1 && must_differ(aggregate) {
            self.all_differ(cells, aggregate.element)?;
        }
        Ok(())
    }

    #[inline]
    fn element_count(&self, count: usize, aggregate: &Aggregate) -> Checked {
        let lower = self.bound(aggregate.lower)?;
        let upper = self.bound(aggregate.upper)?;
        let bounds = match aggregate.kind {
            AggregateKind::Array => Bounds::exactly(array_length(lower, upper)),
            _ => Bounds { lower, upper },
        };
        match bounds.unmet_by(count) {
            Some(expected) => Err(Fault::ElementCount { expected, count }.into()),
            None => Ok(()),
        }
    }

    #[inline]
    fn width(&self, text: &str, width: Width, unit: Unit) -> Checked {
        if self.strictness == Strictness::Types {
            return Ok(());
        }
        let Some(limit) = self.bound(width.limit)? else {
            return Ok(());
        };
        // A character takes at least one byte, so a short text needs no counting.
        if !width.fixed && text.len() as i64 <= limit {
            return Ok(());
        }
        let bounds = Bounds {
            lower: width.fixed.then_some(limit),
            upper: Some(limit),
        };
        let length = text.chars().count();
        match bounds.unmet_by(length) {
            Some(expected) => Err(Box::new(Fault::Width {
                expected,
                length,
                unit,
            })),
            None => Ok(()),
        }
    }

    #[inline]
    fn bound(&self, bound: Bound) -> Checked<Option<i64>> {
        match bound {
            Bound::Open => Ok(None),
            Bound::Fixed(bound) => Ok(Some(bound)),
            Bound::Computed(_) => self.computed_bound(bound),
        }
    }

    #[inline(never)]
    fn computed_bound(&self, bound: Bound) -> Checked<Option<i64>> {
        let compute = || self.cx.bound(bound, self.this());
        let value = self.cx.scoped(|| self.evaluate(compute))?;
        Ok(value.as_whole())
    }

    fn evaluate(&self, work: impl FnOnce() -> Value) -> Checked<Value> {
        self.cx
            .evaluate(STEPS_PER_INSTANCE, work)
            .map_err(|failure| Fault::Unevaluated(failure.cause).into())
    }

    /// The parameter as a rule would see it, unless that is `?`.
    fn load(&self, cell: Cell, ty: Ty) -> Option<Value> {
        let value = self.cx.load(cell, ty, self.narrowed, self.this());
        (!value.is(Kind::Unset)).then_some(value)
    }
}

#[inline]
fn require(is_sound: bool, fault: Fault) -> Checked {
    if is_sound {
        return Ok(());
    }
    Err(Box::new(fault))
}

fn must_differ(aggregate: &Aggregate) -> bool {
    aggregate.unique || aggregate.kind == AggregateKind::Set
}

fn array_length(first_index: Option<i64>, last_index: Option<i64>) -> Option<i64> {
    Some(last_index?.saturating_sub(first_index?).saturating_add(1))
}
