//! Instances as a file has them, whether or not the schema knows their entities.

use super::{Model, Ref, Schema, Untyped};

/// One keyword of a record, with its parameters. A simple instance has one part, and a complex one has a part for each
/// of its entities.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct RecordPart<'m> {
    /// The entity's name in upper case. It is the long name, even if the file has the short one.
    pub keyword: &'m str,
    /// Whether the schema has that entity.
    pub is_known: bool,
    /// The values, in the order of the file.
    pub parameters: Vec<Untyped>,
}

impl<S: Schema> Model<S> {
    /// The parts of an instance as the file has them, even if it is faulty or unknown to the schema.
    ///
    /// There are none if the instance is gone, or its record could not be parsed.
    ///
    /// ```
    /// use expressc_runtime::Untyped;
    /// # use iso10303::mim::Model;
    ///
    /// let model = Model::from_bytes("ISO-10303-21; DATA; #7=ROBOT('R2'); ENDSEC; END-ISO-10303-21;")?;
    /// let robot = model.find(7).unwrap();
    /// assert!(!model.is_known(robot));
    /// let part = &model.record(robot)[0];
    /// assert_eq!((part.keyword, &part.parameters[0]), ("ROBOT", &Untyped::String("R2".into())));
    /// # Ok::<(), expressc_runtime::Error>(())
    /// ```
    #[must_use]
    pub fn record(&self, id: Ref<impl Sized>) -> Vec<RecordPart<'_>> {
        let Some(record) = self.instances.record(id.key) else {
            return Vec::new();
        };
        let population = &self.instances.population;
        let store = population.store();
        let dictionary = population.dictionary();
        let mut parts = Vec::new();
        for (part, cells) in self.instances.parts(record) {
            let entity = population.entity_of(part.keyword);
            parts.push(RecordPart {
                keyword: match entity {
                    Some(ty) => dictionary.keyword(ty),
                    None => store.symbol_text(part.keyword),
                },
                is_known: entity.is_some_and(|ty| !dictionary.is_outline(ty)),
                parameters: Untyped::read_all(store, cells),
            });
        }
        parts
    }

    /// Whether the schema has every entity of the instance. It is false of one that is gone or could not be parsed,
    /// and of a subtype whose rules `only` has left out, even though that reads as its supertypes.
    #[must_use]
    pub fn is_known(&self, id: Ref<impl Sized>) -> bool {
        match self.instances.record(id.key) {
            Some(record) => !self.instances.population.layout(record).has_unknown_parts,
            None => self.instances.constructed.get(id.key).is_some(),
        }
    }
}
