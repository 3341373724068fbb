//! Whether a value can have the type that its place needs (12.11). A SELECT can if any of its members can.

use std::rc::Rc;

use expressc_syntax::{Code, Diagnostic, Span};
use rustc_hash::FxHashSet;

use super::Checker;
use crate::ir::{EntityId, NamedType, TypeId};
use crate::link::{Environment, Leaf, Ty};

/// A set of the broad kinds of value.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Classes(u8);

impl Classes {
    pub const LOGICAL: Classes = Classes(1);
    pub const NUMBER: Classes = Classes(2);
    pub const STRING: Classes = Classes(4);
    pub const BINARY: Classes = Classes(8);
    pub const ENUMERATION: Classes = Classes(16);
    pub const ENTITY: Classes = Classes(32);
    pub const AGGREGATE: Classes = Classes(64);
    pub const ANY: Classes = Classes(127);
    const NAMES: [&str; 7] = [
        "LOGICAL",
        "a number",
        "a string",
        "a binary",
        "an enumeration item",
        "an entity",
        "an aggregate",
    ];

    pub fn intersects(self, other: Classes) -> bool {
        self.0 & other.0 != 0
    }

    /// Of an expanded type that is no SELECT.
    fn of(ty: Ty) -> Classes {
        match ty.leaf {
            _ if ty.depth > 0 => Classes::AGGREGATE,
            Leaf::Boolean | Leaf::Logical => Classes::LOGICAL,
            Leaf::Integer | Leaf::Real | Leaf::Number => Classes::NUMBER,
            Leaf::String => Classes::STRING,
            Leaf::Binary => Classes::BINARY,
            Leaf::Enumeration(_) => Classes::ENUMERATION,
            Leaf::Entity(_) | Leaf::AnyEntity => Classes::ENTITY,
            Leaf::Unknown | Leaf::Defined(_) | Leaf::Select(_) => Classes::ANY,
        }
    }

    fn description(self) -> String {
        let names = Classes::NAMES
            .iter()
            .enumerate()
            .filter(|(bit, _)| self.0 >> bit & 1 == 1);
        names
            .map(|(_, &name)| name)
            .collect::<Vec<_>>()
            .join(" or ")
    }
}

impl std::ops::BitOr for Classes {
    type Output = Classes;

    fn bitor(self, other: Classes) -> Classes {
        Classes(self.0 | other.0)
    }
}

impl std::ops::BitAnd for Classes {
    type Output = Classes;

    fn bitand(self, other: Classes) -> Classes {
        Classes(self.0 & other.0)
    }
}

/// All that a SELECT can hold, through nested ones and through extensions.
#[derive(Default)]
pub(super) struct Domain {
    pub entities: Vec<EntityId>,
    pub enumerations: Vec<TypeId>,
    /// A schema that is not loaded may add to it.
    pub is_extensible: bool,
    classes: Classes,
    families: FxHashSet<EntityId>,
}

impl Domain {
    fn of(env: &Environment, select: TypeId) -> Domain {
        let (mut domain, mut pending, mut seen) =
            (Domain::default(), vec![select], FxHashSet::default());
        while let Some(id) = pending.pop() {
            let info = &env.types[id.index()];
            match info.expanded {
                _ if !seen.insert(id) => {}
                Ty {
                    leaf: Leaf::Select(renamed),
                    depth: 0,
                    ..
                } if renamed != id => pending.push(renamed),
                Ty {
                    leaf: Leaf::Select(_),
                    depth: 0,
                    ..
                } => {
                    pending.extend(info.based_on.iter().chain(&info.extensions));
                    match info.constructed() {
                        Some(select) if select.generic_entity => domain.open(Classes::ENTITY),
                        Some(select) if !select.extensible && !info.is_incomplete => {}
                        _ => domain.open(Classes::ANY),
                    }
                    for &member in &info.members {
                        match member {
                            NamedType::Entity(entity) => domain.add(env, entity),
                            NamedType::Defined(defined) => pending.push(defined),
                        }
                    }
                }
                Ty::UNKNOWN => domain.open(Classes::ANY),
                other => {
                    domain.classes = domain.classes | Classes::of(other);
                    if let Ty {
                        leaf: Leaf::Enumeration(enumeration),
                        depth: 0,
                        ..
                    } = other
                    {
                        domain.enumerations.push(enumeration);
                    }
                }
            }
        }
        domain
    }

