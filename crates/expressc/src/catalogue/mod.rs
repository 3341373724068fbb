//! The published schemas that the command knows of: which one a file needs, where it is, and how to fetch it.
//!
//! Only facts about these schemas are part of expressc. The schemas themselves are their publishers'.

mod cache;
mod choice;
mod download;
mod edition;
mod places;

pub use cache::Cache;
pub use choice::{Choice, choose};
pub use edition::{Edition, by_id, editions, identify, ids_like, other_names};
pub use places::Places;
