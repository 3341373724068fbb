//! Prints a program as Rust. It cannot fail: all checks come before it.
//!
//! This crate is internal to expressc, and may change in any release.

mod docs;
mod layout;
mod names;
mod print;
mod root;
mod rules;
mod source;
mod types;

pub use layout::{Code, File};
pub use names::{Names, module_name};
pub use root::{Options, generate, is_path};
pub use source::{Source, SourceFile};
