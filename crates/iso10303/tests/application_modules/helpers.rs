//! What the helpers add, and that bad input is refused by its field and changes nothing.

use iso10303::project::{self, Date, Project, relation_type, role};
use iso10303::runtime::Untyped;
use iso10303::symmetry::{Quantity, Symmetry};
use iso10303::{Error, arm};

use crate::text::{assert_valid, content, model, written};

#[test]
fn a_project_with_every_attribute() {
    let mut plan: arm::Model = model("#1=ORGANIZATION($,'lab'); #2=EVENT('E','e',$,$,$);");
    let lab = plan.all().next().unwrap();
    let event = plan.all().next().unwrap();
    let day = |day| Date::new(2027, 3, day).unwrap();
    let first = Project::new("A", "a")
        .description("d")
        .organization(lab)
        .planned_start(day(1))
        .planned_end_event(event)
        .actual_start(day(2).with_time(6, 30, 1.5, -210).unwrap())
        .actual_end(day(3))
        .add_to(&mut plan)
        .unwrap();
    let second = Project::new("B", "b")
        .planned_start_event(event)
        .planned_end(day(4).with_time(0, 0, 0.0, 0).unwrap())
        .add_to(&mut plan)
        .unwrap();
    project::relate(&mut plan, first, relation_type::SUCCESSION, second).unwrap();
    project::assign(&mut plan, first, role::WORK_PROGRAM, [second]).unwrap();
    assert_valid(&plan);
    let expected: arm::Model = model(
        "#1=ORGANIZATION($,'lab'); #2=EVENT('E','e',$,$,$); #3=CALENDAR_DATE(2027,3,1); #4=CALENDAR_DATE(2027,3,2);
         #5=TIME_OFFSET(3,30,.BEHIND.); #6=LOCAL_TIME(6,30,1.5,#5); #7=DATE_TIME(#4,#6); #8=CALENDAR_DATE(2027,3,3);
         #9=PROJECT('A','a','d',(#1),#3,#2,#7,#8); #10=CALENDAR_DATE(2027,3,4); #11=TIME_OFFSET(0,$,.EXACT.);
         #12=LOCAL_TIME(0,0,0.,#11); #13=DATE_TIME(#10,#12); #14=PROJECT('B','b',$,(),#2,#13,$,$);
         #15=PROJECT_RELATIONSHIP('succession',$,#9,#14); #16=PROJECT_ASSIGNMENT(#9,'work program',(#14));",
    );
    assert_eq!(content(&plan), content(&expected));
}

#[test]
fn quantities_share_their_space_and_their_symmetry() {
    let mut quantities = arm::Model::new();
    for id in ["Q", "R"] {
        let quantity = Quantity::new(id, "n", "stress")
            .description("d")
            .symmetry(Symmetry::IsotropicTensor2In3d);
        quantity.add_to(&mut quantities).unwrap();
    }
    assert_valid(&quantities);
    let expected: arm::Model = model(
        "#1=PHYSICAL_QUANTITY_SPACE('stress','stress',$,'stress','stress',$);
         #2=STANDARD_PHYSICAL_QUANTITY_SYMMETRY('PS004','symmetry',$,'PS004','isotropic_symmetric_tensor2_3d',$,
            'PS004','ISO-TS-10303-1099');
         #3=PHYSICAL_QUANTITY_INSTANCE('Q','stress','d','Q','n',$);
         #4=PHYSICAL_QUANTITY_INSTANCE('R','stress','d','R','n',$);
         #5=SPACE_FOR_PHYSICAL_QUANTITY('space',$,#1,#3); #6=SYMMETRY_FOR_PHYSICAL_QUANTITY('symmetry',$,#2,#3);
         #7=SPACE_FOR_PHYSICAL_QUANTITY('space',$,#1,#4); #8=SYMMETRY_FOR_PHYSICAL_QUANTITY('symmetry',$,#2,#4);",
    );
    assert_eq!(content(&quantities), content(&expected));
}

