//! Generated code for the tests beside it. That it compiles without a warning is itself a test.

#![warn(missing_docs, clippy::pedantic)]

use expressc_runtime::{Report, WriteOptions, include_schema};

/// Names that Rust has other uses for.
pub mod awkward_names {
    super::include_schema!("awkward_names");
}

/// Two entities of a schema whose files are mostly of their subtypes.
pub mod building {
    super::include_schema!("building");
}

/// `building`, with explanations.
pub mod explained_building {
    super::include_schema!("explained_building");
}

/// `manual`, with explanations.
pub mod explained_manual {
    super::include_schema!("explained_manual");
}

/// Code that an earlier expressc generated, as users have checked it in. It is never generated again.
pub mod frozen_v1 {
    include!("../frozen/v1.rs");
}

/// More such code, with the calls that `frozen_v1` does not make.
pub mod frozen_v1_operators {
    include!("../frozen/v1_operators.rs");
}

/// Each way in which one instance can hold another.
pub mod links {
    super::include_schema!("links");
}

/// The schema of docs/generated-code.md.
pub mod manual {
    super::include_schema!("manual");
}

/// Part of `shop`, for files that hold more.
pub mod open_shop {
    super::include_schema!("open_shop");
}

/// Each kind of attribute that a node can read. Generated code must suit a crate that forbids `unsafe`.
#[forbid(unsafe_code)]
pub mod plant {
    super::include_schema!("plant");
}

/// The schema of docs/nodes.md.
pub mod plant_room {
    super::include_schema!("plant_room");
}

/// Random rules.
pub mod random_rules {
    super::include_schema!("random_rules");
}

/// One of each thing that the typed interface has to carry.
pub mod shop {
    super::include_schema!("shop");
}

macro_rules! cases {
    ($($schema:literal => $module:ident $file:literal,)*) => {
        $(mod $module { super::include_schema!($file); })*

        /// Reads a file with the generated code for a case's schema, validates it and writes it again.
        #[must_use]
        pub fn validate_and_write(schema: &str, file: &[u8]) -> Option<(Report, Vec<u8>)> {
            let mut written = Vec::new();
            match schema {
                $($schema => {
                    let model = $module::Model::from_bytes(file).ok()?;
                    model.write_to(&mut written, &WriteOptions::new()).ok()?;
                    Some((model.validate(), written))
                })*
                _ => None,
            }
        }
    };
}

include_schema!("cases");
