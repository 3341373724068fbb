//! The code generated for IFC4.

expressc_runtime::include_schema!("schema");
