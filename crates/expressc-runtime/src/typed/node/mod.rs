//! Nodes: views that borrow a model, and read one attribute when asked.
//!
//! ```text
//! Node<Bolt> ─ Deref ─▶ BoltView ─ Deref ─▶ PartView        generated; each wraps the same `Handle`
//!                          thread()            name()  ───▶ Handle::read(attribute, type)
//! ```
//!
//! `handle` finds where the value is (`held`), `check` makes sure that it is of the declared kind, and `view` turns it
//! into its Rust type, which then cannot fail. Only that last step is compiled for each type.

mod aggregate;
mod by_name;
mod check;
mod generated;
mod handle;
mod held;
mod kept;
mod users;
mod value;
mod view;

use std::fmt;
use std::hash::{Hash, Hasher};
use std::marker::PhantomData;

pub use aggregate::{AggregateView, Elements};
pub use generated::{EntityView, Viewed};
pub use handle::Handle;
use handle::Target;
pub(super) use kept::Kept;
pub use value::ValueView;
pub use view::Enumeration;
use view::{InSchema, MayRefer};

use super::reference::Key;
use super::{Entity, Is, Model, Ref, Schema};
use crate::error::Error;

/// An instance of the entity `T`, or of a subtype, in a model that it borrows.
///
/// It has a method for each attribute of `T`: explicit, derived, inverse or inherited. The page of `T`'s struct lists
/// them. A method reads that one value and copies nothing, so a fault in another value does not disturb it.
///
/// ```
/// # use iso10303::mim::{Model, Product, ProductDefinitionFormation};
/// let model = Model::from_bytes(
///     "ISO-10303-21; DATA;
///      #1=PRODUCT('b-6','bolt',$,(#9));
///      #2=PRODUCT_DEFINITION_FORMATION('A',$,#1);
///      ENDSEC; END-ISO-10303-21;",
/// )?;
/// for product in model.nodes::<Product>() {
///     assert_eq!(format!("{product} is a {}", product.name()?), "#1 is a bolt");
///     assert_eq!(product.description()?, None);
///     for version in product.used_in::<ProductDefinitionFormation>() {
///         assert_eq!(version.id()?, "A");
///         assert_eq!(version.of_product()?, product);
///     }
/// }
/// # Ok::<(), expressc_runtime::Error>(())
/// ```
///
/// A reference is followed without a check. If it leads to the wrong entity, or to nothing like the `#9` above, it is
/// the methods of that node that fail.
pub struct Node<'m, T> {
    handle: Handle<'m>,
    entity: PhantomData<fn() -> T>,
}

// A method that is added here hides the attributes of that name. The generator has a list of those that it avoids.
impl<'m, T> Node<'m, T> {
    #[inline]
    fn new(handle: Handle<'m>) -> Self {
        Self {
            handle,
            entity: PhantomData,
        }
    }

    /// The same instance as a `U`, if it is one. `U` may be a subtype, a supertype or another part of a complex
    /// instance.
    #[must_use]
    pub fn cast<U: Entity>(self) -> Option<Node<'m, U>>
    where
        Self: MayRefer<'m, U::Schema>,
    {
        self.handle.cast()
    }

    /// Whether the instance is a `U`, or of a subtype of `U`.
    #[must_use]
    pub fn is_a<U: Entity>(self) -> bool
    where
        Self: MayRefer<'m, U::Schema>,
    {
        self.cast::<U>().is_some()
    }

    /// The same instance as one of its supertypes.
    #[must_use]
    pub fn upcast<Supertype: Entity>(self) -> Node<'m, Supertype>
    where
        T: Is<Supertype>,
    {
        Node::new(self.handle.expecting(Supertype::TYPE))
    }

    /// The `U`s that refer to this instance in any explicit attribute, each once, in the order of the model.
    pub fn used_in<U: Entity>(self) -> Elements<'m, Node<'m, U>>
    where
        Self: MayRefer<'m, U::Schema>,
    {
        self.handle.users().into_iter()
    }

