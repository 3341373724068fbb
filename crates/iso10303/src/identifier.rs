//! The object identifiers that Annex B of each part registers for the document and its schemas.
//!
//! ```
//! use iso10303::identifier::PROJECT_MIM;
//!
//! assert_eq!(PROJECT_MIM.arcs(), [1, 0, 10303, 1061, 2, 1, 2]);
//! assert_eq!(PROJECT_MIM.to_string(), "{ iso standard 10303 part(1061) version(2) schema(1) project-mim(2) }");
//! ```
//!
//! Parts 45 and 51 give each of their schemas the number 1, and the constants follow them. The schemas of one of those
//! parts therefore have the same [`arcs`](ObjectIdentifier::arcs), and only the names tell them apart.

use std::fmt;

/// An object identifier of ISO/IEC 8824-1. It displays in the notation of Annex B.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ObjectIdentifier {
    arcs: &'static [u32],
    /// The names of the arcs after the version, which a document has none of.
    names: &'static [&'static str],
}

impl ObjectIdentifier {
    /// The numbers, from `iso(1) standard(0)` on.
    #[must_use]
    pub const fn arcs(self) -> &'static [u32] {
        self.arcs
    }

    const fn document(arcs: &'static [u32; 5]) -> Self {
        Self { arcs, names: &[] }
    }

    const fn schema(arcs: &'static [u32; 7], names: &'static [&'static str; 2]) -> Self {
        Self { arcs, names }
    }
}

impl fmt::Display for ObjectIdentifier {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("{ iso standard 10303")?;
        let names = ["part", "version"].iter().chain(self.names);
        let arcs_after_10303 = &self.arcs[3..];
        for (name, arc) in names.zip(arcs_after_10303) {
            write!(f, " {name}({arc})")?;
        }
        f.write_str(" }")
    }
}

/// ISO 10303-45, edition 2.
pub const PART_45: ObjectIdentifier = ObjectIdentifier::document(&[1, 0, 10303, 45, 2]);
/// The schema of clause 4 of Part 45.
pub const MATERIAL_PROPERTY_DEFINITION_SCHEMA: ObjectIdentifier = ObjectIdentifier::schema(
    &[1, 0, 10303, 45, 2, 1, 1],
    &["schema", "material_property_definition_schema"],
);
/// The schema of clause 5 of Part 45.
pub const MATERIAL_PROPERTY_REPRESENTATION_SCHEMA: ObjectIdentifier = ObjectIdentifier::schema(
    &[1, 0, 10303, 45, 2, 1, 1],
    &["schema", "material_property_representation_schema"],
);
/// The schema of clause 6 of Part 45.
pub const QUALIFIED_MEASURE_SCHEMA: ObjectIdentifier = ObjectIdentifier::schema(
    &[1, 0, 10303, 45, 2, 1, 1],
    &["schema", "qualified_measure_schema"],
);

/// The first edition of Part 45. Its Annex B has the same version as edition 2, but numbers its schemas.
pub mod part_45_edition_1 {
    use super::ObjectIdentifier;

    /// ISO 10303-45, edition 1.
    pub const PART_45: ObjectIdentifier = ObjectIdentifier::document(&[1, 0, 10303, 45, 2]);
    /// The schema of clause 4.
    pub const MATERIAL_PROPERTY_DEFINITION_SCHEMA: ObjectIdentifier = ObjectIdentifier::schema(
        &[1, 0, 10303, 45, 2, 1, 1],
        &["object", "material-property-definition-schema"],
    );
    /// The schema of clause 5.
    pub const MATERIAL_PROPERTY_REPRESENTATION_SCHEMA: ObjectIdentifier = ObjectIdentifier::schema(
        &[1, 0, 10303, 45, 2, 1, 2],
        &["object", "material-property-representation-schema"],
    );
    /// The schema of clause 6.
    pub const QUALIFIED_MEASURE_SCHEMA: ObjectIdentifier = ObjectIdentifier::schema(
        &[1, 0, 10303, 45, 2, 1, 3],
        &["object", "qualified-measure-schema"],
    );
}

/// ISO 10303-51.
pub const PART_51: ObjectIdentifier = ObjectIdentifier::document(&[1, 0, 10303, 51, 1]);
/// The schema of clause 4 of Part 51.
pub const MATHEMATICAL_CONTEXT_SCHEMA: ObjectIdentifier = ObjectIdentifier::schema(
    &[1, 0, 10303, 51, 1, 1, 1],
    &["schema", "mathematical_context_schema"],
);
/// The schema of clause 5 of Part 51.
pub const MATHEMATICAL_DESCRIPTION_OF_DISTRIBUTION_SCHEMA: ObjectIdentifier =
    ObjectIdentifier::schema(
        &[1, 0, 10303, 51, 1, 1, 1],
        &["schema", "mathematical_description_of_distribution_schema"],
    );

/// ISO/TS 10303-1061, edition 2.
pub const PART_1061: ObjectIdentifier = ObjectIdentifier::document(&[1, 0, 10303, 1061, 2]);
/// The application reference model of Part 1061.
pub const PROJECT_ARM: ObjectIdentifier =
    ObjectIdentifier::schema(&[1, 0, 10303, 1061, 2, 1, 1], &["schema", "project-arm"]);
/// The module interpreted model of Part 1061.
pub const PROJECT_MIM: ObjectIdentifier =
    ObjectIdentifier::schema(&[1, 0, 10303, 1061, 2, 1, 2], &["schema", "project-mim"]);

/// ISO/TS 10303-1099.
pub const PART_1099: ObjectIdentifier = ObjectIdentifier::document(&[1, 0, 10303, 1099, 1]);
/// The application reference model of Part 1099.
pub const INDEPENDENT_PROPERTY_DEFINITION_ARM: ObjectIdentifier = ObjectIdentifier::schema(
    &[1, 0, 10303, 1099, 1, 1, 1],
    &["schema", "independent-property-definition-arm"],
);
/// The module interpreted model of Part 1099.
pub const INDEPENDENT_PROPERTY_DEFINITION_MIM: ObjectIdentifier = ObjectIdentifier::schema(
    &[1, 0, 10303, 1099, 1, 1, 2],
    &["schema", "independent-property-definition-mim"],
);
