//! IP1 of Part 1061: no cycle among projects.

use iso10303::mapping::Mapper;
use iso10303::project::{self, Project, relation_type::SEQUENCE};
use iso10303::runtime::{Report, ValidateOptions};
use iso10303::{Ref, arm, mim};
use proptest::prelude::*;

use crate::text::model;

/// How many projects the random plans have.
const PROJECTS: usize = 7;

fn violations(report: &Report) -> Vec<String> {
    let mut violations = Vec::new();
    for error in report.errors() {
        if let Some(rule) = &error.rule
            && rule.ends_with(".ip1")
        {
            violations.push(error.to_string());
        }
    }
    violations
}

fn plan_of(count: usize) -> (arm::Model, Vec<Ref<arm::Project>>) {
    let mut model = arm::Model::new();
    let lab = model.add(arm::Organization {
        id: None,
        name: "lab".into(),
    });
    let mut projects = Vec::new();
    for number in 0..count {
        let project = Project::new("P", format!("p{number}")).organization(lab);
        projects.push(project.add_to(&mut model).unwrap());
    }
    (model, projects)
}

/// Unlike `project::relate`, it lets a cycle close.
fn link(
    model: &mut arm::Model,
    from: Ref<arm::Project>,
    to: Ref<arm::Project>,
) -> Ref<arm::ProjectRelationship> {
    model.add(arm::ProjectRelationship {
        relation_type: SEQUENCE.into(),
        description: None,
        relating_project: from,
        related_project: to,
    })
}

#[test]
fn the_arm_reports_the_cycle_and_not_the_way_into_it() {
    let (mut model, projects) = plan_of(4);
    for (from, to) in [(0, 1), (1, 2), (2, 3), (3, 1)] {
        link(&mut model, projects[from], projects[to]);
    }
    assert_eq!(
        violations(&model.validate()),
        [
            "error[where] #9 project_relationship.ip1: it closes a cycle of projects: \
          #3 'p1' -> #4 'p2' -> #5 'p3' -> #3 'p1'"
        ]
    );
}

#[test]
fn it_is_skipped_like_any_other_rule() {
    let (mut model, projects) = plan_of(1);
    link(&mut model, projects[0], projects[0]);
    let count = |options| violations(&model.validate_with(&options)).len();
    assert_eq!(count(ValidateOptions::new().skip("project")), 1);
    assert_eq!(
        count(ValidateOptions::new().skip("project_relationship.ip1")),
        0
    );
    assert_eq!(count(ValidateOptions::new().no_rules(true)), 0);
}

#[test]
fn the_mim_reports_a_cycle_even_through_a_faulty_relationship() {
    let model: mim::Model = model(
        "#1=ORGANIZATION($,'lab',$); #2=ORGANIZATIONAL_PROJECT('a',$,(#1)); #3=ORGANIZATIONAL_PROJECT('b',$,(#1));
         #4=ORGANIZATIONAL_PROJECT_RELATIONSHIP($,$,#2,#3); #5=ORGANIZATIONAL_PROJECT_RELATIONSHIP('x',$,#3,#2);",
    );
    assert_eq!(
        violations(&model.validate()),
        [
            "error[where] #5 (line 9) organizational_project_relationship.ip1: it closes a cycle of projects: \
          #2 'a' -> #3 'b' -> #2 'a'"
        ]
    );
}

#[test]
fn a_chain_of_100_000_projects_in_both_trees() {
    let (mut plan, projects) = plan_of(100_000);
    for pair in projects.windows(2).rev() {
        project::relate(&mut plan, pair[0], SEQUENCE, pair[1]).unwrap();
    }
    let mut file = mim::Model::new();
    let outcome = Mapper::new().to_mim(&plan, &mut file).unwrap();
    assert!(outcome.is_complete());

    link(&mut plan, projects[99_999], projects[0]);
    let mut chain = file.all::<mim::OrganizationalProject>();
    file.add(mim::OrganizationalProjectRelationship {
        name: SEQUENCE.into(),
        description: None,
        related_organizational_project: chain.next().unwrap(),
        relating_organizational_project: chain.next_back().unwrap(),
    });
    for report in [plan.validate(), file.validate()] {
        let [cycle] = report.findings() else {
            panic!("{report}")
        };
        assert!(cycle.message.contains(" -> (99950 more) -> "), "{cycle}");
        assert_eq!(cycle.message.matches(" -> ").count(), 51);
    }
}

/// By transitive closure, which shares nothing with the search under test.
fn has_cycle(links: &[(usize, usize)]) -> bool {
    let mut reaches = [[false; PROJECTS]; PROJECTS];
    for &(from, to) in links {
        reaches[from][to] = true;
    }
    for via in 0..PROJECTS {
        let onward = reaches[via];
        for row in reaches.iter_mut().filter(|row| row[via]) {
            for to in 0..PROJECTS {
                row[to] |= onward[to];
            }
        }
    }
    (0..PROJECTS).any(|project| reaches[project][project])
}

fn any_links(fewer_than: usize) -> impl Strategy<Value = Vec<(usize, usize)>> {
    prop::collection::vec((0..PROJECTS, 0..PROJECTS), 0..fewer_than)
}

proptest! {
    #[test]
    fn validation_finds_a_cycle_if_there_is_one(links in any_links(10)) {
        let (mut model, projects) = plan_of(PROJECTS);
        let mut added = Vec::new();
        for &(from, to) in &links {
            added.push(link(&mut model, projects[from], projects[to]));
        }
        let report = model.validate();
        prop_assert_eq!(report.is_valid(), !has_cycle(&links));

        let mut unblamed = Vec::new();
        for (link, id) in links.into_iter().zip(added) {
            if !report.errors().any(|error| error.instance == model.name(id)) {
                unblamed.push(link);
            }
        }
        prop_assert!(!has_cycle(&unblamed));
    }

    #[test]
    fn relate_refuses_just_what_closes_a_cycle(links in any_links(20)) {
        let (mut model, projects) = plan_of(PROJECTS);
        let mut accepted = Vec::new();
        for (from, to) in links {
            accepted.push((from, to));
            let result = project::relate(&mut model, projects[from], SEQUENCE, projects[to]);
            prop_assert_eq!(result.is_err(), has_cycle(&accepted));
            if result.is_err() {
                accepted.pop();
            }
        }
        prop_assert_eq!(model.all::<arm::ProjectRelationship>().len(), accepted.len());
    }
}
