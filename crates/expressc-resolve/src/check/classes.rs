//! The broad classes of value, which are all that an operator asks of its operands at run time.

use crate::link::{Leaf, Ty};

/// A set of classes. A SELECT can have several.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Classes(u8);

impl Classes {
    pub const LOGICAL: Classes = Classes(1 << 0);
    pub const NUMBER: Classes = Classes(1 << 1);
    pub const STRING: Classes = Classes(1 << 2);
    pub const BINARY: Classes = Classes(1 << 3);
    pub const ENUMERATION: Classes = Classes(1 << 4);
    pub const ENTITY: Classes = Classes(1 << 5);
    pub const AGGREGATE: Classes = Classes(1 << 6);
    pub const ANY: Classes = Classes((1 << 7) - 1);

    const NAMES: [(Classes, &str); 7] = [
        (Classes::LOGICAL, "LOGICAL"),
        (Classes::NUMBER, "a number"),
        (Classes::STRING, "a string"),
        (Classes::BINARY, "a binary"),
        (Classes::ENUMERATION, "an enumeration item"),
        (Classes::ENTITY, "an entity"),
        (Classes::AGGREGATE, "an aggregate"),
    ];

    /// Of an expanded type that is no SELECT.
    pub fn of(ty: Ty) -> Classes {
        let Some(leaf) = ty.as_leaf() else {
            return Classes::AGGREGATE;
        };
        match leaf {
            Leaf::Boolean | Leaf::Logical => Classes::LOGICAL,
            Leaf::Integer | Leaf::Real | Leaf::Number => Classes::NUMBER,
            Leaf::String => Classes::STRING,
            Leaf::Binary => Classes::BINARY,
            Leaf::Enumeration(_) => Classes::ENUMERATION,
            Leaf::Entity(_) | Leaf::AnyEntity => Classes::ENTITY,
            Leaf::Unknown | Leaf::Defined(_) | Leaf::Select(_) => Classes::ANY,
        }
    }

    pub fn intersects(self, other: Classes) -> bool {
        self.0 & other.0 != 0
    }

    pub fn description(self) -> String {
        let mut names = Vec::new();
        for (class, name) in Classes::NAMES {
            if self.intersects(class) {
                names.push(name);
            }
        }
        names.join(" or ")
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
