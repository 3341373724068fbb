//! The splices for the fields of the header that were changed.

use std::collections::BTreeMap;

use super::splice::{self, Splice};
use crate::part21::header::{EntityText, Header, Required};
use crate::part21::read::locate::{self, Located, Role};
use crate::part21::state::Section;
use crate::part21::store::{Kept, KeptText};
use crate::part21::write::header::{commented_out, due_position, from_fields, push_field};

pub fn splices(header: &Header, kept: &Kept) -> Vec<Splice> {
    if *header == kept.header {
        return Vec::new();
    }
    let entities = kept.header.entities_as_read();
    let places = Places::find(&kept.text, entities.len());
    let mut splices = Vec::new();
    let mut missing_by_position: BTreeMap<usize, Vec<Vec<u8>>> = BTreeMap::new();
    for required in Required::ALL {
        if header.fields(required) == kept.header.fields(required) {
            continue;
        }
        let is_this = |entity: &EntityText| entity.required == Some(required);
        let Some(number) = entities.iter().position(is_this) else {
            let position = places.start_of(due_position(entities, required));
            let lines = missing_by_position.entry(position).or_default();
            lines.push(from_fields(header, required));
            continue;
        };
        let statement = &places.entities[number];
        if entities[number].is_parsed {
            splices.extend(change(header, kept, required, statement));
        } else {
            splices.push(supersede(header, kept, required, statement));
        }
    }
    for (position, mut lines) in missing_by_position {
        if !places.has_section {
            lines.insert(0, b"HEADER;".to_vec());
            lines.push(b"ENDSEC;".to_vec());
        }
        splices.push(Splice::of_new_lines(&kept.text, position, &lines));
    }
    splices
}

/// Replaces the fields that differ, or else the whole entity.
fn change(header: &Header, kept: &Kept, entity: Required, statement: &Located) -> Vec<Splice> {
    let fields = header.fields(entity);
    let original_fields = kept.header.fields(entity);
    let Some(ranges) = splice::parameter_ranges(&kept.text, statement, fields.len()) else {
        let text = from_fields(header, entity);
        return vec![Splice::of_statement(statement, &text)];
    };
    let mut splices = Vec::new();
    for (position, range) in ranges.into_iter().enumerate() {
        if fields[position] != original_fields[position] {
            let mut text = Vec::new();
            push_field(fields[position], &mut text);
            splices.push(Splice { range, text });
        }
    }
    splices
}

/// The program has never seen the fields of an entity that could not be parsed, so its text stays, as a comment.
fn supersede(header: &Header, kept: &Kept, entity: Required, statement: &Located) -> Splice {
    let mut text = from_fields(header, entity);
    text.push(b' ');
    text.extend(commented_out(kept.text.to_vec(statement.range.clone())));
    Splice {
        range: statement.range.clone(),
        text,
    }
}

/// Where the header lies in the text.
struct Places {
    entities: Vec<Located>,
    /// The position of the statement after the header, which is usually its `ENDSEC;`.
    end: usize,
    /// Whether the file has a header at all.
    has_section: bool,
}

impl Places {
    fn find(text: &KeptText, entity_count: usize) -> Self {
        let mut places = Self {
            entities: Vec::new(),
            end: text.end(),
            has_section: false,
        };
        for statement in text.pieces().iter().flat_map(locate::statements) {
            let section = statement.section_after;
            places.has_section |= section == Section::Header;
            if statement.role == Role::HeaderEntity {
                places.entities.push(statement);
                continue;
            }
            let is_past_header = !matches!(section, Section::BeforeHeader | Section::Header);
            if is_past_header && places.entities.len() == entity_count {
                places.end = statement.range.start;
                break;
            }
        }
        places
    }

    /// The position of the entity with that number, or else of the header's end.
    fn start_of(&self, number: usize) -> usize {
        match self.entities.get(number) {
            Some(entity) => entity.range.start,
            None => self.end,
        }
    }
}
