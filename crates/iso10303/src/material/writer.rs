//! Adds to a model, and remembers the instances that many values share.
//!
//! To find a unit, a context or a substance in a model means a search. A writer makes each search once, and none at all
//! in a model that it started, so a table of any length is written in linear time.

use std::collections::HashMap;

use expressc_runtime::{AnyEntity, Node, Ref, Select};

use crate::Error;
use crate::mim::{
    self, CharacterizedDefinition, Model, ProductDefinition, ProductDefinitionContext,
};
use crate::reuse::shared;
use crate::unit::{Unit, WrittenUnit};

/// What has a property, and the property's name.
type PropertyKey = (Option<Ref<AnyEntity>>, String);

pub(crate) struct Writer<'m> {
    pub model: &'m mut Model,
    /// Whether the model has no properties or substances but those that are remembered here.
    knows_all: bool,
    units: Vec<(Unit, WrittenUnit)>,
    qualifiers: HashMap<String, Ref<mim::TypeQualifier>>,
    substances: HashMap<String, Ref<ProductDefinition>>,
    material_properties: HashMap<PropertyKey, Ref<mim::MaterialProperty>>,
    plain_properties: HashMap<PropertyKey, Ref<mim::PropertyDefinition>>,
    definition_contexts: HashMap<&'static str, Ref<ProductDefinitionContext>>,
    product_context: Option<Ref<mim::ProductContext>>,
    /// The context of all representations. If there is none when the first is written, a usual one is added.
    pub value_context: Option<Ref<mim::RepresentationContext>>,
}

impl<'m> Writer<'m> {
    pub fn new(model: &'m mut Model) -> Self {
        Self {
            knows_all: model.is_empty(),
            model,
            units: Vec::new(),
            qualifiers: HashMap::new(),
            substances: HashMap::new(),
            material_properties: HashMap::new(),
            plain_properties: HashMap::new(),
            definition_contexts: HashMap::new(),
            product_context: None,
            value_context: None,
        }
    }

    pub fn unit(&mut self, unit: &Unit) -> Result<WrittenUnit, Error> {
        if let Some((_, written)) = self.units.iter().find(|(known, _)| known == unit) {
            return Ok(written.clone());
        }
        let written = unit.write_for_measures(self.model)?;
        self.units.push((unit.clone(), written.clone()));
        Ok(written)
    }

    pub fn qualifier(&mut self, name: &str) -> Ref<mim::TypeQualifier> {
        if let Some(&known) = self.qualifiers.get(name) {
            return known;
        }
        let qualifier = shared(self.model, mim::TypeQualifier { name: name.into() });
        self.qualifiers.insert(name.to_owned(), qualifier);
        qualifier
    }

    pub fn representation(
        &mut self,
        name: &str,
        items: Vec<Ref<mim::RepresentationItem>>,
    ) -> Ref<mim::Representation> {
        let context_of_items = *self.value_context.get_or_insert_with(|| {
            let context = mim::RepresentationContext {
                context_identifier: "values".into(),
                context_type: "property values".into(),
            };
            shared(self.model, context)
        });
        self.model.add(mim::Representation {
            name: name.into(),
            items,
            context_of_items,
        })
    }

    pub fn find_material_property(
        &self,
        subject: &CharacterizedDefinition,
        name: &str,
    ) -> Option<Ref<mim::MaterialProperty>> {
        if self.knows_all {
            return None;
        }
        let subject = self.model.node(subject.instance()?);
        let mut properties = subject.used_in::<mim::MaterialProperty>();
        properties
            .find(|property| property.name().ok() == Some(name))
            .map(Node::to_ref)
    }

    /// Reuses the subject's property of this name, since material_property.UR1 allows only one.
    pub fn material_property(
        &mut self,
        subject: &CharacterizedDefinition,
        name: &str,
    ) -> Ref<mim::MaterialProperty> {
        let key = (subject.instance(), name.to_owned());
        if let Some(&known) = self.material_properties.get(&key) {
            return known;
        }
        let property = match self.find_material_property(subject, name) {
            Some(found) => found,
            None => self.model.add(mim::MaterialProperty {
                name: name.into(),
                description: None,
                definition: subject.clone(),
            }),
        };
        self.material_properties.insert(key, property);
        property
    }

