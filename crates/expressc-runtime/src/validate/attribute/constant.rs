//! Checks a parameter that names one of the schema's constants: `#ORIGIN` or `@LIMIT` (ISO 10303-21:2016, 6.4.4).

use super::duplicate::SeenValues;
use super::{Check, Checked, Fault, Strictness, Unit, must_differ, require};
use crate::dictionary::{Aggregate, Ty, TypeKind};
use crate::express::{Kind, Value};
use crate::stack;
use crate::store::{Cell, TextId};

impl Check<'_> {
    pub(super) fn external(&self, cell: Cell, text: TextId, ty: Ty) -> Checked {
        let cx = self.cx;
        // Anything else of the kind lies in another file, or the reader has reported it.
        let Some(constant) = cx.store.constant(text) else {
            return Ok(());
        };
        let Some(constants) = &cx.dictionary.constants else {
            return Ok(());
        };
        let Some(&body) = constants.get(constant.name) else {
            return require(cx.dictionary.open, Fault::UnknownConstant(cell));
        };
        cx.scoped(|| {
            let value = self.evaluate(|| cx.constant(body))?;
            require(
                value.is_entity() == constant.is_entity,
                Fault::ConstantSign(cell),
            )?;
            if !cx.is_assignable(value, ty) {
                let value = cx.show(value);
                return Err(Fault::ConstantMismatch { cell, value, ty }.into());
            }
            if self.strictness == Strictness::Types {
                return Ok(());
            }
            self.constant_limits(cell, value, ty)
        })
    }

    /// The bounds, widths and uniqueness that `ty` asks of a constant's value, or of a part of it.
    fn constant_limits(&self, cell: Cell, value: Value, ty: Ty) -> Checked {
        let text = || self.cx.with_text(value, str::to_owned);
        match (value.kind(), self.cx.dictionary.fundamental(ty)) {
            (Kind::String, TypeKind::String(width)) => {
                self.width(&text(), *width, Unit::Characters)
            }
            (Kind::Binary, TypeKind::Binary(width)) => self.width(&text(), *width, Unit::Bits),
            (Kind::Aggregate, TypeKind::Aggregate(aggregate)) => {
                stack::grow_if_low(|| self.constant_elements(cell, value, aggregate))
            }
            _ => Ok(()),
        }
    }

    fn constant_elements(&self, cell: Cell, value: Value, aggregate: &Aggregate) -> Checked {
        self.element_count(value.len(), aggregate)?;
        let mut seen = SeenValues::default();
        for (position, element) in self.cx.elements(value).enumerate() {
            self.constant_limits(cell, element, aggregate.element)
                .map_err(|fault| fault.in_element(position))?;
            if must_differ(aggregate) && !seen.insert(self.cx, element) {
                return Err(Fault::DuplicateInConstant(cell).into());
            }
        }
        Ok(())
    }
}
