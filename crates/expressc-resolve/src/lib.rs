//! The linker and type checker of expressc.
