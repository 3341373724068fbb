//! Type declarations (9.1), with their enumerations and SELECTs (8.4).

use expressc_syntax::{Code, Diagnostic, ast};

use super::classes::Classes;
use super::{Checker, Context};
use crate::ir::{
    DefinedType, Enumeration, EnumerationItem, Item, NamedType, Select, Type, TypeId, Underlying,
};
use crate::link::{Ty, TypeInfo};

impl Checker<'_, '_> {
    pub(super) fn defined_type(&mut self, id: TypeId) -> DefinedType {
        let info = &self.env.types[id.index()];
        self.enter(info.site.scope, Context::Type(id));
        let underlying = match info.ast.underlying {
            None => Underlying::Type(Type::Generic(None)),
            Some(ast::Underlying::Type(written)) => {
                Underlying::Type(self.underlying_type(info, &written))
            }
            Some(ast::Underlying::Enumeration(written)) => {
                Underlying::Enumeration(self.enumeration(info, written))
            }
            Some(ast::Underlying::Select(written)) => {
                Underlying::Select(self.select(info, written))
            }
        };
        self.check_labels(info.ast.where_rules.iter().map(|rule| rule.label));
        DefinedType {
            head: self.head(info.site),
            underlying,
            fundamental: info.expanded,
            where_rules: self.domain_rules(info.ast.where_rules),
        }
    }

    /// 193 `concrete_types`
    fn underlying_type(&mut self, info: &TypeInfo, written: &ast::Type) -> Type {
        self.require_instantiable(written, "a defined type");
        match self.data_type(written) {
            Type::Entity(entity) => {
                let name = self.env.name_of(Item::Entity(entity));
                let message = format!("a defined type cannot rename the entity `{name}`");
                let error = Diagnostic::error(Code::WrongKind, written.span, message);
                self.error(error.help(format!("write `SELECT ({name})`")));
                Type::Generic(None)
            }
            // Linking has cut a cycle here.
            Type::Defined(_) if info.underlying == Ty::UNKNOWN => Type::Generic(None),
            lowered => lowered,
        }
    }

    fn enumeration(&mut self, info: &TypeInfo, written: ast::Constructed) -> Enumeration {
        self.record_named_types(written.based_on.as_slice());
        self.require_content(info, written, "an ENUMERATION without items");
        let items = written.items.iter().map(|&name| EnumerationItem {
            name: self.env.text(name).to_owned(),
            name_span: name.span,
            remark: None,
        });
        Enumeration {
            extensible: written.extensible,
            based_on: info.based_on,
            items: items.collect(),
        }
    }

    fn select(&mut self, info: &TypeInfo, written: ast::Constructed) -> Select {
        self.record_named_types(written.based_on.as_slice());
        self.record_named_types(written.items);
        self.require_content(info, written, "a SELECT without members");
        self.check_entities_only(info, written);
        Select {
            extensible: written.extensible,
            generic_entity: written.generic_entity,
            based_on: info.based_on,
            members: info.members.clone(),
        }
    }

    fn require_content(&mut self, info: &TypeInfo, written: ast::Constructed, if_empty: &str) {
        if written.items.is_empty() && !written.extensible && written.based_on.is_none() {
            let message = format!("{if_empty} must be EXTENSIBLE or BASED_ON another");
            self.error(Diagnostic::error(
                Code::InvalidSelect,
                info.site.name.span,
                message,
            ));
        }
    }

    /// A `GENERIC_ENTITY` SELECT and its extensions take only entities (8.4.2).
    fn check_entities_only(&mut self, info: &TypeInfo, written: ast::Constructed) {
        let env = self.env;
        let Some(demanding) = self.generic_entity_base(info) else {
            return;
        };
        for &member in &info.members {
            let NamedType::Defined(member) = member else {
                continue;
            };
            let member = &env.types[member.index()];
            if self.can_be(member.expanded, Classes::ENTITY) {
                continue;
            }
            // An imported member may be listed under another name.
            let listed = written
                .items
                .iter()
                .find(|name| name.symbol == member.site.name.symbol);
            let span = listed.unwrap_or(&info.site.name).span;
            let message = format!(
                "`{}` is no entity, so it cannot be a member",
                env.text(member.site.name)
            );
            let error = Diagnostic::error(Code::InvalidSelect, span, message);
            self.error(error.related(demanding.span, "this is a GENERIC_ENTITY SELECT"));
        }
    }

    /// The name of the nearest SELECT with `GENERIC_ENTITY` on the `BASED_ON` chain, which starts at `info`.
    fn generic_entity_base(&self, info: &TypeInfo) -> Option<ast::Name> {
        let mut current = info;
        while !current.constructed()?.generic_entity {
            current = &self.env.types[current.based_on?.index()];
        }
        Some(current.site.name)
    }
}
