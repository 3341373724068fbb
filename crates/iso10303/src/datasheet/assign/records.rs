//! Writes the records of an assignment, as lines for another file.
//!
//! They are made in a model of their own, beside stand-ins for the product's definition and its contexts. The text of
//! that model is then renumbered, so that the references to the stand-ins lead to the file's own instances.

use std::collections::HashMap;

use expressc_runtime::{AnyEntity, Ref, WriteOptions};

use super::MARK;
use super::product::Definition;
use crate::Error;
use crate::datasheet::Entry;
use crate::datasheet::to_model::EntryWriter;
use crate::material::{MATERIAL_NAME, MATERIAL_PROPERTY, Writer};
use crate::mim::{self, CharacterizedDefinition, Model, ProductDefinition, SiPrefix, SiUnitName};

/// The types of measure that all editions of AP214 have, of those that are written.
const EARLY_MEASURES: [&str; 15] = [
    "AMOUNT_OF_SUBSTANCE",
    "AREA",
    "CELSIUS_TEMPERATURE",
    "CONTEXT_DEPENDENT",
    "DESCRIPTIVE",
    "ELECTRIC_CURRENT",
    "LENGTH",
    "LUMINOUS_INTENSITY",
    "MASS",
    "PLANE_ANGLE",
    "RATIO",
    "SOLID_ANGLE",
    "THERMODYNAMIC_TEMPERATURE",
    "TIME",
    "VOLUME",
];

pub(super) struct Contents {
    pub material: String,
    /// In g/cm³.
    pub density: Option<f64>,
    pub entries: Vec<Entry>,
    pub has_few_measure_types: bool,
}

/// One record on each line, with names from `first_name` on.
pub(super) fn lines(
    contents: &Contents,
    target: &Definition,
    first_name: u64,
) -> Result<Vec<String>, Error> {
    let mut model = Model::new();
    let mut writer = Writer::new(&mut model);
    let stand_ins = StandIns::add(&mut writer, target);
    let stand_in_count = writer.model.len();
    writer.value_context = Some(writer.model.add(mim::RepresentationContext {
        context_identifier: MARK.into(),
        context_type: "property values".into(),
    }));

    // Open CASCADE takes the last text and the last number among all properties of the definition for the material's
    // name and density. So those two come last, and without a density the other numbers keep out of its way.
    let subject: CharacterizedDefinition = match stand_ins.shape {
        Some(shape) if contents.density.is_none() => shape.into(),
        _ => stand_ins.definition.into(),
    };
    let mut writer = EntryWriter::new(writer, &contents.entries)?;
    writer.line_code = Some(MARK);
    for entry in &contents.entries {
        writer.write(entry, stand_ins.definition, &subject)?;
    }
    write_name(&mut writer.writer, stand_ins.definition, &contents.material);
    if let Some(density) = contents.density {
        write_density(&mut writer.writer, stand_ins.definition, density)?;
    }

    let mut names = HashMap::new();
    for (id, name) in stand_ins.names {
        names.insert(model.name(id), name);
    }
    for (id, name) in model.instances().skip(stand_in_count).zip(first_name..) {
        names.insert(model.name(id), Some(name));
    }
    let mut text = Vec::new();
    model.write_to(&mut text, &WriteOptions::new())?;
    let text = String::from_utf8_lossy(&text);
    let records = text
        .lines()
        .filter(|line| line.starts_with('#'))
        .skip(stand_in_count);
    records
        .map(|record| adapted(record, &names, contents))
        .collect()
}

struct StandIns {
    definition: Ref<ProductDefinition>,
    shape: Option<Ref<mim::ProductDefinitionShape>>,
    /// Each with the name of what it stands for.
    names: Vec<(Ref<AnyEntity>, Option<u64>)>,
}

impl StandIns {
    fn add(writer: &mut Writer<'_>, target: &Definition) -> Self {
        let context = writer.part_context();
        let version = mim::ProductDefinitionFormation {
            id: "".into(),
            description: None,
            of_product: writer.product("", "", None),
        };
        let definition = writer.definition("", version, context);
        let shape = writer.model.add(mim::ProductDefinitionShape {
            name: "".into(),
            description: None,
            definition: definition.into(),
        });
        let mut names = vec![
            (definition.erase(), Some(target.name)),
            (shape.erase(), target.shape),
        ];
        for id in writer.model.all::<mim::ProductContext>() {
            names.push((id.erase(), target.product_context));
        }
        for id in writer.model.all::<mim::ApplicationContext>() {
            names.push((id.erase(), target.application_context));
        }
        Self {
            definition,
            shape: target.shape.and(Some(shape)),
            names,
        }
    }
}

