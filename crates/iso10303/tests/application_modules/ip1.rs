//! IP1 of Part 1061: no cycle among projects.

use iso10303::mapping::Mapper;
use iso10303::project::{self, Project, relation_type::SEQUENCE};
use iso10303::runtime::Report;
use iso10303::{Ref, arm, mim};
use proptest::prelude::*;

use crate::text::model;

fn violations(report: &Report) -> Vec<String> {
    let ip1 = report.errors().filter(|finding| {
        finding
            .rule
            .as_ref()
            .is_some_and(|rule| rule.ends_with(".ip1"))
    });
    ip1.map(ToString::to_string).collect()
}

fn projects(count: usize) -> (arm::Model, Vec<Ref<arm::Project>>) {
    let mut model = arm::Model::new();
    let lab = model.add(arm::Organization {
        id: None,
        name: "lab".into(),
    });
    let add = |number| {
        Project::new("P", format!("p{number}"))
            .organization(lab)
            .add_to(&mut model)
            .unwrap()
    };
    let projects = (0..count).map(add).collect();
    (model, projects)
}

fn link(
    model: &mut arm::Model,
    from: Ref<arm::Project>,
    to: Ref<arm::Project>,
) -> Ref<arm::ProjectRelationship> {
    let relation_type = SEQUENCE.into();
    model.add(arm::ProjectRelationship {
        relation_type,
        description: None,
        relating_project: from,
        related_project: to,
    })
}

#[test]
fn the_arm_reports_the_cycle_and_not_the_way_into_it() {
    let (mut model, p) = projects(4);
    for (from, to) in [(0, 1), (1, 2), (2, 3), (3, 1)] {
        link(&mut model, p[from], p[to]);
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
    let (mut plan, p) = projects(100_000);
    for pair in p.windows(2).rev() {
        project::relate(&mut plan, pair[0], SEQUENCE, pair[1]).unwrap();
    }
    let mut file = mim::Model::new();
    assert!(
        Mapper::new()
            .to_mim(&plan, &mut file)
            .unwrap()
            .is_complete()
    );

    link(&mut plan, p[99_999], p[0]);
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
    let mut reaches = [[false; 7]; 7];
    links
        .iter()
        .for_each(|&(from, to)| reaches[from][to] = true);
    for (via, from, to) in (0..7 * 7 * 7).map(|n| (n / 49, n / 7 % 7, n % 7)) {
        reaches[from][to] |= reaches[from][via] && reaches[via][to];
    }
    (0..7).any(|project| reaches[project][project])
}

proptest! {
    #[test]
    fn validation_finds_a_cycle_if_there_is_one(links in prop::collection::vec((0..7usize, 0..7usize), 0..10)) {
        let (mut model, p) = projects(7);
        let added: Vec<_> = links.iter().map(|&(from, to)| link(&mut model, p[from], p[to])).collect();
        let report = model.validate();
        prop_assert_eq!(report.is_valid(), !has_cycle(&links));

        let is_blamed = |id| report.errors().any(|finding| finding.instance == model.name(id));
        let rest: Vec<_> = links.iter().zip(added).filter(|&(_, id)| !is_blamed(id)).map(|(&link, _)| link).collect();
        prop_assert!(!has_cycle(&rest));
    }

    #[test]
    fn relate_refuses_just_what_closes_a_cycle(links in prop::collection::vec((0..7usize, 0..7usize), 0..20)) {
        let ((mut model, p), mut accepted) = (projects(7), Vec::new());
        for (from, to) in links {
            accepted.push((from, to));
            let is_refused = project::relate(&mut model, p[from], SEQUENCE, p[to]).is_err();
            prop_assert_eq!(is_refused, has_cycle(&accepted));
            accepted.truncate(accepted.len() - usize::from(is_refused));
        }
        prop_assert_eq!(model.all::<arm::ProjectRelationship>().len(), accepted.len());
    }
}
