//! The generated module of one root schema.

use expressc_program::Program;
use proc_macro2::TokenStream;
use quote::quote;

use crate::docs::Docs;
use crate::names::{Names, RULES_MODULE, ident};
use crate::{print, rules, types};

/// Every path must pass [`is_path`].
#[derive(Clone, Debug, Default)]
pub struct Options {
    /// Derived for every struct and enum, beside the usual traits.
    pub derives: Vec<String>,
    /// Each is a `fn(&Model, &mut Report)` that validation calls last.
    pub extra_rules: Vec<String>,
}

/// Whether the text is a Rust path such as `serde::Serialize`.
pub fn is_path(text: &str) -> bool {
    syn::parse_str::<syn::Path>(text).is_ok()
}

pub(crate) fn path(text: &str) -> TokenStream {
    text.parse().expect("the caller has checked the path")
}

/// The items of the module. The program must have been made with `structs`.
pub fn generate(program: &Program<'_>, options: &Options) -> String {
    let names = Names::with_fields(&program.closure, &program.fields);
    let root = &program.closure.library[program.closure.root];
    let name = &root.name;

    let model_docs = Docs::default().paragraph(format!(
        "The instances of an exchange file of the schema `{name}`."
    ));
    let model = quote! {
        #[allow(dead_code)]
        pub type Model = ::expressc_runtime::Model<Schema>;
    };

    let schema_docs =
        Docs::default().paragraph(format!("Stands for the schema `{name}` in [`Model`]."));
    let rules_module = ident(RULES_MODULE);
    let extra_rules = (!options.extra_rules.is_empty()).then(|| {
        let functions = options.extra_rules.iter().map(|function| path(function));
        quote! {
            fn extra_rules(model: &Model, report: &mut ::expressc_runtime::Report) {
                #(#functions(model, report);)*
            }
        }
    });
    let schema = quote! {
        #[derive(Clone, Copy, Debug)]
        #[allow(dead_code)]
        pub enum Schema {}

        impl ::expressc_runtime::Schema for Schema {
            fn compiled() -> &'static ::expressc_runtime::__private::v1::Compiled {
                &#rules_module::COMPILED
            }
            #extra_rules
        }
    };

    let parts = [
        print::items(&model_docs, model),
        print::items(&schema_docs, schema),
    ];
    let parts = parts
        .into_iter()
        .chain(types::modules(program, &names, options))
        .chain([rules::module(program)]);
    parts.collect::<Vec<_>>().join("\n")
}
