//! The HTML pages. Maud escapes whatever is spliced into them, so a schema's text stays text.

mod attributes;
mod defined_type;
mod entity;
mod figure;
mod frame;
mod item;
mod list;
mod overview;
mod prose;
mod rules;
mod schema;
mod users;

pub(crate) use figure::{DIAGRAM_SVG, IMPORTS_SVG, IMPORTS_TITLE, diagram_title};
pub(crate) use item::item;
pub(crate) use overview::overview;
pub(crate) use prose::summary;
pub(crate) use schema::schema;
