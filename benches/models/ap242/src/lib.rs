//! The code generated for AP242 edition 4.

expressc_runtime::include_schema!("schema");
