//! What can be wrong with a parameter, and how a finding puts it.

use super::{Check, Strictness};
use crate::dictionary::{Attr, Enumeration, Select, Ty, TypeKind};
use crate::express::Value;
use crate::finding::{Finding, FindingKind, Severity};
use crate::part21::render_cell;
use crate::store::{Cell, Parameter};
use crate::validate::bounds::Expected;

const ITEMS_SHOWN: usize = 12;
const KEYWORDS_SHOWN: usize = 8;

pub(super) enum Fault {
    /// `$` for an attribute that is not OPTIONAL.
    Missing,
    /// `*` for an attribute that none of the instance's entities derives.
    NotDerived,
    GivenThoughDerived(Cell),
    /// A name that no record has.
    Dangling(u64),
    NotFinite(f64),
    Mismatch {
        cell: Cell,
        ty: Ty,
    },
    ElementCount {
        expected: Expected,
        count: usize,
    },
    Width {
        expected: Expected,
        length: usize,
        unit: Unit,
    },
    Duplicate(Cell),
    UnknownConstant(Cell),
    /// `#` before a constant that is no instance, or `@` before one that is.
    ConstantSign(Cell),
    ConstantMismatch {
        cell: Cell,
        value: String,
        ty: Ty,
    },
    DuplicateInConstant(Cell),
    /// A fault of the element at this position, from 0.
    InElement(usize, Box<Fault>),
    /// A bound or a constant could not be computed, or the search for duplicates met a limit.
    Unevaluated(String),
}

#[derive(Clone, Copy)]
pub(super) enum Unit {
    Characters,
    Bits,
}

impl Fault {
    #[cold]
    pub fn in_element(self: Box<Self>, position: usize) -> Box<Self> {
        match *self {
            Self::Unevaluated(_) => self,
            _ => Box::new(Self::InElement(position, self)),
        }
    }
}