    /// A property whose values need no data environment, as a condition is.
    pub fn plain_property(
        &mut self,
        subject: &CharacterizedDefinition,
        name: &str,
    ) -> Ref<mim::PropertyDefinition> {
        let key = (subject.instance(), name.to_owned());
        if let Some(&known) = self.plain_properties.get(&key) {
            return known;
        }
        let property = match self.find_plain_property(subject, name) {
            Some(found) => found,
            None => self.model.add(mim::PropertyDefinition {
                name: name.into(),
                description: None,
                definition: subject.clone(),
            }),
        };
        self.plain_properties.insert(key, property);
        property
    }

    fn find_plain_property(
        &self,
        subject: &CharacterizedDefinition,
        name: &str,
    ) -> Option<Ref<mim::PropertyDefinition>> {
        if self.knows_all {
            return None;
        }
        let subject = self.model.node(subject.instance()?);
        for property in subject.used_in::<mim::PropertyDefinition>() {
            // A material property of that name would need a data environment (material_property.WR1).
            if property.name().ok() == Some(name)
                && matches!(property.description(), Ok(None))
                && !property.is_a::<mim::MaterialProperty>()
            {
                return Some(property.to_ref());
            }
        }
        None
    }

    /// The product that stands for a substance such as silicon, in all compositions of the model.
    pub fn substance(&mut self, name: &str) -> Ref<ProductDefinition> {
        if let Some(&known) = self.substances.get(name) {
            return known;
        }
        let context = self.definition_context("material constituent");
        let substance = match self.find_substance(name, context) {
            Some(found) => found,
            None => {
                let version = mim::ProductDefinitionFormation {
                    id: "1".into(),
                    description: None,
                    of_product: self.product(name, name, None),
                };
                self.definition(name, version, context)
            }
        };
        self.substances.insert(name.to_owned(), substance);
        substance
    }

    fn find_substance(
        &self,
        name: &str,
        context: Ref<ProductDefinitionContext>,
    ) -> Option<Ref<ProductDefinition>> {
        if self.knows_all {
            return None;
        }
        let mut substances = self.model.node(context).used_in::<ProductDefinition>();
        substances
            .find(|substance| substance.id().ok() == Some(name))
            .map(Node::to_ref)
    }

    pub fn product(
        &mut self,
        id: &str,
        name: &str,
        description: Option<&str>,
    ) -> Ref<mim::Product> {
        let context = *self.product_context.get_or_insert_with(|| {
            let context = mim::ProductContext {
                name: "".into(),
                frame_of_reference: application(self.model),
                discipline_type: "materials".into(),
            };
            shared(self.model, context)
        });
        self.model.add(mim::Product {
            id: id.into(),
            name: name.into(),
            description: description.map(Into::into),
            frame_of_reference: vec![context],
        })
    }

    /// Adds a version of a product, and its definition.
    pub fn definition(
        &mut self,
        id: &str,
        version: mim::ProductDefinitionFormation,
        context: Ref<ProductDefinitionContext>,
    ) -> Ref<ProductDefinition> {
        let formation = self.model.add(version);
        self.model.add(ProductDefinition {
            id: id.into(),
            description: None,
            formation,
            frame_of_reference: context,
        })
    }

    pub fn part_context(&mut self) -> Ref<ProductDefinitionContext> {
        self.definition_context("part definition")
    }

    fn definition_context(&mut self, name: &'static str) -> Ref<ProductDefinitionContext> {
        *self.definition_contexts.entry(name).or_insert_with(|| {
            let context = ProductDefinitionContext {
                name: name.into(),
                frame_of_reference: application(self.model),
                life_cycle_stage: "".into(),
            };
            shared(self.model, context)
        })
    }
}

fn application(model: &mut Model) -> Ref<mim::ApplicationContext> {
    let context = mim::ApplicationContext {
        application: "material and other engineering properties".into(),
    };
    shared(model, context)
}
