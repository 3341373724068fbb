//! The linker and type checker of expressc.

pub mod ir;
