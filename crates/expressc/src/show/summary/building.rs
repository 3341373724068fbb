//! The spatial structure of an IFC file: the project, its sites, buildings, storeys and spaces, and what each holds.

use std::collections::HashSet;

use expressc_runtime::__private::internal::Instance;

use super::tree::{Builder, Node, words};
use super::{Count, merged};
use crate::show::file::File;

/// IFC2X3 lacks the last, which in later releases is a supertype of the one before it.
const PLACES: [&str; 3] = [
    "IFCPROJECT",
    "IFCSPATIALSTRUCTUREELEMENT",
    "IFCSPATIALELEMENT",
];

/// A relationship, with its attributes for the whole and for what is in it.
const RELATIONSHIPS: [(&str, &str, &str); 2] = [
    ("IFCRELAGGREGATES", "RelatingObject", "RelatedObjects"),
    (
        "IFCRELCONTAINEDINSPATIALSTRUCTURE",
        "RelatingStructure",
        "RelatedElements",
    ),
];

pub fn tree(file: &File) -> Vec<Node<'_>> {
    let mut builder = Builder::default();
    for keyword in PLACES {
        for place in file.instances_of(keyword) {
            if builder.position(place).is_none() {
                add(&mut builder, place);
            }
        }
    }

    let mut seen = HashSet::new();
    for (keyword, whole, members) in RELATIONSHIPS {
        for relationship in file.instances_of(keyword) {
            let whole = relationship.target(whole);
            let Some(place) = whole.and_then(|whole| builder.position(whole)) else {
                continue;
            };
            for member in relationship.targets(members) {
                // A wall that is listed twice is still one wall.
                if seen.insert((place, member.record())) {
                    put(&mut builder, place, member);
                }
            }
        }
    }

    for node in &mut builder.nodes {
        node.contents = merged(std::mem::take(&mut node.contents));
    }
    builder.nodes
}

fn add<'f>(builder: &mut Builder<'f>, place: Instance<'f>) {
    let name = words(place, "Name");
    let long_name = words(place, "LongName").filter(|&long| Some(long) != name);
    let mut label = place.entity_names().to_owned();
    for name in name.into_iter().chain(long_name) {
        label += &format!(" '{name}'");
    }
    builder.add(place, name, words(place, "GlobalId"), label);
}

fn put(builder: &mut Builder<'_>, place: usize, member: Instance<'_>) {
    match builder.position(member) {
        Some(inner_place) => builder.link(place, inner_place),
        None => builder.nodes[place].contents.push(Count {
            entity: member.entity_names().to_owned(),
            count: 1,
        }),
    }
}
