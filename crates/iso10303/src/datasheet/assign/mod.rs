//! Puts a material into the file of a CAD system.
//!
//! The file is not written anew. The new records go in as one block of lines at the end of its data, between two
//! comments, by which a later assignment finds the block and takes it out.

mod density;
mod earlier;
mod product;
mod protocol;
mod records;
mod selection;
mod text;

use expressc_runtime::{AnyEntity, Ref, Severity};

use self::product::Part;
use self::protocol::Protocol;
use self::records::Contents;
use super::Datasheet;
use crate::material::Measure;
use crate::mim::Model;
use crate::record::Record;
use crate::{Error, check};

/// The code of the context of an assignment's values, and of the lines of its composition. It tells them from the
/// file's own where a program has dropped the comments.
const MARK: &str = "assigned material";

/// A material for one product of a CAD system's file, written as CAD systems read it.
///
/// ```no_run
/// use iso10303::datasheet::Assignment;
/// use iso10303::material::Measure;
///
/// let assigned = Assignment::new("bracket", "EN AW-6082 T6")
///     .density(Measure::new(2.7, "g/cm³".parse()?))
///     .apply(&std::fs::read("bracket.stp")?)?;
/// std::fs::write("bracket-6082.stp", assigned.file)?;
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Assignment {
    product: String,
    material: String,
    density: Option<Measure>,
    properties: Datasheet,
    replaces: bool,
    ignores_schema: bool,
}

/// What an [`Assignment`] gives.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Assigned {
    /// The new contents of the file.
    pub file: Vec<u8>,
    /// What was left out or left in, and why.
    pub warnings: Vec<String>,
}

impl Assignment {
    /// `product` is a product's code or name, or its instance, as in `#7`.
    pub fn new(product: impl Into<String>, material: impl Into<String>) -> Self {
        Self {
            product: product.into(),
            material: material.into(),
            density: None,
            properties: Datasheet::default(),
            replaces: false,
            ignores_schema: false,
        }
    }

    /// The density, from which CAD systems work out masses. Without it, that of the datasheet is taken if it has one.
    pub fn density(mut self, density: Measure) -> Self {
        self.density = Some(density);
        self
    }

    /// Adds the properties and the composition of a datasheet, as far as the file's schema has Part 45's entities.
    ///
    /// If the datasheet has several products, the entries of this product are taken, or else those of this material.
    pub fn properties(mut self, datasheet: Datasheet) -> Self {
        self.properties = datasheet;
        self
    }

    /// Takes out the name and the density that the CAD system itself gave the material. They stay by default, so that
    /// none of its lines changes.
    pub fn replace(mut self, replace: bool) -> Self {
        self.replaces = replace;
        self
    }

    /// Writes the name and the density even if the file's schema lacks the entities for them, as the first edition of
    /// AP203 does. Open CASCADE reads such a file, but it is not valid.
    pub fn force(mut self, force: bool) -> Self {
        self.ignores_schema = force;
        self
    }

    /// Gives the file with the material in it, in the place of any that an earlier assignment gave the product.
    ///
    /// # Errors
    /// Names `product` if the file has none or several of that name, and [`products`](Self::products) lists the choice.
    /// Names `density` if that is no positive density, `properties` if none of several products of the datasheet fits,
    /// `schema` if the schema cannot hold a material, and `file` if that is no plain and complete exchange file.
    pub fn apply(&self, file: &[u8]) -> Result<Assigned, Error> {
        check::named("material", &self.material)?;
        text::end_of_data(file)?;
        let original = Model::from_bytes(file)?;
        let part = Part::find(&original, &self.product)?;
        let mut warnings = Vec::new();
        let contents = self.contents(&part, &Protocol::of(&original), &mut warnings)?;

        let mut file = file.to_vec();
        for definition in &part.definitions {
            text::remove_block(&mut file, definition.name);
        }
        let mut model = Model::from_bytes(&file)?;
        let replaced = earlier::records(&model, &part, self.replaces);
        if !replaced.is_empty() {
            text::remove_records(&mut file, &replaced);
            model = reread(&file, model.len() - replaced.len(), &original)?;
        }
        warnings.extend(earlier::warning(&model, &part, contents.density.is_some()));

        let mut next_name = text::highest_name(&model) + 1;
        let mut count = model.len();
        for definition in &part.definitions {
            let lines = records::lines(&contents, definition, next_name)?;
            next_name += lines.len() as u64;
            count += lines.len();
            text::insert_block(&mut file, definition.name, &lines)?;
        }
        reread(&file, count, &original)?;
        Ok(Assigned { file, warnings })
    }

    /// The products of a file that can take a material, each as a line for people: `#7  B-12  bracket`.
    ///
    /// # Errors
    /// If the file exceeds a limit of the reader.
    pub fn products(file: &[u8]) -> Result<Vec<String>, Error> {
        let parts = Part::all(&Model::from_bytes(file)?);
        Ok(parts.iter().map(Part::to_string).collect())
    }

    fn contents(
        &self,
        part: &Part,
        protocol: &Protocol,
        warnings: &mut Vec<String>,
    ) -> Result<Contents, Error> {
        if !protocol.has_material_names {
            let lack = format!("{} has no entities for a material", protocol.name);
            if !self.ignores_schema {
                return Err(Error::invalid(
                    "schema",
                    format!("{lack}; export the model as AP214 or AP242"),
                ));
            }
            warnings.push(format!("{lack}, so the file no longer conforms to it"));
        }
        let mut entries = selection::entries(self, part, warnings)?;
        let density = match &self.density {
            Some(given) => Some(density::in_grams_per_cubic_centimetre(given)?),
            None => density::of_entries(&entries, warnings)?,
        };
        protocol.adapt(&mut entries, warnings);
        Ok(Contents {
            material: self.material.clone(),
            density,
            entries,
            has_few_measure_types: protocol.has_few_measure_types,
        })
    }
}

/// The file is edited as text, so the reader has to confirm that just the intended records came and went.
fn reread(file: &[u8], count: usize, original: &Model) -> Result<Model, Error> {
    let errors = |model: &Model| {
        let findings = model.read_findings().iter();
        findings
            .filter(|finding| finding.severity == Severity::Error)
            .count()
    };
    let model = Model::from_bytes(file)?;
    if model.len() != count || errors(&model) > errors(original) {
        let problem = "its text is too damaged to be edited safely; `expressc validate` says where";
        return Err(Error::invalid("file", problem));
    }
    Ok(model)
}

/// Whether an assignment wrote this link from a property to its representation.
pub(super) fn is_assigned(model: &Model, link: Ref<AnyEntity>) -> bool {
    let context = || {
        let link = Record::of(model, link);
        let representation = link
            .attributes(&["PROPERTY_DEFINITION_REPRESENTATION"])
            .get(1)?;
        let representation = Record::follow(model, representation)?;
        // (name, items, context_of_items)
        let context = representation.attributes(&["REPRESENTATION"]).get(2)?;
        Record::follow(model, context)?.first_text()
    };
    context().as_deref() == Some(MARK)
}
