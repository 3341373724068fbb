//! Reads format 1 of the schema table, which `docs/generated-code.md` specifies.
//!
//! Users check tables in with their generated code, so this format is read for good.

use std::str::{FromStr, SplitAsciiWhitespace};
use std::sync::OnceLock;

use rustc_hash::FxHashMap;

use super::{
    Aggregate, AggregateKind, Attr, Attribute, AttributeDeclaration, AttributeKind, Bound,
    Constraint, Declaration, Dictionary, Entity, Enumeration, Field, Global, GlobalScope, Inverse,
    Rule, RuleId, Select, Ty, Type, TypeKind, Width,
};

impl Dictionary {
    /// # Panics
    /// If `table` is not as expressc wrote it.
    #[must_use]
    pub fn from_table(table: &str) -> Self {
        let mut reader = Reader::default();
        reader.add_built_in_types();
        for line in table.lines().filter(|line| !line.trim().is_empty()) {
            let (fields, text) = line.split_once(" : ").unwrap_or((line, ""));
            let understood = reader.line(&mut Words(fields.split_ascii_whitespace()), text);
            assert!(
                understood.is_some(),
                "the schema table was edited or is from a newer expressc, at `{line}`"
            );
        }
        reader.dictionary.link();
        reader.dictionary
    }
}

#[derive(Default)]
struct Reader {
    dictionary: Dictionary,
    name_numbers: FxHashMap<String, u32>,
}

struct Words<'t>(SplitAsciiWhitespace<'t>);

impl<'t> Words<'t> {
    fn word(&mut self) -> Option<&'t str> {
        self.0.next()
    }

    fn number<N: FromStr>(&mut self) -> Option<N> {
        self.word()?.parse().ok()
    }

    fn ty(&mut self) -> Option<Ty> {
        self.number().map(Ty)
    }

    fn all<T>(&mut self, make: fn(u32) -> T) -> Option<Vec<T>> {
        self.0
            .by_ref()
            .map(|word| word.parse().ok().map(make))
            .collect()
    }

    fn has(&self, flag: &str) -> bool {
        self.0.clone().any(|word| word == flag)
    }

    fn bound(&mut self) -> Option<Bound> {
        let word = self.word()?;
        match word.strip_prefix('@') {
            _ if word == "?" => Some(Bound::Open),
            Some(body) => body.parse().ok().map(Bound::Computed),
            None => word.parse().ok().map(Bound::Fixed),
        }
    }

    fn constraint(&mut self) -> Option<Constraint> {
        let operator = match self.word()? {
            "oneof" => Constraint::OneOf,
            "and" => Constraint::And,
            "andor" => Constraint::AndOr,
            entity => return entity.parse().ok().map(|ty| Constraint::Entity(Ty(ty))),
        };
        let count: usize = self.number()?;
        (0..count)
            .map(|_| self.constraint())
            .collect::<Option<_>>()
            .map(operator)
    }
}

impl Reader {
    fn add_built_in_types(&mut self) {
        use AggregateKind::{Array, Bag, Initializer, List, Set};
        use TypeKind::{
            Binary, Boolean, Generic, GenericEntity, Integer, Logical, Number, Real, String,
        };
        let any = Width {
            limit: Bound::Open,
            fixed: false,
        };
        for kind in [
            Generic,
            GenericEntity,
            Boolean,
            Logical,
            Integer,
            Real,
            Number,
            String(any),
            Binary(any),
        ] {
            self.add_type(kind);
        }
        for kind in [Array, Bag, List, Set, Initializer] {
            let (element, lower, upper) = (Ty::GENERIC, Bound::Open, Bound::Open);
            let plain = Aggregate {
                kind,
                element,
                lower,
                upper,
                optional: true,
                unique: false,
                computed: false,
            };
            self.add_type(TypeKind::Aggregate(plain));
        }
    }

    fn add_type(&mut self, kind: TypeKind) {
        let (base, containers, memberships) = (Ty::GENERIC, Vec::new(), OnceLock::new());
        self.dictionary.types.push(Type {
            kind,
            base,
            declaration: None,
            has_type_rules: false,
            containers,
            memberships,
        });
    }

