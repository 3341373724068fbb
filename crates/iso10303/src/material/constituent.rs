//! The composition of a product (Part 45, 4.4.4 and E.4).

use std::fmt;

use expressc_runtime::__private::internal::Printable;
use expressc_runtime::Ref;

use super::{Measure, Subject, Writer};
use crate::mim::{Model, ProductDefinition, ProductMaterialCompositionRelationship};
use crate::record::{Record, list, text};
use crate::unit::Unit;
use crate::{Error, check};

/// One line of a composition: a constituent, and how much of it there is.
///
/// ```
/// use iso10303::material::{self, Constituent, Measure, Product};
/// use iso10303::mim::Model;
///
/// let mut model = Model::new();
/// let sheet = Product::new("part-45", "sheet").add_to(&mut model)?;
/// Constituent::new("manganese").minimum(0.3, "%".parse()?).maximum(0.8, "%".parse()?).add_to(&mut model, sheet)?;
/// Constituent::new("aluminium").amount(Measure::text("remainder")).add_to(&mut model, sheet)?;
///
/// let rows = material::constituents(&model);
/// assert_eq!(rows[0].to_string(), "sheet: manganese = 0.3 % (minimum), 0.8 % (maximum) by weight");
/// # Ok::<(), iso10303::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Constituent {
    substance: Substance,
    amounts: Vec<Measure>,
    class: String,
    basis: String,
    method: String,
}

#[derive(Clone, Debug)]
enum Substance {
    Named(String),
    Product(Ref<ProductDefinition>),
}

impl Constituent {
    /// A substance that is known by its name, such as a chemical element. The model has one product for each name.
    pub fn new(name: impl Into<String>) -> Self {
        Self::of(Substance::Named(name.into()))
    }

    /// A product of the model, such as a fibre, which may have a composition and properties of its own.
    pub fn product(product: Ref<ProductDefinition>) -> Self {
        Self::of(Substance::Product(product))
    }

    fn of(substance: Substance) -> Self {
        Self {
            substance,
            amounts: Vec::new(),
            class: String::new(),
            basis: "weight".into(),
            method: String::new(),
        }
    }

    /// Adds an amount. A constituent needs at least one.
    pub fn amount(mut self, amount: Measure) -> Self {
        self.amounts.push(amount);
        self
    }

    /// Adds an amount that is qualified as `minimum`.
    pub fn minimum(self, amount: f64, unit: Unit) -> Self {
        self.amount(Measure::new(amount, unit).with_qualifier("minimum"))
    }

    /// Adds an amount that is qualified as `maximum`.
    pub fn maximum(self, amount: f64, unit: Unit) -> Self {
        self.amount(Measure::new(amount, unit).with_qualifier("maximum"))
    }

    /// How the constituent is held in the whole: `alloyed`, `mixture`, `chemically bonded` and so on.
    pub fn class(mut self, class: impl Into<String>) -> Self {
        self.class = class.into();
        self
    }

    /// What the amounts are shares of: `weight`, which is the default, `volume`, `moles` or `atoms`.
    pub fn basis(mut self, basis: impl Into<String>) -> Self {
        self.basis = basis.into();
        self
    }

    /// How the amounts were found.
    pub fn method(mut self, method: impl Into<String>) -> Self {
        self.method = method.into();
        self
    }

    /// Adds the constituent to a product.
    ///
    /// # Errors
    /// If the name is empty, there is no amount, an amount is negative or cannot be written, the minimum is above the
    /// maximum, a reference is not in the model, or the product would be its own constituent.
    pub fn add_to(
        &self,
        model: &mut Model,
        product: Ref<ProductDefinition>,
    ) -> Result<Ref<ProductMaterialCompositionRelationship>, Error> {
        check::present("product", model, product)?;
        let name = match &self.substance {
            Substance::Named(name) => {
                check::named("name", name)?;
                name.clone()
            }
            Substance::Product(part) => {
                check_part("constituent", model, *part, product)?;
                Subject::of(model, part.erase()).product.unwrap_or_default()
            }
        };
        Measure::check_all("amounts", &self.amounts)?;
        self.check_no_amount_is_negative()?;
        self.write(&mut Writer::new(model), product, &name, &name)
    }

