//! The end of the table under `--only`: what it says of the entities that have no struct.
//!
//! For `--only face`, where the closure has the subtype `advanced_face` as type 16 and lacks a subtype `circle` of
//! type 15, it adds:
//!
//! ```text
//! structless 16
//! type 17 entity 15
//!  named circle 0
//!  outline
//!  explicit 3 radius 0 optional
//! ```
//!
//! Outlines and their attributes take the numbers after all others, since no routine refers to them.

use expressc_resolve::closure::Closure;
use expressc_resolve::ir::{AttributeKind, EntityId};
use rustc_hash::FxHashMap;

use crate::{Numbers, Options, Ty};

/// The lines to add. There are none unless [`Closure::only`] made the closure.
pub(crate) fn lines(closure: &Closure<'_>, numbers: &Numbers, options: &Options) -> String {
    let mut lines = Vec::new();
    let structless: Vec<_> = closure
        .entities()
        .filter(|&entity| !closure.generated().contains(entity))
        .map(|entity| numbers.ty(entity).0.to_string())
        .collect();
    for numbers in structless.chunks(NUMBERS_PER_LINE) {
        lines.push(format!("structless {}", numbers.join(" ")));
    }

    let mut writer = Writer {
        closure,
        numbers,
        options,
        outline_numbers: closure
            .outlines()
            .iter()
            .copied()
            .zip(numbers.types.len() as u32..)
            .collect(),
        next_attribute: numbers.attributes.len(),
        lines,
    };
    for &entity in closure.outlines() {
        writer.head(entity);
        writer.attributes(entity);
    }
    writer.lines.into_iter().map(|line| line + "\n").collect()
}

const NUMBERS_PER_LINE: usize = 16;

struct Writer<'w> {
    closure: &'w Closure<'w>,
    numbers: &'w Numbers,
    options: &'w Options,
    outline_numbers: FxHashMap<EntityId, u32>,
    next_attribute: usize,
    lines: Vec<String>,
}

impl Writer<'_> {
    fn number(&self, entity: EntityId) -> u32 {
        match self.outline_numbers.get(&entity) {
            Some(&number) => number,
            None => self.numbers.ty(entity).0,
        }
    }

    fn head(&mut self, id: EntityId) {
        let entity = &self.closure.library[id];
        let mut line = format!("type {} entity", self.number(id));
        for &supertype in &entity.supertypes {
            line += &format!(" {}", self.number(supertype));
        }
        self.lines.push(line);

        let keyword = self.closure.keyword(id);
        let schema = self
            .closure
            .schemas
            .iter()
            .position(|&schema| schema == entity.head.schema);
        let schema = schema.expect("a closure reaches the schemas of its entities");
        let mut line = format!(" named {} {schema}", entity.head.name);
        if keyword != entity.head.name {
            line += &format!(" {keyword}");
        }
        self.lines.push(line);

        let mut short_names = self.options.short_names.iter();
        if let Some((_, short)) = short_names.rfind(|(long, _)| long.eq_ignore_ascii_case(keyword))
        {
            self.lines
                .push(format!(" short {}", short.to_ascii_uppercase()));
        }
        self.lines.push(" outline".to_owned());
    }

    /// Those that have a place in a record.
    fn attributes(&mut self, entity: EntityId) {
        let library = self.closure.library;
        for &id in &library[entity].attributes {
            let attribute = &library[id];
            if attribute.redeclares.is_some()
                || !matches!(attribute.kind, AttributeKind::Explicit { .. })
            {
                continue;
            }
            let number = self.next_attribute;
            self.next_attribute += 1;
            self.lines.push(format!(
                " explicit {number} {} {} optional",
                attribute.name,
                Ty::GENERIC.0
            ));
        }
    }
}
