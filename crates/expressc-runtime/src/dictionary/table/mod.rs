//! Reads the schema table, which `docs/contributing/table-format.md` specifies.
//!
//! Users check tables in with their generated code, so each format is read for good. Format 2 only adds lines to
//! format 1, and one reader serves both. The reader's methods give `None` for a line that they do not understand.

mod entity;
mod words;

use rustc_hash::FxHashMap;

use super::{
    Aggregate, AggregateKind, Bound, Declaration, Dictionary, Entity, Enumeration, Global,
    GlobalScope, Importer, Rule, RuleId, Select, Ty, Type, TypeKind, Width,
};
use words::Words;

impl Dictionary {
    /// # Panics
    /// If `table` is not as expressc wrote it.
    #[must_use]
    pub fn from_table(table: &str) -> Self {
        let mut reader = Reader::default();
        reader.add_built_in_types();
        for line in table.lines().filter(|line| !line.trim_ascii().is_empty()) {
            let (words, message) = split_off_message(line);
            let understood = reader.line(Words::new(words), message);
            assert!(
                understood.is_some(),
                "the schema table was edited or is from a newer expressc, at `{line}`"
            );
        }
        reader.dictionary.link();
        reader.dictionary
    }
}

/// Few lines have a colon, and that is much quicker to seek than the whole mark.
fn split_off_message(line: &str) -> (&str, &str) {
    if !line.contains(':') {
        return (line, "");
    }
    line.split_once(" : ").unwrap_or((line, ""))
}

#[derive(Default)]
struct Reader {
    dictionary: Dictionary,
    /// A number for each name of an attribute, in lower case.
    name_numbers: FxHashMap<String, u32>,
}

impl Reader {
    /// In the order of the constants of [`Ty`].
    fn add_built_in_types(&mut self) {
        let any_width = Width {
            limit: Bound::Open,
            fixed: false,
        };
        let any_aggregate = |kind| {
            TypeKind::Aggregate(Aggregate {
                kind,
                element: Ty::GENERIC,
                lower: Bound::Open,
                upper: Bound::Open,
                optional: true,
                unique: false,
                computed: false,
            })
        };
        let kinds = [
            TypeKind::Generic,
            TypeKind::GenericEntity,
            TypeKind::Boolean,
            TypeKind::Logical,
            TypeKind::Integer,
            TypeKind::Real,
            TypeKind::Number,
            TypeKind::String(any_width),
            TypeKind::Binary(any_width),
            any_aggregate(AggregateKind::Array),
            any_aggregate(AggregateKind::Bag),
            any_aggregate(AggregateKind::List),
            any_aggregate(AggregateKind::Set),
            any_aggregate(AggregateKind::Initializer),
        ];
        self.dictionary.types.extend(kinds.map(Type::new));
    }

    fn line(&mut self, mut words: Words<'_>, message: &str) -> Option<()> {
        match words.next()? {
            "format" => self.format(words),
            "root" => self.root(words),
            "schema" => self.schema(words),
            "type" => self.new_type(words),
            "named" => self.named(words),
            "short" => self.short_name(words),
            "in" => self.importers(words),
            "relatives" => self.relatives(words),
            "where" => self.where_rule(words, message),
            "global" => self.global_rule(words, message),
            "constant" => self.constant(words),
            "structless" => self.structless(words),
            "items" => self.items(words),
            "function" => self.function(words),
            first => self.entity_line(first, words, message),
        }
    }

    fn format(&mut self, mut words: Words<'_>) -> Option<()> {
        self.dictionary.constants = match words.next()? {
            "1" => None,
            "2" => Some(FxHashMap::default()),
            _ => return None,
        };
        Some(())
    }

    fn root(&mut self, mut words: Words<'_>) -> Option<()> {
        self.dictionary.root = words.next()?.to_owned();
        self.dictionary.open = words.has_flag("open");
        Some(())
    }

    fn schema(&mut self, mut words: Words<'_>) -> Option<()> {
        self.dictionary.schemas.push(words.next()?.to_owned());
        Some(())
    }

    fn new_type(&mut self, mut words: Words<'_>) -> Option<()> {
        let number: usize = words.number()?;
        if number != self.dictionary.types.len() {
            return None;
        }
        self.dictionary.types.push(Type::new(type_kind(words)?));
        Some(())
    }

    fn named(&mut self, mut words: Words<'_>) -> Option<()> {
        let name = words.next()?;
        let schema = words.number()?;
        let keyword = words.next().unwrap_or(name).to_ascii_uppercase();
        let ty = self.current_type();
        self.dictionary.keywords.insert(keyword.clone(), ty);
        self.dictionary.types.last_mut()?.declaration = Some(Box::new(Declaration {
            name: name.to_owned(),
            schema,
            keyword,
            ..Declaration::default()
        }));
        Some(())
    }

    fn short_name(&mut self, mut words: Words<'_>) -> Option<()> {
        let name = words.next()?.to_owned();
        let ty = self.current_type();
        // A long name that is spelled alike wins.
        self.dictionary.keywords.entry(name.clone()).or_insert(ty);
        self.current_declaration()?.short_name = Some(name);
        Some(())
    }

