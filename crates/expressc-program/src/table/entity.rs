//! Writes the lines of the table that describe an entity.

use super::{Line, Names, Writer};
use crate::Origin;
use expressc_resolve::closure::Field;
use expressc_resolve::ir::{AttributeId, AttributeKind, EntityId, SupertypeExpr};

impl Writer<'_, '_, '_> {
    pub(super) fn entity(&mut self, id: EntityId, names: &Names<'_, '_>) {
        let entity = &self.library[id];
        let supertypes = self.numbers(entity.supertypes.iter().copied());
        let line = Line::new("type").word(self.number(id));
        self.add(line.word("entity").words(supertypes));
        self.add_names(id.into(), names);
        if entity.head.enclosing.is_some() {
            self.add(Line::detail("local"));
        }
        self.subtype_constraints(id);
        for &attribute in &entity.attributes {
            self.attribute(attribute);
        }
        self.unique_rules(id);
        self.where_rules(id.into(), &entity.where_rules);
        self.struct_fields(id);
    }

    fn subtype_constraints(&mut self, id: EntityId) {
        let library = self.library;
        let closure = self.closure;
        let constraints = closure.subtype_constraints(id);
        let is_made_abstract = constraints.iter().any(|&one| library[one].is_abstract);
        if library[id].is_abstract || is_made_abstract {
            self.add(Line::detail("abstract"));
        }
        for expression in closure.supertype_expressions(id) {
            self.add(self.supertype_expression(Line::detail("subtypes"), expression));
        }
        for &constraint in constraints {
            // Subtypes that the root schema lacks drop out, and with the last of them goes the constraint (Annex C).
            let mut subtypes = library[constraint].total_over.clone();
            subtypes.retain(|&subtype| closure.contains(subtype));
            if !subtypes.is_empty() {
                self.add(Line::detail("total").words(self.numbers(subtypes)));
            }
        }
    }

    /// Adds the expression to the line. An entity outside the closure becomes `GENERIC`, which no instance is.
    fn supertype_expression(&self, line: Line, expression: &SupertypeExpr) -> Line {
        let (operator, operands) = match expression {
            SupertypeExpr::Entity(entity) => return line.word(self.number(*entity)),
            SupertypeExpr::OneOf(operands) => ("oneof", operands),
            SupertypeExpr::And(operands) => ("and", operands),
            SupertypeExpr::AndOr(operands) => ("andor", operands),
        };
        let mut line = line.word(operator).word(operands.len());
        for operand in operands {
            line = self.supertype_expression(line, operand);
        }
        line
    }

    fn attribute_number(&self, first_declaration: AttributeId) -> Option<u32> {
        Some(self.lowering.numbers.attribute(first_declaration)?.0)
    }

    fn attribute(&mut self, id: AttributeId) {
        let attribute = &self.library[id];
        let number = self.attribute_number(attribute.redeclares.unwrap_or(id));
        let ty = self.lowering.numbers.attribute_types[&id];
        let start = |kind: &str| {
            Line::detail(kind)
                .word(number.unwrap_or(0))
                .word(&attribute.name)
                .word(ty.0)
        };
        let line = match &attribute.kind {
            AttributeKind::Explicit { optional } => start("explicit").flag("optional", *optional),
            AttributeKind::Derived(_) => {
                start("derived").word(self.lowering.add_body(Origin::Derived(id)))
            }
            AttributeKind::Inverse { entity, attribute } => start("inverse")
                .word(self.number(*entity))
                .word(self.attribute_number(*attribute).unwrap_or(0)),
        };
        self.add(line.flag("redeclared", attribute.redeclares.is_some()));
    }

    fn unique_rules(&mut self, id: EntityId) {
        for rule in &self.library[id].unique_rules {
            let attributes = rule.attributes.iter();
            let numbers = attributes.filter_map(|&attribute| self.attribute_number(attribute));
            self.add(Line::detail("unique").word(&rule.label).words(numbers));
        }
    }

    fn struct_fields(&mut self, id: EntityId) {
        if let Some(fields) = self.fields.get(&id)
            && !fields.is_empty()
        {
            let words = fields.iter().filter_map(|field| self.field_word(field));
            self.add(Line::detail("fields").words(words));
        }
    }

    fn field_word(&self, field: &Field) -> Option<String> {
        let attribute = self.attribute_number(field.first)?;
        let ty = self.lowering.numbers.attribute_types[&field.declaration];
        let mut word = format!("{attribute}:{}", ty.0);
        if field.optional {
            word.push('?');
        }
        if field.derivable {
            word.push('*');
        }
        Some(word)
    }
}
