//! Whether a value is of the kind that its declaration says, which is all that a view needs.
//!
//! This asks less than validation does, so that one build reads the files of other editions. `1` is a REAL and `2.` an
//! INTEGER. Any reference is a reference, and a SELECT may hold a type that this edition does not list.

use super::held::{Content, Found, Held, Items};
use crate::dictionary::{Aggregate, AggregateKind, Select, Ty, TypeKind};
use crate::error::Error;
use crate::express::Value;
use crate::part21::render_cell;
use crate::typed::Logical;

impl<'m> Found<'m> {
    #[inline]
    pub(super) fn check(&self) -> Result<(), Error> {
        if self.fits() {
            return Ok(());
        }
        Err(self.misfit())
    }

    #[inline]
    fn fits(&self) -> bool {
        let content = self.content();
        match (self.dictionary().fundamental(self.ty), content) {
            (TypeKind::Select(select), _) => self.fits_select(select, content),
            _ if !self.keyword_agrees() => false,
            (TypeKind::Aggregate(aggregate), Content::List(items)) => {
                self.faulty_element(aggregate, items).is_none()
            }
            (kind, _) => is_of_kind(content, kind),
        }
    }

    fn faulty_element(&self, aggregate: &Aggregate, items: Items<'m>) -> Option<Self> {
        // They are all references, and there may be very many.
        if matches!(items, Items::Users(_)) && self.dictionary().is_entity(aggregate.element) {
            return None;
        }
        if self.are_plain_reals(items, aggregate.element) {
            return None;
        }
        let allows_gaps = aggregate.optional && aggregate.kind == AggregateKind::Array;
        let is_sound = |element: &Self| (allows_gaps && element.is_unset()) || element.fits();
        self.elements(items, aggregate.element)
            .find(|element| !is_sound(element))
    }

    /// Most of a model is coordinates, and these need only one look at their type.
    fn are_plain_reals(&self, items: Items<'m>, element: Ty) -> bool {
        let Items::Cells(cells) = items else {
            return false;
        };
        matches!(self.dictionary().fundamental(element), TypeKind::Real)
            && cells.iter().all(|cell| cell.as_real().is_some())
    }

    /// Which member a value is counts only when it is turned into the generated enum.
    fn fits_select(&self, select: &Select, content: Content<'_>) -> bool {
        let dictionary = self.dictionary();
        let mut members = dictionary.leaves_of(select).iter();
        if self.keyword().is_some() {
            let is_value = |&member: &Ty| !dictionary.is_entity(member);
            return select.has_other || members.any(is_value);
        }
        match content {
            Content::Unset | Content::Other(_) => false,
            Content::Reference(_) => true,
            _ if select.has_other => true,
            _ => members.any(|&member| is_of_kind(content, dictionary.fundamental(member))),
        }
    }

    /// A subtype may narrow a SELECT to its member `pieces`, and the file still has `PIECES(3)`. But `MASS(3.)` is no
    /// number of pieces.
    #[inline]
    fn keyword_agrees(&self) -> bool {
        let Some(keyword) = self.keyword() else {
            return true;
        };
        let dictionary = self.dictionary();
        if dictionary[self.ty].declaration.is_none() {
            return true;
        }
        let Some(given) = self.origin.population().meaning(keyword).ty else {
            return false;
        };
        dictionary.specializes(given, self.ty)
            || dictionary.specializes(self.ty, given)
            || dictionary.narrows_aggregate(self.ty, given)
    }

    /// Names the innermost element that is at fault, since a message cuts a long list short.
    #[cold]
    fn misfit(&self) -> Error {
        let mut culprit = *self;
        let mut verb = "is";
        while let Some(aggregate) = self.dictionary().aggregate(culprit.ty)
            && let Content::List(items) = culprit.content()
            && let Some(element) = culprit.faulty_element(aggregate, items)
        {
            culprit = element;
            verb = "holds";
        }
        culprit.is_no_such_value(verb)
    }

    #[cold]
    pub(super) fn is_no_such_value(&self, verb: &str) -> Error {
        let shown = match self.held {
            Held::Absent => return self.origin.error("is missing: the record ends before it"),
            Held::Cell(cell) => render_cell(self.store(), cell),
            _ => self.with_value(|decoder, value| decoder.cx.show(value)),
        };
        let expected = self.dictionary().describe(self.ty);
        self.origin
            .error(&format!("{verb} {shown}, which is no {expected}"))
    }
}

/// It does not look into an aggregate.
#[inline]
fn is_of_kind(content: Content<'_>, kind: &TypeKind) -> bool {
    match (kind, content) {
        (_, Content::Unset | Content::Other(_)) => false,
        (TypeKind::Real | TypeKind::Number, _) => content.as_f64().is_some(),
        (TypeKind::Integer, _) => content.as_i64().is_some(),
        (TypeKind::Logical, _) => content.as_logical().is_some(),
        (TypeKind::Boolean, _) => content.as_bool().is_some(),
        (TypeKind::Enumeration(enumeration), Content::Item(_, Some(number))) => {
            enumeration.items.contains(&number)
        }
        (TypeKind::Generic, _)
        | (TypeKind::String(_), Content::String(_))
        | (TypeKind::Binary(_), Content::Binary(_))
        | (TypeKind::Entity(_) | TypeKind::GenericEntity, Content::Reference(_))
        | (TypeKind::Aggregate(_), Content::List(_)) => true,
        _ => false,
    }
}

impl<'m> Content<'m> {
    #[inline]
    pub fn as_f64(self) -> Option<f64> {
        match self {
            Self::Real(real) => Some(real),
            Self::Integer(integer) => Some(integer as f64),
            _ => None,
        }
    }

    #[inline]
    pub fn as_i64(self) -> Option<i64> {
        match self {
            Self::Integer(integer) => Some(integer),
            Self::Real(real) => Value::real(real).as_whole(),
            _ => None,
        }
    }

    pub fn as_logical(self) -> Option<Logical> {
        match self {
            Self::Item("T", _) => Some(Logical::True),
            Self::Item("F", _) => Some(Logical::False),
            Self::Item("U", _) => Some(Logical::Unknown),
            _ => None,
        }
    }

    pub fn as_bool(self) -> Option<bool> {
        self.as_logical()?.into()
    }

    #[inline]
    pub fn as_str(self) -> Option<&'m str> {
        match self {
            Self::String(text) => Some(text),
            _ => None,
        }
    }
}
