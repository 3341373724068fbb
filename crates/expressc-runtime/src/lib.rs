//! Models, STEP (ISO 10303-21) files and validation, for code that expressc generates.
//!
//! Generated code depends on this crate alone. Start at [`Model`], which each generated module names for its schema.
//! A [`Node`] is how a program walks one.
//! The examples use `iso10303::mim`, which is such a module.
//!
//! # Features
//! - `archives` (default): reads gzip and zip files, and writes them back packed.
//! - `parallel` (default): reads, validates and writes on all cores. It turns on `grow-stack`.
//! - `grow-stack` (default): grows the stack for rules that recurse deeply. It needs a C compiler.
//! - `serde`: a [`Report`] and a [`Node`] serialise, and generated types may derive `Serialize` and `Deserialize`.
//!
//! For WebAssembly, turn off `parallel` and `grow-stack`.

#![warn(missing_docs)]

#[doc(hidden)]
mod dictionary;
mod error;
#[doc(hidden)]
mod express;
mod finding;
#[doc(hidden)]
mod part21;
#[doc(hidden)]
mod population;
#[doc(hidden)]
mod printable;
mod report;
#[cfg(feature = "_source")]
mod source;
mod stack;
mod typed;
#[doc(hidden)]
mod v1;
#[doc(hidden)]
mod v2;
#[doc(hidden)]
mod validate;

use part21::{header, store};

pub use error::{Error, ErrorKind};
pub use finding::{Finding, FindingKind, Severity};
pub use header::Header;
pub use part21::ReadOptions;
pub use report::Report;
pub use typed::{AggregateView, Elements, Node, ValueView};
pub use typed::{
    AnyEntity, Binary, Derivable, Entity, Is, Logical, Model, RecordPart, Ref, Schema, Select,
    Untyped, ValidateOptions, WriteOptions,
};

/// Includes the code that `expressc-build` generated for a module name, which by default is the root schema's name
/// in lower case.
///
/// ```ignore
/// pub mod mill {
///     expressc_runtime::include_schema!("rolling_mill");
/// }
/// ```
#[macro_export]
macro_rules! include_schema {
    ($module:literal) => {
        ::core::include!(::core::concat!(
            ::core::env!("OUT_DIR"),
            "/",
            $module,
            ".rs"
        ));
    };
}

/// Declares a node's view, and the view that it inherits from. As a macro of this crate, it keeps `unsafe` out of generated
/// code, whose crate may forbid that.
#[doc(hidden)]
#[macro_export]
macro_rules! __entity_view {
    ($(#[doc = $doc:literal])* $name:ident $(: $($parent:ident)::+)?) => {
        $(#[doc = $doc])*
        #[repr(transparent)]
        pub struct $name<'m>($crate::__private::v2::Handle<'m>);

        // SAFETY: the struct above is transparent around a handle, and asks nothing of it.
        unsafe impl<'m> $crate::__private::v2::EntityView<'m> for $name<'m> {}

        $(impl<'m> ::core::ops::Deref for $name<'m> {
            type Target = $($parent)::+<'m>;

            #[inline]
            fn deref(&self) -> &Self::Target {
                self.0.view()
            }
        })?
    };
}

#[doc(hidden)]
pub mod __private {
    /// What the code of expressc 0.1 calls. Users check that code in, so nothing here may change or go.
    pub mod v1 {
        pub use crate::v1::*;
    }

    /// What newly generated code and the interpreter call. It may change until a release generates code for it.
    pub mod v2 {
        pub use crate::__entity_view as entity_view;
        pub use crate::dictionary::{Attr, Ty};
        pub use crate::express::{Context, Value};
        pub use crate::typed::{Codec, Compiled, Datum, Fields, MemberOf, attribute, member};
        pub use crate::typed::{EntityView, Enumeration, Handle, Viewed};
        pub use crate::validate::Interpreted;

        /// All that the module of rules imports.
        pub mod rules {
            pub use crate::typed::Compiled;
            pub use crate::v2::*;
            pub use crate::{__and as and, __or as or};
        }
    }

    /// What the other crates of expressc call. It may change in any release.
    pub mod internal {
        pub use crate::express::{Code, Definition, Environment};
        pub use crate::part21::{
            Document, EXTENSIONS, Input, is_exchange_file, read_bytes, read_each, read_from,
            read_path, render_record, write_to,
        };
        pub use crate::population::Instance;
        pub use crate::printable::Printable;
        #[cfg(feature = "_source")]
        pub use crate::source::source_files;
        pub use crate::store::{Cell, Parameter, Store};
        pub use crate::validate::{Options, Timing, schema_name};
    }
}
