//! Merges the extensions of enumerations (G.5.3.1), and says which enumeration an item is from where that is now unclear.
//!
//! ```text
//! TYPE hand = EXTENSIBLE ENUMERATION OF (left);         TYPE hand = ENUMERATION OF (left, right, none);
//! TYPE both = ENUMERATION BASED_ON hand WITH (right);   TYPE both = ENUMERATION OF (left, right);
//! TYPE lone = ENUMERATION BASED_ON hand WITH (none);    TYPE lone = hand; WHERE not_right : SELF <> hand.right;
//! ```
//!
//! The root of such a tree gets all its items. The `left` of an extension is the same value as that of the root, which
//! without BASED_ON is so only if the extension renames the root, as `lone` does. But then `.RIGHT.` in a file breaks a
//! rule, where it was a value of the wrong type. So an extension that lacks some items *stands alone*, as `both` does,
//! unless an expression or a redeclaration might bring its values together with those of a relative.

use expressc_resolve::ir::{Expr, ExprKind, Leaf, NamedType, TypeId, Underlying};
use expressc_syntax::{Code, Diagnostic, Kind};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::edits::Edits;
use crate::expressions::Expressions;
use crate::listing::Listing;
use crate::plan::Plan;

pub fn merge(plan: &Plan, expressions: &Expressions, edits: &mut Edits) {
    let mut items_by_root: FxHashMap<TypeId, Vec<&Expr>> = FxHashMap::default();
    for &expression in &expressions.items {
        if let ExprKind::Item(ty, _) = expression.kind {
            let root = root_of(plan, ty);
            items_by_root.entry(root).or_default().push(expression);
        }
    }
    let computed = computed_types(plan, expressions);
    let unclear = unclear_items(plan);
    for root in plan.closure.types() {
        let Underlying::Enumeration(enumeration) = &plan.library[root].underlying else {
            continue;
        };
        if enumeration.based_on.is_some() {
            continue;
        }
        let used = items_by_root.remove(&root).unwrap_or_default();
        let tree = Tree::new(plan, root, &computed, &used);
        if enumeration.extensible {
            tree.rewrite(edits);
        }
        for expression in used {
            tree.qualify(expression, &unclear, edits);
        }
    }
}

fn root_of(plan: &Plan, ty: TypeId) -> TypeId {
    plan.closure.family(plan.closure.fundamental(ty))[0]
}

fn item_names<'l>(plan: &Plan<'_, 'l>, ty: TypeId) -> Vec<&'l str> {
    let items = plan.closure.enumeration_items(ty).into_iter();
    items.map(|item| item.name.as_str()).collect()
}

fn has(names: &[&str], name: &str) -> bool {
    names.iter().any(|each| each.eq_ignore_ascii_case(name))
}

/// The defined types whose values an expression may compute with, or which a redeclaration relates.
fn computed_types(plan: &Plan, expressions: &Expressions) -> FxHashSet<TypeId> {
    let library = plan.library;
    let mut read_by_name = FxHashSet::default();
    for (_, expression) in &expressions.qualifiers {
        if let ExprKind::AttributeNamed(_, name) = &expression.kind {
            read_by_name.insert(name.as_str());
        }
    }
    let mut leaves: Vec<Leaf> = expressions
        .types
        .iter()
        .copied()
        .map(Leaf::Defined)
        .collect();
    for attribute in plan
        .closure
        .entities()
        .flat_map(|id| &library[id].attributes)
    {
        let attribute = &library[*attribute];
        if let Some(first) = attribute.redeclares {
            leaves.push(library[first].ty.ty().leaf);
        } else if !read_by_name.contains(attribute.name.to_ascii_lowercase().as_str()) {
            continue;
        }
        leaves.push(attribute.ty.ty().leaf);
    }

    let mut computed = FxHashSet::default();
    while let Some(leaf) = leaves.pop() {
        let Leaf::Defined(ty) = leaf else {
            continue;
        };
        if !computed.insert(ty) {
            continue;
        }
        if let Underlying::Type(renamed) = &library[ty].underlying {
            leaves.push(renamed.ty().leaf);
        }
        for member in plan.closure.select_members(ty) {
            if let NamedType::Defined(member) = member {
                leaves.push(Leaf::Defined(member));
            }
        }
    }
    computed
}

/// The names, in lower case, that are items of several enumerations, or an item and a declaration.
fn unclear_items(plan: &Plan) -> FxHashSet<String> {
    let mut seen = FxHashSet::default();
    let mut unclear = FxHashSet::default();
    for ty in plan.closure.types() {
        for name in item_names(plan, ty) {
            let name = name.to_ascii_lowercase();
            if plan.names.is_taken(&name) || !seen.insert(name.clone()) {
                unclear.insert(name);
            }
        }
    }
    unclear
}

/// An enumeration and all its extensions in the closure.
struct Tree<'p, 'c, 'l> {
    plan: &'p Plan<'c, 'l>,
    root: TypeId,
    extensions: Vec<TypeId>,
    items: Vec<&'l str>,
    /// The extensions that rename the root.
    renaming: FxHashSet<TypeId>,
    /// The type that an item in an expression is taken from.
    qualifier: TypeId,
}

