//! The standard roles: of a project towards its items (4.3.2), and in the MIM of a date towards a project (5.1.1).

/// The items of the assignment are the activities that make up the project.
pub const WORK_PROGRAM: &str = "work program";

/// The date, time or event at which work is due to begin.
pub const PLANNED_START: &str = "planned start";

/// The date, time or event at which work is due to finish.
pub const PLANNED_END: &str = "planned end";

/// The date or time at which work did begin.
pub const ACTUAL_START: &str = "actual start";

/// The date or time at which work did finish.
pub const ACTUAL_END: &str = "actual end";