fn write_name(writer: &mut Writer<'_>, definition: Ref<ProductDefinition>, material: &str) {
    // Some readers take the item's name, and some its text.
    let item = writer.model.add(mim::DescriptiveRepresentationItem {
        name: material.into(),
        description: material.into(),
    });
    write_property(writer, definition, MATERIAL_NAME, item.upcast());
}

fn write_density(
    writer: &mut Writer<'_>,
    definition: Ref<ProductDefinition>,
    density: f64,
) -> Result<(), Error> {
    let model = &mut *writer.model;
    // A gram that is also a `mass_unit` must not be part of a derived unit (si_unit.WR1).
    let gram = model.add(mim::SiUnit {
        prefix: None,
        name: SiUnitName::Gram,
    });
    let centimetre = model.add(mim::SiUnit {
        prefix: Some(SiPrefix::Centi),
        name: SiUnitName::Metre,
    });
    let dimensions = model.get(centimetre.upcast::<mim::NamedUnit>())?.dimensions;
    model.add_part(centimetre, mim::LengthUnit { dimensions })?;
    let elements = vec![
        model.add(mim::DerivedUnitElement {
            unit: gram.upcast(),
            exponent: 1.0,
        }),
        model.add(mim::DerivedUnitElement {
            unit: centimetre.upcast(),
            exponent: -3.0,
        }),
    ];
    let unit = model.add(mim::DerivedUnit { elements });
    let item = model.add(mim::MeasureRepresentationItem {
        name: "density measure".into(),
        value_component: mim::MeasureValue::NumericMeasure(density.into()),
        unit_component: unit.into(),
    });
    write_property(writer, definition, "density", item.upcast());
    Ok(())
}

fn write_property(
    writer: &mut Writer<'_>,
    definition: Ref<ProductDefinition>,
    name: &str,
    item: Ref<mim::RepresentationItem>,
) {
    let used_representation = writer.representation(name, vec![item]);
    let property = writer.model.add(mim::PropertyDefinition {
        name: MATERIAL_PROPERTY.into(),
        description: Some(name.into()),
        definition: definition.into(),
    });
    writer.model.add(mim::PropertyDefinitionRepresentation {
        definition: property.into(),
        used_representation,
    });
}

/// A record that we wrote, with the names and the types of measure of the other file.
fn adapted(
    record: &str,
    names: &HashMap<Option<u64>, Option<u64>>,
    contents: &Contents,
) -> Result<String, Error> {
    let mut pieces: Vec<String> = record.split('\'').map(str::to_owned).collect();
    // Every other piece is inside a string. A doubled apostrophe only adds an empty piece outside.
    for piece in pieces.iter_mut().step_by(2) {
        *piece = renumbered(piece, names)?;
        if contents.has_few_measure_types {
            *piece = with_early_measures(piece);
        }
    }
    Ok(pieces.join("'"))
}

fn renumbered(text: &str, names: &HashMap<Option<u64>, Option<u64>>) -> Result<String, Error> {
    let mut pieces = text.split('#');
    let mut result = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let rest = piece.trim_start_matches(|c: char| c.is_ascii_digit());
        let own_name = piece[..piece.len() - rest.len()].parse().ok();
        let Some(Some(name)) = names.get(&own_name) else {
            return Err(Error::invalid(
                "file",
                "the product has no context, which a composition needs",
            ));
        };
        result.push_str(&format!("#{name}{rest}"));
    }
    Ok(result)
}

/// `NUMERIC_MEASURE(…)` for `PRESSURE_MEASURE(…)` and the like.
fn with_early_measures(text: &str) -> String {
    let Some((before, after)) = text.split_once("_MEASURE(") else {
        return text.to_owned();
    };
    let start = before.trim_end_matches(|c: char| c.is_ascii_uppercase() || c == '_');
    if EARLY_MEASURES.contains(&&before[start.len()..]) {
        return text.to_owned();
    }
    format!("{start}NUMERIC_MEASURE({after}")
}
