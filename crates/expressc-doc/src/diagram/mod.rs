//! EXPRESS-G (Annex D) as SVG.
//!
//! `notation` turns declarations into symbols and lines. `neighbourhood`, `schema` and `imports`
//! choose what a diagram shows. `star` arranges that round one item, `layered` and `sheet` arrange
//! a whole graph, and `svg` prints the result.

mod drawing;
mod geometry;
mod graph;
mod imports;
mod layered;
mod neighbourhood;
mod notation;
mod schema;
mod sheet;
mod star;
mod svg;
mod text;

pub(crate) use drawing::Drawing;
pub(crate) use imports::{Imports, all_imports, imports_of};
pub(crate) use neighbourhood::neighbourhood;
pub(crate) use schema::entity_level;
pub(crate) use svg::{STYLE, inline, standalone};
pub(crate) use text::words;