impl<'p, 'c, 'l> Tree<'p, 'c, 'l> {
    fn new(
        plan: &'p Plan<'c, 'l>,
        root: TypeId,
        computed: &FxHashSet<TypeId>,
        used: &[&Expr],
    ) -> Self {
        let family = plan.closure.family(root);
        let items = item_names(plan, root);
        let mut computed_members = family.clone();
        computed_members.retain(|member| computed.contains(member));
        let qualifier = match computed_members[..] {
            [only] if has_all(&item_names(plan, only), used) => only,
            _ => root,
        };

        let extensions = family[1..].to_vec();
        let mut renaming = FxHashSet::default();
        for &extension in &extensions {
            let meets_relative = computed.contains(&extension) && extension != qualifier;
            if meets_relative || item_names(plan, extension).len() == items.len() {
                renaming.insert(extension);
            }
        }
        Tree {
            plan,
            root,
            extensions,
            items,
            renaming,
            qualifier,
        }
    }

    fn rewrite(&self, edits: &mut Edits) {
        let shared = self.rewrite_root(edits);
        for &extension in &self.extensions {
            let listing = Listing::of(self.plan, extension);
            let own = item_names(self.plan, extension);
            if self.renaming.contains(&extension) {
                edits.replace(listing.span, listing.without_list(&shared, &own));
                self.refuse_other_items(extension, &own, edits);
            } else {
                edits.replace(listing.span, enumeration_of(&listing, &own));
            }
        }
    }

    /// Returns the name of the type that extensions rename. They must not take on the root's rules with it.
    fn rewrite_root(&self, edits: &mut Edits) -> String {
        let root = &self.plan.library[self.root];
        let name = self.plan.name_of(self.root);
        let listing = Listing::of(self.plan, self.root);
        let enumeration = enumeration_of(&listing, &self.items);
        if root.where_rules.is_empty() || self.renaming.is_empty() {
            edits.replace(listing.span, enumeration);
            return name.to_owned();
        }
        let shared = self.plan.names.unused(&format!("{name}_items"));
        edits.replace(listing.span, format!(" {shared}"));
        // The last semicolon of the root ends the new declaration.
        let declaration = format!("; TYPE {shared} = {enumeration}; END_TYPE");
        edits.insert(root.head.span.end - 1, declaration);
        shared
    }

    /// Adds a rule for each item of the tree that is not among the extension's `own`.
    fn refuse_other_items(&self, extension: TypeId, own: &[&str], edits: &mut Edits) {
        let declaration = &self.plan.library[extension];
        let old_rules = declaration.where_rules.iter();
        let labels: Vec<&str> = old_rules.map(|rule| rule.label.as_str()).collect();
        let root = self.plan.name_of(self.root);
        let mut rules = String::new();
        for item in self.items.iter().filter(|item| !has(own, item)) {
            let mut label = format!("not_{item}");
            while has(&labels, &label) {
                label.push('_');
            }
            rules += &format!(" {label} : SELF <> {root}.{item}; ");
        }
        if rules.is_empty() {
            return;
        }
        let mut has_where = false;
        for (lexeme, span) in self.plan.lexemes(declaration.head.span) {
            match lexeme.kind {
                Kind::Where => has_where = true,
                Kind::EndType if has_where => return edits.insert(span.start, rules),
                Kind::EndType => return edits.insert(span.start, format!("WHERE{rules}")),
                _ => {}
            }
        }
    }

    /// Writes `type.item` for an item in an expression, if it needs that.
    fn qualify(&self, expression: &Expr, unclear: &FxHashSet<String>, edits: &mut Edits) {
        let ExprKind::Item(_, name) = &expression.kind else {
            return;
        };
        let qualifier = self.plan.name_of(self.qualifier);
        if !has(&self.items, name) {
            let message = format!("`{name}` is no item of `{qualifier}` in the long form");
            let error = Diagnostic::error(Code::UnknownItem, expression.span, message);
            let help = "interface the extension that has it into the root schema";
            return edits.diagnostics.push(error.help(help));
        }
        if self.extensions.is_empty() && !unclear.contains(name) {
            return;
        }
        match self.plan.library.names.uses_in(expression.span) {
            [item] => {
                let spelling = self.plan.library.sources.text(item.span);
                edits.replace(item.span, format!("{qualifier}.{spelling}"));
            }
            [ty, _] if !self.extensions.is_empty() => edits.replace(ty.span, qualifier),
            _ => {}
        }
    }
}

fn has_all(names: &[&str], used: &[&Expr]) -> bool {
    used.iter().all(|expression| match &expression.kind {
        ExprKind::Item(_, name) => has(names, name),
        _ => true,
    })
}

/// Only an extensible enumeration may be empty.
fn enumeration_of(listing: &Listing, items: &[&str]) -> String {
    if items.is_empty() {
        return listing.without_list("EXTENSIBLE ENUMERATION", &[]);
    }
    listing.with_list("ENUMERATION OF", items)
}
