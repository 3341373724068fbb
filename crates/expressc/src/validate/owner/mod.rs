//! Finds the part or building element that each geometric finding belongs to. `#48211` means nothing in a CAD system.
//!
//! The way from a record to its owner leads through its *holders*:
//!
//! ```text
//! circle ─▶ edge ─▶ face ─▶ solid ─▶ representation ─▶ … ─▶ product_definition ─▶ … ─▶ product 'nut'
//! ```
//!
//! Thousands of findings share most of that way, and a faulty file may have cycles. So we first climb from all the
//! records at once, visiting each holder once, and then pass the owners that we met back down. A record remembers at
//! most two owners, which is enough to say "and others", so it passes something down at most twice.

mod holders;

use std::cmp::Reverse;
use std::fmt;

use expressc_runtime::__private::internal::Instance;
use expressc_runtime::Finding;
use rustc_hash::FxHashMap;
use serde::ser::{Serialize, SerializeStruct, Serializer};

use super::record::record_of;
use super::verdict::Verdict;

/// The owners of one file's findings.
pub struct Owners<'v> {
    verdict: &'v Verdict,
    by_record: FxHashMap<u32, Owner<'v>>,
}

/// A `product`, an `IfcProduct` or an `IfcTypeProduct`.
#[derive(Clone, Copy)]
pub struct Owner<'v> {
    instance: Instance<'v>,
    /// Whether the record belongs to others too, which come later in the file.
    is_shared: bool,
}

impl<'v> Owners<'v> {
    pub fn new(verdict: &'v Verdict) -> Self {
        let mut by_record = FxHashMap::default();
        for environment in verdict.checked().iter().flat_map(|one| &one.environments) {
            let mut graph = Graph::default();
            for rated in &verdict.findings {
                if let Some(record) = record_of(verdict.store(), &rated.finding) {
                    graph.place_of(environment.instance(record));
                }
            }
            let findings_end = graph.nodes.len();
            graph.climb();
            graph.pass_owners_down();
            for node in &graph.nodes[..findings_end] {
                // An owner's own record shows its name.
                if let Some(owner) = node.owner
                    && owner.instance != node.instance
                {
                    by_record.insert(node.instance.record(), owner);
                }
            }
        }
        Self { verdict, by_record }
    }

    pub fn of(&self, finding: &Finding) -> Option<Owner<'v>> {
        let record = record_of(self.verdict.store(), finding)?;
        self.by_record.get(&record).copied()
    }

    /// How many of the findings each owner has, the most first. A shared record counts for its first owner alone.
    pub fn tally(&self, findings: &[&Finding]) -> Vec<(Owner<'v>, usize)> {
        let mut by_record = FxHashMap::default();
        for owner in findings.iter().filter_map(|finding| self.of(finding)) {
            let alone = Owner {
                is_shared: false,
                ..owner
            };
            let entry = by_record.entry(owner.instance.record());
            let (_, count) = entry.or_insert((alone, 0));
            *count += 1;
        }
        let mut tallies: Vec<(Owner<'v>, usize)> = by_record.into_values().collect();
        tallies.sort_by_key(|&(owner, count)| (Reverse(count), owner.instance.record()));
        tallies
    }
}

/// The records of the findings, and all their holders.
#[derive(Default)]
struct Graph<'v> {
    nodes: Vec<Node<'v>>,
    places_by_record: FxHashMap<u32, usize>,
}

struct Node<'v> {
    instance: Instance<'v>,
    /// The places of those nodes of which it is a holder.
    held: Vec<usize>,
    owner: Option<Owner<'v>>,
}

impl<'v> Graph<'v> {
    /// Adds the instance if it is new.
    fn place_of(&mut self, instance: Instance<'v>) -> usize {
        let entry = self.places_by_record.entry(instance.record());
        *entry.or_insert_with(|| {
            self.nodes.push(Node {
                instance,
                held: Vec::new(),
                owner: None,
            });
            self.nodes.len() - 1
        })
    }

    fn climb(&mut self) {
        let mut place = 0;
        while let Some(node) = self.nodes.get(place) {
            for holder in holders::of(node.instance) {
                let holder = self.place_of(holder);
                self.nodes[holder].held.push(place);
            }
            place += 1;
        }
    }

    fn pass_owners_down(&mut self) {
        let mut owners: Vec<usize> = (0..self.nodes.len())
            .filter(|&place| holders::is_owner(self.nodes[place].instance))
            .collect();
        owners.sort_by_key(|&place| self.nodes[place].instance.record());
        for place in owners {
            self.pass_down(place);
        }
    }

    fn pass_down(&mut self, from: usize) {
        let instance = self.nodes[from].instance;
        let mut pending = vec![from];
        while let Some(place) = pending.pop() {
            let node = &mut self.nodes[place];
            match &mut node.owner {
                None => {
                    let is_shared = false;
                    node.owner = Some(Owner {
                        instance,
                        is_shared,
                    });
                }
                Some(first) if first.instance == instance || first.is_shared => continue,
                Some(first) => first.is_shared = true,
            }
            pending.extend(&node.held);
        }
    }
}

impl<'v> Owner<'v> {
    fn words(self, attribute: &str) -> Option<&'v str> {
        let text = self.instance.text(attribute)?;
        (!text.trim().is_empty()).then_some(text)
    }

    fn name(self) -> Option<&'v str> {
        self.words("name")
    }

    /// What a CAD or BIM program can search for.
    fn id(self) -> Option<&'v str> {
        self.words("id").or_else(|| self.words("GlobalId"))
    }
}

/// As in `IfcWall 'North' (#26, id 2O2Fr$t4X7Zf8NOew3FLOH), and others`. It quotes the file, so it must be escaped.
impl fmt::Display for Owner<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.instance.entity_names())?;
        if let Some(name) = self.name() {
            write!(f, " '{}'", shortened(name))?;
        }
        match self.id().filter(|&id| Some(id) != self.name()) {
            Some(id) => write!(f, " ({}, id {})", self.instance, shortened(id))?,
            None => write!(f, " ({})", self.instance)?,
        }
        if self.is_shared {
            f.write_str(", and others")?;
        }
        Ok(())
    }
}

impl Serialize for Owner<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut owner = serializer.serialize_struct("Owner", 5)?;
        owner.serialize_field("instance", &self.instance.name())?;
        owner.serialize_field("entity", &self.instance.entities().join(" & "))?;
        owner.serialize_field("name", &self.name().map(shortened))?;
        owner.serialize_field("id", &self.id().map(shortened))?;
        owner.serialize_field("shared", &self.is_shared)?;
        owner.end()
    }
}

/// A name is repeated for each finding, so one of a megabyte must not be given whole.
fn shortened(text: &str) -> String {
    const LONGEST: usize = 255;
    match text.char_indices().nth(LONGEST) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.to_owned(),
    }
}
