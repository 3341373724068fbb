//! What cannot be carried is reported with its instance, and the rest is valid.

use iso10303::mapping::OmissionKind::{
    self, Ambiguous, Dependent, Faulty, Inexpressible, Unmapped,
};
use iso10303::mapping::{Mapper, Outcome};
use iso10303::{arm, mim};

use crate::text::{assert_valid, model};

#[derive(Debug, PartialEq)]
enum Extent {
    Whole,
    Part,
}
use Extent::{Part, Whole};

fn to_mim(data: &str) -> (mim::Model, Outcome) {
    let mut target = mim::Model::new();
    let outcome = Mapper::new().to_mim(&model(data), &mut target).unwrap();
    assert_valid(&target);
    (target, outcome)
}

fn to_arm(data: &str) -> (arm::Model, Outcome) {
    let mut target = arm::Model::new();
    let outcome = Mapper::new().to_arm(&model(data), &mut target).unwrap();
    assert_valid(&target);
    (target, outcome)
}

/// Each omission is given as its instance, its extent, its kind, and its attribute or `""`.
#[track_caller]
fn assert_omits(outcome: &Outcome, expected: &[(u64, Extent, OmissionKind, &str)]) {
    let mut found = Vec::new();
    for omission in outcome.omissions() {
        let extent = if omission.is_partial { Part } else { Whole };
        let attribute = omission.attribute.as_deref().unwrap_or("");
        found.push((omission.instance.unwrap(), extent, omission.kind, attribute));
    }
    assert_eq!(found, expected, "\n{outcome}");
}

fn only_project(model: &arm::Model) -> arm::Project {
    assert_eq!(model.all::<arm::Project>().len(), 1);
    model.get(model.all().next().unwrap()).unwrap()
}

const LAB: &str = "#1=ORGANIZATION($,'lab');";
const PROJECT: &str =
    "#1=ORGANIZATION($,'lab',$); #2=ORGANIZATIONAL_PROJECT('a',$,(#1)); #3=ID_ATTRIBUTE('A',#2);";

#[test]
fn a_project_without_an_organization_and_what_hangs_on_it() {
    let (target, outcome) = to_mim(&format!(
        "{LAB} #2=PROJECT('A','a',$,(),$,$,$,$); #3=PROJECT('B','b',$,(#1),$,$,$,$);
         #4=PROJECT_RELATIONSHIP('sequence',$,#2,#3); #5=PROJECT_ASSIGNMENT(#2,'r',(#3));
         #6=PROJECT_ASSIGNMENT(#3,'r',(#2));"
    ));
    assert_omits(
        &outcome,
        &[
            (2, Whole, Inexpressible, "responsible_organizations"),
            (4, Whole, Dependent, "relating_project"),
            (5, Whole, Dependent, "assigned_project"),
            (6, Whole, Dependent, "items"),
        ],
    );
    assert_eq!(target.len(), 3, "an organization, a project and its id");
}

#[test]
fn dates_and_times_that_only_the_arm_allows() {
    let (target, outcome) = to_mim(&format!(
        "{LAB} #2=CALENDAR_DATE(2027,2,30); #3=TIME_OFFSET(0,$,.EXACT.); #4=LOCAL_TIME(9,$,5.,#3);
         #5=CALENDAR_DATE(2028,2,29); #6=DATE_TIME(#5,#4); #7=PROJECT('A','a',$,(#1),#2,#5,#6,$);"
    ));
    assert_omits(
        &outcome,
        &[
            (2, Whole, Inexpressible, "day_component"),
            (4, Whole, Inexpressible, "minute_component"),
            (6, Whole, Dependent, "time_component"),
            (7, Part, Dependent, "planned_start_date"),
            (7, Part, Dependent, "actual_start_date"),
        ],
    );
    assert_eq!(target.all::<mim::AppliedDateAssignment>().len(), 1);
}

