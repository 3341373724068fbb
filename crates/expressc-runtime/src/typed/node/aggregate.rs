//! The view of an ARRAY, a BAG, a LIST or a SET.

use std::fmt;
use std::iter::FusedIterator;
use std::marker::PhantomData;

use super::Node;
use super::held::{Content, Found, Held, Items, Origin};
use super::view::{MayRefer, View, mismatch};
use crate::dictionary::Ty;
use crate::typed::Entity;

/// An ARRAY, a BAG, a LIST or a SET in a model that it borrows. Its elements are views of the type `V`.
///
/// The method that gave it has checked the kind of every element, so reading them cannot fail.
///
/// ```
/// # use iso10303::mim::{Model, Product, ProductContext};
/// let model = Model::from_bytes(
///     "ISO-10303-21; DATA;
///      #1=PRODUCT('b-6','bolt',$,(#2,#9));
///      #2=PRODUCT_CONTEXT('',#9,'mechanical');
///      ENDSEC; END-ISO-10303-21;",
/// )?;
/// let contexts = model.nodes::<Product>().next().unwrap().frame_of_reference()?;
/// assert_eq!(contexts.len(), 2);
/// assert_eq!(contexts.get(0).unwrap().discipline_type()?, "mechanical");
/// assert_eq!(contexts.of::<ProductContext>().count(), 1); // The file has no #9.
/// # Ok::<(), expressc_runtime::Error>(())
/// ```
pub struct AggregateView<'m, V> {
    origin: Origin<'m>,
    items: Items<'m>,
    element: Ty,
    view: PhantomData<fn() -> V>,
}

/// An iterator over the elements of an [`AggregateView`], or over the instances that refer to a [`Node`].
#[must_use = "an iterator does nothing until it is used"]
pub struct Elements<'m, V> {
    rest: AggregateView<'m, V>,
}

impl<'m, V> AggregateView<'m, V> {
    #[inline]
    pub(super) fn with_elements_of(found: Found<'m>, element: Ty) -> Self {
        let Content::List(items) = found.content() else {
            mismatch(found)
        };
        Self {
            origin: found.origin,
            items,
            element,
            view: PhantomData,
        }
    }

    /// The number of elements. For an inverse attribute, they are counted at each call.
    #[must_use]
    pub fn len(&self) -> usize {
        self.items.len(self.origin.population())
    }

    /// Whether it has no element.
    #[must_use]
    pub fn is_empty(&self) -> bool {
        self.items.get(0, self.origin.population()).is_none()
    }
}

impl<'m, V: View<'m>> AggregateView<'m, V> {
    /// The element at a position, which counts from 0 whatever the bounds in the schema are.
    ///
    /// For an inverse attribute it is sought from the start, so iterating is faster.
    #[must_use]
    pub fn get(&self, position: usize) -> Option<V> {
        let held = self.items.get(position, self.origin.population())?;
        Some(self.view(held))
    }

    /// The elements, in the order of the file.
    pub fn iter(&self) -> Elements<'m, V> {
        Elements { rest: *self }
    }

    /// The elements that are instances of `U`, or of its subtypes.
    pub fn of<U: Entity>(&self) -> impl DoubleEndedIterator<Item = Node<'m, U>> + use<'m, U, V>
    where
        V: MayRefer<'m, U::Schema>,
    {
        self.iter().filter_map(|element| element.referent()?.cast())
    }

    #[inline]
    fn view(&self, held: Held<'m>) -> V {
        V::new(Found {
            origin: self.origin,
            held,
            ty: self.element,
        })
    }
}

impl<'m, V: View<'m>> IntoIterator for AggregateView<'m, V> {
    type Item = V;
    type IntoIter = Elements<'m, V>;

    fn into_iter(self) -> Elements<'m, V> {
        self.iter()
    }
}

impl<'m, V: View<'m>> IntoIterator for &AggregateView<'m, V> {
    type Item = V;
    type IntoIter = Elements<'m, V>;

    fn into_iter(self) -> Elements<'m, V> {
        self.iter()
    }
}

impl<'m, V: View<'m>> Iterator for Elements<'m, V> {
    type Item = V;

    #[inline]
    fn next(&mut self) -> Option<V> {
        let held = self.rest.items.pop_first(self.rest.origin.population())?;
        Some(self.rest.view(held))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        let len = self.rest.len();
        (len, Some(len))
    }
}

impl<'m, V: View<'m>> DoubleEndedIterator for Elements<'m, V> {
    fn next_back(&mut self) -> Option<V> {
        let held = self.rest.items.pop_last(self.rest.origin.population())?;
        Some(self.rest.view(held))
    }
}

impl<'m, V: View<'m>> ExactSizeIterator for Elements<'m, V> {}

impl<'m, V: View<'m>> FusedIterator for Elements<'m, V> {}

// These are not derived, since that would ask them of `V` too.
impl<V> Clone for AggregateView<'_, V> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<V> Copy for AggregateView<'_, V> {}

impl<V> Clone for Elements<'_, V> {
    fn clone(&self) -> Self {
        Self { rest: self.rest }
    }
}

impl<'m, V: View<'m> + fmt::Debug> fmt::Debug for AggregateView<'m, V> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self).finish()
    }
}

impl<'m, V: View<'m> + fmt::Debug> fmt::Debug for Elements<'m, V> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Elements").field(&self.rest).finish()
    }
}
