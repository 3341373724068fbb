//! Each row of clause 5.1, in both directions, against instances written from the standards.

use iso10303::mapping::Mapper;
use iso10303::{arm, mim};

use crate::text::{assert_valid, content, model};

/// Each of these two sets of instances is valid, and maps to the other.
#[track_caller]
fn correspond(arm: &str, mim: &str) {
    let arm: arm::Model = model(arm);
    let mim: mim::Model = model(mim);
    assert_valid(&arm);
    assert_valid(&mim);

    let mut to_mim = mim::Model::new();
    let outcome = Mapper::new().to_mim(&arm, &mut to_mim).unwrap();
    assert!(outcome.is_complete(), "{outcome}");
    assert_eq!(content(&to_mim), content(&mim));

    let mut to_arm = arm::Model::new();
    let outcome = Mapper::new().to_arm(&mim, &mut to_arm).unwrap();
    assert!(outcome.is_complete(), "{outcome}");
    assert_eq!(content(&to_arm), content(&arm));
}

const ARM_LAB: &str = "#1=ORGANIZATION($,'lab');";
const MIM_PROJECT: &str = "#1=ORGANIZATION($,'lab',$); #2=ORGANIZATIONAL_PROJECT('trials',$,(#1)); #3=ID_ATTRIBUTE('P-1',#2);";

#[test]
fn part_1061_rows_5_1_1_1_to_4_id_name_description_and_organizations() {
    correspond(
        "#1=ORGANIZATION($,'lab'); #2=ORGANIZATION('RM','mill'); #3=PROJECT('P-1','trials','hot',(#1,#2),$,$,$,$);",
        "#1=ORGANIZATION($,'lab',$); #2=ORGANIZATION('RM','mill',$);
         #3=ORGANIZATIONAL_PROJECT('trials','hot',(#1,#2)); #4=ID_ATTRIBUTE('P-1',#3);",
    );
}

/// One way to give a project a date. The date is `#10`, and the MIM has ROLE for the name of its role.
struct Path {
    arm: &'static str,
    mim: &'static str,
}

const DATE: Path = Path {
    arm: "#10=CALENDAR_DATE(2027,3,11);",
    mim: "#10=CALENDAR_DATE(2027,11,3); #11=DATE_ROLE(ROLE); #12=APPLIED_DATE_ASSIGNMENT(#10,#11,(#2));",
};
const DATE_TIME: Path = Path {
    arm: "#7=CALENDAR_DATE(2027,3,11); #8=TIME_OFFSET(5,30,.BEHIND.); #9=LOCAL_TIME(8,15,2.5,#8); #10=DATE_TIME(#7,#9);",
    mim: "#7=CALENDAR_DATE(2027,11,3); #8=COORDINATED_UNIVERSAL_TIME_OFFSET(5,30,.BEHIND.); #9=LOCAL_TIME(8,15,2.5,#8);
     #10=DATE_AND_TIME(#7,#9); #11=DATE_TIME_ROLE(ROLE); #12=APPLIED_DATE_AND_TIME_ASSIGNMENT(#10,#11,(#2));",
};
const EVENT: Path = Path {
    arm: "#10=EVENT('E-1','delivery','by road',$,$);",
    mim: "#10=EVENT_OCCURRENCE('E-1','delivery','by road');
     #11=EVENT_OCCURRENCE_ROLE(ROLE,$); #12=APPLIED_EVENT_OCCURRENCE_ASSIGNMENT(#10,#11,(#2));",
};
const RELATIVE_EVENT: Path = Path {
    arm: "#10=RELATIVE_EVENT('E-2','cool',$,$,$,#20,#22); #20=EVENT('E-1','cast',$,$,$);
     #21=TIME_UNIT('kilosecond',.T.); #22=DURATION(#21,ANY_NUMBER_VALUE(3.6));",
    mim: "#10=RELATIVE_EVENT_OCCURRENCE('E-2','cool',$,#20,#22); #20=EVENT_OCCURRENCE('E-1','cast',$);
     #21=(NAMED_UNIT(*) SI_UNIT(.KILO.,.SECOND.) TIME_UNIT()); #22=TIME_MEASURE_WITH_UNIT(TIME_MEASURE(3.6),#21);
     #11=EVENT_OCCURRENCE_ROLE(ROLE,$); #12=APPLIED_EVENT_OCCURRENCE_ASSIGNMENT(#10,#11,(#2));",
};