    fn importers(&mut self, words: Words<'_>) -> Option<()> {
        for word in words {
            let (schema, alias) = match word.split_once('=') {
                Some((schema, alias)) => (schema, Some(alias.to_owned())),
                None => (word, None),
            };
            let schema = schema.parse().ok()?;
            let importers = &mut self.current_declaration()?.importers;
            importers.push(Importer { schema, alias });
        }
        Some(())
    }

    fn relatives(&mut self, mut words: Words<'_>) -> Option<()> {
        let TypeKind::Enumeration(enumeration) = &mut self.dictionary.types.last_mut()?.kind else {
            return None;
        };
        enumeration.relatives = words.numbers(Ty)?;
        Some(())
    }

    fn where_rule(&mut self, mut words: Words<'_>, message: &str) -> Option<()> {
        let label = words.next()?;
        let body = words.number()?;
        let rule = self.add_own_rule(label, message, body)?;
        self.current_declaration()?.where_rules.push(rule);
        Some(())
    }

    fn global_rule(&mut self, mut words: Words<'_>, message: &str) -> Option<()> {
        let name = words.next()?;
        let body = words.number()?;
        let scope = match words.next()? {
            "each" => GlobalScope::Each(words.ty()?),
            position => GlobalScope::Model(position.parse().ok()?),
        };
        let rule = self.add_rule(name, message, body);
        self.dictionary.globals.push(Global { rule, scope });
        Some(())
    }

    fn constant(&mut self, mut words: Words<'_>) -> Option<()> {
        let name = words.next()?.to_ascii_uppercase();
        let body = words.number()?;
        self.dictionary.constants.as_mut()?.insert(name, body);
        Some(())
    }

    fn items(&mut self, words: Words<'_>) -> Option<()> {
        for item in words {
            let number = self.dictionary.items.len() as u32;
            self.dictionary.item_numbers.insert(item.to_owned(), number);
            self.dictionary.items.push(item.to_owned());
        }
        Some(())
    }

    fn function(&mut self, mut words: Words<'_>) -> Option<()> {
        self.dictionary.functions.push(words.next()?.to_owned());
        Some(())
    }

    /// That of the last `type` line, which the lines after it describe.
    fn current_type(&self) -> Ty {
        Ty(self.dictionary.types.len() as u32 - 1)
    }

    fn current_declaration(&mut self) -> Option<&mut Declaration> {
        self.dictionary.types.last_mut()?.declaration.as_deref_mut()
    }

    fn add_rule(&mut self, name: &str, message: &str, body: u32) -> RuleId {
        let id = RuleId(self.dictionary.rules.len() as u32);
        self.dictionary.rules.push(Rule {
            name: name.to_ascii_lowercase(),
            text: message.to_owned(),
            body,
        });
        id
    }

    /// Adds a rule of the current type.
    fn add_own_rule(&mut self, label: &str, message: &str, body: u32) -> Option<RuleId> {
        let name = [&self.current_declaration()?.name, ".", label].concat();
        Some(self.add_rule(&name, message, body))
    }
}

/// What follows `type NUMBER`.
fn type_kind(mut words: Words<'_>) -> Option<TypeKind> {
    let kind = match words.next()? {
        "entity" => TypeKind::Entity(Box::new(Entity {
            supertypes: words.numbers(Ty)?,
            ..Entity::default()
        })),
        "renames" => TypeKind::Renamed(words.ty()?),
        "enumeration" => TypeKind::Enumeration(Enumeration {
            items: words.numbers(u32::from)?,
            relatives: Vec::new(),
        }),
        word @ ("select" | "select+") => {
            let mut select = Box::<Select>::default();
            select.members = words.numbers(Ty)?;
            select.has_other = word == "select+";
            TypeKind::Select(select)
        }
        "string" => TypeKind::String(words.width()?),
        "binary" => TypeKind::Binary(words.width()?),
        "array" => TypeKind::Aggregate(words.aggregate(AggregateKind::Array)?),
        "bag" => TypeKind::Aggregate(words.aggregate(AggregateKind::Bag)?),
        "list" => TypeKind::Aggregate(words.aggregate(AggregateKind::List)?),
        "set" => TypeKind::Aggregate(words.aggregate(AggregateKind::Set)?),
        "aggregate" => TypeKind::Aggregate(words.aggregate(AggregateKind::Initializer)?),
        _ => return None,
    };
    Some(kind)
}

#[cfg(test)]
mod tests {
    use super::{Dictionary, Ty};

    const HEAD: &str = "root s\nschema s\ntype 14 entity\n named e 0\n";

    #[test]
    fn only_format_2_knows_its_constants() {
        let old = Dictionary::from_table(&format!("format 1\n{HEAD}"));
        assert!(old.constants.is_none());

        let new = Dictionary::from_table(&format!("format 2\n{HEAD}constant origin 3\n"));
        assert_eq!(new.constants.unwrap()["ORIGIN"], 3);
    }

    #[test]
    fn an_empty_total_over_of_format_1_is_void() {
        let dictionary = Dictionary::from_table(&format!("format 1\n{HEAD} total\n"));
        assert!(dictionary.entity(Ty(14)).unwrap().total_over.is_empty());
    }

    #[test]
    #[should_panic(expected = "from a newer expressc, at `format 3`")]
    fn a_later_format_is_refused() {
        drop(Dictionary::from_table("format 3"));
    }
}
