//! Limits on a count: of elements, of characters, or of the instances that refer to one.

use std::fmt;

/// `None` sets no limit.
#[derive(Clone, Copy)]
pub(super) struct Bounds {
    pub lower: Option<i64>,
    pub upper: Option<i64>,
}

/// What a count should have been.
#[derive(Clone, Copy)]
pub(super) enum Expected {
    Exactly(i64),
    AtLeast(i64),
    AtMost(i64),
}

impl Bounds {
    pub fn exactly(count: Option<i64>) -> Self {
        Self {
            lower: count,
            upper: count,
        }
    }

    #[inline]
    pub fn unmet_by(self, count: usize) -> Option<Expected> {
        let count = count as i64;
        match (self.lower, self.upper) {
            (Some(lower), Some(upper)) if lower == upper && count != lower => {
                Some(Expected::Exactly(lower))
            }
            (Some(lower), _) if count < lower => Some(Expected::AtLeast(lower)),
            (_, Some(upper)) if count > upper => Some(Expected::AtMost(upper)),
            _ => None,
        }
    }

    pub fn is_exceeded_by(self, count: usize) -> bool {
        self.upper.is_some_and(|upper| count as i64 > upper)
    }
}

impl fmt::Display for Expected {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Exactly(count) => write!(f, "exactly {count}"),
            Self::AtLeast(count) => write!(f, "at least {count}"),
            Self::AtMost(count) => write!(f, "at most {count}"),
        }
    }
}
