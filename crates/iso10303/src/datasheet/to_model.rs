//! Writes the entries of a datasheet as Part 45 has them.

use std::collections::{HashMap, HashSet};

use expressc_runtime::{AnyEntity, Ref, Select};

use super::entry::{BASIS, CLASS, METHOD, text_condition};
use super::{Datasheet, Entry};
use crate::material::{
    BATCH, Condition, Constituent, Measure, Uncertainty, Writer, write_plain, write_values,
};
use crate::maths::Value;
use crate::mim::{self, CharacterizedDefinition, Model, ProductDefinition};
use crate::unit::Unit;
use crate::{Error, check};

/// Part 45 wants a condition for each value of a property. This one stands in where a table gives none.
pub(super) const NO_CONDITION: &str = "conditions";
pub(super) const NOT_STATED: &str = "not stated";

impl Datasheet {
    /// A new model with all the entries. Each batch is a version of its product.
    ///
    /// # Errors
    /// If an entry cannot be written, as a [`Value::Other`] cannot. A datasheet from a table has no such entry.
    pub fn to_model(&self) -> Result<Model, Error> {
        let mut model = Model::new();
        let mut writer = EntryWriter::new(Writer::new(&mut model), &self.entries)?;
        let mut products = Products::default();
        for entry in &self.entries {
            let definition = products.definition(&mut writer.writer, entry);
            if let Some(material) = &entry.material
                && products.designated.insert((definition, material))
            {
                writer.writer.model.add(mim::MaterialDesignation {
                    name: material.as_str().into(),
                    definitions: vec![definition.into()],
                });
            }
            writer.write(entry, definition, &definition.into())?;
        }
        Ok(model)
    }
}

/// What has been written for the products of the entries.
#[derive(Default)]
struct Products<'e> {
    by_name: HashMap<&'e str, Ref<mim::Product>>,
    by_batch: HashMap<(&'e str, Option<&'e str>), Ref<ProductDefinition>>,
    designated: HashSet<(Ref<ProductDefinition>, &'e String)>,
}

impl<'e> Products<'e> {
    fn definition(&mut self, writer: &mut Writer<'_>, entry: &'e Entry) -> Ref<ProductDefinition> {
        let name = entry.owner();
        let batch = entry.subject.batch.as_deref();
        if let Some(&known) = self.by_batch.get(&(name, batch)) {
            return known;
        }
        let context = writer.part_context();
        let code = entry.subject.product_id.as_deref().unwrap_or(name);
        let of_product = *self
            .by_name
            .entry(name)
            .or_insert_with(|| writer.product(code, name, None));
        let version = mim::ProductDefinitionFormation {
            id: batch.unwrap_or_default().into(),
            description: batch.and(Some(BATCH.into())),
            of_product,
        };
        let definition = writer.definition(code, version, context);
        self.by_batch.insert((name, batch), definition);
        definition
    }
}

/// A subject, and the name and the value of a condition.
type ConditionKey = (Option<Ref<AnyEntity>>, String, String);

/// Writes the constituents and the properties of entries. Values under the same condition share it.
pub(super) struct EntryWriter<'m> {
    pub writer: Writer<'m>,
    /// The code of each line of a composition, if that is not to be its name.
    pub line_code: Option<&'static str>,
    conditions: HashMap<ConditionKey, Ref<mim::PropertyDefinitionRepresentation>>,
}

impl<'m> EntryWriter<'m> {
    /// Adds the units of the entries at once, since each new one searches the model, which is still small.
    pub fn new(mut writer: Writer<'m>, entries: &[Entry]) -> Result<Self, Error> {
        let mut units: Vec<&Unit> = Vec::new();
        for entry in entries {
            let of_conditions = entry
                .conditions
                .iter()
                .filter_map(|condition| condition.measure.unit.as_ref());
            for unit in entry.unit.iter().chain(of_conditions) {
                if !units.contains(&unit) {
                    unit.check("unit")?;
                    writer.unit(unit)?;
                    units.push(unit);
                }
            }
        }
        Ok(Self {
            writer,
            line_code: None,
            conditions: HashMap::new(),
        })
    }

