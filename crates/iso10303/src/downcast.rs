//! Asks whether an instance is of an entity, where the typed reference itself is not needed.

use expressc_runtime::{Entity, Model, Ref, Schema};

pub(crate) trait Downcast<S: Schema> {
    /// Whether the instance is of the entity `T`, or of a subtype. It may be faulty.
    fn is_a<T: Entity<Schema = S>>(&self, id: Ref<impl Sized>) -> bool;

    /// The instance's values as a `T`, if it is one and is sound.
    fn get_as<T: Entity<Schema = S>>(&self, id: Ref<impl Sized>) -> Option<T>;
}

impl<S: Schema> Downcast<S> for Model<S> {
    fn is_a<T: Entity<Schema = S>>(&self, id: Ref<impl Sized>) -> bool {
        self.downcast::<T>(id).is_some()
    }

    fn get_as<T: Entity<Schema = S>>(&self, id: Ref<impl Sized>) -> Option<T> {
        let id = self.downcast::<T>(id)?;
        self.get(id).ok()
    }
}
