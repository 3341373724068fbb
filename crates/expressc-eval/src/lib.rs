//! The rule interpreter of expressc.
