//! The linker and type checker of expressc, which make the [`ir`] from parsed schemas.
//!
//! `link` connects the declarations with one another, `check` lowers each to the IR, and `restriction` warns of the
//! standard's remaining rules. [`closure`] then picks what one root schema needs.

mod cache;
mod check;
pub mod closure;
mod cycle;
pub mod ir;
mod link;
mod parallel;
mod remark;
mod resolve;
mod restriction;

pub use resolve::{Parsed, Unit, resolve};

/// This crate's own source, for `expressc generate --crate --explain` to copy.
#[cfg(feature = "_source")]
pub static SOURCE: include_dir::Dir<'_> = include_dir::include_dir!("$CARGO_MANIFEST_DIR/src");
