//! How a node gets the methods that are generated for its entity.
//!
//! A crate cannot add methods to another's type, so `Node<Bolt>` dereferences to a generated `BoltView` that has them.
//! That dereferences in turn to the view of a supertype, so an inherited method is not generated again.
//!
//! Every view is a `Handle` under another name, and dereferencing casts the reference. A node that held its view as a
//! field would need no `unsafe`. But each view would then need a constructor and `Copy`, which rustc would have to
//! compile for over a thousand of them in AP242, and a node's lifetime could not be shortened.

use std::ops::Deref;

use super::{Handle, Node};

/// A generated struct with the methods of an entity's nodes.
///
/// # Safety
/// The type must be `repr(transparent)` around a `Handle<'m>`, and any handle must be a valid value of it.
#[expect(unsafe_code, reason = "only `__entity_view!` in lib.rs implements it")]
pub unsafe trait EntityView<'m>: Sized {}

/// An entity whose nodes have methods.
#[diagnostic::on_unimplemented(
    message = "the nodes of `{Self}` have no methods for attributes",
    note = "code that expressc 0.1 generated must be generated again"
)]
pub trait Viewed<'m> {
    /// An entity that adds no attribute has the view of its supertype.
    type View: EntityView<'m>;
}

impl<'m> Handle<'m> {
    /// The same node, with the methods of `V`.
    #[inline]
    #[must_use]
    #[expect(unsafe_code, reason = "the head of this file says why")]
    pub fn view<V: EntityView<'m>>(&self) -> &V {
        // SAFETY: `EntityView` promises that `V` has the layout and the validity of `Self`. The result borrows `self`.
        unsafe { &*std::ptr::from_ref(self).cast::<V>() }
    }
}

impl<'m, T: Viewed<'m>> Deref for Node<'m, T> {
    type Target = T::View;

    #[inline]
    fn deref(&self) -> &T::View {
        self.handle.view()
    }
}
