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
    pub pairs: Vec<(SchemaId, SchemaId)>,
    pub removed: Vec<SchemaId>,
    pub added: Vec<SchemaId>,
}

impl SchemaPairs {
    /// By name, even with a schema that the other edition only imports; then the two that are left, if it is two.
    pub fn new(old: Edition, new: Edition) -> Self {
        let mut found = Self::default();
        for &schema in old.schemas {
            match new.namesake(&old.library[schema].name, |id| {
                found.pairs.iter().all(|pair| pair.1 != id)
            }) {
                Some(partner) => found.pairs.push((schema, partner)),
                None => found.removed.push(schema),
            }
        }
        for &schema in new.schemas {
            if found.pairs.iter().all(|pair| pair.1 != schema) {
                match old.namesake(&new.library[schema].name, |id| {
                    found.pairs.iter().all(|pair| pair.0 != id)
                }) {
                    Some(partner) => found.pairs.push((partner, schema)),
                    None => found.added.push(schema),
                }
            }
        }
        if let (&[removed], &[added]) = (&found.removed[..], &found.added[..]) {
            found.pairs.push((removed, added));
            (found.removed, found.added) = Default::default();
        }
        found
    }
}

impl Edition<'_> {
    fn namesake(&self, name: &str, is_free: impl Fn(SchemaId) -> bool) -> Option<SchemaId> {
        let loaded = (0..self.library.schemas.len() as u32).map(SchemaId);
        let mut candidates = self.schemas.iter().copied().chain(loaded);
        candidates.find(|&id| self.library[id].name.eq_ignore_ascii_case(name) && is_free(id))
    }
}
