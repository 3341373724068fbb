//! The structure of a file, as a list of nodes that name their children.
//!
//! It is a tree only to the eye. An assembly may be used in many others, and in a faulty file in itself. So each node is
//! listed once, and whoever prints the tree spells out its children only the first time.

use std::collections::HashMap;

use expressc_runtime::__private::internal::Instance;
use serde::Serialize;

use super::Count;

#[derive(Serialize)]
pub struct Node<'f> {
    pub instance: u64,
    #[serde(serialize_with = "super::in_lower_case")]
    pub entity: String,
    pub name: Option<&'f str>,
    /// A product's `id`, or a `GlobalId`.
    pub id: Option<&'f str>,
    pub children: Vec<Child>,
    /// The building elements in a place.
    pub(super) contents: Vec<Count>,
    /// How the text calls it.
    #[serde(skip)]
    pub label: String,
}

#[derive(Serialize)]
pub struct Child {
    pub instance: u64,
    /// How often the parent has it.
    pub count: usize,
    /// Its place in the list of nodes.
    #[serde(skip)]
    pub position: usize,
}

#[derive(Default)]
pub struct Builder<'f> {
    pub nodes: Vec<Node<'f>>,
    positions_by_record: HashMap<u32, usize>,
    /// For a parent and a child, the child's place among the parent's children.
    links: HashMap<(usize, usize), usize>,
}

impl<'f> Builder<'f> {
    pub fn add(
        &mut self,
        instance: Instance<'f>,
        name: Option<&'f str>,
        id: Option<&'f str>,
        label: String,
    ) {
        self.positions_by_record
            .insert(instance.record(), self.nodes.len());
        self.nodes.push(Node {
            instance: instance.name(),
            entity: instance.entity_names().to_owned(),
            name,
            id,
            children: Vec::new(),
            contents: Vec::new(),
            label,
        });
    }

    pub fn position(&self, instance: Instance<'_>) -> Option<usize> {
        self.positions_by_record.get(&instance.record()).copied()
    }

    /// Both are positions in the list of nodes.
    pub fn link(&mut self, parent: usize, child: usize) {
        let instance = self.nodes[child].instance;
        let children = &mut self.nodes[parent].children;
        let place = *self.links.entry((parent, child)).or_insert(children.len());
        if place == children.len() {
            children.push(Child {
                instance,
                count: 0,
                position: child,
            });
        }
        children[place].count += 1;
    }
}

/// An exporter writes `''` or `' '` for a name that it lacks.
pub fn words<'f>(instance: Instance<'f>, attribute: &str) -> Option<&'f str> {
    let text = instance.text(attribute)?;
    (!text.trim().is_empty()).then_some(text)
}
