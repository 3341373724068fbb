//! The model: a schema's instances, with typed access.

use std::marker::PhantomData;
use std::sync::Arc;
use std::{fmt, vec};

use super::decode::Decoder;
use super::instances::Instances;
use super::reference::Key;
use super::{AnyEntity, Codec, Entity, Fields, Ref, Schema, Select, ValidateOptions};
use crate::dictionary::{Attr, Ty};
use crate::error::Error;
use crate::express::Environment;
use crate::header::Header;
use crate::report::Report;
use crate::store::Store;
use crate::validate::Options;

/// The instances of one exchange file, under the schema `S`. Each generated module names its own as `Model`.
///
/// A model loses nothing: an instance that breaks the schema, or whose entity the schema does not know, is kept as
/// read, reported by [`validate`](Self::validate) and written back. To walk a model, start from its
/// [`nodes`](Self::nodes), which borrow it. Structs are copies, so an instance changes only through
/// [`update`](Self::update) or [`replace`](Self::replace).
///
/// ```
/// use iso10303::mim::{Model, Organization}; // or the module of your own schema
///
/// let mut model = Model::new();
/// let mill = model.add(Organization { id: None, name: "Rolling mill".into(), description: None });
///
/// for id in model.all::<Organization>() {
///     model.update(id, |organization| organization.description = Some("in Sheffield".into()))?;
/// }
/// assert_eq!(model.get(mill)?.description, Some("in Sheffield".into()));
/// assert!(model.validate().is_valid());
///
/// # let folder = tempfile::tempdir()?;
/// # let path = folder.path().join("mill.stp");
/// model.write(&path)?;
/// assert_eq!(Model::read(&path)?.len(), 1);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Model<S> {
    pub(super) instances: Instances,
    schema: PhantomData<fn() -> S>,
}

impl<S: Schema> Model<S> {
    /// An empty model, with a header that names the schema.
    #[must_use]
    pub fn new() -> Self {
        let mut store = Store::default();
        let schema = &S::compiled().definition().dictionary().root;
        *store.header_mut() = Header::new(schema);
        Self::from_store(store)
    }

    pub(super) fn from_store(store: Store) -> Self {
        let population = Environment::new(Arc::clone(S::compiled().definition()), store);
        Self {
            instances: Instances::new(population),
            schema: PhantomData,
        }
    }

    fn store(&self) -> &Store {
        self.instances.population.store()
    }

    /// Adds an instance. Nothing is checked until [`validate`](Self::validate).
    pub fn add<T: Entity<Schema = S>>(&mut self, entity: T) -> Ref<T> {
        let record = self.instances.put(None, T::TYPE, entity.encode());
        Ref::of_record(record)
    }

    /// The values of an instance, as far as `T` has them.
    ///
    /// # Errors
    /// If the instance is gone, is no `T`, or is faulty: a value is missing or of the wrong type, or its entities
    /// cannot be combined. Broken bounds and rules do not count.
    pub fn get<T: Entity<Schema = S>>(&self, id: Ref<T>) -> Result<T, Error> {
        let fields = Decoder::new(&self.instances).fields(id.key, T::TYPE)?;
        Ok(T::decode(&mut Fields(fields.into_iter())))
    }

    /// Sets the attributes that `T` has. Those of subtypes and other parts stay, and so does a `*`.
    ///
    /// # Errors
    /// If the instance is gone or is no `T`.
    pub fn replace<T: Entity<Schema = S>>(&mut self, id: Ref<T>, entity: T) -> Result<(), Error> {
        let record = self.instances.record_of_entity(id.key, T::TYPE)?;
        self.instances.put(Some(record), T::TYPE, entity.encode());
        Ok(())
    }

    /// Makes an instance a `T` as well, which gives a complex instance. `part` sets the attributes that they share.
    ///
    /// # Errors
    /// If the instance is gone, or is of no entity of the schema.
    pub fn add_part<T: Entity<Schema = S>>(
        &mut self,
        id: Ref<impl Sized>,
        part: T,
    ) -> Result<Ref<T>, Error> {
        let record = self.instances.record_of_any_entity(id.key)?;
        self.instances.put(Some(record), T::TYPE, part.encode());
        Ok(Ref::new(id.key))
    }

    /// Removes an instance. Other references stay valid.
    ///
    /// # Errors
    /// If it is gone already, or while another instance refers to it.
    pub fn remove(&mut self, id: Ref<impl Sized>) -> Result<(), Error> {
        self.instances.remove(id.key)
    }

    /// The instances of `T`, with subtypes and complex instances, in order. The model may be edited meanwhile.
    pub fn all<T: Entity<Schema = S>>(
        &self,
    ) -> impl ExactSizeIterator<Item = Ref<T>> + DoubleEndedIterator + use<S, T> {
        let records = self.instances.population.extent(T::TYPE);
        records.into_iter().map(Ref::of_record)
    }

