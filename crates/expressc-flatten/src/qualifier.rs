//! Keeps a qualifier valid when pruning has taken away the entity that justified it.
//!
//! With `c` a `curve`, `c.radius` is valid because the subtype `circle` has a radius (12.7.3). If the closure has no
//! `circle`, the expression is always `?`, and in a long form it would be an error. It is written `as_generic(c).radius`,
//! with a function that returns its argument: that has the same value, but no declared type to be held against.

use expressc_resolve::ir::{
    EntityId, Expr, ExprKind, Item, Leaf, Library, NamedType, Span, Statement, StatementKind,
};
use expressc_syntax::{Code, Diagnostic};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::edits::Edits;
use crate::expressions::Expressions;
use crate::plan::Plan;

pub fn loosen(plan: &Plan, expressions: &Expressions, edits: &mut Edits) {
    let mut families = Families::new(plan);
    let mut done = FxHashSet::default();
    let function = plan.names.unused("as_generic");
    let mut is_called = false;
    for &(owner, expression) in &expressions.qualifiers {
        let (operand, is_justified) = match &expression.kind {
            ExprKind::AttributeNamed(operand, name) => (operand, families.has(operand, name)),
            ExprKind::Group(operand, entity) => (operand, families.can_be(operand, *entity)),
            _ => continue,
        };
        // Several names may share one initial value.
        if is_justified || !done.insert(operand.span) {
            continue;
        }
        match statement_changing(plan.library, statements_of(plan.library, owner), expression) {
            Some(statement) => drop_statement(expression, statement, edits),
            None => {
                edits.insert(operand.span.start, format!(" {function}("));
                edits.insert(operand.span.end, ")");
                is_called = true;
            }
        }
    }
    if is_called {
        edits.added += &format!(
            "(*\"{function}\" Lets a qualifier name what only an entity outside this long form has. *)
            FUNCTION {function} (item : GENERIC : t) : GENERIC : t; RETURN (item); END_FUNCTION;"
        );
    }
}

/// What is assigned to cannot be a call.
fn drop_statement(place: &Expr, statement: Span, edits: &mut Edits) {
    if matches!(place.kind, ExprKind::Group(..)) {
        return;
    }
    edits.cut(statement, ";");
    let message = "no entity of the long form has this attribute, so the statement is left out";
    let warning = Diagnostic::warning(Code::UnknownAttribute, place.span, message);
    edits.diagnostics.push(warning);
}

/// The sets of entities that SUBTYPE OF connects in the closure. One instance can be of one such family only.
struct Families<'p, 'c, 'l> {
    plan: &'p Plan<'c, 'l>,
    /// Each family goes by one of its entities.
    by_entity: FxHashMap<EntityId, EntityId>,
    /// By the name of an attribute, in lower case.
    by_attribute: FxHashMap<String, Vec<EntityId>>,
    by_type: FxHashMap<Leaf, FxHashSet<EntityId>>,
}

impl<'p, 'c, 'l> Families<'p, 'c, 'l> {
    fn new(plan: &'p Plan<'c, 'l>) -> Self {
        let library = plan.library;
        let mut by_entity = FxHashMap::default();
        let mut by_attribute: FxHashMap<_, Vec<_>> = FxHashMap::default();
        for family in plan.closure.entities() {
            let mut pending = vec![family];
            while let Some(id) = pending.pop() {
                if by_entity.contains_key(&id) || !plan.keeps(id) {
                    continue;
                }
                by_entity.insert(id, family);
                pending.extend(&library[id].supertypes);
                pending.extend(&library[id].subtypes);
                for &attribute in &library[id].attributes {
                    let name = library[attribute].name.to_ascii_lowercase();
                    by_attribute.entry(name).or_default().push(family);
                }
            }
        }
        Families {
            plan,
            by_entity,
            by_attribute,
            by_type: FxHashMap::default(),
        }
    }

    /// Whether the operand can have an attribute of that name.
    fn has(&mut self, operand: &Expr, name: &str) -> bool {
        let Some(leaf) = self.declared_type(operand) else {
            return true;
        };
        let mut owners = self.by_attribute.get(name).into_iter().flatten();
        owners.any(|family| self.by_type[&leaf].contains(family))
    }

    /// Only pruning a select can make this false where it was true.
    fn can_be(&mut self, operand: &Expr, entity: EntityId) -> bool {
        match self.declared_type(operand) {
            Some(leaf @ Leaf::Select(_)) => self.by_type[&leaf].contains(&self.by_entity[&entity]),
            _ => true,
        }
    }

    /// The entity or select that the operand is declared to be, whose families are then in `by_type`.
    fn declared_type(&mut self, operand: &Expr) -> Option<Leaf> {
        let ty = self.plan.library.expand(operand.ty);
        let leaf = ty.as_leaf().filter(|_| !ty.is_inferred)?;
        if self.by_type.contains_key(&leaf) {
            return Some(leaf);
        }
        let members = match leaf {
            Leaf::Entity(entity) => vec![NamedType::Entity(entity)],
            Leaf::Select(select) => self.plan.closure.select_leaves(select),
            _ => return None,
        };
        let mut families = FxHashSet::default();
        for member in members {
            if let NamedType::Entity(entity) = member {
                families.extend(self.by_entity.get(&entity));
            }
        }
        self.by_type.insert(leaf, families);
        Some(leaf)
    }
}

fn statements_of(library: &Library, item: Item) -> &[Statement] {
    match item {
        Item::Algorithm(id) => &library[id].body.statements,
        Item::Rule(id) => &library[id].body.statements,
        _ => &[],
    }
}

/// The statement that has `expression` at the start of what it changes.
fn statement_changing(
    library: &Library,
    statements: &[Statement],
    expression: &Expr,
) -> Option<Span> {
    let statement = statements
        .iter()
        .find(|each| each.span.contains(expression.span))?;
    let mut places: Vec<&Expr> = Vec::new();
    let mut blocks: Vec<&[Statement]> = Vec::new();
    match &statement.kind {
        StatementKind::Assign { place, .. }
        | StatementKind::Insert { place, .. }
        | StatementKind::Remove { place, .. } => places.push(place),
        StatementKind::Alias { place, body, .. } => {
            places.push(place);
            blocks.push(body);
        }
        StatementKind::Call(procedure, arguments) => {
            let pairs = library[*procedure].parameters.iter().zip(arguments);
            let changed = pairs.filter(|(parameter, _)| parameter.by_reference);
            places.extend(changed.map(|(_, argument)| argument));
        }
        StatementKind::Case {
            actions, otherwise, ..
        } => {
            blocks.extend(actions.iter().map(|(_, body)| body.as_slice()));
            blocks.push(otherwise);
        }
        StatementKind::If {
            then, otherwise, ..
        } => blocks.extend([&then[..], otherwise]),
        StatementKind::Repeat(repeat) => blocks.push(&repeat.body),
        _ => {}
    }
    if places
        .iter()
        .any(|place| place.span.start == expression.span.start)
    {
        return Some(statement.span);
    }
    blocks
        .into_iter()
        .find_map(|block| statement_changing(library, block, expression))
}
