//! The Rust generator of expressc.