    fn current(&self) -> Ty {
        Ty(self.dictionary.types.len() as u32 - 1)
    }

    fn declaration(&mut self) -> Option<&mut Declaration> {
        self.dictionary.types.last_mut()?.declaration.as_deref_mut()
    }

    fn entity(&mut self) -> Option<&mut Entity> {
        match &mut self.dictionary.types.last_mut()?.kind {
            TypeKind::Entity(entity) => Some(entity),
            _ => None,
        }
    }

    fn add_rule(&mut self, name: String, text: &str, body: u32) -> RuleId {
        self.dictionary.rules.push(Rule {
            name: name.to_ascii_lowercase(),
            text: text.to_owned(),
            body,
        });
        RuleId(self.dictionary.rules.len() as u32 - 1)
    }

    fn add_own_rule(&mut self, label: &str, text: &str, body: u32) -> Option<RuleId> {
        let name = [&self.declaration()?.name, label].join(".");
        Some(self.add_rule(name, text, body))
    }

    fn line(&mut self, words: &mut Words<'_>, text: &str) -> Option<()> {
        match words.word()? {
            "format" => return (words.word()? == "1").then_some(()),
            "root" => {
                (self.dictionary.root, self.dictionary.open) =
                    (words.word()?.to_owned(), words.has("open"))
            }
            "schema" => self.dictionary.schemas.push(words.word()?.to_owned()),
            "function" => self.dictionary.functions.push(words.word()?.to_owned()),
            "items" => {
                for item in words.0.by_ref() {
                    self.dictionary
                        .item_numbers
                        .insert(item.to_owned(), self.dictionary.items.len() as u32);
                    self.dictionary.items.push(item.to_owned());
                }
            }
            "global" => {
                let rule = self.add_rule(words.word()?.to_owned(), text, words.number()?);
                let scope = match words.word()? {
                    "each" => GlobalScope::Each(words.ty()?),
                    which => GlobalScope::Model(which.parse().ok()?),
                };
                self.dictionary.globals.push(Global { rule, scope });
            }
            "type" => self.type_line(words)?,
            "named" => {
                let (name, schema) = (words.word()?, words.number()?);
                let keyword = words.word().unwrap_or(name).to_ascii_uppercase();
                let current = self.current();
                self.dictionary.keywords.insert(keyword.clone(), current);
                let declaration = Declaration {
                    name: name.to_owned(),
                    schema,
                    keyword,
                    ..Declaration::default()
                };
                self.dictionary.types.last_mut()?.declaration = Some(Box::new(declaration));
            }
            "short" => {
                let (short, current) = (words.word()?, self.current());
                self.dictionary
                    .keywords
                    .entry(short.to_owned())
                    .or_insert(current);
                self.declaration()?.short_name = Some(short.to_owned());
            }
            "in" => {
                for word in words.0.by_ref() {
                    let (schema, name) = word
                        .split_once('=')
                        .map_or((word, None), |(s, n)| (s, Some(n.to_owned())));
                    self.declaration()?
                        .importers
                        .push((schema.parse().ok()?, name));
                }
            }
            "where" => {
                let rule = self.add_own_rule(words.word()?, text, words.number()?)?;
                self.declaration()?.where_rules.push(rule);
            }
            "relatives" => match &mut self.dictionary.types.last_mut()?.kind {
                TypeKind::Enumeration(enumeration) => enumeration.relatives = words.all(Ty)?,
                _ => return None,
            },
            word => self.entity_line(word, words, text)?,
        }
        Some(())
    }

