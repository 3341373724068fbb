//! The generated module of one root schema: `Model`, `Schema`, a module of types for each schema, and the rules.

use expressc_program::Program;
use proc_macro2::TokenStream;
use quote::quote;

use crate::docs::{self, Docs};
use crate::layout::{Code, Part};
use crate::names::{Names, RULES_MODULE, ident};
use crate::source::Source;
use crate::{print, rules, types};

/// What the user adds to generated code. Every path must pass [`is_path`].
#[derive(Clone, Debug, Default)]
pub struct Options {
    /// Derived for every struct and enum, beside the usual traits.
    pub derives: Vec<String>,
    /// Each is a `fn(&Model, &mut Report)` that validation calls last.
    pub extra_rules: Vec<String>,
    /// With it, validation says why a rule failed.
    pub source: Option<Source>,
}

/// Whether the text is a Rust path such as `serde::Serialize`.
pub fn is_path(text: &str) -> bool {
    syn::parse_str::<syn::Path>(text).is_ok()
}

pub(crate) fn path(text: &str) -> TokenStream {
    text.parse().expect("the caller has checked the path")
}

/// The content of the module. The program must have been made with `structs`.
pub fn generate(program: &Program<'_>, names: &Names, options: &Options) -> Code {
    let closure = &program.closure;
    let root = &closure.library[closure.root].name;

    let constants = rules::Constants::new(program, types::numbers_to_name(program));
    let mut parts = types::modules(program, names, &constants, options);
    parts.push(Part::Module(rules::module(program, &constants)));
    parts.extend(options.source.as_ref().map(Source::part));
    Code {
        preamble: format!(
            "{}{}\n{}",
            docs::notices(closure),
            model_alias(root),
            schema_marker(root, options)
        ),
        parts,
    }
}

fn model_alias(root: &str) -> String {
    let summary = format!("The instances of an exchange file of the schema `{root}`.");
    let tokens = quote! {
        #[allow(dead_code)]
        pub type Model = ::expressc_runtime::Model<Schema>;
    };
    print::items(&Docs::default().paragraph(summary), tokens)
}

fn schema_marker(root: &str, options: &Options) -> String {
    let summary = format!("Stands for the schema `{root}` in [`Model`].");
    let rules_module = ident(RULES_MODULE);
    let extra_rules = extra_rules(&options.extra_rules);
    let interpreted = options.source.as_ref().map(Source::method);
    let tokens = quote! {
        #[derive(Clone, Copy, Debug)]
        #[allow(dead_code)]
        pub enum Schema {}

        impl ::expressc_runtime::Schema for Schema {
            fn compiled() -> &'static ::expressc_runtime::__private::v2::Compiled {
                &#rules_module::COMPILED
            }
            #extra_rules
            #interpreted
        }
    };
    print::items(&Docs::default().paragraph(summary), tokens)
}

fn extra_rules(functions: &[String]) -> TokenStream {
    if functions.is_empty() {
        return TokenStream::new();
    }
    let functions = functions.iter().map(|function| path(function));
    quote! {
        fn extra_rules(model: &Model, report: &mut ::expressc_runtime::Report) {
            #(#functions(model, report);)*
        }
    }
}
