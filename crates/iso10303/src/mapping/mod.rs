//! Carries projects and physical quantities between the ARM and the MIM (clause 5.1 of Parts 1061 and 1099).
//!
//! The ARM has the user's terms, and the MIM those that STEP files exchange. What a mapping adds is valid, and
//! carrying it back gives the instances that it came from. What cannot be carried is an [`Omission`]: nothing is
//! dropped in silence, and nothing is invented.
//!
//! ```
//! use iso10303::mapping::Mapper;
//! use iso10303::project::{Date, Project};
//! use iso10303::{arm, mim};
//!
//! let mut plan = arm::Model::new();
//! let lab = plan.add(arm::Organization { id: None, name: "Test laboratory".into() });
//! Project::new("P-1", "Rolling trials").organization(lab).planned_end(Date::new(2027, 6, 30)?).add_to(&mut plan)?;
//! Project::new("P-2", "Nobody's project").add_to(&mut plan)?;
//!
//! let mut file = mim::Model::new();
//! let outcome = Mapper::new().to_mim(&plan, &mut file)?;
//! assert!(file.validate().is_valid());
//! assert_eq!(file.all::<mim::OrganizationalProject>().len(), 1);
//! assert_eq!(
//!     outcome.omissions()[0].to_string(),
//!     "#4 is left out: responsible_organizations: the MIM needs at least one",
//! );
//! # Ok::<(), iso10303::Error>(())
//! ```

mod imported;
mod mapper;
mod omission;
mod outcome;
mod run;
mod to_arm;
mod to_mim;

pub use mapper::Mapper;
pub use omission::{Omission, OmissionKind};
pub use outcome::Outcome;
