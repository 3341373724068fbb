//! The names by which the records of one form, and their values, are shown.
//!
//! ```text
//! #7=PRODUCT('as1','as1','',(#8));     product: id, name, description, frame_of_reference
//! #8=(A('x') B('y'));                  a, b:    a.name, b.name       two attributes are spelt alike
//! #9=UNHEARD_OF(1,2);                  unheard_of: 1, 2              the schema does not describe them
//! ```

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Population, Use};
use crate::dictionary::{Attr, Dictionary};

#[derive(Clone, Debug)]
pub(crate) struct Labels {
    /// Without supertypes, in lower case and in the order of the alphabet.
    pub entities: Vec<String>,
    /// The same as the schema spells them, joined by `&`.
    pub title: String,
    /// One for each parameter, as the schema spells it. No two are alike.
    pub attributes: Vec<String>,
    /// The same in lower case, for JSON.
    #[cfg_attr(not(feature = "serde"), allow(dead_code))]
    pub keys: Vec<String>,
}

impl Population {
    pub(super) fn labels(&self, record: u32) -> &Labels {
        let layout = self.layout(record);
        layout.labels.get_or_init(|| {
            let attributes = attribute_labels(self.dictionary(), &layout.attributes);
            let keys = attributes.iter().map(|label| label.to_ascii_lowercase());
            let entities = self.entity_labels(record);
            let title = if entities.is_empty() {
                "unparsed".to_owned()
            } else {
                entities.join(" & ")
            };
            Labels {
                entities: entities
                    .iter()
                    .map(|name| name.to_ascii_lowercase())
                    .collect(),
                title,
                keys: keys.collect(),
                attributes,
            }
        })
    }

    fn entity_labels(&self, record: u32) -> Vec<String> {
        let dictionary = self.dictionary();
        let mut labels = Vec::new();
        for entity in self.layout(record).shape.leaves(dictionary) {
            let name = dictionary.describe(entity);
            let keyword = dictionary.keyword(entity);
            // `USE FROM … (a AS b)` makes files call the entity by another name than its own.
            if name.eq_ignore_ascii_case(keyword) {
                labels.push(name);
            } else {
                labels.push(keyword.to_ascii_lowercase());
            }
        }
        let form = &self.store.forms()[self.store.form_of(record).0 as usize];
        for part in form.parts() {
            if self.entity_of(part.keyword).is_none() {
                labels.push(self.store.symbol_text(part.keyword).to_owned());
            }
        }
        labels.sort_by_cached_key(|label| label.to_ascii_lowercase());
        labels
    }
}

fn attribute_labels(dictionary: &Dictionary, attributes: &[Attr]) -> Vec<String> {
    let mut counts_by_name: FxHashMap<u32, usize> = FxHashMap::default();
    for &attribute in attributes {
        if attribute != Use::NO_ATTRIBUTE {
            let name = dictionary[attribute].name_number;
            *counts_by_name.entry(name).or_default() += 1;
        }
    }

    let mut labels = Vec::new();
    let mut taken = FxHashSet::default();
    for (&attribute, position) in attributes.iter().zip(1_usize..) {
        let mut label = if attribute == Use::NO_ATTRIBUTE {
            position.to_string()
        } else if counts_by_name[&dictionary[attribute].name_number] > 1 {
            dictionary.attribute_name(attribute)
        } else {
            dictionary[attribute].name.clone()
        };
        // Two schemas may each have an entity of one name.
        if !taken.insert(label.to_ascii_lowercase()) {
            label = position.to_string();
        }
        labels.push(label);
    }
    labels
}
