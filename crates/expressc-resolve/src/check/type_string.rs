//! Warns of a string for TYPEOF or USEDIN (15.25, 15.26) that names nothing, which silently switches a rule off.

use expressc_syntax::{Code, Diagnostic, ast, closest};

use super::Checker;
use crate::ir::{BinaryOp, Builtin, EntityId, Expr, ExprKind, Item, NamedType, SchemaId};
use crate::link::{Binding, Leaf, Lookup, Ty, Wanted};

const BUILT_IN_TYPES: [&str; 11] = [
    "array", "bag", "binary", "boolean", "integer", "list", "logical", "number", "real", "set",
    "string",
];

/// Long forms have hundreds of such strings, of which only the first are shown.
const SUGGESTIONS: u32 = 20;

/// What a string lacks, and the part that is at fault with what may have been meant by it.
enum Lack<'s> {
    Form(&'static str),
    Schema(&'s str),
    Type(SchemaId, &'s str),
    Attribute(EntityId, &'s str),
}

impl Checker<'_, '_> {
    /// Checks the strings that a chain of operators compares with the result of TYPEOF.
    pub(super) fn check_type_strings(&mut self, first: &Expr, rest: &[(BinaryOp, Expr)]) {
        let operands = || std::iter::once(first).chain(rest.iter().map(|(_, operand)| operand));
        let is_typeof =
            |operand: &Expr| matches!(operand.kind, ExprKind::Builtin(Builtin::Typeof, _));
        if !operands().any(is_typeof)
            || rest.iter().any(|(operator, _)| {
                matches!(operator, BinaryOp::And | BinaryOp::Or | BinaryOp::Add)
            })
        {
            return;
        }
        for operand in operands() {
            match &operand.kind {
                ExprKind::Aggregate(elements) => elements
                    .iter()
                    .for_each(|(element, _)| self.check_type_string(element)),
                _ => self.check_type_string(operand),
            }
        }
    }

    fn check_type_string(&mut self, string: &Expr) {
        let Some(spelling) = self.constant_string(string) else {
            return;
        };
        let text = spelling.to_ascii_lowercase();
        let lack = match text.split_once('.') {
            None if BUILT_IN_TYPES.contains(&text.as_str()) => None,
            None => Some(Lack::Form("a named type is given as 'SCHEMA.TYPE'")),
            Some((schema, name)) => self.named_by(schema, name).err(),
        };
        if let Some(lack) = lack {
            self.report_string(string, &text, "type", lack);
        } else if spelling.bytes().any(|byte| byte.is_ascii_lowercase()) {
            let message = format!("'{spelling}' is not in upper case, so it never matches");
            let warning = Diagnostic::warning(Code::UnknownTypeString, string.span, message);
            let help = format!("write '{}'", spelling.to_ascii_uppercase());
            self.diagnostics.push(
                warning
                    .label("TYPEOF gives names in upper case")
                    .maybe_help(Some(help)),
            );
        }
    }

    /// The type of the instances that USEDIN finds in this role.
    pub(super) fn users_in_role(&mut self, role: &Expr) -> Ty {
        let env = self.env;
        let Some(text) = self.constant_string(role).filter(|text| !text.is_empty()) else {
            return Ty::UNKNOWN;
        };
        let text = text.to_ascii_lowercase();
        let mut parts = text.splitn(3, '.');
        let lack = match (parts.next(), parts.next(), parts.next()) {
            (Some(schema), Some(entity), Some(name)) => match self.named_by(schema, entity) {
                Ok(Some(Item::Entity(entity))) => {
                    match env
                        .symbols
                        .find(name)
                        .and_then(|name| env.attribute(entity, name))
                    {
                        Some(found) => {
                            let owner = env.attributes
                                [env.attributes[found.id.index()].first.index()]
                            .owner;
                            return Ty::of(Leaf::Entity(owner)).inferred_if(true);
                        }
                        None if env.entities[entity.index()].is_incomplete => return Ty::UNKNOWN,
                        None => Lack::Attribute(entity, name),
                    }
                }
                Ok(Some(_)) => Lack::Form("only an entity has attributes"),
                Ok(None) => return Ty::UNKNOWN,
                Err(lack) => lack,
            },
            _ => Lack::Form("a role is given as 'SCHEMA.ENTITY.ATTRIBUTE'"),
        };
        self.report_string(role, &text, "attribute", lack);
        Ty::UNKNOWN
    }

    /// The value of literals and string constants joined by `+`.
    fn constant_string(&self, string: &Expr) -> Option<String> {
        let piece = |piece| self.string_piece(piece);
        Some(match &string.kind {
            ExprKind::Chain(first, rest) => {
                let rest = rest.iter().map(|(operator, operand)| {
                    piece(operand).filter(|_| *operator == BinaryOp::Add)
                });
                std::iter::once(piece(first))
                    .chain(rest)
                    .collect::<Option<String>>()?
            }
            _ => piece(string)?.to_owned(),
        })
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

    /// `Ok(None)` if a fault elsewhere may hide it.
    fn named_by<'s>(
        &mut self,
        schema_name: &'s str,
        name: &'s str,
    ) -> Result<Option<Item>, Lack<'s>> {
        let env = self.env;
        let own = env.scope(self.scope);
        let schema = match env.symbols.find(schema_name) {
            Some(symbol) if env.units[own.schema.index()].schema.name.symbol == symbol => {
                own.schema
            }
            symbol => *symbol
                .and_then(|symbol| env.schemas_by_name.get(&symbol))
                .ok_or(Lack::Schema(schema_name))?,
        };
        let symbol = env.symbols.find(name).ok_or(Lack::Type(schema, name))?;
        match env.item(schema.into(), symbol, |item| env.fits(item, Wanted::Type)) {
            Lookup::Found(item) | Lookup::Ambiguous(item, _) => Ok(Some(item)),
            Lookup::Broken => Ok(None),
            Lookup::Missing if env.units[schema.index()].interfaced.is_empty() => {
                Err(Lack::Type(schema, name))
            }
            Lookup::Missing => {
                let implicit = env
                    .declarations_named(symbol)
                    .iter()
                    .copied()
                    .find(|&item| match item {
                        Item::Entity(id) => self.is_interfaced(schema, NamedType::Entity(id)),
                        Item::Type(id) => self.is_interfaced(schema, NamedType::Defined(id)),
                        _ => false,
                    });
                implicit.map(Some).ok_or(Lack::Type(schema, name))
            }
        }
    }

    #[cold]
    fn report_string(&mut self, string: &Expr, text: &str, noun: &str, lack: Lack) {
        let env = self.env;
        self.unknown_strings += 1;
        let suggest = |part: &str, names: &mut dyn Iterator<Item = &str>| {
            let meant = (self.unknown_strings <= SUGGESTIONS)
                .then(|| closest(part, names))
                .flatten();
            meant.map(|meant| format!("did you mean {}?", meant.to_ascii_uppercase()))
        };
        let (label, help) = match lack {
            Lack::Form(form) => (form.to_owned(), None),
            Lack::Schema(name) => {
                let mut names = env.units.iter().map(|unit| env.text(unit.schema.name));
                (
                    format!("no schema `{name}` is loaded"),
                    suggest(name, &mut names),
                )
            }
            Lack::Type(schema, name) => {
                let entries = env.scope(schema.into()).names.iter();
                let types = entries
                    .filter(|(_, entry)| matches!(entry.binding, Binding::Item(item) if env.fits(item, Wanted::Type)));
                let label = format!(
                    "`{}` has no entity or type `{name}`",
                    env.schema_name(schema)
                );
                (
                    label,
                    suggest(name, &mut types.map(|(&name, _)| env.symbols.name(name))),
                )
            }
            Lack::Attribute(entity, name) => {
                let label = format!(
                    "`{}` has no attribute `{name}`",
                    env.name_of(Item::Entity(entity))
                );
                (label, suggest(name, &mut env.attribute_names(entity)))
            }
        };
        let message = format!(
            "'{}' names no {noun}, so it never matches",
            text.to_ascii_uppercase()
        );
        self.diagnostics.push(
            Diagnostic::warning(Code::UnknownTypeString, string.span, message)
                .label(label)
                .maybe_help(help),
        );
    }
}