#[test]
fn units_that_the_mim_cannot_define() {
    let (target, outcome) = to_mim(
        "#1=TIME_UNIT('day',.F.); #2=DURATION(#1,ANY_NUMBER_VALUE(2.)); #3=EVENT('E','e',$,$,$);
         #4=RELATIVE_EVENT('F','f',$,$,$,#3,#2); #5=TIME_UNIT('hour',.T.);
         #6=(CONVERSION_BASED_UNIT(#7) TIME_UNIT() UNIT('loop',.F.)); #7=DURATION(#6,ANY_NUMBER_VALUE(1.));",
    );
    assert_omits(
        &outcome,
        &[
            (1, Whole, Inexpressible, "si_unit"),
            (2, Whole, Dependent, "unit"),
            (4, Part, Dependent, "offset"),
            (5, Whole, Inexpressible, "name"),
            (6, Whole, Dependent, "conversion_factor"),
            (7, Whole, Dependent, "unit"),
        ],
    );
    assert_eq!(target.len(), 2);
}

#[test]
fn faults_and_cycles_are_not_copied() {
    let (target, outcome) = to_mim(&format!(
        "{LAB} #2=PROJECT('A','a',$,(#1),$,$,$,$); #3=PROJECT_RELATIONSHIP('sequence',$,#2,#2);
         #4=CALENDAR_DATE(2027,13,1); #5=PROJECT($,'b',$,(#1),$,$,$,$);
         #6=STANDARD_PHYSICAL_QUANTITY_SYMMETRY('S','s',$,'C','c',$,'PS014','ISO-TS-10303-1099'); #7=PROJECT('C',;"
    ));
    assert_omits(
        &outcome,
        &[3, 4, 5, 6, 7].map(|name| (name, Whole, Faulty, "")),
    );
    assert_eq!(target.len(), 3);
}

#[test]
fn a_source_that_is_no_exchange_file() {
    let source = mim::Model::from_bytes("hello").unwrap();
    let mut target = arm::Model::new();
    let outcome = Mapper::new().to_arm(&source, &mut target).unwrap();
    let first = &outcome.omissions()[0];
    assert_eq!(first.kind, Faulty);
    assert_eq!(first.instance, None);
}

#[test]
fn two_planned_starts_are_both_left_out() {
    let (target, outcome) = to_arm(&format!(
        "{PROJECT} #4=CALENDAR_DATE(2027,1,3); #5=DATE_ROLE('planned start'); #6=APPLIED_DATE_ASSIGNMENT(#4,#5,(#2));
         #7=EVENT_OCCURRENCE('E','e',$); #8=EVENT_OCCURRENCE_ROLE('planned start',$);
         #9=APPLIED_EVENT_OCCURRENCE_ASSIGNMENT(#7,#8,(#2));"
    ));
    assert_omits(
        &outcome,
        &[
            (2, Part, Ambiguous, "planned_start_date"),
            (5, Whole, Unmapped, ""),
            (6, Whole, Ambiguous, "items"),
            (8, Whole, Unmapped, ""),
            (9, Whole, Ambiguous, "items"),
        ],
    );
    assert_eq!(
        outcome.omissions()[0].to_string(),
        "#2 is carried in part: planned_start_date: #6 and #9 each give it a 'planned start', and the ARM takes one"
    );
    assert_eq!(only_project(&target).planned_start_date, None);
}

#[test]
fn one_date_assigned_twice_or_to_two_projects_is_no_conflict() {
    let (target, outcome) = to_arm(&format!(
        "{PROJECT} #4=ORGANIZATIONAL_PROJECT('b',$,(#1)); #5=ID_ATTRIBUTE('B',#4); #6=CALENDAR_DATE(2027,1,3);
         #7=DATE_ROLE('actual end'); #8=APPLIED_DATE_ASSIGNMENT(#6,#7,(#2,#4)); #9=APPLIED_DATE_ASSIGNMENT(#6,#7,(#2));"
    ));
    assert_omits(&outcome, &[]);
    let ended = target
        .all::<arm::Project>()
        .filter(|&id| target.get(id).unwrap().actual_end_date.is_some());
    assert_eq!(ended.count(), 2);
}

#[test]
fn no_id_is_invented() {
    let (target, outcome) = to_arm(
        "#1=ORGANIZATION($,'lab',$); #2=ORGANIZATIONAL_PROJECT('a',$,(#1)); #3=PHYSICAL_QUANTITY_SPACE('K','k',$,'n',$);
         #4=CALENDAR_DATE(2027,1,3); #5=DATE_ROLE('actual end'); #6=APPLIED_DATE_ASSIGNMENT(#4,#5,(#2));",
    );
    assert_omits(
        &outcome,
        &[
            (2, Whole, Inexpressible, "id"),
            (3, Whole, Inexpressible, "id"),
            (5, Whole, Unmapped, ""),
            (6, Whole, Dependent, "items"),
        ],
    );
    assert_eq!(target.len(), 2);
}

