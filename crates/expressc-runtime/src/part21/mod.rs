//! Reads and writes the clear-text encoding of ISO 10303-21.

mod fence;
pub(crate) mod header;
mod pipeline;
mod read;
pub(crate) mod store;
mod word;
mod write;

pub use read::{ReadOptions, read_bytes, read_from, read_path};
pub use write::{render_cell, render_record, write_path, write_to};

#[cfg(test)]
mod tests;
