//! Compiles EXPRESS (ISO 10303-11) schemas to Rust from build.rs.