macro_rules! date_rows {
    ($($test:ident: $dates:literal, $role:literal, $path:ident;)*) => {$(
        #[test]
        fn $test() {
            correspond(
                &format!("{ARM_LAB} #2=PROJECT('P-1','trials',$,(#1),{}); {}", $dates, $path.arm),
                &format!("{MIM_PROJECT} {}", $path.mim.replace("(ROLE", concat!("('", $role, "'"))),
            );
        }
    )*};
}

date_rows! {
    part_1061_row_5_1_1_5_planned_start_date: "#10,$,$,$", "planned start", DATE;
    part_1061_row_5_1_1_6_planned_start_date_and_time: "#10,$,$,$", "planned start", DATE_TIME;
    part_1061_row_5_1_1_7_planned_start_event: "#10,$,$,$", "planned start", EVENT;
    part_1061_row_5_1_1_7_planned_start_relative_event: "#10,$,$,$", "planned start", RELATIVE_EVENT;
    part_1061_row_5_1_1_8_planned_end_date: "$,#10,$,$", "planned end", DATE;
    part_1061_row_5_1_1_9_planned_end_date_and_time: "$,#10,$,$", "planned end", DATE_TIME;
    part_1061_row_5_1_1_10_planned_end_event: "$,#10,$,$", "planned end", EVENT;
    part_1061_row_5_1_1_10_planned_end_relative_event: "$,#10,$,$", "planned end", RELATIVE_EVENT;
    part_1061_row_5_1_1_11_actual_start_date: "$,$,#10,$", "actual start", DATE;
    part_1061_row_5_1_1_12_actual_start_date_and_time: "$,$,#10,$", "actual start", DATE_TIME;
    part_1061_row_5_1_1_13_actual_end_date: "$,$,$,#10", "actual end", DATE;
    part_1061_row_5_1_1_14_actual_end_date_and_time: "$,$,$,#10", "actual end", DATE_TIME;
}

#[test]
fn part_1061_rows_5_1_2_1_to_3_assignment() {
    correspond(
        &format!(
            "{ARM_LAB} #2=PROJECT('P-1','trials',$,(#1),$,$,$,$); #4=INDEPENDENT_PROPERTY('H','hardness','Vickers');
             #5=PROJECT_ASSIGNMENT(#2,'subject',(#4,#2));"
        ),
        &format!(
            "{MIM_PROJECT} #4=GENERAL_PROPERTY('H','hardness','Vickers'); #5=ORGANIZATIONAL_PROJECT_ROLE('subject',$);
             #6=APPLIED_ORGANIZATIONAL_PROJECT_ASSIGNMENT(#2,#5,(#4,#2));"
        ),
    );
}

#[test]
fn part_1061_rows_5_1_3_1_to_4_relationship() {
    correspond(
        &format!(
            "{ARM_LAB} #2=PROJECT('P-1','trials',$,(#1),$,$,$,$); #4=PROJECT('P-2','tests',$,(#1),$,$,$,$);
             #5=PROJECT_RELATIONSHIP('sequence','at once',#2,#4);"
        ),
        &format!(
            "{MIM_PROJECT} #4=ORGANIZATIONAL_PROJECT('tests',$,(#1)); #5=ID_ATTRIBUTE('P-2',#4);
             #6=ORGANIZATIONAL_PROJECT_RELATIONSHIP('sequence','at once',#2,#4);"
        ),
    );
}

#[test]
fn an_event_has_dates_under_roles_of_its_own() {
    correspond(
        "#1=CALENDAR_DATE(2027,1,2); #2=CALENDAR_DATE(2027,3,4); #3=EVENT('E','cast',$,#1,#2);",
        "#1=CALENDAR_DATE(2027,2,1); #2=CALENDAR_DATE(2027,4,3); #3=EVENT_OCCURRENCE('E','cast',$);
         #4=DATE_ROLE('actual start date'); #5=APPLIED_DATE_ASSIGNMENT(#1,#4,(#3));
         #6=DATE_ROLE('planned start date'); #7=APPLIED_DATE_ASSIGNMENT(#2,#6,(#3));",
    );
}

