//! The standard values of a project relationship's `relation_type` (4.3.3). Others are allowed where none fits.

/// The related project is a part of the relating one.
pub const DECOMPOSITION: &str = "decomposition";

/// The related project cannot finish unless the relating one does.
pub const DEPENDENCY: &str = "dependency";

/// The related project starts after the relating one has finished.
pub const SEQUENCE: &str = "sequence";

/// The related project takes over from the relating one.
pub const SUCCESSION: &str = "succession";
