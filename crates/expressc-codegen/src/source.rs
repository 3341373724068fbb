//! The EXPRESS that generated code carries, so that `expressc-explain` can say why a rule failed.

use proc_macro2::TokenStream;
use quote::quote;

use crate::layout::Part;

/// What the interpreter needs of a root schema, beside what is bundled.
#[derive(Clone, Debug)]
pub struct Source {
    /// The Cargo feature without which the code leaves it out, if there is one.
    pub feature: Option<String>,
    pub root: String,
    pub open: bool,
    pub short_names: Vec<(String, String)>,
    pub files: Vec<SourceFile>,
}

#[derive(Clone, Debug)]
pub struct SourceFile {
    /// No two files have the same.
    pub path: String,
    /// Those of its schemas that the root reaches, in lower case.
    pub schemas: Vec<String>,
    pub text: String,
}

const API: &str = "::expressc_explain::__private::v1";

impl Source {
    /// For the implementation of `Schema`.
    pub(crate) fn method(&self) -> TokenStream {
        let feature = self.feature.iter();
        quote! {
            #(#[cfg(feature = #feature)])*
            fn interpreted() -> ::expressc_runtime::__private::v2::Interpreted {
                EXPRESS_SOURCE.interpreted()
            }
        }
    }

    /// The static that the method uses. No type has its name, since theirs have no underscore inside.
    pub(crate) fn part(&self) -> Part {
        let mut lines = Vec::new();
        if let Some(feature) = &self.feature {
            lines.push(format!("#[cfg(feature = {feature:?})]"));
        }
        lines.push("#[rustfmt::skip]".to_owned());
        lines.push("#[allow(clippy::unicode_not_nfc)]".to_owned());
        lines.push(format!(
            "static EXPRESS_SOURCE: {API}::Source = {API}::Source::new("
        ));
        lines.push(format!("    {:?},", self.root));
        lines.push(format!("    {},", self.open));
        lines.push("    &[".to_owned());
        for pair in &self.short_names {
            lines.push(format!("        {pair:?},"));
        }
        lines.push("    ],".to_owned());
        lines.push("    &[".to_owned());
        for file in &self.files {
            file.write(&mut lines);
        }
        lines.push("    ],".to_owned());
        lines.push(");\n".to_owned());
        Part::Section {
            name: "express".to_owned(),
            items: vec![lines.join("\n")],
        }
    }
}

impl SourceFile {
    /// Each line is a literal of its own, so that neither indenting the code nor converting its line ends changes it.
    fn write(&self, lines: &mut Vec<String>) {
        lines.push(format!("        {API}::File {{"));
        lines.push(format!("            path: {:?},", self.path));
        lines.push(format!("            schemas: &{:?},", self.schemas));
        lines.push("            text: ::core::concat!(".to_owned());
        for line in self.text.split_inclusive('\n') {
            lines.push(format!("                {line:?},"));
        }
        lines.push("            ),".to_owned());
        lines.push("        },".to_owned());
    }
}
