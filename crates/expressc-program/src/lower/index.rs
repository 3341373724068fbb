//! What lowering looks up in a closure.

use rustc_hash::FxHashMap;

use super::nesting;
use crate::{Numbers, Operator};
use expressc_resolve::closure::Closure;
use expressc_resolve::ir::{AlgorithmId, ConstantId, Item, VariableId};

#[derive(Debug, Default)]
pub(crate) struct Index {
    /// By the numbers of their functions.
    pub algorithms: Vec<AlgorithmId>,
    /// By the numbers of their bodies, which come before all others.
    pub constants: Vec<ConstantId>,
    pub(super) function_numbers: FxHashMap<AlgorithmId, u32>,
    pub(super) constant_bodies: FxHashMap<ConstantId, u32>,
    /// For each name in lower case, the operator that reads the attribute of that name.
    pub(super) attribute_names: FxHashMap<String, Operator>,
    /// The variables that nested algorithms use, each with whether they assign to it.
    pub(super) captured: FxHashMap<VariableId, bool>,
}

impl Index {
    pub fn new(closure: &Closure<'_>, numbers: &Numbers) -> Self {
        let mut index = Self {
            attribute_names: attribute_names(closure, numbers),
            captured: nesting::captured(closure),
            ..Self::default()
        };
        for &item in &closure.items {
            match item {
                Item::Algorithm(algorithm) => index.algorithms.push(algorithm),
                Item::Constant(constant) => index.constants.push(constant),
                _ => {}
            }
        }
        index.function_numbers = index.algorithms.iter().copied().zip(0..).collect();
        index.constant_bodies = index.constants.iter().copied().zip(0..).collect();
        index
    }
}

/// The runtime knows a name by any one attribute that has it.
fn attribute_names(closure: &Closure<'_>, numbers: &Numbers) -> FxHashMap<String, Operator> {
    let library = closure.library;
    let mut operators = FxHashMap::default();
    for entity in closure.entities() {
        for &id in &library[entity].attributes {
            let attribute = &library[id];
            let first = attribute.redeclares.unwrap_or(id);
            let Some(number) = numbers.attribute(first) else {
                continue;
            };
            let renaming = if attribute.name.eq_ignore_ascii_case(&library[first].name) {
                None
            } else {
                Some(numbers.ty(attribute.owner))
            };
            operators
                .entry(attribute.name.to_ascii_lowercase())
                .or_insert(Operator::AttributeLike(number, renaming));
        }
    }
    operators
}