#[test]
fn dates_that_no_row_takes() {
    let (target, outcome) = to_arm(&format!(
        "{PROJECT} #4=EVENT_OCCURRENCE('E','e',$); #5=EVENT_OCCURRENCE_ROLE('actual start',$);
         #6=APPLIED_EVENT_OCCURRENCE_ASSIGNMENT(#4,#5,(#2));
         #7=DATE(2027); #8=DATE_ROLE('planned end'); #9=APPLIED_DATE_ASSIGNMENT(#7,#8,(#2));
         #10=CALENDAR_DATE(2027,1,3); #11=DATE_ROLE('actual start'); #12=APPLIED_DATE_ASSIGNMENT(#10,#11,(#2,#4));"
    ));
    assert_omits(
        &outcome,
        &[
            (2, Part, Dependent, "planned_end_date"),
            (5, Whole, Unmapped, ""),
            (6, Whole, Unmapped, "role"),
            (7, Whole, Unmapped, ""),
            (8, Whole, Unmapped, ""),
            (9, Whole, Dependent, "items"),
            (12, Part, Unmapped, "role"),
        ],
    );
    assert!(matches!(
        only_project(&target).actual_start_date,
        Some(arm::DateOrDateTimeSelect::CalendarDate(_))
    ));
}

#[test]
fn descriptions_that_the_arm_has_no_place_for() {
    let (_, outcome) = to_arm(&format!(
        "{PROJECT} #4=ORGANIZATION($,'mill','hot'); #5=ORGANIZATIONAL_PROJECT_ROLE('r','why');
         #6=AOPA(#2,#5,(#2)); #7=AOPA(#2,#5,(#2)); #8=EVENT_OCCURRENCE('E','e',$);
         #9=EVENT_OCCURRENCE_ROLE('planned end','why'); #10=APPLIED_EVENT_OCCURRENCE_ASSIGNMENT(#8,#9,(#2));"
    ));
    assert_omits(
        &outcome,
        &[4, 5, 9].map(|name| (name, Part, Inexpressible, "description")),
    );
}

#[test]
fn other_entities_and_other_parts_of_complex_instances() {
    let (target, outcome) = to_arm(
        "#1=TYPE_QUALIFIER('a'); #2=APPROVAL_STATUS('b'); #3=(GENERAL_PROPERTY('P','p',$) GROUP('g',$));
         #4=(CLASS() EXTERNALLY_DEFINED_ITEM(IDENTIFIER('i'),#5) GENERAL_PROPERTY('P','p',$) GROUP('g',$) PHQNIN());
         #5=EXTERNAL_SOURCE(IDENTIFIER('s')); #6=(NAMED_UNIT(*) SI_UNIT($,.SECOND.) TIME_UNIT());
         #7=(MEASURE_WITH_UNIT(TIME_MEASURE(1.),#6) TIME_MEASURE_WITH_UNIT() UNCERTAINTY_MEASURE_WITH_UNIT('u',$));
         #8=(ORGANIZATION($,'lab',$) SUPPLIER(3));",
    );
    assert_omits(
        &outcome,
        &[
            (1, Whole, Unmapped, ""),
            (2, Whole, Unmapped, ""),
            (3, Whole, Faulty, ""),
            (4, Whole, Faulty, ""),
            (5, Whole, Unmapped, ""),
            (7, Part, Unmapped, ""),
            (8, Part, Unmapped, ""),
        ],
    );
    assert_eq!(
        outcome.omissions().last().unwrap().to_string(),
        "#8 is carried in part: no row of the mapping takes this SUPPLIER"
    );
    assert_eq!(target.all::<arm::Organization>().len(), 1);
}

#[test]
fn text_from_the_file_cannot_steer_a_terminal() {
    let (_, outcome) = to_mim(r"#1=TIME_UNIT('\X\1B[2J',.T.);");
    assert!(outcome.to_string().contains(r"'\u{1b}[2J'"), "{outcome}");
}