    fn type_line(&mut self, words: &mut Words<'_>) -> Option<()> {
        (words.number() == Some(self.dictionary.types.len())).then_some(())?;
        let width = |words: &mut Words<'_>| {
            Some(Width {
                limit: words.bound()?,
                fixed: words.has("fixed"),
            })
        };
        let aggregate = |kind, words: &mut Words<'_>| {
            let (lower, upper, element) = (words.bound()?, words.bound()?, words.ty()?);
            let computed = matches!(
                (lower, upper),
                (Bound::Computed(_), _) | (_, Bound::Computed(_))
            );
            let (optional, unique) = (words.has("optional"), words.has("unique"));
            Some(TypeKind::Aggregate(Aggregate {
                kind,
                element,
                lower,
                upper,
                optional,
                unique,
                computed,
            }))
        };
        let kind = match words.word()? {
            "entity" => TypeKind::Entity(Box::new(Entity {
                supertypes: words.all(Ty)?,
                ..Entity::default()
            })),
            "renames" => TypeKind::Renamed(words.ty()?),
            "enumeration" => TypeKind::Enumeration(Enumeration {
                items: words.all(|n| n)?,
                relatives: Vec::new(),
            }),
            word @ ("select" | "select+") => {
                let mut select = Box::<Select>::default();
                (select.members, select.has_other) = (words.all(Ty)?, word == "select+");
                TypeKind::Select(select)
            }
            "string" => TypeKind::String(width(words)?),
            "binary" => TypeKind::Binary(width(words)?),
            "array" => aggregate(AggregateKind::Array, words)?,
            "bag" => aggregate(AggregateKind::Bag, words)?,
            "list" => aggregate(AggregateKind::List, words)?,
            "set" => aggregate(AggregateKind::Set, words)?,
            "aggregate" => aggregate(AggregateKind::Initializer, words)?,
            _ => return None,
        };
        self.add_type(kind);
        Some(())
    }

    fn entity_line(&mut self, word: &str, words: &mut Words<'_>, text: &str) -> Option<()> {
        match word {
            "abstract" => self.entity()?.is_abstract = true,
            "subtypes" => self.entity()?.constraints.push(words.constraint()?),
            "total" => self.entity()?.total_over.push(words.all(Ty)?),
            "unique" => {
                let rule = self.add_own_rule(words.word()?, text, 0)?;
                self.entity()?.unique_rules.push((rule, words.all(Attr)?));
            }
            "fields" => {
                for word in words.0.by_ref() {
                    let (attribute, ty) = word.trim_end_matches(['?', '*']).split_once(':')?;
                    let (attribute, ty) = (Attr(attribute.parse().ok()?), Ty(ty.parse().ok()?));
                    let (optional, derivable) = (word.contains('?'), word.contains('*'));
                    self.entity()?.fields.push(Field {
                        attribute,
                        ty,
                        optional,
                        derivable,
                    });
                }
            }
            _ => self.attribute_line(word, words)?,
        }
        Some(())
    }

    fn attribute_line(&mut self, word: &str, words: &mut Words<'_>) -> Option<()> {
        let (attribute, name, ty) = (Attr(words.number()?), words.word()?, words.ty()?);
        let kind = match word {
            "explicit" => AttributeKind::Explicit {
                optional: words.has("optional"),
            },
            "derived" => AttributeKind::Derived {
                body: words.number()?,
            },
            "inverse" => {
                let (entity, attribute) = (words.ty()?, Attr(words.number()?));
                AttributeKind::Inverse(Inverse {
                    entity,
                    attribute,
                    rule: self.add_own_rule(name, "", 0)?,
                })
            }
            _ => return None,
        };
        let unused = self.name_numbers.len() as u32;
        let name_number = *self
            .name_numbers
            .entry(name.to_ascii_lowercase())
            .or_insert(unused);
        if !words.has("redeclared") {
            (attribute.0 as usize == self.dictionary.attributes.len()).then_some(())?;
            let (name, owner, explicit) = (name.to_owned(), self.current(), word == "explicit");
            self.dictionary.attributes.push(Attribute {
                name,
                owner,
                ty,
                explicit,
                name_number,
            });
        }
        self.entity()?.attributes.push(AttributeDeclaration {
            attribute,
            name: name.to_owned(),
            name_number,
            ty,
            kind,
        });
        Some(())
    }
}
