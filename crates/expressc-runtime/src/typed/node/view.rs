//! The Rust types that a node's methods give, and how each is made of a value that has been checked.

use super::handle::Handle;
use super::held::{Content, Found};
use super::{AggregateView, Node, ValueView};
use crate::dictionary::{Ty, TypeKind};
use crate::typed::{AnyEntity, Binary, Codec, Datum, Entity, Logical, Select, Untyped};

/// What a node's method gives for some EXPRESS type.
pub trait View<'m>: Sized {
    #[doc(hidden)]
    const IS_OPTIONAL: bool = false;

    /// The value must have passed [`Found::check`].
    #[doc(hidden)]
    fn new(found: Found<'m>) -> Self;
}

/// The enum of an ENUMERATION, which is its own view.
pub trait Enumeration: Codec {}

/// An entity of the schema `S`, or `AnyEntity`.
#[diagnostic::on_unimplemented(message = "`{Self}` is not an entity of this model's schema")]
pub trait InSchema<S> {
    #[doc(hidden)]
    const EXPECTED: Ty;
}

/// A view that may stand for an instance under the schema `S`.
#[diagnostic::on_unimplemented(message = "`{Self}` cannot be an entity of the schema `{S}`")]
pub trait MayRefer<'m, S> {
    #[doc(hidden)]
    fn referent(self) -> Option<Handle<'m>>;
}

/// Only generated code that was edited by hand can get here.
#[cold]
pub(super) fn mismatch(found: Found<'_>) -> ! {
    panic!("a generated method does not match its schema table, which gave {found:?}")
}

/// Implements `View` for types that a method of `Content` gives.
macro_rules! simple_views {
    ($($ty:ty: $method:ident),*) => {$(
        impl<'m> View<'m> for $ty {
            #[inline]
            fn new(found: Found<'m>) -> Self {
                found.content().$method().unwrap_or_else(|| mismatch(found))
            }
        }
    )*};
}

simple_views!(f64: as_f64, i64: as_i64, bool: as_bool, Logical: as_logical, &'m str: as_str);

impl<'m> View<'m> for Binary {
    fn new(found: Found<'m>) -> Self {
        match found.content() {
            Content::Binary(bits) => Self::from_digits(bits),
            _ => mismatch(found),
        }
    }
}

impl<'m, E: Enumeration> View<'m> for E {
    fn new(found: Found<'m>) -> Self {
        let position = item_position(found).unwrap_or_else(|| mismatch(found));
        Self::decode(Datum::item(position))
    }
}

fn item_position(found: Found<'_>) -> Option<usize> {
    match (found.dictionary().fundamental(found.ty), found.content()) {
        (TypeKind::Enumeration(enumeration), Content::Item(_, Some(number))) => {
            enumeration.items.iter().position(|&item| item == number)
        }
        _ => None,
    }
}

impl<'m, V: View<'m>> View<'m> for Option<V> {
    const IS_OPTIONAL: bool = true;

    #[inline]
    fn new(found: Found<'m>) -> Self {
        if found.is_unset() {
            return None;
        }
        Some(V::new(found))
    }
}

impl<'m, T> View<'m> for Node<'m, T> {
    #[inline]
    fn new(found: Found<'m>) -> Self {
        let Content::Reference(target) = found.content() else {
            mismatch(found)
        };
        let entity = found.dictionary()[found.ty].base;
        Self::new(found.origin.handle(target, entity))
    }
}

impl<'m, V> View<'m> for AggregateView<'m, V> {
    #[inline]
    fn new(found: Found<'m>) -> Self {
        match found.dictionary().aggregate(found.ty) {
            Some(aggregate) => Self::with_elements_of(found, aggregate.element),
            None => mismatch(found),
        }
    }
}

impl<'m, S> View<'m> for ValueView<'m, S> {
    #[inline]
    fn new(found: Found<'m>) -> Self {
        Self::of(found)
    }
}

impl<S, T: Entity<Schema = S>> InSchema<S> for T {
    const EXPECTED: Ty = T::TYPE;
}

impl<S> InSchema<S> for AnyEntity {
    const EXPECTED: Ty = Ty::GENERIC_ENTITY;
}

impl<'m, S, T: InSchema<S>> MayRefer<'m, S> for Node<'m, T> {
    #[inline]
    fn referent(self) -> Option<Handle<'m>> {
        Some(self.handle)
    }
}

impl<'m, T: Select> MayRefer<'m, T::Schema> for ValueView<'m, T> {
    #[inline]
    fn referent(self) -> Option<Handle<'m>> {
        self.as_node().map(|node| node.handle)
    }
}

impl<'m, S> MayRefer<'m, S> for ValueView<'m, Untyped> {
    #[inline]
    fn referent(self) -> Option<Handle<'m>> {
        self.as_node().map(|node| node.handle)
    }
}

impl<'m, S, V: MayRefer<'m, S>> MayRefer<'m, S> for Option<V> {
    #[inline]
    fn referent(self) -> Option<Handle<'m>> {
        self?.referent()
    }
}
