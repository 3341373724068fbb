//! EXPRESS text for a page: highlighted, with its names linked.

mod highlight;
mod links;
mod notation;

pub(crate) use highlight::{excerpt, fragment};
pub(crate) use links::{Link, links, page_target};
pub(crate) use notation::{bounds, compact, keyword};
