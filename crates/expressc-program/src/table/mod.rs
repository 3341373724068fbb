//! Writes the table that the runtime reads. `docs/contributing/table-format.md` specifies the format.
//!
//! A line refers to the body of a rule, a derivation or a bound by its number, so writing the line lowers that body.

mod entity;
mod line;
pub(crate) mod message;
mod names;

use rustc_hash::FxHashMap;

use crate::lower::Lowering;
use crate::{Function, Options, Origin, TypeOrigin};
use expressc_resolve::closure::{Closure, Field};
use expressc_resolve::ir::{DomainRule, EntityId, Item, Library, RuleId, TypeId, Underlying};
use line::Line;
use names::Names;

const FORMAT: u32 = 2;
const ITEMS_PER_LINE: usize = 8;

struct Writer<'w, 'c, 'l> {
    text: String,
    lowering: &'w mut Lowering<'c, 'l>,
    closure: &'c Closure<'l>,
    library: &'l Library,
    fields: &'w FxHashMap<EntityId, Vec<Field>>,
    options: &'w Options,
}

/// Gives the table, and the functions unless the lowering defers them.
pub(super) fn write<'c, 'l>(
    closure: &'c Closure<'l>,
    lowering: &mut Lowering<'c, 'l>,
    fields: &FxHashMap<EntityId, Vec<Field>>,
    options: &Options,
) -> (String, Vec<Function>) {
    lowering.declare_constants();
    let mut writer = Writer {
        text: String::new(),
        lowering,
        closure,
        library: closure.library,
        fields,
        options,
    };
    writer.head();
    writer.named_types();
    writer.global_rules();
    writer.constants();
    // The functions may use further types and items, which the remaining lines list.
    let functions = writer.lower_functions();
    writer.anonymous_types();
    writer.items();
    writer.functions();
    (writer.text, functions)
}

impl Writer<'_, '_, '_> {
    fn add(&mut self, line: Line) {
        self.text.push_str(line.as_str());
        self.text.push('\n');
    }

    /// The interpreter asks for a message only when it needs one.
    fn add_rule(&mut self, line: Line, rule: &DomainRule) {
        if self.lowering.defers {
            return self.add(line);
        }
        self.add(line.message(&message::of_rule(self.library, rule)));
    }

    /// Lowers the constants too.
    fn lower_functions(&mut self) -> Vec<Function> {
        let lowering = &mut *self.lowering;
        if lowering.defers {
            lowering.number_all();
            return Vec::new();
        }
        let algorithms = lowering.index.algorithms.iter();
        let functions = algorithms.map(|&id| lowering.function(id)).collect();
        lowering.lower_constants();
        functions
    }

    fn number(&self, item: impl Into<Item>) -> u32 {
        self.lowering.numbers.ty(item).0
    }

    fn numbers(&self, items: impl IntoIterator<Item = impl Into<Item>>) -> Vec<u32> {
        items.into_iter().map(|item| self.number(item)).collect()
    }

    fn head(&mut self) {
        let root = &self.library[self.closure.root].name;
        self.add(Line::new("format").word(FORMAT));
        self.add(Line::new("root").word(root).flag("open", self.options.open));
        for &schema in &self.closure.schemas {
            self.add(Line::new("schema").word(&self.library[schema].name));
        }
    }

    fn named_types(&mut self) {
        let closure = self.closure;
        // Fields refer to the types of supertypes' attributes, which may come later.
        for entity in closure.entities() {
            self.lowering.number_attribute_types(entity);
        }
        let names = Names::new(closure, self.options);
        for item in closure.named_types() {
            match item {
                Item::Entity(entity) => self.entity(entity, &names),
                Item::Type(ty) => self.defined_type(ty, &names),
                _ => {}
            }
        }
    }

    fn add_names(&mut self, item: Item, names: &Names<'_, '_>) {
        for line in names.lines(item) {
            self.add(line);
        }
    }

    fn defined_type(&mut self, ty: TypeId, names: &Names<'_, '_>) {
        let declaration = &self.library[ty];
        let line = self.type_line(ty);
        self.add(line);
        self.add_names(ty.into(), names);

        if let Underlying::Enumeration(_) = declaration.underlying {
            let mut relatives = self.closure.family(ty);
            relatives.retain(|&relative| relative != ty);
            if !relatives.is_empty() {
                self.add(Line::detail("relatives").words(self.numbers(relatives)));
            }
        }
        self.where_rules(ty.into(), &declaration.where_rules);
    }

    fn type_line(&mut self, ty: TypeId) -> Line {
        let closure = self.closure;
        let line = Line::new("type").word(self.number(ty));
        match &self.library[ty].underlying {
            Underlying::Type(underlying) => {
                let renamed = self.lowering.stored_type(underlying, ty.into());
                line.word("renames").word(renamed.0)
            }
            Underlying::Enumeration(_) => {
                let items = closure.enumeration_items(ty).into_iter();
                let numbers = items.map(|item| self.lowering.numbers.item(&item.name));
                line.word("enumeration").words(numbers)
            }
            Underlying::Select(_) => {
                let has_other = self.options.structs && closure.has_other(ty, self.options.open);
                line.word(if has_other { "select+" } else { "select" })
                    .words(self.numbers(closure.select_members(ty)))
            }
        }
    }

    fn where_rules(&mut self, item: Item, rules: &[DomainRule]) {
        for (position, rule) in rules.iter().enumerate() {
            let body = self.lowering.add_body(Origin::Where(item, position));
            let line = Line::detail("where").word(&rule.label).word(body);
            self.add_rule(line, rule);
        }
    }

    fn global_rules(&mut self) {
        for &item in &self.closure.items {
            if let Item::Rule(rule) = item {
                self.global_rule(rule);
            }
        }
    }

    fn global_rule(&mut self, id: RuleId) {
        let declaration = &self.library[id];
        let lowered = self.lowering.global_rule(id);
        for (position, (body, each)) in lowered.into_iter().enumerate() {
            let rule = &declaration.where_rules[position];
            let name = format!("{}.{}", declaration.head.name, rule.label);
            let line = Line::new("global").word(name).word(body);
            let line = match each {
                Some(entity) => line.word("each").word(entity.0),
                None => line.word(position),
            };
            self.add_rule(line, rule);
        }
    }

    fn constants(&mut self) {
        for (name, constant) in names::constants(self.closure) {
            let body = self.lowering.constant_body(constant);
            self.add(Line::new("constant").word(name).word(body));
        }
    }

    fn anonymous_types(&mut self) {
        for number in 0..self.lowering.numbers.types.len() {
            if let TypeOrigin::Anonymous { line, .. } = &self.lowering.numbers.types[number] {
                self.add(Line::new("type").word(number).word(line));
            }
        }
    }

    fn items(&mut self) {
        let items = self.lowering.numbers.items.clone();
        for chunk in items.chunks(ITEMS_PER_LINE) {
            self.add(Line::new("items").words(chunk));
        }
    }

    fn functions(&mut self) {
        for &algorithm in &self.lowering.index.algorithms {
            self.add(Line::new("function").word(&self.library[algorithm].head.name));
        }
    }
}