impl Check<'_> {
    #[cold]
    pub(super) fn finding(&self, attribute: Attr, fault: &Fault) -> Finding {
        let kind = match fault {
            Fault::Unevaluated(_) => FindingKind::Unevaluated,
            _ => FindingKind::Attribute,
        };
        let mut finding = Finding::new(Severity::Error, kind, self.describe(fault))
            .about_attribute(self.cx.dictionary.attribute_name(attribute));
        if kind == FindingKind::Unevaluated {
            finding.rule.clone_from(&finding.attribute);
        }
        finding
    }

    fn describe(&self, fault: &Fault) -> String {
        let dictionary = self.cx.dictionary;
        let shown = |cell: &Cell| render_cell(self.cx.store, *cell);
        match fault {
            Fault::Missing => "it is not OPTIONAL, but is `$`".to_owned(),
            Fault::NotDerived => "it is not derived here, but is `*`".to_owned(),
            Fault::GivenThoughDerived(cell) => {
                format!("it is derived here, so it must be `*`, not {}", shown(cell))
            }
            Fault::Dangling(name) => format!("#{name} is not in the file"),
            Fault::NotFinite(real) => format!("{real} is not a finite number"),
            Fault::Mismatch { cell, ty } => self.describe_mismatch(*cell, *ty),
            Fault::ElementCount { expected, count } => {
                format!("the number of its elements must be {expected}, but is {count}")
            }
            Fault::Width {
                expected,
                length,
                unit,
            } => {
                let unit = match unit {
                    Unit::Characters => "characters",
                    Unit::Bits => "bits",
                };
                format!("it must have {expected} {unit}, but has {length}")
            }
            Fault::Duplicate(cell) => {
                format!(
                    "its elements must differ, but {} is there twice",
                    shown(cell)
                )
            }
            Fault::UnknownConstant(cell) => {
                let schema = dictionary.root.to_ascii_lowercase();
                format!("{} names no constant of {schema}", shown(cell))
            }
            Fault::ConstantSign(cell) => format!(
                "{} has the wrong sign: a constant takes `#` if it is an instance, and `@` if not",
                shown(cell)
            ),
            Fault::ConstantMismatch { cell, value, ty } => {
                let expected = dictionary.describe(*ty);
                format!(
                    "expected {expected}, found {}, which is {value}",
                    shown(cell)
                )
            }
            Fault::DuplicateInConstant(cell) => {
                format!(
                    "its elements must differ, but {} has one twice",
                    shown(cell)
                )
            }
            Fault::InElement(position, fault) => {
                format!("element {}: {}", position + 1, self.describe(fault))
            }
            Fault::Unevaluated(cause) => format!("its type could not be checked: {cause}"),
        }
    }

    fn describe_mismatch(&self, cell: Cell, ty: Ty) -> String {
        let expected = self.cx.dictionary.describe(ty);
        let found = match cell.as_reference() {
            Some(record) => self.cx.show(Value::instance(record)),
            None => render_cell(self.cx.store, cell),
        };
        format!("expected {expected}, found {found}{}", self.hint(cell, ty))
    }

    /// The end of the sentence about a mismatch, which says what would have been right.
    fn hint(&self, cell: Cell, ty: Ty) -> String {
        let dictionary = self.cx.dictionary;
        let base = dictionary[ty].base;
        match (self.cx.store.view(cell), dictionary.fundamental(ty)) {
            (Parameter::Integer(_), TypeKind::Real) => "; a REAL has a decimal point".to_owned(),
            (Parameter::Reference(_) | Parameter::Typed(..), TypeKind::Select(_)) => {
                ", which is not in that SELECT".to_owned()
            }
            (Parameter::Unset | Parameter::Derived, _) => String::new(),
            (_, TypeKind::Select(select)) => self.untyped_value_hint(cell, select),
            (Parameter::Typed(..), _) => "; only a value in a SELECT names its type".to_owned(),
            (_, TypeKind::Enumeration(enumeration)) => self.items_hint(enumeration),
            _ if base != ty => {
                let name = dictionary.describe(ty);
                format!("; {name} is {}", dictionary.describe(base))
            }
            _ => String::new(),
        }
    }

    fn items_hint(&self, enumeration: &Enumeration) -> String {
        let names = &self.cx.dictionary.items;
        let shown = enumeration.items.iter().take(ITEMS_SHOWN);
        let mut items: Vec<&str> = shown.map(|&item| names[item as usize].as_str()).collect();
        if enumeration.items.len() > ITEMS_SHOWN {
            items.push("…");
        }
        format!("; its items are {}", items.join(", "))
    }

    fn untyped_value_hint(&self, cell: Cell, select: &Select) -> String {
        if self.cx.dictionary.keywords_of(select).is_empty() {
            return ", but that SELECT holds only instances".to_owned();
        }
        let names_its_type = "a value in a SELECT names its type";
        if let Some(spellings) = self.spellings(cell, select) {
            return format!("; {names_its_type}, as in {spellings}");
        }
        if let Parameter::Integer(integer) = self.cx.store.view(cell)
            && let Some(spellings) = self.spellings(Cell::real(integer as f64), select)
        {
            return format!(
                "; a REAL has a decimal point, and {names_its_type}, as in {spellings}"
            );
        }
        ", but no type in that SELECT has such a value".to_owned()
    }

    /// The ways to write the value in the select, such as `LABEL(…) or TEXT(…)`, if there are any.
    fn spellings(&self, cell: Cell, select: &Select) -> Option<String> {
        let dictionary = self.cx.dictionary;
        let trial = Check::new(self.cx, self.record, Strictness::All);
        let mut spellings = Vec::new();
        for &member in dictionary.leaves_of(select) {
            if trial.value(cell, member).is_ok()
                && let Some(path) = dictionary.keyword_path(select, member)
            {
                spellings.push(self.spelling(&path));
            }
        }
        if spellings.len() > KEYWORDS_SHOWN {
            // The general types have the short names: IFCREAL, not IFCABSORBEDDOSEMEASURE.
            spellings.sort_by_key(String::len);
            let others = spellings.split_off(KEYWORDS_SHOWN - 1);
            spellings.push(format!("{} others", others.len()));
        }
        let last = spellings.pop()?;
        if spellings.is_empty() {
            return Some(last);
        }
        Some(format!("{} or {last}", spellings.join(", ")))
    }

    /// `OUTER(INNER(…))`
    fn spelling(&self, keywords: &[Ty]) -> String {
        let mut spelling = "…".to_owned();
        for &keyword in keywords.iter().rev() {
            spelling = format!("{}({spelling})", self.cx.dictionary.keyword(keyword));
        }
        spelling
    }
}
