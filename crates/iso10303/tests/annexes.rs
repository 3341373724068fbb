//! Annexes A and B of the four parts: short names and object identifiers.

use iso10303::identifier::*;
use iso10303::mim::Model;
use iso10303::runtime::WriteOptions;

/// Each long name, followed by its short one.
const SHORT_NAMES: &str = "
    DATA_ENVIRONMENT DTENV DATA_ENVIRONMENT_RELATIONSHIP DTENRL DESCRIPTIVE_REPRESENTATION_ITEM DSRPIT
    EXPANDED_UNCERTAINTY EXPUNC MATERIAL_DESIGNATION MTRDSG MATERIAL_DESIGNATION_CHARACTERIZATION MTDSCH
    MATERIAL_PROPERTY MTRPRP MATERIAL_PROPERTY_REPRESENTATION MTPRRP MATHS_VALUE_QUALIFICATION MTVLQL
    MATHS_VALUE_REPRESENTATION_ITEM MVRI MATHS_VALUE_WITH_UNIT MVWU MEASURE_QUALIFICATION MSRQLF
    MEASURE_REPRESENTATION_ITEM MSRPIT PRECISION_QUALIFIER PRCQLF PRODUCT_MATERIAL_COMPOSITION_RELATIONSHIP PMCR
    PROPERTY_DEFINITION_RELATIONSHIP PRDFR QUALIFIED_REPRESENTATION_ITEM QLRPIT QUALITATIVE_UNCERTAINTY QLTUNC
    STANDARD_UNCERTAINTY STNUNC TYPE_QUALIFIER TYPQLF UNCERTAINTY_QUALIFIER UNCQLF

    COMPOUND_MATHS_SPACE_CONTEXT CMSC DEFINED_MATHS_SPACE_CONTEXT DMSC EXPLICITLY_ENUMERATED_MATHS_SPACE_CONTEXT EEMSC
    MATHS_SPACE_CONTEXT MTSPCN MATHS_VALUE_CONTEXT MTVLCN MEMBERSHIP_OF_MATHS_SPACE_CONTEXT MOMSC
    NORMALIZED_MATHS_SPACE_CONTEXT NMSC REPRESENTATION_CONTEXT_DEFINED_MATHS_SPACE_CONTEXT RCDMSC
    UNIT_DEFINED_MATHS_SPACE_CONTEXT UDMSC MATHS_SPACE_CONTEXT_RELATIONSHIP MSCR
    MATHS_SPACE_CONTEXT_RELATIONSHIP_DESCRIPTION MSCRD NORMALIZED_PROPERTY_DISTRIBUTION_DESCRIPTION NPDD
    PROPERTY_DISTRIBUTION_DESCRIPTION PRDSDS

    APPLIED_ORGANIZATIONAL_PROJECT_ASSIGNMENT AOPA

    PHYSICAL_QUANTITY_INSTANCE PHQNIN PHYSICAL_QUANTITY_SYMMETRY PHQNSY
    PHYSICAL_QUANTITY_SYMMETRY_BY_LIBRARY_REFERENCE PQSBLR SPACE_FOR_PHYSICAL_QUANTITY SFPQ
    STANDARD_PHYSICAL_QUANTITY_SYMMETRY SPQS SYMMETRY_FOR_PHYSICAL_QUANTITY SFP0";

/// A file with one instance under this keyword, read and written again.
fn rewritten(keyword: &str, options: &WriteOptions) -> String {
    let file = format!("ISO-10303-21;HEADER;ENDSEC;DATA;#1={keyword}();ENDSEC;END-ISO-10303-21;");
    let model = Model::from_bytes(file).unwrap();
    let mut bytes = Vec::new();
    model.write_to(&mut bytes, options).unwrap();
    String::from_utf8(bytes).unwrap()
}

#[test]
fn each_short_name_is_read_always_and_written_on_request() {
    let with_long_names = WriteOptions::new().short_names(false);
    let with_short_names = WriteOptions::new().short_names(true);
    let names: Vec<_> = SHORT_NAMES.split_whitespace().collect();
    for pair in names.chunks(2) {
        let &[long, short] = pair else {
            panic!("{pair:?} has no short name")
        };
        for keyword in [long, short] {
            let file = rewritten(keyword, &with_long_names);
            assert!(file.contains(&format!("#1={long}()")), "{keyword}");
            let file = rewritten(keyword, &with_short_names);
            assert!(file.contains(&format!("#1={short}()")), "{keyword}");
        }
    }
    assert!(rewritten("PRODUCT", &with_short_names).contains("#1=PRODUCT()"));
}

#[test]
fn object_identifiers_are_those_of_annex_b() {
    for (identifier, expected) in [
        (PART_45, "part(45) version(2)"),
        (
            MATERIAL_PROPERTY_DEFINITION_SCHEMA,
            "part(45) version(2) schema(1) material_property_definition_schema(1)",
        ),
        (
            MATERIAL_PROPERTY_REPRESENTATION_SCHEMA,
            "part(45) version(2) schema(1) material_property_representation_schema(1)",
        ),
        (
            QUALIFIED_MEASURE_SCHEMA,
            "part(45) version(2) schema(1) qualified_measure_schema(1)",
        ),
        (part_45_edition_1::PART_45, "part(45) version(2)"),
        (
            part_45_edition_1::MATERIAL_PROPERTY_DEFINITION_SCHEMA,
            "part(45) version(2) object(1) material-property-definition-schema(1)",
        ),
        (
            part_45_edition_1::MATERIAL_PROPERTY_REPRESENTATION_SCHEMA,
            "part(45) version(2) object(1) material-property-representation-schema(2)",
        ),
        (
            part_45_edition_1::QUALIFIED_MEASURE_SCHEMA,
            "part(45) version(2) object(1) qualified-measure-schema(3)",
        ),
        (PART_51, "part(51) version(1)"),
        (
            MATHEMATICAL_CONTEXT_SCHEMA,
            "part(51) version(1) schema(1) mathematical_context_schema(1)",
        ),
        (
            MATHEMATICAL_DESCRIPTION_OF_DISTRIBUTION_SCHEMA,
            "part(51) version(1) schema(1) mathematical_description_of_distribution_schema(1)",
        ),
        (PART_1061, "part(1061) version(2)"),
        (
            PROJECT_ARM,
            "part(1061) version(2) schema(1) project-arm(1)",
        ),
        (
            PROJECT_MIM,
            "part(1061) version(2) schema(1) project-mim(2)",
        ),
        (PART_1099, "part(1099) version(1)"),
        (
            INDEPENDENT_PROPERTY_DEFINITION_ARM,
            "part(1099) version(1) schema(1) independent-property-definition-arm(1)",
        ),
        (
            INDEPENDENT_PROPERTY_DEFINITION_MIM,
            "part(1099) version(1) schema(1) independent-property-definition-mim(2)",
        ),
    ] {
        assert_eq!(
            identifier.to_string(),
            format!("{{ iso standard 10303 {expected} }}")
        );
        assert_eq!(identifier.arcs()[..3], [1, 0, 10303]);
    }
}