    /// Every instance, in order, unknown and unparsed ones included.
    pub fn instances(&self) -> impl Iterator<Item = Ref<AnyEntity>> {
        (0..self.store().len())
            .map(Key::of_record)
            .filter(|&key| self.instances.record(key).is_some())
            .map(Ref::new)
    }

    /// The same instance as a `T`, if it is one. `T` may be a subtype or another part of a complex instance.
    #[must_use]
    pub fn downcast<T: Entity<Schema = S>>(&self, id: Ref<impl Sized>) -> Option<Ref<T>> {
        if !self.instances.is(id.key, T::TYPE) {
            return None;
        }
        Some(Ref::new(id.key))
    }

    /// The instance as a value of the SELECT `T`, if it is in it.
    #[must_use]
    pub fn select<T: Select<Schema = S>>(&self, id: Ref<impl Sized>) -> Option<T> {
        let decoder = Decoder::new(&self.instances);
        let value = decoder.value(id.key).ok()?;
        if !decoder.cx.is_member(value, T::TYPE) {
            return None;
        }
        decoder.datum(value, T::TYPE, 0).map(T::decode)
    }

    /// The instances that refer to this one, each once, in order.
    pub fn referrers<U>(&self, id: Ref<U>) -> impl Iterator<Item = Ref<AnyEntity>> + use<S, U> {
        self.instances.referrers(id.key).into_iter().map(Ref::new)
    }

    /// Those of the [`referrers`](Self::referrers) that are a `T`. The model may be edited meanwhile.
    ///
    /// ```
    /// # use iso10303::mim::{ApplicationContext, Model, ProductContext};
    /// let mut model = Model::new();
    /// let testing = model.add(ApplicationContext { application: "testing".into() });
    /// let context =
    ///     model.add(ProductContext { name: "".into(), frame_of_reference: testing, discipline_type: "metals".into() });
    /// assert!(model.all_referring_to::<ProductContext>(testing).eq([context]));
    /// ```
    pub fn all_referring_to<T: Entity<Schema = S>>(
        &self,
        id: Ref<impl Sized>,
    ) -> vec::IntoIter<Ref<T>> {
        let mut users = self.instances.referrers(id.key);
        users.retain(|&user| self.instances.is(user, T::TYPE));
        let users: Vec<_> = users.into_iter().map(Ref::new).collect();
        users.into_iter()
    }

    /// The instance of that name: 26 for `#26`.
    #[must_use]
    pub fn find(&self, name: u64) -> Option<Ref<AnyEntity>> {
        self.store().find(name).map(Ref::of_record)
    }

    /// The name of an instance: 26 for `#26`. An entity that a derived attribute constructed has none.
    #[must_use]
    pub fn name(&self, id: Ref<impl Sized>) -> Option<u64> {
        let record = self.instances.record(id.key)?;
        Some(self.store().name(record))
    }

    /// The number of instances.
    #[must_use]
    pub fn len(&self) -> usize {
        self.store().record_count()
    }

    /// Whether it has no instance.
    #[must_use]
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The header section.
    #[must_use]
    pub fn header(&self) -> &Header {
        self.store().header()
    }

    /// The header section, to change.
    pub fn header_mut(&mut self) -> &mut Header {
        self.instances.population.store_mut().header_mut()
    }

    /// Checks every instance and runs every rule. The report includes what reading found.
    pub fn validate(&self) -> Report {
        self.validate_with(&ValidateOptions::default())
    }

    /// Adds the breaches of Part 1061's IP1, for the crate `iso10303`.
    #[doc(hidden)]
    pub fn check_project_cycles(&self, report: &mut Report) {
        let population = &self.instances.population;
        report.extend(population.project_cycles(&Options::default()));
    }

    /// Checks one instance against all but the global rules.
    ///
    /// # Errors
    /// If the instance is gone.
    pub fn validate_instance(&self, id: Ref<impl Sized>) -> Result<Report, Error> {
        let record = self.instances.require(id.key)?;
        let population = &self.instances.population;
        let mut report = population.validate_record(record);
        population.explain_one(&mut report, S::interpreted);
        Ok(report)
    }
}

/// The value of a derived or inverse attribute of an `owner`, as the type `ty`.
///
/// # Errors
/// If the instance is no `owner`, or the value cannot be evaluated.
pub fn attribute<V: Codec, S>(
    model: &Model<S>,
    id: Ref<AnyEntity>,
    owner: Ty,
    attribute: Attr,
    ty: Ty,
) -> Result<V, Error> {
    Decoder::new(&model.instances)
        .attribute(id.key, owner, attribute, ty)
        .map(V::decode)
}

impl<S: Schema> Default for Model<S> {
    fn default() -> Self {
        Self::new()
    }
}

impl<S> Clone for Model<S> {
    fn clone(&self) -> Self {
        Self {
            instances: self.instances.clone(),
            schema: PhantomData,
        }
    }
}

impl<S> fmt::Debug for Model<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let population = &self.instances.population;
        f.debug_struct("Model")
            .field("schema", &population.dictionary().root)
            .field("instances", &population.store().record_count())
            .finish_non_exhaustive()
    }
}
