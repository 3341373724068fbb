//! Files that the helpers did not write: of edition 1, of application protocols, and damaged ones.

use std::ops::Range;

use iso10303::material::{self, Measure, Property, Region};
use iso10303::mim::Model;

use crate::{measure, shown};

const PRODUCT: &str = "
    #901=APPLICATION_CONTEXT('supply'); #902=PRODUCT_CONTEXT('',#901,'materials');
    #903=PRODUCT_DEFINITION_CONTEXT('',#901,'design'); #904=PRODUCT('p-1','sheet','rolled',(#902));
    #905=PRODUCT_DEFINITION_FORMATION('1','',#904); #906=PRODUCT_DEFINITION('d','',#905,#903);
    #907=(LENGTH_UNIT()NAMED_UNIT(*)SI_UNIT(.MILLI.,.METRE.)); #908=REPRESENTATION_CONTEXT('','');";

/// Uses every entity of edition 1.
const EDITION_1: &str = "
    #1=PRODUCT('Si','silicon','',(#902)); #2=PRODUCT_DEFINITION_FORMATION('1','',#1);
    #3=PRODUCT_DEFINITION('element','',#2,#903); #4=MATERIAL_DESIGNATION('3105-H12',(#906));
    #5=DIMENSIONAL_EXPONENTS(0.,0.,0.,0.,0.,0.,0.); #6=CONTEXT_DEPENDENT_UNIT(#5,'weight percent');
    #7=MEASURE_WITH_UNIT(CONTEXT_DEPENDENT_MEASURE(0.6),#6); #8=TYPE_QUALIFIER('maximum');
    #9=MEASURE_QUALIFICATION('limit','',#7,(#8,#28));
    #10=PRODUCT_MATERIAL_COMPOSITION_RELATIONSHIP('c','','',#906,#3,'alloyed',(#7),'weight','');
    #11=MATERIAL_DESIGNATION_CHARACTERIZATION('','',#4,#10);
    #12=EXPANDED_UNCERTAINTY('thickness','',0.01,2.); #13=PRECISION_QUALIFIER(3);
    #14=(MEASURE_REPRESENTATION_ITEM()MEASURE_WITH_UNIT(LENGTH_MEASURE(1.25),#907)
        QUALIFIED_REPRESENTATION_ITEM((#12,#13))REPRESENTATION_ITEM(''));
    #15=REPRESENTATION('',(#14),#908); #16=MATERIAL_PROPERTY('thickness','',#906);
    #17=MATERIAL_PROPERTY_REPRESENTATION(#16,#15,#22);
    #18=DESCRIPTIVE_REPRESENTATION_ITEM('','room air'); #19=REPRESENTATION('',(#18),#908);
    #20=PROPERTY_DEFINITION('atmosphere','',#906); #21=PROPERTY_DEFINITION_REPRESENTATION(#20,#19);
    #22=DATA_ENVIRONMENT('test','',(#21)); #23=DATA_ENVIRONMENT('laboratory','',(#21));
    #24=DATA_ENVIRONMENT_RELATIONSHIP('','',#23,#22); #25=PROPERTY_DEFINITION_RELATIONSHIP('','',#20,#16);
    #26=STANDARD_UNCERTAINTY('','',0.5); #27=UNCERTAINTY_QUALIFIER('',''); #28=QUALITATIVE_UNCERTAINTY('','','low');";

const APPLICATION_PROTOCOL: &str = "
    #1=PRODUCT_DEFINITION_SHAPE('','',#906); #2=DATUM_FEATURE('face A','',#1,.T.);
    #3=COMPOSITE_MATERIAL_DESIGNATION('CFRP',(#2,#4)); #4=PACKAGE('body',$,#905,#903,'',$,*);
    #5=(CONVERSION_BASED_UNIT('dsu',#6)LENGTH_UNIT()NAMED_UNIT(*));
    #6=LENGTH_MEASURE_WITH_UNIT(LENGTH_MEASURE(10.),#907); #7=VALUE_FORMAT_TYPE_QUALIFIER('NR2 1.2');
    #8=MEASURE_REPRESENTATION_ITEM('lower limit',LENGTH_MEASURE(1.),#5);
    #9=MEASURE_REPRESENTATION_ITEM('upper limit',LENGTH_MEASURE(2.),#5);
    #10=VALUE_RANGE('',SET_REPRESENTATION_ITEM((#8,#9))); #11=INTEGER_REPRESENTATION_ITEM('holes',3.);
    #12=CARTESIAN_POINT('centre',(0.,0.,0.)); #13=VALUE_REPRESENTATION_ITEM('depth',POSITIVE_LENGTH_MEASURE(4.));
    #14=(GEOMETRIC_REPRESENTATION_CONTEXT(3)GLOBAL_UNIT_ASSIGNED_CONTEXT((#907))REPRESENTATION_CONTEXT('',''));
    #15=PARAMETER_ASSIGNMENT(#16,#15,'',(#10,#11,#12,#13,#26),#14); #16=PROPERTY_DEFINITION('size',$,#2);
    #17=PROPERTY_DEFINITION_REPRESENTATION(#16,#15);
    #18=SHAPE_REPRESENTATION('',(#12),#14); #19=SHAPE_DEFINITION_REPRESENTATION(#1,#18);
    #20=MATERIAL_PROPERTY($,'of the core',#4); #21=REPRESENTATION('modulus',(#22),#908);
    #22=MEASURE_REPRESENTATION_ITEM('',PRESSURE_MEASURE(70.),#23); #23=SI_PRESSURE_UNIT((),*,.GIGA.,.PASCAL.);
    #24=FEA_MATERIAL_PROPERTY_REPRESENTATION(#20,#21,#25); #25=DATA_ENVIRONMENT('','',(#28));
    #26=TAGGED_TEXT_ITEM('finish','matt'); #27=REPRESENTATION('',(#26),#908);
    #28=PROPERTY_DEFINITION_REPRESENTATION(#29,#27); #29=PROPERTY_DEFINITION('',$,#906);
    #30=CAPACITANCE_MEASURE_WITH_UNIT(CAPACITANCE_MEASURE(5.),#31); #31=SI_UNIT(*,.NANO.,.FARAD.);
    #32=MEASURE_QUALIFICATION('','',#30,(#7));";

pub fn file(data: &str) -> Model {
    let header = "FILE_DESCRIPTION((''),'2;1');FILE_NAME('','1998-01-01T00:00:00',(''),(''),'','','');FILE_SCHEMA(('AP'));";
    Model::from_bytes(format!(
        "ISO-10303-21;HEADER;{header}ENDSEC;DATA;{data}ENDSEC;END-ISO-10303-21;"
    ))
    .unwrap()
}

pub fn with_product(data: &str) -> Model {
    file(&format!("{PRODUCT}{data}"))
}

#[test]
fn a_file_of_edition_1_is_valid_and_reads() {
    let model = with_product(EDITION_1);
    assert!(model.validate().is_valid(), "{}", model.validate());
    assert_eq!(shown(&material::designations(&model)), ["3105-H12: sheet"]);
    assert_eq!(
        shown(&material::constituents(&model)),
        ["sheet: silicon = 0.6 weight percent (maximum, low uncertainty) by weight"]
    );
    assert_eq!(
        shown(&material::properties(&model)),
        ["sheet: thickness = 1.25 ± 0.02 mm (k = 2, precision 3) at atmosphere = room air"]
    );
}

#[test]
fn what_only_edition_1_allows_is_reported_and_still_reads() {
    let model = with_product(&format!(
        "{EDITION_1} #40=MEASURE_QUALIFICATION('','',#14,(#8));"
    ));
    let report = model.validate();
    let errors: Vec<_> = report
        .errors()
        .map(|error| (error.instance, error.rule.as_deref()))
        .collect();
    assert_eq!(errors, [(Some(40), Some("measure_qualification.wr2"))]);
    assert_eq!(
        material::properties(&model)[0].measure.qualifiers,
        ["maximum"]
    );
}

#[test]
fn unknown_subtypes_and_faulty_instances_give_rows() {
    let model = with_product(APPLICATION_PROTOCOL);
    assert_eq!(
        shown(&material::designations(&model)),
        ["CFRP: sheet / face A, sheet"]
    );
    assert_eq!(
        shown(&material::qualified_measures(&model)),
        ["5 nF (NR2 1.2)"]
    );
    let rows = material::properties(&model);
    assert_eq!(
        shown(&rows),
        [
            "sheet / face A: size / lower limit = 1 dsu",
            "sheet / face A: size / upper limit = 2 dsu",
            "sheet / face A: size / holes = 3",
            "sheet / face A: size / centre = #12 CARTESIAN_POINT",
            "sheet / face A: size / depth = 4 mm",
            "sheet / face A: size / finish = matt",
            "sheet: modulus / of the core = 70 GPa at finish = matt",
        ]
    );
    assert_eq!(
        rows[0].measure.unit.as_ref().unwrap().conversion(),
        Some((10.0, &"mm".parse().unwrap()))
    );
}

#[test]
fn the_helpers_add_to_a_file_that_was_read() {
    let mut model = with_product(&format!(
        "{EDITION_1} #40=PRODUCT_DEFINITION_SHAPE('','',#906);"
    ));
    let sheet = model.downcast(model.find(906).unwrap()).unwrap();
    let edge = Region::new("edge").add_to(&mut model, sheet).unwrap();
    let thickness = Property::new("thickness", measure(1.2, "mm"))
        .condition("atmosphere", Measure::text("argon"));
    thickness.add_to(&mut model, sheet).unwrap();
    thickness.add_to(&mut model, edge).unwrap();
    assert!(model.validate().is_valid(), "{}", model.validate());
    assert_eq!(material::properties(&model).len(), 3);
}

#[test]
fn cycles_and_missing_instances_end_and_show() {
    let model = with_product(
        "#1=SHAPE_ASPECT('loop','',#2,.T.); #2=PRODUCT_DEFINITION_SHAPE('','',#1); #3=PROPERTY_DEFINITION('p',$,#1);
         #4=COMPOUND_REPRESENTATION_ITEM('',LIST_REPRESENTATION_ITEM((#4,#5,#77,#8)));
         #5=MEASURE_REPRESENTATION_ITEM('',LENGTH_MEASURE(1.),#78); #6=REPRESENTATION('',(#4),#908);
         #7=MATERIAL_PROPERTY_REPRESENTATION(#3,#6,#79); #8=MATHS_VALUE_REPRESENTATION_ITEM('',#9,#907);
         #9=FINITE_FUNCTION(((MATHS_INTEGER(1),#9))); #10=PROPERTY_DEFINITION_REPRESENTATION(#3,#80);",
    );
    assert_eq!(
        shown(&material::properties(&model)),
        [
            "loop: p = 1 unknown unit at (unnamed) = #79, which is missing",
            "loop: p = #77, which is missing at (unnamed) = #79, which is missing",
            "loop: p = #9 FINITE_FUNCTION mm at (unnamed) = #79, which is missing",
            "loop: p = #80, which is missing",
        ]
    );
}

/// Where the number of each reference is: the `2` of `#1=X(#2)`.
fn references(data: &str) -> Vec<Range<usize>> {
    let mut references = Vec::new();
    for (hash, _) in data.match_indices('#') {
        let start = hash + 1;
        let digits = data[start..].bytes().take_while(u8::is_ascii_digit).count();
        let end = start + digits;
        if !data[end..].starts_with('=') {
            references.push(start..end);
        }
    }
    references
}

#[test]
fn a_reference_to_the_wrong_instance_loses_no_designation_and_never_panics() {
    const LAST_INSTANCE: usize = 32;
    const MISSING: usize = 999;
    for data in [EDITION_1, APPLICATION_PROTOCOL] {
        for (turn, reference) in references(data).into_iter().enumerate() {
            // Two different walks over the instances, so that each reference meets other entities.
            let in_order = turn % LAST_INSTANCE + 1;
            let scattered = (turn * 7) % LAST_INSTANCE + 1;
            for wrong in [in_order, scattered, MISSING] {
                let mut damaged = data.to_owned();
                damaged.replace_range(reference.clone(), &wrong.to_string());
                let model = with_product(&damaged);
                assert_eq!(material::designations(&model).len(), 1);
                assert!(!material::qualified_measures(&model).is_empty() || wrong == MISSING);
                shown(&material::properties(&model));
                shown(&material::constituents(&model));
            }
        }
    }
}