    /// A constituent goes to `product`, and a property to `subject`.
    pub fn write(
        &mut self,
        entry: &Entry,
        product: Ref<ProductDefinition>,
        subject: &CharacterizedDefinition,
    ) -> Result<(), Error> {
        let Some(name) = entry.name() else {
            return Ok(());
        };
        check::named("name", name)?;
        let measures = measures(entry);
        Measure::check_all(name, &measures)?;
        let mut conditions = entry.conditions.clone();
        if let (Some(_), Some(region)) = (&entry.subject.product, &entry.subject.region) {
            conditions.push(text_condition("region", region));
        }
        for condition in &conditions {
            condition.measure.check(&condition.name)?;
        }
        if entry.constituent.is_some() {
            let constituent = Constituent::new(name).basis(entry.basis());
            let constituent = measures.into_iter().fold(constituent, Constituent::amount);
            return self.write_constituent(constituent, name, conditions, product);
        }
        if conditions.is_empty() {
            conditions.push(text_condition(NO_CONDITION, NOT_STATED));
        }
        let mut links = Vec::new();
        for condition in &conditions {
            let link = self.condition(subject, condition)?;
            // They are a SET.
            if !links.contains(&link) {
                links.push(link);
            }
        }
        write_values(&mut self.writer, subject, name, &measures, links)?;
        Ok(())
    }

    /// A composition has no data environment. The conditions that are no attributes of it become its properties.
    fn write_constituent(
        &mut self,
        mut constituent: Constituent,
        name: &str,
        conditions: Vec<Condition>,
        product: Ref<ProductDefinition>,
    ) -> Result<(), Error> {
        let mut others = Vec::new();
        for condition in conditions {
            match (condition.name.as_str(), condition.measure.value.as_str()) {
                (BASIS, Some(_)) => {}
                (CLASS, Some(class)) => constituent = constituent.class(class),
                (METHOD, Some(method)) => constituent = constituent.method(method),
                _ => others.push(condition),
            }
        }
        let code = self.line_code.unwrap_or(name);
        let line = constituent.write(&mut self.writer, product, code, name)?;
        for Condition { name, measure } in &others {
            write_plain(&mut self.writer, &line.into(), name, measure)?;
        }
        Ok(())
    }

    fn condition(
        &mut self,
        subject: &CharacterizedDefinition,
        Condition { name, measure }: &Condition,
    ) -> Result<Ref<mim::PropertyDefinitionRepresentation>, Error> {
        let key = (subject.instance(), name.clone(), format!("{measure:?}"));
        if let Some(&known) = self.conditions.get(&key) {
            return Ok(known);
        }
        let link = write_plain(&mut self.writer, subject, name, measure)?;
        self.conditions.insert(key, link);
        Ok(link)
    }
}

/// The value and the limits of an entry.
fn measures(entry: &Entry) -> Vec<Measure> {
    let in_unit = |value: Value| Measure {
        unit: entry.unit.clone(),
        ..Measure::bare(value)
    };
    let mut measures = Vec::new();
    if let Some(value) = &entry.value {
        let mut measure = in_unit(value.clone());
        measure.qualifiers = entry.qualifiers.clone();
        measure.precision = entry.precision;
        measure.uncertainties.extend(entry.uncertainty.map(
            |standard| match entry.coverage_factor {
                Some(factor) => Uncertainty::expanded(standard, factor),
                None => Uncertainty::Standard(standard),
            },
        ));
        measures.push(measure);
    }
    for (qualifier, limit) in [("minimum", entry.minimum), ("maximum", entry.maximum)] {
        measures.extend(limit.map(|limit| in_unit(limit.into()).with_qualifier(qualifier)));
    }
    measures
}
