//! Warns of a string for TYPEOF or USEDIN (15.25, 15.26) that names nothing.
//!
//! `'SHOP.TOLL' IN TYPEOF(x)` is valid EXPRESS, but if the entity is called `tool`, it is never true, and silently
//! switches a rule off.

use expressc_syntax::{Code, Diagnostic, ast, closest};

use super::Checker;
use crate::ir::{BinaryOp, Builtin, EntityId, Expr, ExprKind, Item, NamedType, SchemaId};
use crate::link::{Binding, Lookup, Ty, Wanted};

const BUILT_IN_TYPES: [&str; 11] = [
    "array", "bag", "binary", "boolean", "integer", "list", "logical", "number", "real", "set",
    "string",
];

/// Long forms have hundreds of such strings. Only the first are shown, so only those get a suggestion.
const SUGGESTIONS: u32 = 20;

/// The part of a string that names nothing, with the place where it was sought.
enum Lack<'s> {
    /// The string does not have the form that this sentence gives.
    Form(&'static str),
    Schema(&'s str),
    Type(SchemaId, &'s str),
    Attribute(EntityId, &'s str),
}

/// `Ok(None)` if a fault elsewhere may hide what the string names.
type Named<'s, T> = Result<Option<T>, Lack<'s>>;

impl Checker<'_, '_> {
    /// Checks the strings that a chain of operators compares with the result of TYPEOF.
    pub(super) fn check_type_strings(&mut self, first: &Expr, rest: &[(BinaryOp, Expr)]) {
        if self.env.errors_only {
            return;
        }
        let operands = std::iter::once(first).chain(rest.iter().map(|(_, operand)| operand));
        let is_typeof =
            |operand: &Expr| matches!(operand.kind, ExprKind::Builtin(Builtin::Typeof, _));
        let compares_nothing = |(operator, _): &(BinaryOp, Expr)| {
            matches!(operator, BinaryOp::And | BinaryOp::Or | BinaryOp::Add)
        };
        if !operands.clone().any(is_typeof) || rest.iter().any(compares_nothing) {
            return;
        }
        for operand in operands {
            let ExprKind::Aggregate(elements) = &operand.kind else {
                self.check_type_string(operand);
                continue;
            };
            for (element, _) in elements {
                self.check_type_string(element);
            }
        }
    }

    fn check_type_string(&mut self, string: &Expr) {
        let Some(spelling) = self.constant_string(string) else {
            return;
        };
        let text = spelling.to_ascii_lowercase();
        let lack = match text.split_once('.') {
            Some((schema, name)) => self.type_named(schema, name).err(),
            None if BUILT_IN_TYPES.contains(&text.as_str()) => None,
            None => Some(Lack::Form("a named type is given as 'SCHEMA.TYPE'")),
        };
        if let Some(lack) = lack {
            self.report_string(string, &text, "type", lack);
        } else if spelling.bytes().any(|byte| byte.is_ascii_lowercase()) {
            let message = format!("'{spelling}' is not in upper case, so it never matches");
            let warning = Diagnostic::warning(Code::UnknownTypeString, string.span, message)
                .label("TYPEOF gives names in upper case")
                .help(format!("write '{}'", spelling.to_ascii_uppercase()));
            self.diagnostics.push(warning);
        }
    }

    /// The type of the instances that USEDIN finds in this role.
    pub(super) fn users_in_role(&mut self, role: &Expr) -> Ty {
        let Some(mut text) = self.constant_string(role) else {
            return Ty::UNKNOWN;
        };
        // The empty string stands for every role.
        if text.is_empty() {
            return Ty::UNKNOWN;
        }
        text.make_ascii_lowercase();
        match self.entity_with_role(&text) {
            Ok(Some(entity)) => Ty::entity(entity).inferred_if(true),
            Ok(None) => Ty::UNKNOWN,
            Err(lack) => {
                self.report_string(role, &text, "attribute", lack);
                Ty::UNKNOWN
            }
        }
    }

    /// The entity that first declares the attribute in `schema.entity.attribute`.
    fn entity_with_role<'s>(&mut self, role: &'s str) -> Named<'s, EntityId> {
        let env = self.env;
        let mut parts = role.splitn(3, '.');
        let (Some(schema), Some(entity), Some(name)) = (parts.next(), parts.next(), parts.next())
        else {
            return Err(Lack::Form("a role is given as 'SCHEMA.ENTITY.ATTRIBUTE'"));
        };
        let entity = match self.type_named(schema, entity)? {
            Some(Item::Entity(entity)) => entity,
            Some(_) => return Err(Lack::Form("only an entity has attributes")),
            None => return Ok(None),
        };
        match env
            .symbols
            .find(name)
            .and_then(|name| env.attribute(entity, name))
        {
            Some(found) => {
                let first = env.attributes[found.id.index()].first;
                Ok(Some(env.attributes[first.index()].owner))
            }
            None if env.entities[entity.index()].is_incomplete => Ok(None),
            None => Err(Lack::Attribute(entity, name)),
        }
    }

    /// The value of literals and string constants joined by `+`.
    fn constant_string(&self, string: &Expr) -> Option<String> {
        let ExprKind::Chain(first, rest) = &string.kind else {
            return self.string_piece(string).map(str::to_owned);
        };
        let mut joined = self.string_piece(first)?.to_owned();
        for (operator, operand) in rest {
            if *operator != BinaryOp::Add {
                return None;
            }
            joined += self.string_piece(operand)?;
        }
        Some(joined)
    }

    fn string_piece<'s>(&'s self, piece: &'s Expr) -> Option<&'s str> {
        match &piece.kind {
            ExprKind::String(text) => Some(text),
            ExprKind::Constant(id) => match self.env.constants[id.index()].ast.value.kind {
                ast::ExprKind::String(text) => Some(text),
                _ => None,
            },
            _ => None,
        }
    }

    /// The entity or type that a schema declares or interfaces under that name.
    fn type_named<'s>(&mut self, schema_name: &'s str, name: &'s str) -> Named<'s, Item> {
        let env = self.env;
        let schema = self
            .schema_named(schema_name)
            .ok_or(Lack::Schema(schema_name))?;
        let symbol = env.symbols.find(name).ok_or(Lack::Type(schema, name))?;
        match env.item(schema.into(), symbol, |item| env.fits(item, Wanted::Type)) {
            Lookup::Found(item) | Lookup::Ambiguous(item, _) => return Ok(Some(item)),
            Lookup::Broken => return Ok(None),
            Lookup::Missing => {}
        }
        if env.units[schema.index()].interfaced.is_empty() {
            return Err(Lack::Type(schema, name));
        }
        for &item in env.declarations_named(symbol) {
            let named = match item {
                Item::Entity(id) => NamedType::Entity(id),
                Item::Type(id) => NamedType::Defined(id),
                _ => continue,
            };
            if self.is_interfaced(schema, named) {
                return Ok(Some(item));
            }
        }
        Err(Lack::Type(schema, name))
    }

    /// Of two loaded schemas with one name, each means itself.
    fn schema_named(&self, name: &str) -> Option<SchemaId> {
        let env = self.env;
        let symbol = env.symbols.find(name)?;
        let own = env.scope(self.scope).schema;
        if env.units[own.index()].schema.name.symbol == symbol {
            return Some(own);
        }
        env.schemas_by_name.get(&symbol).copied()
    }

    #[cold]
    fn report_string(&mut self, string: &Expr, text: &str, noun: &str, lack: Lack) {
        let env = self.env;
        let label = match lack {
            Lack::Form(form) => form.to_owned(),
            Lack::Schema(name) => format!("no schema `{name}` is loaded"),
            Lack::Type(schema, name) => format!(
                "`{}` has no entity or type `{name}`",
                env.schema_name(schema)
            ),
            Lack::Attribute(entity, name) => {
                format!(
                    "`{}` has no attribute `{name}`",
                    env.name_of(Item::Entity(entity))
                )
            }
        };
        let message = format!(
            "'{}' names no {noun}, so it never matches",
            text.to_ascii_uppercase()
        );
        let mut warning =
            Diagnostic::warning(Code::UnknownTypeString, string.span, message).label(label);

        self.unknown_strings += 1;
        if self.unknown_strings <= SUGGESTIONS
            && let Some(meant) = self.closest_name(&lack)
        {
            warning = warning.help(format!("did you mean {}?", meant.to_ascii_uppercase()));
        }
        self.diagnostics.push(warning);
    }

    fn closest_name(&self, lack: &Lack) -> Option<&str> {
        let env = self.env;
        match *lack {
            Lack::Form(_) => None,
            Lack::Schema(name) => closest(
                name,
                env.units.iter().map(|unit| env.text(unit.schema.name)),
            ),
            Lack::Type(schema, name) => {
                let is_type = |binding| matches!(binding, Binding::Item(item) if env.fits(item, Wanted::Type));
                let entries = env.scope(schema.into()).names.iter();
                let types = entries.filter(|(_, entry)| is_type(entry.binding));
                closest(name, types.map(|(&symbol, _)| env.symbols.name(symbol)))
            }
            Lack::Attribute(entity, name) => closest(name, env.attribute_names(entity)),
        }
    }
}
