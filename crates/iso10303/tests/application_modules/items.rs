//! The counterparts of project items that a caller supplies.

use iso10303::mapping::{Mapper, OmissionKind};
use iso10303::runtime::{Select, Untyped};
use iso10303::{Ref, arm, mim};

use crate::text::{assert_valid, content, model, written};

const PLAN: &str = "#1=ORGANIZATION($,'lab'); #2=PROJECT('A','a',$,(#1),$,$,$,$);
    #3=PRODUCT('S',$,$); #4=PRODUCT('T',$,$); #5=PROJECT_ASSIGNMENT(#2,'r',(#3,#4));";
const FILE: &str = "#1=APPLICATION_CONTEXT('a'); #2=PRODUCT_CONTEXT('',#1,'m');
    #3=PRODUCT('S','s',$,(#2)); #4=PRODUCT('T','t',$,(#2));";

struct Models {
    plan: arm::Model,
    file: mim::Model,
    in_plan: Vec<Ref<arm::Product>>,
    in_file: Vec<Ref<mim::Product>>,
}

fn models() -> Models {
    let plan: arm::Model = model(PLAN);
    let file: mim::Model = model(FILE);
    Models {
        in_plan: plan.all().collect(),
        in_file: file.all().collect(),
        plan,
        file,
    }
}

fn assigned(file: &mim::Model) -> Vec<mim::ProjectItem> {
    let mut assignments = file.all::<mim::AppliedOrganizationalProjectAssignment>();
    file.get(assignments.next().unwrap()).unwrap().items
}

#[test]
fn pairs_serve_both_ways() {
    let Models {
        plan,
        mut file,
        in_plan,
        in_file,
    } = models();
    let mapper = Mapper::new()
        .item(in_plan[0], in_file[0])
        .item(in_plan[1], in_file[1]);
    let outcome = mapper.to_mim(&plan, &mut file).unwrap();
    assert!(outcome.is_complete(), "{outcome}");
    assert_valid(&file);
    assert_eq!(assigned(&file), [in_file[0].into(), in_file[1].into()]);

    let mut back: arm::Model = model("#1=PRODUCT('S',$,$); #2=PRODUCT('T',$,$);");
    let mut mapper = Mapper::new();
    for (in_arm, in_mim) in back.all::<arm::Product>().zip(in_file) {
        mapper = mapper.item(in_arm, in_mim);
    }
    let outcome = mapper.to_arm(&file, &mut back).unwrap();
    assert!(outcome.is_complete(), "{outcome}");
    assert_eq!(content(&back), content(&plan));
}

#[test]
fn an_item_without_a_pair_is_reported_and_the_others_are_carried() {
    let Models {
        plan,
        mut file,
        in_plan,
        in_file,
    } = models();
    let outcome = Mapper::new()
        .item(in_plan[0], in_file[0])
        .to_mim(&plan, &mut file)
        .unwrap();
    let kinds: Vec<_> = outcome
        .omissions()
        .iter()
        .map(|omission| (omission.instance, omission.kind))
        .collect();
    assert_eq!(
        kinds,
        [
            (Some(4), OmissionKind::Unmapped),
            (Some(5), OmissionKind::Dependent)
        ]
    );
    assert_eq!(
        outcome.omissions()[1].to_string(),
        "#5 is carried in part: items: #4 has no counterpart"
    );
    assert_eq!(assigned(&file), [in_file[0].into()]);
}

#[test]
fn two_items_with_one_counterpart_are_one_member() {
    let Models {
        plan,
        mut file,
        in_plan,
        in_file,
    } = models();
    let mapper = Mapper::new()
        .item(in_plan[0], in_file[0])
        .item(in_plan[1], in_file[0]);
    assert!(mapper.to_mim(&plan, &mut file).unwrap().is_complete());
    assert_eq!(assigned(&file), [in_file[0].into()]);
    let error = mapper.to_arm(&file, &mut plan.clone()).unwrap_err();
    assert_eq!(error.field(), Some("item"));
}

#[test]
fn an_entity_of_a_larger_schema_can_be_an_item() {
    let Models { plan, in_plan, .. } = models();
    let mut file: mim::Model = model("#1=APPROVAL_STATUS('a'); #2=APPROVAL_STATUS('b');");
    let unknown: Vec<_> = file.instances().collect();
    let other = |number: usize| mim::ProjectItem::Other(Untyped::Instance(unknown[number]));
    let outcome = Mapper::new()
        .item(in_plan[0], other(0))
        .item(in_plan[1], other(1))
        .to_mim(&plan, &mut file)
        .unwrap();
    assert!(outcome.is_complete());
    assert!(file.validate().is_valid());
    let items = assigned(&file);
    let instances: Vec<_> = items.iter().filter_map(Select::instance).collect();
    assert_eq!(instances, unknown);
}

#[test]
fn a_bad_pair_is_refused_before_anything_is_added() {
    let Models {
        plan,
        mut file,
        in_plan,
        in_file,
    } = models();
    file.remove(in_file[1]).unwrap();
    let before = written(&file);
    let context = mim::ProjectItem::Other(Untyped::Instance(file.find(1).unwrap()));
    for item in [
        in_file[1].into(),
        context,
        mim::ProjectItem::Other(Untyped::Integer(1)),
    ] {
        let error = Mapper::new()
            .item(in_plan[0], item)
            .to_mim(&plan, &mut file)
            .unwrap_err();
        assert_eq!(
            error.to_string(),
            "item: pair 1 has no project item of the MIM model"
        );
        assert_eq!(written(&file), before);
    }
}
