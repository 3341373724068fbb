//! The typed view of a population that generated code gives users.

mod compiled;
mod constructed;
#[doc(hidden)]
mod datum;
mod decode;
mod edit;
mod encode;
mod file;
mod model;
mod record;
mod reference;
mod schema;
mod simple;
mod untyped;

pub(crate) use compiled::Bodies;
pub use compiled::{Body, Compiled};
pub use datum::{Codec, Datum, Fields};
pub use file::WriteOptions;
pub use model::{Model, attribute};
pub use record::RecordPart;
pub use reference::{AnyEntity, Ref};
pub use schema::{Entity, Is, MemberOf, Schema, Select, member};
pub use simple::{Binary, Derivable, Logical};
pub use untyped::Untyped;
