//! The linker and type checker of expressc.

mod check;
pub mod closure;
pub mod ir;
mod link;
mod remark;
mod resolve;

pub use resolve::{Parsed, Unit, resolve};
