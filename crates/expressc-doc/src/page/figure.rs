//! A diagram on a page, with a key to the notation.

use maud::{Markup, html};

use crate::diagram::{Drawing, inline};
use crate::site::View;

pub(crate) const DIAGRAM_SVG: &str = "diagram.svg";
pub(crate) const IMPORTS_SVG: &str = "imports.svg";
pub(crate) const IMPORTS_TITLE: &str = "EXPRESS-G diagram of the imports between the schemas";

pub(super) const ENTITY_KEY: &str = "The circle marks a line's target. \
    Thick: subtype or extension, with 1 for ONEOF. \
    Dashed line: OPTIONAL. \
    Dashed box: defined type, with a bar at the left for SELECT and at the right for ENUMERATION. \
    Rounded box: from another schema, or drawn elsewhere. \
    *: constrained by a rule.";
pub(super) const SCHEMA_KEY: &str =
    "The circle marks the imported schema. Solid: USE. Dashed: REFERENCE.";

pub(crate) fn diagram_title(name: &str) -> String {
    format!("EXPRESS-G diagram of {name}")
}

/// `file` is where the same diagram lies on its own.
pub(super) fn figure(
    view: View<'_>,
    drawing: &Drawing,
    title: &str,
    key: &str,
    file: Option<&str>,
) -> Markup {
    html! {
        figure {
            div.canvas tabindex="0" { (inline(view, drawing, title)) }
            figcaption {
                details {
                    summary { "How to read it" }
                    p { (key) }
                }
                @if let Some(file) = file {
                    a href=(file) { "Open as SVG" }
                }
            }
        }
    }
}
