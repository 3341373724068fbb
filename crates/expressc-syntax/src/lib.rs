//! The EXPRESS (ISO 10303-11) parser of expressc.
