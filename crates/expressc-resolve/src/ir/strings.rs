//! The names in strings such as `'MILL.COIL.WIDTH'`, which TYPEOF, USEDIN and ROLESOF work with (15.20, 15.25, 15.26).
//!
//! A string may be a sum of literals and constants, as in `prefix + 'COIL.' + 'WIDTH'`. The span of a name runs from its
//! first letter to its last, so it includes `' + '` where the name is cut in two.

use rustc_hash::FxHashMap;

use super::{BinaryOp, Expr, ExprKind, Item, Library, NameUse, SchemaId, Span, Target};
use crate::closure::{Mention, mentions};

impl Library {
    /// The names in the strings of those declarations, in the order of the text. The index does not hold them.
    pub fn names_in_strings(&self, items: impl IntoIterator<Item = Item>) -> Vec<NameUse> {
        let mut finder = Finder::new(self);
        for item in items {
            let own_schema = self.head(item).schema;
            mentions(self, item, &mut |mention| {
                if let Mention::Expression(expr) = mention
                    && let Some(string) = Spelled::of(self, expr)
                {
                    finder.look_up(&string, own_schema);
                }
            });
        }
        let mut uses = finder.uses;
        // The start of a sum is looked up twice, and `'S.AB' + 'C'` names `abc` even if there is an `ab`.
        uses.sort_by_key(|name| name.span.start);
        uses.dedup_by_key(|name| name.span.start);
        uses
    }
}

/// The value of a string, and where it is written.
#[derive(Default)]
struct Spelled {
    /// In lower case.
    text: String,
    /// For each literal, where it starts in `text` and in the sources.
    literals: Vec<(usize, u32)>,
}

impl Spelled {
    fn of(library: &Library, expr: &Expr) -> Option<Spelled> {
        let mut string = Spelled::default();
        match &expr.kind {
            ExprKind::String(_) => string.add(library, expr)?,
            ExprKind::Chain(first, rest) => {
                string.add(library, first)?;
                for (operator, operand) in rest {
                    if *operator != BinaryOp::Add {
                        return None;
                    }
                    string.add(library, operand)?;
                }
            }
            _ => return None,
        }
        Some(string)
    }

    fn add(&mut self, library: &Library, operand: &Expr) -> Option<()> {
        let operand = match operand.kind {
            ExprKind::Constant(id) => &library[id].value,
            _ => operand,
        };
        let ExprKind::String(value) = &operand.kind else {
            return None;
        };
        // An encoded string does not show its value.
        let written = library.sources.text(operand.span);
        let offset = written.find('\'')? + 1;
        if !written[offset..].starts_with(value.as_str()) {
            return None;
        }
        let start = operand.span.start + offset as u32;
        self.literals.push((self.text.len(), start));
        self.text += &value.to_ascii_lowercase();
        Some(())
    }

    /// Of a name that starts at `offset` in the text.
    fn span(&self, offset: usize, name: &str) -> Span {
        Span {
            start: self.position(offset),
            end: self.position(offset + name.len() - 1) + 1,
        }
    }

    fn position(&self, offset: usize) -> u32 {
        let started = self.literals.partition_point(|&(start, _)| start <= offset);
        let (start, position) = self.literals[started - 1];
        position + (offset - start) as u32
    }
}

/// All names are in lower case.
struct Finder<'l> {
    library: &'l Library,
    schemas: FxHashMap<String, SchemaId>,
    /// For each schema that a string has named.
    visible: FxHashMap<SchemaId, FxHashMap<String, Item>>,
    /// The entities and types of all schemas; `None` where several have one name.
    anywhere: FxHashMap<String, Option<Item>>,
    uses: Vec<NameUse>,
}

impl<'l> Finder<'l> {
    fn new(library: &'l Library) -> Self {
        let mut schemas = FxHashMap::default();
        let mut anywhere = FxHashMap::default();
        for (number, schema) in (0..).zip(&library.schemas) {
            let name = schema.name.to_ascii_lowercase();
            schemas.entry(name).or_insert(SchemaId(number));
            for &item in schema
                .declarations
                .iter()
                .filter(|&&item| is_named_type(item))
            {
                anywhere
                    .entry(library.head(item).name.to_ascii_lowercase())
                    .and_modify(|earlier| *earlier = None)
                    .or_insert(Some(item));
            }
        }
        Finder {
            library,
            schemas,
            visible: FxHashMap::default(),
            anywhere,
            uses: Vec::new(),
        }
    }

    /// Records the names of the string, as far as they stand for something.
    fn look_up(&mut self, string: &Spelled, own_schema: SchemaId) -> Option<()> {
        let library = self.library;
        let (schema_name, rest) = string.text.split_once('.')?;
        // Several loaded schemas may have one name.
        let schema = if library[own_schema].name.eq_ignore_ascii_case(schema_name) {
            own_schema
        } else {
            *self.schemas.get(schema_name)?
        };
        self.record(string.span(0, schema_name), Target::Schema(schema));

        let (item_name, attribute_name) = rest.split_once('.').unwrap_or((rest, ""));
        let item = self.named_type(schema, item_name)?;
        let item_offset = schema_name.len() + 1;
        self.record(string.span(item_offset, item_name), Target::Item(item));

        let Item::Entity(entity) = item else {
            return None;
        };
        let attribute = library.attribute_named(entity, attribute_name)?;
        let span = string.span(item_offset + item_name.len() + 1, attribute_name);
        self.record(span, library.attribute_target(attribute));
        Some(())
    }

    fn record(&mut self, span: Span, target: Target) {
        self.uses.push(NameUse { span, target });
    }

    fn named_type(&mut self, schema: SchemaId, name: &str) -> Option<Item> {
        let library = self.library;
        let visible = self.visible.entry(schema).or_insert_with(|| {
            let types = library
                .visible_in(schema)
                .filter(|&(_, item)| is_named_type(item));
            types
                .map(|(name, item)| (name.to_ascii_lowercase(), item))
                .collect()
        });
        if let Some(&item) = visible.get(name) {
            return Some(item);
        }
        // It may be interfaced implicitly (11.4).
        if library[schema].interfaces.is_empty() {
            return None;
        }
        *self.anywhere.get(name)?
    }
}

fn is_named_type(item: Item) -> bool {
    matches!(item, Item::Entity(_) | Item::Type(_))
}