    fn open(&mut self, to: Classes) {
        (self.is_extensible, self.classes) = (true, self.classes | to);
    }

    fn add(&mut self, env: &Environment, id: EntityId) {
        let entity = &env.entities[id.index()];
        self.classes = self.classes | Classes::ENTITY;
        self.is_extensible |= entity.is_incomplete;
        self.entities.push(id);
        self.families.insert(entity.family);
    }
}

/// Types may be recursive through aggregates, so elements are compared only this deep.
const ELEMENT_DEPTH: u32 = 8;

impl Checker<'_, '_> {
    pub(super) fn domain(&mut self, select: TypeId) -> Rc<Domain> {
        Rc::clone(
            self.domains
                .entry(select)
                .or_insert_with(|| Rc::new(Domain::of(self.env, select))),
        )
    }

    pub(super) fn classes(&mut self, ty: Ty) -> Classes {
        match self.env.expand(ty) {
            Ty {
                leaf: Leaf::Select(id),
                depth: 0,
                ..
            } => self.domain(id).classes,
            other => Classes::of(other),
        }
    }

    /// Whether one value can have both types.
    pub(super) fn compatible(&mut self, mut first: Ty, mut second: Ty) -> bool {
        for _ in 0..ELEMENT_DEPTH {
            (first, second) = (self.env.expand(first), self.env.expand(second));
            let is_generic = |ty: Ty| ty.depth == 0 && (ty.is_inferred || ty.leaf == Leaf::Unknown);
            if first == second || is_generic(first) || is_generic(second) {
                return true;
            }
            if first.depth == 0 || second.depth == 0 {
                return self.classes(first).intersects(self.classes(second))
                    && self.related(first, second);
            }
            (first, second) = (first.element(), second.element());
        }
        true
    }

    /// Of two expanded types with a class in common.
    fn related(&mut self, first: Ty, second: Ty) -> bool {
        let env = self.env;
        match (first.leaf, second.leaf) {
            _ if first.depth > 0 || second.depth > 0 => true,
            (Leaf::Entity(a), Leaf::Entity(b)) => {
                let (a, b) = (&env.entities[a.index()], &env.entities[b.index()]);
                a.family == b.family || a.is_incomplete || b.is_incomplete
            }
            (Leaf::Entity(entity), Leaf::Select(select))
            | (Leaf::Select(select), Leaf::Entity(entity)) => {
                let (entity, domain) = (&env.entities[entity.index()], self.domain(select));
                domain.is_extensible
                    || domain.families.contains(&entity.family)
                    || entity.is_incomplete
            }
            (Leaf::Enumeration(a), Leaf::Enumeration(b)) => {
                let (a, b) = (&env.types[a.index()], &env.types[b.index()]);
                a.base == b.base || a.is_incomplete || b.is_incomplete
            }
            _ => true,
        }
    }

    /// Whether an attribute of this type can refer to `entity`, also from inside aggregates.
    pub(super) fn can_refer_to(&mut self, ty: Ty, entity: EntityId) -> bool {
        let innermost = (0..ELEMENT_DEPTH).fold(ty, |ty, _| self.env.expand(ty.innermost()));
        self.classes(innermost).intersects(Classes::AGGREGATE)
            || self.compatible(innermost, Ty::of(Leaf::Entity(entity)))
    }

    /// Warns unless the type can be of one of the classes.
    pub(super) fn require(&mut self, span: Span, ty: Ty, classes: Classes, role: &str) -> bool {
        let fits = self.classes(ty).intersects(classes);
        if !fits {
            self.mismatch(
                span,
                format!(
                    "{role} must be {}, but this is {}",
                    classes.description(),
                    self.env.describe(ty)
                ),
            );
        }
        fits
    }

    /// Published schemas have operands of the wrong type in code that never runs, so this is only a warning.
    #[cold]
    pub(super) fn mismatch(&mut self, span: Span, message: String) {
        self.diagnostics
            .push(Diagnostic::warning(Code::TypeMismatch, span, message));
    }
}