#[test]
fn units_of_time_outside_si_whatever_their_order() {
    correspond(
        "#1=(CONVERSION_BASED_UNIT(#2) TIME_UNIT() UNIT('hour',.F.)); #2=DURATION(#3,ANY_NUMBER_VALUE(60.));
         #3=(CONVERSION_BASED_UNIT(#4) TIME_UNIT() UNIT('minute',.F.)); #4=VALUE_WITH_UNIT(#5,ANY_NUMBER_VALUE(60.));
         #5=TIME_UNIT('second',.T.); #6=(CONTEXT_DEPENDENT_UNIT() TIME_UNIT() UNIT('shift',.F.));",
        "#1=(CONVERSION_BASED_UNIT('hour',#2) NAMED_UNIT(#7) TIME_UNIT());
         #2=TIME_MEASURE_WITH_UNIT(TIME_MEASURE(60.),#3);
         #3=(CONVERSION_BASED_UNIT('minute',#4) NAMED_UNIT(#7) TIME_UNIT()); #4=MEASURE_WITH_UNIT(TIME_MEASURE(60.),#5);
         #5=(NAMED_UNIT(*) SI_UNIT($,.SECOND.) TIME_UNIT());
         #6=(CONTEXT_DEPENDENT_UNIT('shift') NAMED_UNIT(#7) TIME_UNIT());
         #7=DIMENSIONAL_EXPONENTS(0.,0.,1.,0.,0.,0.,0.);",
    );
}

const ARM_QUANTITY: &str =
    "#1=PHYSICAL_QUANTITY_INSTANCE('Q','stress','of a property','C','1 MPa','of a class');";
const MIM_QUANTITY: &str = "#1=PHYSICAL_QUANTITY_INSTANCE('Q','stress','of a property','1 MPa','of a class'); #2=ID_ATTRIBUTE('C',#1);";

#[test]
fn part_1099_row_5_1_1_quantity() {
    correspond(ARM_QUANTITY, MIM_QUANTITY);
}

#[test]
fn part_1099_row_5_1_2_symmetry() {
    correspond(
        "#1=PHYSICAL_QUANTITY_SYMMETRY('S','symmetry','a','C','cubic','b');",
        "#1=PHYSICAL_QUANTITY_SYMMETRY('S','symmetry','a','cubic','b'); #2=ID_ATTRIBUTE('C',#1);",
    );
}

#[test]
fn part_1099_rows_5_1_3_1_and_2_library_reference() {
    correspond(
        "#1=PHYSICAL_QUANTITY_SYMMETRY_BY_LIBRARY_REFERENCE('S','symmetry',$,'C','cubic',$,'m3m','crystals');",
        "#1=PHYSICAL_QUANTITY_SYMMETRY_BY_LIBRARY_REFERENCE('S','symmetry',$,'cubic',$,IDENTIFIER('m3m'),#3);
         #2=ID_ATTRIBUTE('C',#1); #3=EXTERNAL_SOURCE(IDENTIFIER('crystals'));",
    );
}

#[test]
fn part_1099_rows_5_1_4_1_and_2_space_for_a_quantity() {
    correspond(
        &format!(
            "{ARM_QUANTITY} #3=PHYSICAL_QUANTITY_SPACE('K','kind',$,'D','stresses',$);
             #5=SPACE_FOR_PHYSICAL_QUANTITY('space','why',#3,#1);"
        ),
        &format!(
            "{MIM_QUANTITY} #3=PHYSICAL_QUANTITY_SPACE('K','kind',$,'stresses',$); #4=ID_ATTRIBUTE('D',#3);
             #5=SPACE_FOR_PHYSICAL_QUANTITY('space','why',#3,#1);"
        ),
    );
}

#[test]
fn part_1099_row_5_1_5_standard_symmetry() {
    correspond(
        "#1=STANDARD_PHYSICAL_QUANTITY_SYMMETRY('S','symmetry',$,'C','isotropic',$,'PS004','ISO-TS-10303-1099');",
        "#1=STANDARD_PHYSICAL_QUANTITY_SYMMETRY('S','symmetry',$,'isotropic',$,IDENTIFIER('PS004'),#3);
         #2=ID_ATTRIBUTE('C',#1); #3=EXTERNAL_SOURCE(IDENTIFIER('ISO-TS-10303-1099'));",
    );
}

#[test]
fn part_1099_rows_5_1_6_1_and_2_symmetry_for_a_quantity() {
    correspond(
        &format!(
            "{ARM_QUANTITY} #3=PHYSICAL_QUANTITY_SYMMETRY('S','kind',$,'D','cubic',$);
             #5=SYMMETRY_FOR_PHYSICAL_QUANTITY('symmetry','why',#3,#1);"
        ),
        &format!(
            "{MIM_QUANTITY} #3=PHYSICAL_QUANTITY_SYMMETRY('S','kind',$,'cubic',$); #4=ID_ATTRIBUTE('D',#3);
             #5=SYMMETRY_FOR_PHYSICAL_QUANTITY('symmetry','why',#3,#1);"
        ),
    );
}
