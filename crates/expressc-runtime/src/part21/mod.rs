//! Exchange files (ISO 10303-21) to a store and back, knowing no schema.
//!
//! ```text
//! bytes ─ archive ─ read ─ store ─ write ─ archive ─ bytes
//! ```
//!
//! Of the rest of the runtime, this folder uses only errors, findings and `Printable`.

mod archive;
mod calendar;
mod charset;
mod fence;
pub(crate) mod header;
mod pipeline;
mod read;
mod state;
pub(crate) mod store;
mod word;
mod write;

pub use archive::{EXTENSIONS, is_exchange_file};
pub use read::{Document, Input, ReadOptions, read_bytes, read_each, read_from, read_path};
pub use write::{EntityKeywords, render_cell, render_record, write_path, write_to};

#[cfg(test)]
mod tests;
