//! Interfaces (11) that bring what the schema never names, and names that rest on what no interface brings.

use expressc_resolve::ir::{
    Import, Interface, InterfaceKind, Item, Library, NameUse, SchemaId, Span, Target, Underlying,
};
use expressc_syntax::{Code, Diagnostic};
use rustc_hash::{FxHashMap, FxHashSet};

pub(crate) fn check(
    library: &Library,
    declarations: &FxHashMap<SchemaId, Vec<Item>>,
) -> Vec<Diagnostic> {
    let importing = declarations
        .iter()
        .filter(|(schema, _)| !library[**schema].interfaces.is_empty());
    let items = importing.clone().flat_map(|(_, items)| items).copied();
    let in_strings = library.names_in_strings(items);
    let wanted = Wanted::by_importers(library);

    let mut warnings = Vec::new();
    for (&schema, _) in importing {
        let in_strings = within(&in_strings, library[schema].span);
        let usage = Usage {
            library,
            schema,
            named: named_items(library, schema, in_strings),
            wanted: &wanted,
        };
        for interface in &library[schema].interfaces {
            usage.check(interface, &mut warnings);
        }
        check_implicit(library, schema, in_strings, &mut warnings);
    }
    warnings
}

/// `uses` are in the order of the text.
fn within(uses: &[NameUse], span: Span) -> &[NameUse] {
    let from_start = &uses[uses.partition_point(|name| name.span.start < span.start)..];
    &from_start[..from_start.partition_point(|name| name.span.start < span.end)]
}

/// What the schema's declarations name, in code or in strings. An enumeration item counts for its type.
fn named_items(library: &Library, schema: SchemaId, in_strings: &[NameUse]) -> FxHashSet<Item> {
    let declarations = library[schema].declarations.iter();
    let in_code = declarations.flat_map(|&item| library.names.uses_in(library.head(item).span));
    let mut named = FxHashSet::default();
    for name in in_code.chain(in_strings) {
        match name.target {
            Target::Item(item) => named.insert(item),
            Target::EnumerationItem(ty, _) => named.insert(Item::Type(ty)),
            _ => continue,
        };
    }
    named
}

/// What the loaded schemas import from each schema: `None` stands for all that it offers.
struct Wanted(FxHashSet<(SchemaId, Option<Item>)>);

impl Wanted {
    fn by_importers(library: &Library) -> Wanted {
        let mut wanted = FxHashSet::default();
        for interface in library.schemas.iter().flat_map(|schema| &schema.interfaces) {
            match &interface.items {
                Some(items) => wanted.extend(
                    items
                        .iter()
                        .map(|import| (interface.schema, Some(import.item))),
                ),
                None => wanted.extend([(interface.schema, None)]),
            }
        }
        Wanted(wanted)
    }

    fn is_taken_from(&self, schema: SchemaId, item: Item) -> bool {
        self.0.contains(&(schema, None)) || self.0.contains(&(schema, Some(item)))
    }
}

/// What one schema does with its imports.
struct Usage<'l> {
    library: &'l Library,
    schema: SchemaId,
    named: FxHashSet<Item>,
    wanted: &'l Wanted,
}

impl Usage<'_> {
    fn check(&self, interface: &Interface, warnings: &mut Vec<Diagnostic>) {
        let library = self.library;
        // A schema that declares nothing is there to gather others.
        if interface.kind == InterfaceKind::Use && library[self.schema].declarations.is_empty() {
            return;
        }
        let Some(listed) = &interface.items else {
            if !offered(library, interface.schema)
                .any(|item| self.has_purpose(interface.kind, item))
            {
                let message = format!(
                    "nothing from `{}` is named in this schema",
                    library[interface.schema].name
                );
                warnings.push(unused(interface.kind, interface.span, message));
            }
            return;
        };
        let mut unused_items: FxHashSet<Item> = listed.iter().map(|import| import.item).collect();
        unused_items.retain(|&item| !self.has_purpose(interface.kind, item));
        for name in library.names.uses_in(interface.span) {
            if let Target::Item(item) = name.target
                && unused_items.remove(&item)
            {
                let spelling = library.sources.text(name.span);
                let message = format!("`{spelling}` is imported, but never named in this schema");
                warnings.push(unused(interface.kind, name.span, message));
            }
        }
    }

    fn has_purpose(&self, kind: InterfaceKind, item: Item) -> bool {
        let is_passed_on =
            kind == InterfaceKind::Use && self.wanted.is_taken_from(self.schema, item);
        self.named.contains(&item) || is_passed_on || is_extension(self.library, item)
    }
}

fn unused(kind: InterfaceKind, span: Span, message: String) -> Diagnostic {
    match kind {
        InterfaceKind::Reference => Diagnostic::warning(Code::UnusedImport, span, message),
        InterfaceKind::Use => Diagnostic::warning(Code::UnusedUse, span, message)
            .help("keep it if exchange files are to hold its instances, or if other schemas import it from here"),
    }
}

/// What a schema declares or USEs.
fn offered(library: &Library, schema: SchemaId) -> impl Iterator<Item = Item> {
    let is_used = |import: &&Import| import.kind == InterfaceKind::Use;
    let used = library[schema]
        .imports
        .iter()
        .filter(is_used)
        .map(|import| import.item);
    library[schema].declarations.iter().copied().chain(used)
}

/// To import it widens the type that it is BASED_ON.
fn is_extension(library: &Library, item: Item) -> bool {
    let Item::Type(ty) = item else {
        return false;
    };
    match &library[ty].underlying {
        Underlying::Enumeration(enumeration) => enumeration.based_on.is_some(),
        Underlying::Select(select) => select.based_on.is_some(),
        Underlying::Type(_) => false,
    }
}

/// The name of an implicit import (11.4) is unknown in code, but its enumeration items and its name in a string are not.
fn check_implicit(
    library: &Library,
    schema: SchemaId,
    in_strings: &[NameUse],
    warnings: &mut Vec<Diagnostic>,
) {
    let mut needs: Vec<(Span, Item)> = Vec::new();
    for name in library.names.uses_in(library[schema].span) {
        if let Target::EnumerationItem(ty, _) = name.target
            && !is_extension(library, Item::Type(ty))
        {
            needs.push((name.span, Item::Type(ty)));
        }
    }
    for pair in in_strings.windows(2) {
        if pair[0].target == Target::Schema(schema)
            && let Target::Item(item) = pair[1].target
        {
            needs.push((pair[1].span, item));
        }
    }

    let mut settled: FxHashSet<Item> = library.visible_in(schema).map(|(_, item)| item).collect();
    for (span, item) in needs {
        let head = library.head(item);
        if head.schema == schema || !settled.insert(item) {
            continue;
        }
        let message = format!(
            "this relies on `{}`, which only comes in implicitly",
            head.name
        );
        let remedy = format!(
            "add `REFERENCE FROM {} ({});`",
            library[head.schema].name, head.name
        );
        warnings.push(Diagnostic::warning(Code::ImplicitImport, span, message).help(remedy));
    }
}
