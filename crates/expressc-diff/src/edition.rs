//! What is compared, and which old schema goes with which new one.

use expressc_resolve::ir::{Library, SchemaId};

#[derive(Clone, Copy, Debug)]
pub struct Edition<'l> {
    pub library: &'l Library,
    /// The schemas to compare.
    pub schemas: &'l [SchemaId],
    /// Whether something that it imports could not be found.
    pub lacks_imports: bool,
}

#[derive(Debug, Default)]
pub(crate) struct SchemaPairs {
    /// Each old schema with its new one.
    pub pairs: Vec<(SchemaId, SchemaId)>,
    pub removed: Vec<SchemaId>,
    pub added: Vec<SchemaId>,
}

impl SchemaPairs {
    /// Pairs schemas by name, even with a schema that the other edition only imports.
    ///
    /// If that leaves exactly one on each side, it is taken to have been renamed.
    pub fn new(old: Edition, new: Edition) -> Self {
        let mut found = Self::default();
        for &before in old.schemas {
            let name = &old.library[before].name;
            match new.schemas_named(name).find(|&after| !found.has_new(after)) {
                Some(after) => found.pairs.push((before, after)),
                None => found.removed.push(before),
            }
        }
        for &after in new.schemas {
            if found.has_new(after) {
                continue;
            }
            let name = &new.library[after].name;
            match old
                .schemas_named(name)
                .find(|&before| !found.has_old(before))
            {
                Some(before) => found.pairs.push((before, after)),
                None => found.added.push(after),
            }
        }
        if found.removed.len() == 1 && found.added.len() == 1 {
            found
                .pairs
                .push((found.removed.remove(0), found.added.remove(0)));
        }
        found
    }

    fn has_old(&self, schema: SchemaId) -> bool {
        self.pairs.iter().any(|&(before, _)| before == schema)
    }

    fn has_new(&self, schema: SchemaId) -> bool {
        self.pairs.iter().any(|&(_, after)| after == schema)
    }
}

impl Edition<'_> {
    /// Those that are to be compared come before those that are only imported.
    fn schemas_named(&self, name: &str) -> impl Iterator<Item = SchemaId> {
        let loaded = (0..self.library.schemas.len() as u32).map(SchemaId);
        let candidates = self.schemas.iter().copied().chain(loaded);
        candidates.filter(move |&id| self.library[id].name.eq_ignore_ascii_case(name))
    }
}