#[test]
fn dates_that_do_not_exist() {
    let day = Date::new(2000, 2, 29).unwrap();
    for (refused, message) in [
        (Date::new(2028, 2, 30), "day: February 2028 has no day 30"),
        (Date::new(2100, 2, 29), "day: February 2100 has no day 29"),
        (Date::new(2027, 4, 31), "day: April 2027 has no day 31"),
        (Date::new(2027, 1, 0), "day: January 2027 has no day 0"),
        (Date::new(2027, 13, 1), "month: there is no month 13"),
        (Date::new(2027, 0, 1), "month: there is no month 0"),
        (day.with_time(24, 0, 0.0, 0), "hour: 24 is not from 0 to 23"),
        (
            day.with_time(0, 60, 0.0, 0),
            "minute: 60 is not from 0 to 59",
        ),
        (
            day.with_time(0, 0, 60.5, 0),
            "second: 60.5 is not from 0 to 60",
        ),
        (
            day.with_time(0, 0, f64::NAN, 0),
            "second: NaN is not from 0 to 60",
        ),
        (
            day.with_time(0, 0, 0.0, i16::MIN),
            "utc_offset_minutes: -32768 is not from -1439 to 1439",
        ),
    ] {
        assert_eq!(refused.unwrap_err().to_string(), message);
    }
}

#[test]
fn a_refusal_names_the_field_and_leaves_the_model_as_it_was() {
    let mut plan: arm::Model = model(
        "#1=ORGANIZATION($,'lab'); #2=PROJECT('A','a',$,(#1),$,$,$,$);
         #3=ORGANIZATION($,'gone'); #4=PROJECT('B','gone',$,(),$,$,$,$); #5=EVENT('E','gone',$,$,$);",
    );
    let lab = plan.all::<arm::Organization>().next().unwrap();
    let project = plan.all::<arm::Project>().next().unwrap();
    let no_lab = plan.all::<arm::Organization>().next_back().unwrap();
    let no_project = plan.all::<arm::Project>().next_back().unwrap();
    let no_event = plan.all::<arm::Event>().next().unwrap();
    plan.remove(no_lab).unwrap();
    plan.remove(no_project).unwrap();
    plan.remove(no_event).unwrap();
    let before = written(&plan);
    let mut refuses = |field, attempt: &dyn Fn(&mut arm::Model) -> Option<Error>| {
        let error = attempt(&mut plan).expect("it is refused");
        assert_eq!(error.field(), Some(field));
        assert_eq!(written(&plan), before);
    };

    let dated = |id, name| Project::new(id, name).actual_start(Date::new(2027, 1, 1).unwrap());
    refuses("id", &|plan| dated(" ", "n").add_to(plan).err());
    refuses("name", &|plan| dated("P", "").add_to(plan).err());
    refuses("organization", &|plan| {
        dated("P", "n")
            .organization(lab)
            .organization(lab)
            .add_to(plan)
            .err()
    });
    refuses("organization", &|plan| {
        dated("P", "n").organization(no_lab).add_to(plan).err()
    });
    refuses("planned_start_event", &|plan| {
        dated("P", "n")
            .planned_start_event(no_event)
            .add_to(plan)
            .err()
    });
    refuses("planned_end_event", &|plan| {
        dated("P", "n")
            .planned_end_event(no_event)
            .add_to(plan)
            .err()
    });

    refuses("relating", &|plan| {
        project::relate(plan, no_project, "t", project).err()
    });
    refuses("related", &|plan| {
        project::relate(plan, project, "t", no_project).err()
    });
    refuses("related", &|plan| {
        project::relate(plan, project, "t", project).err()
    });
    refuses("relation_type", &|plan| {
        project::relate(plan, project, "", project).err()
    });

    let no_item = arm::ProjectItem::Other(Untyped::Instance(lab.erase()));
    refuses("project", &|plan| {
        project::assign(plan, no_project, "r", [project]).err()
    });
    refuses("role", &|plan| {
        project::assign(plan, project, "", [project]).err()
    });
    refuses("items", &|plan| {
        project::assign(plan, project, "r", [project; 0]).err()
    });
    refuses("items", &|plan| {
        project::assign(plan, project, "r", [project; 2]).err()
    });
    refuses("items", &|plan| {
        project::assign(plan, project, "r", [no_project]).err()
    });
    refuses("items", &|plan| {
        project::assign(plan, project, "r", [no_item.clone()]).err()
    });

    refuses("id", &|plan| Quantity::new("", "n", "s").add_to(plan).err());
    refuses("name", &|plan| {
        Quantity::new("Q", "", "s").add_to(plan).err()
    });
    refuses("space", &|plan| {
        Quantity::new("Q", "n", "").add_to(plan).err()
    });
}
