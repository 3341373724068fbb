//! The words of one line of the table. Each method gives `None` if the next words are not what it reads.

use std::str::{FromStr, SplitAsciiWhitespace};

use crate::dictionary::{Aggregate, AggregateKind, Attr, Bound, Constraint, Ty, Width};

pub(super) struct Words<'t>(SplitAsciiWhitespace<'t>);

impl<'t> Iterator for Words<'t> {
    type Item = &'t str;

    fn next(&mut self) -> Option<&'t str> {
        self.0.next()
    }
}

impl<'t> Words<'t> {
    pub fn new(line: &'t str) -> Self {
        Self(line.split_ascii_whitespace())
    }

    pub fn number<N: FromStr>(&mut self) -> Option<N> {
        self.next()?.parse().ok()
    }

    pub fn ty(&mut self) -> Option<Ty> {
        self.number().map(Ty)
    }

    pub fn attribute(&mut self) -> Option<Attr> {
        self.number().map(Attr)
    }

    /// The rest of the line, which consists of numbers.
    pub fn numbers<T>(&mut self, wrap: fn(u32) -> T) -> Option<Vec<T>> {
        self.map(|word| word.parse().ok().map(wrap)).collect()
    }

    /// Whether the word is in the rest of the line.
    pub fn has_flag(&self, flag: &str) -> bool {
        self.0.clone().any(|word| word == flag)
    }

    /// `?`, a number, or `@` and the number of a body.
    fn bound(&mut self) -> Option<Bound> {
        let word = self.next()?;
        if word == "?" {
            return Some(Bound::Open);
        }
        match word.strip_prefix('@') {
            Some(body) => body.parse().ok().map(Bound::Computed),
            None => word.parse().ok().map(Bound::Fixed),
        }
    }

    /// `WIDTH [fixed]`
    pub fn width(&mut self) -> Option<Width> {
        Some(Width {
            limit: self.bound()?,
            fixed: self.has_flag("fixed"),
        })
    }

    /// `LOWER UPPER TYPE [optional] [unique]`
    pub fn aggregate(&mut self, kind: AggregateKind) -> Option<Aggregate> {
        let lower = self.bound()?;
        let upper = self.bound()?;
        Some(Aggregate {
            kind,
            element: self.ty()?,
            lower,
            upper,
            optional: self.has_flag("optional"),
            unique: self.has_flag("unique"),
            computed: lower.is_computed() || upper.is_computed(),
        })
    }

    /// An entity, or an operator with the number of its operands and then those: `oneof 2 15 16`.
    pub fn constraint(&mut self) -> Option<Constraint> {
        let operator = match self.next()? {
            "oneof" => Constraint::OneOf,
            "and" => Constraint::And,
            "andor" => Constraint::AndOr,
            entity => return Some(Constraint::Entity(Ty(entity.parse().ok()?))),
        };
        let count: usize = self.number()?;
        let mut operands = Vec::with_capacity(count);
        for _ in 0..count {
            operands.push(self.constraint()?);
        }
        Some(operator(operands))
    }
}
