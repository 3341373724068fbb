//! The EXPRESS (ISO 10303-11) parser of expressc.

mod source;

pub use source::{Location, SourceFile, Sources, Span};
