//! The typed view of a population that generated code gives users.
//!
//! `Model::get` has `decode` turn a record into a `Datum` for each field, and generated code moves those into its
//! struct. `Model::add` goes the other way, through `encode` and `edit`. Only the last step knows the Rust type, so
//! the rest is compiled once, however many entities a schema has.

mod compiled;
mod constructed;
mod convert;
#[doc(hidden)]
mod datum;
mod decode;
mod detach;
mod edit;
mod encode;
mod file;
mod import;
mod instances;
mod model;
mod node;
mod record;
mod reference;
mod schema;
mod simple;
mod untyped;
mod update;
mod validate;

pub(crate) use compiled::Bodies;
pub use compiled::Compiled;
pub use datum::{Codec, Datum, Fields};
pub use file::WriteOptions;
pub use model::{Model, attribute};
pub use node::{AggregateView, Elements, EntityView, Enumeration, Handle, Node, ValueView, Viewed};
pub use record::RecordPart;
pub use reference::{AnyEntity, Ref};
pub use schema::{Entity, Is, MemberOf, Schema, Select, member};
pub use simple::{Binary, Derivable, Logical};
pub use untyped::Untyped;
pub use validate::ValidateOptions;
