//! Reads and writes the clear-text encoding of ISO 10303-21.

mod fence;
mod pipeline;
mod read;
mod word;
mod write;

pub use read::{ReadOptions, read_bytes, read_from, read_path};
pub use write::{render_cell, render_record, write_path, write_to};

#[cfg(test)]
mod tests;
