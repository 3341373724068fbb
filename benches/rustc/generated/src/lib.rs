//! A user's crate that exports all of the generated code.

pub mod schema {
    expressc_runtime::include_schema!("schema");
}
