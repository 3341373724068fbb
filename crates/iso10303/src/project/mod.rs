//! Projects, with their dates, what they cover and how they bear on one another (ISO/TS 10303-1061).
//!
//! These helpers build an [`arm::Model`](crate::arm::Model), in which a project is one instance.
//! [`Mapper`](crate::mapping::Mapper) carries it into the MIM, which is what STEP files exchange.
//!
//! ```
//! use iso10303::arm;
//! use iso10303::project::{self, Date, Project, relation_type};
//!
//! let mut model = arm::Model::new();
//! let lab = model.add(arm::Organization { id: None, name: "Test laboratory".into() });
//! let trials = Project::new("P-1", "Rolling trials")
//!     .organization(lab)
//!     .planned_start(Date::new(2027, 3, 1)?)
//!     .add_to(&mut model)?;
//! let tests = Project::new("P-2", "Tensile tests").organization(lab).add_to(&mut model)?;
//! project::relate(&mut model, trials, relation_type::SEQUENCE, tests)?;
//! assert!(model.validate().is_valid());
//! # Ok::<(), iso10303::Error>(())
//! ```
//!
//! # Cycles
//! The relationships among projects must not form a cycle (4.3.3, IP1). No EXPRESS rule says so, but `validate`
//! reports each relationship that closes one: as `project_relationship.ip1` in the ARM, and as
//! `organizational_project_relationship.ip1` in the MIM.

mod argument;
mod assignment;
mod builder;
pub(crate) mod date;
pub(crate) mod ip1;
pub mod relation_type;
mod relationship;
pub mod role;

pub use assignment::assign;
pub use builder::Project;
pub use date::Date;
pub use relationship::relate;
