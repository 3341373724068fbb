//! The facts that an explanation consists of. Expressions and values in them are already text.

use std::fmt;

const MAX_FACTS: usize = 8;

#[derive(PartialEq, Eq)]
pub(super) enum Fact {
    /// `` `mass` is -2.0 ``
    Is {
        expression: String,
        description: Description,
    },
    /// `` `ok` becomes FALSE at shop.exp:3 ``
    Becomes {
        variable: String,
        value: String,
        place: Place,
    },
    /// `` `rises(xs)` returns FALSE at shop.exp:4 ``
    Returns {
        call: String,
        value: String,
        place: Place,
    },
    /// `` the QUERY finds `x` = 5 ``
    Query {
        result: QueryResult,
        variable: String,
        first: Description,
    },
}

/// A value, and what there is to add about its type.
#[derive(PartialEq, Eq)]
pub(super) struct Description {
    pub value: String,
    /// As in `, which is no circle`. It may be empty.
    pub remark: String,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum QueryResult {
    Finds(usize),
    RefusesAll(usize),
}

#[derive(PartialEq, Eq)]
pub(super) struct Place {
    pub file: String,
    pub line: usize,
}

/// A few facts, each once.
#[derive(Default)]
pub(super) struct Facts(Vec<Fact>);

impl Facts {
    pub fn count(&self) -> usize {
        self.0.len()
    }

    pub fn is_full(&self) -> bool {
        self.count() >= MAX_FACTS
    }

    pub fn add(&mut self, fact: Fact) {
        if !self.is_full() && !self.0.contains(&fact) {
            self.0.push(fact);
        }
    }

    /// What there is to say of a query's variable joins the fact that has just introduced it.
    pub fn describe(&mut self, expression: String, description: Description) {
        if let Some(Fact::Query {
            variable, first, ..
        }) = self.0.last_mut()
            && *variable == expression
            && first.value == description.value
            && description.remark.starts_with(&first.remark)
        {
            *first = description;
            return;
        }
        self.add(Fact::Is {
            expression,
            description,
        });
    }

    pub fn into_sentences(self) -> Vec<String> {
        self.0.iter().map(Fact::to_string).collect()
    }
}

impl From<String> for Description {
    fn from(value: String) -> Self {
        Self {
            value,
            remark: String::new(),
        }
    }
}

impl fmt::Display for Fact {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Is {
                expression,
                description,
            } => write!(f, "`{expression}` is {description}"),
            Self::Becomes {
                variable,
                value,
                place,
            } => write!(f, "`{variable}` becomes {value} at {place}"),
            Self::Returns { call, value, place } => {
                write!(f, "`{call}` returns {value} at {place}")
            }
            Self::Query {
                result,
                variable,
                first,
            } => write!(f, "the QUERY {result} `{variable}` = {first}"),
        }
    }
}

impl fmt::Display for Description {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}", self.value, self.remark)
    }
}

impl fmt::Display for QueryResult {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Finds(1) => write!(f, "finds"),
            Self::Finds(count) => write!(f, "finds {count}, first"),
            Self::RefusesAll(1) => write!(f, "refuses its only candidate,"),
            Self::RefusesAll(count) => write!(f, "refuses all {count} candidates, first"),
        }
    }
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}", self.file, self.line)
    }
}