    /// The value of the attribute that the schema calls `name`, in any letter case. It is `None` if there is no value.
    ///
    /// The attribute may be explicit, derived or inverse, and of any entity that the instance is. Where two of them
    /// have an attribute of that name, write `entity.attribute`. The value is not checked against its declared type.
    ///
    /// ```
    /// # use iso10303::mim::Model;
    /// let model = Model::from_bytes("ISO-10303-21; DATA; #1=GROUP('bolts',$); ENDSEC; END-ISO-10303-21;")?;
    /// let node = model.node(model.find(1).unwrap());
    /// assert_eq!(node.attribute("name")?.unwrap().as_str(), Some("bolts"));
    /// assert!(node.attribute("description")?.is_none());
    /// assert!(node.attribute("colour").is_err());
    /// # Ok::<(), expressc_runtime::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the instance is missing, is no `T` or has no such attribute, or if a derived value cannot be worked out.
    pub fn attribute(self, name: &str) -> Result<Option<ValueView<'m>>, Error> {
        self.handle.read_named(name)
    }

    /// A reference to the instance, which does not borrow the model. It is what editing takes.
    #[must_use]
    pub fn to_ref(self) -> Ref<T> {
        Ref::new(self.handle.target.key())
    }
}

impl<S: Schema> Model<S> {
    /// A [`Node`] for each instance of `T`, with subtypes and complex instances, in order.
    pub fn nodes<T: Entity<Schema = S>>(
        &self,
    ) -> impl ExactSizeIterator<Item = Node<'_, T>> + DoubleEndedIterator {
        let records = self.instances.population.extent(T::TYPE);
        records
            .into_iter()
            .map(|record| self.node(Ref::new(Key::of_record(record))))
    }

    /// The [`Node`] for a reference, whose `T` is an entity of the schema or [`AnyEntity`](super::AnyEntity).
    ///
    /// If the instance is gone, it is the node's methods that fail.
    #[must_use]
    pub fn node<T: InSchema<S>>(&self, id: Ref<T>) -> Node<'_, T> {
        Node::new(Handle {
            instances: &self.instances,
            target: Target::Instance(id.key),
            expected: T::EXPECTED,
        })
    }
}

impl<T> From<Node<'_, T>> for Ref<T> {
    fn from(node: Node<'_, T>) -> Self {
        node.to_ref()
    }
}

// These are not derived, since that would ask them of `T` too.
impl<T> Clone for Node<'_, T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Node<'_, T> {}

/// Two nodes are equal if they are the same instance of the same model.
impl<T, U> PartialEq<Node<'_, U>> for Node<'_, T> {
    fn eq(&self, other: &Node<'_, U>) -> bool {
        std::ptr::eq(self.handle.instances, other.handle.instances)
            && self.handle.target == other.handle.target
    }
}

impl<T> Eq for Node<'_, T> {}

/// The hash never changes. Clippy warns of a node as a key all the same, because the model builds its indexes on demand;
/// a key from [`to_ref`](Node::to_ref) avoids that.
impl<T> Hash for Node<'_, T> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.handle.target.hash(state);
    }
}

/// Shows the name in the file, as in `#26`. An entity that a derived attribute constructed shows its values.
impl<T> fmt::Display for Node<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.handle.target.show(self.handle.instances))
    }
}

impl<T> fmt::Debug for Node<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Node({self})")
    }
}

/// Serialises the record with its attributes' names, as `expressc show --format json` prints it. It fails for a node
/// that has no record: one of a missing instance, or of an entity that a derived attribute constructed.
#[cfg(feature = "serde")]
impl<T> serde::Serialize for Node<'_, T> {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Some(record) = self.handle.record() else {
            let message = format!("cannot serialise {self}: the model has no record of it");
            return Err(serde::ser::Error::custom(crate::printable::Printable(
                &message,
            )));
        };
        let population = &self.handle.instances.population;
        population.instance(record).serialize(serializer)
    }
}
