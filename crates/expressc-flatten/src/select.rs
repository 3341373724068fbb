//! Merges the extensions of selects, and prunes their members (G.4.4, G.5.3.2).
//!
//! Each select lists all that it can hold in the closure: its own members, its bases' and its extensions'. Annex G has
//! an extension rename its base and refuse the surplus by WHERE rules, but a renamed select adds a keyword to the values
//! in an exchange file, and takes on the rules of its base.

use expressc_resolve::closure::Closure;
use expressc_resolve::ir::{Item, Leaf, NamedType, Select, TypeId, Underlying};
use rustc_hash::FxHashSet;

use crate::edits::Edits;
use crate::expressions::Expressions;
use crate::family::Families;
use crate::listing::Listing;
use crate::plan::Plan;

/// Those that hold nothing in the closure, and that only other selects name. The root's own are kept.
pub fn unused_empty_selects(closure: &Closure, expressions: &Expressions) -> FxHashSet<Item> {
    let library = closure.library;
    let mut unused = FxHashSet::default();
    for ty in closure.types() {
        if matches!(library[ty].underlying, Underlying::Select(_))
            && library[ty].head.schema != closure.root
            && !expressions.named_types.contains(&ty)
            && closure.select_leaves(ty).is_empty()
        {
            unused.insert(Item::Type(ty));
        }
    }
    unused
}

/// The selects that a redeclaration narrows to a type that they have lost, or have only in an extension that is not there.
fn strained_selects(plan: &Plan, families: &mut Families) -> FxHashSet<TypeId> {
    let library = plan.library;
    let mut strained = FxHashSet::default();
    for entity in plan.closure.entities() {
        for &id in &library[entity].attributes {
            let Some(first) = library[id].redeclares else {
                continue;
            };
            let lineage = library[entity].lineage.iter();
            for &other in lineage.flat_map(|&owner| &library[owner].attributes) {
                let wide = library[other].ty.ty();
                if library[other].redeclares.unwrap_or(other) == first
                    && !families.can_meet(library[id].ty.ty(), wide)
                    && let Some(Leaf::Select(select)) = families.element(wide)
                {
                    strained.insert(select);
                }
            }
        }
    }
    strained
}

pub fn merge(plan: &Plan, families: &mut Families, edits: &mut Edits) {
    let strained = strained_selects(plan, families);
    for ty in plan.closure.types() {
        if let Underlying::Select(select) = &plan.library[ty].underlying
            && plan.keeps(ty)
        {
            merge_one(plan, ty, select, strained.contains(&ty), edits);
        }
    }
}

fn merge_one(plan: &Plan, ty: TypeId, select: &Select, is_strained: bool, edits: &mut Edits) {
    let mut members: Vec<NamedType> = plan.closure.select_members(ty);
    members.retain(|&member| plan.keeps(member));
    if !select.extensible && select.based_on.is_none() && members == select.members {
        return;
    }
    let names: Vec<&str> = members.iter().map(|&each| plan.name_of(each)).collect();
    let listing = Listing::of(plan, ty);
    let underlying = if names.is_empty() {
        // Only an extensible select may be empty.
        listing.without_list("EXTENSIBLE SELECT", &[])
    } else if is_strained {
        // The redeclaration is valid only as long as the select might gain its type.
        listing.with_list("EXTENSIBLE SELECT", &names)
    } else {
        listing.with_list("SELECT", &names)
    };
    edits.replace(listing.span, underlying);
}