    fn check_no_amount_is_negative(&self) -> Result<(), Error> {
        for (index, amount) in self.amounts.iter().enumerate() {
            if amount.value.as_f64().is_some_and(|number| number < 0.0) {
                let field = format!("amounts[{index}].value");
                let problem = format!("{} is negative", amount.value);
                return Err(Error::invalid(field, problem));
            }
        }
        Ok(())
    }

    /// For a constituent that has been checked. `id` and `name` are those of the relationship.
    pub(crate) fn write(
        &self,
        writer: &mut Writer<'_>,
        product: Ref<ProductDefinition>,
        id: &str,
        name: &str,
    ) -> Result<Ref<ProductMaterialCompositionRelationship>, Error> {
        let part = match &self.substance {
            Substance::Named(name) => writer.substance(name),
            Substance::Product(part) => *part,
        };
        let mut amounts = Vec::new();
        for amount in &self.amounts {
            amounts.push(amount.write_amount(writer, name)?);
        }
        let relationship = ProductMaterialCompositionRelationship {
            id: id.into(),
            name: name.into(),
            description: None,
            relating_product_definition: product,
            related_product_definition: part,
            class: self.class.as_str().into(),
            constituent_amount: amounts,
            composition_basis: self.basis.as_str().into(),
            determination_method: self.method.as_str().into(),
        };
        Ok(writer.model.add(relationship))
    }
}

pub(super) fn check_part(
    field: &str,
    model: &Model,
    part: Ref<ProductDefinition>,
    whole: Ref<ProductDefinition>,
) -> Result<(), Error> {
    check::present(field, model, part)?;
    if part == whole {
        return Err(Error::invalid(field, "a product cannot be made of itself"));
    }
    Ok(())
}

/// One line of a composition, as [`constituents`] reads it.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct ConstituentRow {
    /// The name of the `product_material_composition_relationship`: 26 for `#26`.
    pub instance: u64,
    /// The whole.
    #[cfg_attr(feature = "serde", serde(flatten))]
    pub subject: Subject,
    /// The name of the constituent.
    pub constituent: String,
    /// How much there is. Limits, and the ends of an interval, have the qualifiers `minimum` and `maximum`.
    pub amounts: Vec<Measure>,
    /// How the constituent is held in the whole.
    pub class: Option<String>,
    /// What the amounts are shares of.
    pub basis: Option<String>,
    /// How the amounts were found.
    pub method: Option<String>,
}

impl ConstituentRow {
    pub(super) fn read(model: &Model, id: Ref<ProductMaterialCompositionRelationship>) -> Self {
        let record = Record::of(model, id);
        // (id, name, description, relating_product_definition, related_product_definition)
        let inherited = record.attributes(&["PRODUCT_DEFINITION_RELATIONSHIP"]);
        let whole = Subject::of_parameter(model, inherited.get(3));
        let part = Subject::of_parameter(model, inherited.get(4));

        // (class, constituent_amount, composition_basis, determination_method), which end a simple record.
        let own = record.attributes(&["PRODUCT_MATERIAL_COMPOSITION_RELATIONSHIP"]);
        let own = &own[own.len().saturating_sub(4)..];
        let amounts = list(own.get(1))
            .iter()
            .flat_map(|amount| Measure::all_of_parameter(model, amount));
        Self {
            instance: record.name,
            subject: whole,
            constituent: part.product.or(part.region).unwrap_or_default(),
            amounts: amounts.collect(),
            class: text(own.first()),
            basis: text(own.get(2)),
            method: text(own.get(3)),
        }
    }
}

impl fmt::Display for ConstituentRow {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let amounts: Vec<_> = self.amounts.iter().map(Measure::to_string).collect();
        let constituent = Printable(&self.constituent);
        write!(
            f,
            "{}: {constituent} = {}",
            self.subject,
            amounts.join(", ")
        )?;
        if let Some(basis) = &self.basis {
            write!(f, " by {}", Printable(basis))?;
        }
        Ok(())
    }
}

/// The compositions of a model, one row for each constituent, in the order of the file. Layers are constituents too.
#[must_use]
pub fn constituents(model: &Model) -> Vec<ConstituentRow> {
    model
        .all()
        .map(|id| ConstituentRow::read(model, id))
        .collect()
}
