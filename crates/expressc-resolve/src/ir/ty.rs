//! The static type of an expression: a data type without its bounds, widths and labels, in twelve bytes.

use super::{AggregateKind, EntityId, Library, Type, TypeId};

/// A `leaf` inside `depth` aggregates. `LIST OF SET OF REAL` has the leaf `Real` and the depth 2.
///
/// The value of an expression may be `?`, or of a specialization of its type (9.2.7): a REAL variable can hold an
/// integer. The type follows from the declarations alone, so it does not hold for a value from a faulty instance, nor
/// for a variable that was assigned a value of a more general type, which 13.3.2 permits.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Ty {
    pub leaf: Leaf,
    pub depth: u8,
    pub kinds: Kinds,
    /// The language says only GENERIC here, so a value that does not fit this type is no fault.
    pub is_inferred: bool,
}

/// A type that is not written as an aggregate.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Leaf {
    /// Generic, indeterminate or faulty: it fits everywhere.
    Unknown,
    Boolean,
    Logical,
    Integer,
    Real,
    Number,
    String,
    Binary,
    AnyEntity,
    Entity(EntityId),
    /// [`Library::expand`] replaces this by what it stands for.
    Defined(TypeId),
    Enumeration(TypeId),
    Select(TypeId),
}

impl Leaf {
    pub fn is_numeric(self) -> bool {
        matches!(self, Leaf::Integer | Leaf::Real | Leaf::Number)
    }

    pub fn is_logical(self) -> bool {
        matches!(self, Leaf::Boolean | Leaf::Logical)
    }
}

/// The kinds of the five outermost aggregates, as octal digits with the outermost last. Any deeper one is AGGREGATE.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Kinds(u16);

impl Kinds {
    const NONE: Kinds = Kinds(0);

    const fn push(self, outer: AggregateKind) -> Kinds {
        let digit = match outer {
            AggregateKind::Any => 0,
            AggregateKind::Array => 1,
            AggregateKind::Bag => 2,
            AggregateKind::List => 3,
            AggregateKind::Set => 4,
        };
        Kinds((self.0 & 0o7777) << 3 | digit)
    }

    fn pop(self) -> Kinds {
        Kinds(self.0 >> 3)
    }

    fn outermost(self) -> AggregateKind {
        match self.0 & 0o7 {
            1 => AggregateKind::Array,
            2 => AggregateKind::Bag,
            3 => AggregateKind::List,
            4 => AggregateKind::Set,
            _ => AggregateKind::Any,
        }
    }
}

impl Ty {
    pub const UNKNOWN: Ty = Ty::of(Leaf::Unknown);
    pub const BOOLEAN: Ty = Ty::of(Leaf::Boolean);
    pub const LOGICAL: Ty = Ty::of(Leaf::Logical);
    pub const INTEGER: Ty = Ty::of(Leaf::Integer);
    pub const REAL: Ty = Ty::of(Leaf::Real);
    pub const NUMBER: Ty = Ty::of(Leaf::Number);
    pub const STRING: Ty = Ty::of(Leaf::String);
    pub const BINARY: Ty = Ty::of(Leaf::Binary);

    pub const fn of(leaf: Leaf) -> Ty {
        Ty {
            leaf,
            depth: 0,
            kinds: Kinds::NONE,
            is_inferred: false,
        }
    }

    pub const fn entity(entity: EntityId) -> Ty {
        Ty::of(Leaf::Entity(entity))
    }

    /// An aggregate of that kind with elements of this type.
    #[must_use]
    pub const fn inside(self, kind: AggregateKind) -> Ty {
        Ty {
            depth: self.depth.saturating_add(1),
            kinds: self.kinds.push(kind),
            ..self
        }
    }

    /// An aggregate of any kind with elements of this type.
    #[must_use]
    pub const fn aggregate(self) -> Ty {
        self.inside(AggregateKind::Any)
    }

    /// The kind of aggregate that an expanded type is, if it is one.
    pub fn kind(self) -> Option<AggregateKind> {
        if self.depth == 0 {
            return None;
        }
        Some(self.kinds.outermost())
    }

    /// The leaf of a type that is not written as an aggregate.
    pub fn as_leaf(self) -> Option<Leaf> {
        if self.depth > 0 {
            return None;
        }
        Some(self.leaf)
    }

    /// The type of the elements of an expanded type; unknown if that is no aggregate.
    #[must_use]
    pub fn element(self) -> Ty {
        if self.depth == 0 {
            return Ty::UNKNOWN;
        }
        Ty {
            depth: self.depth - 1,
            kinds: self.kinds.pop(),
            ..self
        }
    }

    /// An aggregate with the elements of this one, and the kind of `other`.
    #[must_use]
    pub fn with_kind_of(self, other: Ty) -> Ty {
        self.element()
            .inside(other.kind().unwrap_or(AggregateKind::Any))
    }

    /// This type without the aggregates around its leaf.
    #[must_use]
    pub fn innermost(self) -> Ty {
        Ty::of(self.leaf).inferred_if(self.is_inferred)
    }

    /// The same aggregates around another type.
    #[must_use]
    pub fn around(self, inner: Ty) -> Ty {
        match self.kind() {
            Some(kind) => self.element().around(inner).inside(kind),
            None => inner,
        }
    }

    #[must_use]
    pub fn inferred_if(self, is_inferred: bool) -> Ty {
        Ty {
            is_inferred: self.is_inferred || is_inferred,
            ..self
        }
    }

    /// The type of a value that has one of the two.
    #[must_use]
    pub fn or(self, other: Ty) -> Ty {
        if self == other {
            return self;
        }
        if let (Some(first), Some(second)) = (self.kind(), other.kind()) {
            let kind = if first == second {
                first
            } else {
                AggregateKind::Any
            };
            return self.element().or(other.element()).inside(kind);
        }
        let leaf = match (self.as_leaf(), other.as_leaf()) {
            (Some(first), Some(second)) if first == second => first,
            (Some(first), Some(second)) if first.is_numeric() && second.is_numeric() => {
                Leaf::Number
            }
            (Some(first), Some(second)) if first.is_logical() && second.is_logical() => {
                Leaf::Logical
            }
            _ => return Ty::UNKNOWN,
        };
        Ty::of(leaf).inferred_if(self.is_inferred || other.is_inferred)
    }
}

impl Type {
    /// The static type of a value that is declared with this data type.
    pub fn ty(&self) -> Ty {
        match self {
            Type::Boolean => Ty::BOOLEAN,
            Type::Logical => Ty::LOGICAL,
            Type::Integer => Ty::INTEGER,
            Type::Number => Ty::NUMBER,
            Type::Real(_) => Ty::REAL,
            Type::String(_) => Ty::STRING,
            Type::Binary(_) => Ty::BINARY,
            Type::Aggregate(aggregate) => aggregate.element.ty().inside(aggregate.kind),
            Type::Entity(id) => Ty::entity(*id),
            Type::Defined(id) => Ty::of(Leaf::Defined(*id)),
            Type::Generic(_) => Ty::UNKNOWN,
            Type::GenericEntity(_) => Ty::of(Leaf::AnyEntity),
        }
    }
}

impl Library {
    /// Sees through the name of a defined type, at the outermost level.
    pub fn expand(&self, ty: Ty) -> Ty {
        match ty.as_leaf() {
            Some(Leaf::Defined(id)) => self[id].fundamental.inferred_if(ty.is_inferred),
            _ => ty,
        }
    }
}
