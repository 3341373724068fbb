//! What other programs write of materials, in ways that the helpers do not.

use iso10303::material::{self, Product};
use iso10303::maths;

use crate::foreign::with_product;
use crate::{measure, reread, sheet, shown};

/// The instances `#first` to `#first + 2`, of which the last is the definition of a product with this name.
fn product(first: u32, name: &str) -> String {
    let version = first + 1;
    let definition = first + 2;
    format!(
        "#{first}=PRODUCT('{name}','{name}','',(#902)); #{version}=PRODUCT_DEFINITION_FORMATION('1','',#{first});
         #{definition}=PRODUCT_DEFINITION('d','',#{version},#903);"
    )
}

#[test]
fn rows_tell_two_heats_apart() {
    let (mut model, sheet) = sheet();
    let heat = Product::new("part-45", "sheet").version("heat 2");
    let heat = heat.add_to(&mut model).unwrap();
    for product in [sheet, heat] {
        let carbon = material::Constituent::new("C").amount(measure(0.2, "%"));
        carbon.add_to(&mut model, product).unwrap();
    }
    let rows = material::constituents(&reread(&model));
    assert_eq!(rows[0].subject.batch, None);
    assert_eq!(rows[1].subject.batch.as_deref(), Some("heat 2"));
}

#[test]
fn a_material_name_is_a_designation_in_either_attribute() {
    for item in [
        "'Steel',''",
        "'','Steel'",
        "'Steel','Steel'",
        "'material name','Steel'",
    ] {
        let model = with_product(&format!(
            "#1=PROPERTY_DEFINITION('material property','material name',#906); #2=DESCRIPTIVE_REPRESENTATION_ITEM({item});
             #3=REPRESENTATION('material name',(#2),#908); #4=PROPERTY_DEFINITION_REPRESENTATION(#1,#3);"
        ));
        assert_eq!(shown(&material::designations(&model)), ["Steel: sheet"]);
        assert_eq!(
            material::properties(&model)[0].measure.value.as_str(),
            Some("Steel")
        );
    }
}

#[test]
fn made_from_is_followed_to_the_raw_material_and_not_round_a_cycle() {
    let products = product(1, "slab") + &product(4, "S355");
    let usages = "#10=MAKE_FROM_USAGE_OPTION('','','',#906,#3,1,'',$); #11=MAKE_FROM_USAGE_OPTION('','','',#3,#6,1,'',$);";
    let cycle = "#12=MAKE_FROM_USAGE_OPTION('','','',#6,#906,1,'',$);";
    let model = with_product(&format!("{products}{usages}"));
    assert_eq!(
        shown(&material::designations(&model)),
        ["S355: sheet", "S355: slab"]
    );
    let model = with_product(&format!("{products}{usages}{cycle}"));
    assert_eq!(material::designations(&model).len(), 3);
}

#[test]
fn the_items_of_ap209_are_numbers() {
    let model = with_product(
        "#1=FEA_MASS_DENSITY('',7850.); #2=FEA_LINEAR_ELASTICITY('',FEA_ISOTROPIC_SYMMETRIC_TENSOR4_3D((210.E9,0.3)));
         #3=REPRESENTATION('',(#1,#2),#908); #4=PROPERTY_DEFINITION('',$,#906);
         #5=PROPERTY_DEFINITION_REPRESENTATION(#4,#3);",
    );
    assert_eq!(
        shown(&material::properties(&model)),
        [
            "sheet: mass density = 7850",
            "sheet: Young's modulus = 210000000000",
            "sheet: Poisson's ratio = 0.3"
        ]
    );
}

#[test]
fn an_interval_is_a_minimum_and_a_maximum() {
    let model = with_product(&format!(
        "{} #10=FINITE_REAL_INTERVAL(0.3,.CLOSED.,0.8,.OPEN.); #11=MATHS_VALUE_WITH_UNIT(#10,#907);
         #12=PRODUCT_MATERIAL_COMPOSITION_RELATIONSHIP('','','',#906,#3,'',(#11),'thickness','');",
        product(1, "zinc")
    ));
    assert_eq!(
        shown(&material::constituents(&model)),
        ["sheet: zinc = 0.3 mm (minimum), 0.8 mm (maximum, exclusive) by thickness"]
    );
}

#[test]
fn a_normalized_distribution_names_its_basis() {
    let model = with_product(
        "#1=FINITE_REAL_INTERVAL(0.,.CLOSED.,1.,.CLOSED.); #2=MATHS_SPACE_CONTEXT('x','depth',$,#1,#906);
         #3=PROPERTY_DEFINITION('surface hardness',$,#906); #4=PROPERTY_DEFINITION('hardness',$,#906);
         #5=FINITE_FUNCTION(((MATHS_REAL(0.),MATHS_REAL(1.)),(MATHS_REAL(1.),MATHS_REAL(0.5))));
         #6=NORMALIZED_PROPERTY_DISTRIBUTION_DESCRIPTION('n','n',$,#5,#2,#3,#4);",
    );
    let row = maths::distributions(&model).next().unwrap().unwrap();
    assert_eq!(row.property, "hardness");
    assert_eq!(row.relative_to.as_deref(), Some("surface hardness"));
    assert_eq!(row.get(1.0).and_then(maths::Value::as_f64), Some(0.5));
}

#[test]
fn a_unit_that_is_not_what_it_is_called_gets_a_warning() {
    let warning = |millimetres: &str| {
        let model = with_product(&format!(
            "#1=(CONVERSION_BASED_UNIT('INCH',#2)LENGTH_UNIT()NAMED_UNIT(*));
             #2=MEASURE_WITH_UNIT(LENGTH_MEASURE({millimetres}),#907);
             #3=MEASURE_REPRESENTATION_ITEM('',LENGTH_MEASURE(1.),#1); #4=REPRESENTATION('',(#3),#908);
             #5=PROPERTY_DEFINITION('width',$,#906); #6=PROPERTY_DEFINITION_REPRESENTATION(#5,#4);"
        ));
        material::properties(&model).remove(0).warning
    };
    assert_eq!(warning("25.4"), None);
    assert_eq!(
        warning("2.54").unwrap(),
        "the file defines its unit INCH as 2.54 mm"
    );
}

#[test]
fn a_value_shows_its_precision() {
    for (number, digits, shown) in [(1.2, 3, "1.20"), (1234.0, 2, "1200"), (9.996, 3, "10.0")] {
        let expected = format!("{shown} mm (precision {digits})");
        assert_eq!(
            measure(number, "mm").with_precision(digits).to_string(),
            expected
        );
    }
}
