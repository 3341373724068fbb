//! Writes the right side of `TYPE name = … ;` anew, keeping each remark beside the member or item that it was beside.

use expressc_resolve::ir::{Target, TypeId};
use expressc_syntax::{Kind, Span};
use rustc_hash::FxHashMap;

use crate::plan::Plan;
use crate::remark;

#[derive(Default)]
struct Remarks {
    before: String,
    after: String,
}

/// The underlying type of an enumeration or a select, as it is written.
pub struct Listing {
    /// From after the `=` up to the semicolon.
    pub span: Span,
    /// By the name in the long form, in lower case.
    remarks: FxHashMap<String, Remarks>,
    /// Those that stand beside no listed name.
    other_remarks: String,
}

impl Listing {
    pub fn of(plan: &Plan, ty: TypeId) -> Listing {
        let head = &plan.library[ty].head;
        let span = underlying_span(plan, head.span);
        let mut listing = Listing {
            span,
            remarks: FxHashMap::default(),
            other_remarks: String::new(),
        };
        let text = plan.library.sources.text(span);
        if text.contains("--") || text.contains("(*") {
            listing.sort_remarks(plan, ty);
        }
        listing
    }

    /// A remark belongs to the name before it on its line, or else to the next.
    fn sort_remarks(&mut self, plan: &Plan, ty: TypeId) {
        let sources = &plan.library.sources;
        let schema = plan.library[ty].head.schema;
        let mut is_in_list = false;
        let mut last_name: Option<(String, Span)> = None;
        let mut waiting = String::new();
        for (lexeme, span) in plan.lexemes(self.span) {
            match lexeme.kind {
                Kind::LeftParen => {
                    is_in_list = true;
                    self.other_remarks += &std::mem::take(&mut waiting);
                }
                Kind::Remark => {
                    let text = remark::within_declaration(plan, schema, lexeme.text);
                    match &last_name {
                        Some((name, at))
                            if !has_line_end(sources.text(at.to(span)), lexeme.text) =>
                        {
                            let remarks = self.remarks.entry(name.clone()).or_default();
                            remarks.after += &format!(" {text}\n");
                        }
                        _ => waiting += &format!("\n{text}\n"),
                    }
                }
                Kind::Comma | Kind::RightParen => {}
                _ if is_in_list => {
                    let name = listed_name(plan, span).to_ascii_lowercase();
                    let remarks = self.remarks.entry(name.clone()).or_default();
                    remarks.before += &std::mem::take(&mut waiting);
                    last_name = Some((name, span));
                }
                _ => {}
            }
        }
        self.other_remarks += &waiting;
    }

    /// `keywords (names)`. The remarks of a name that is not among them go with it.
    pub fn with_list(&self, keywords: &str, names: &[&str]) -> String {
        let mut text = format!(" {keywords} {}(", self.other_remarks);
        for (position, name) in names.iter().enumerate() {
            let comma = if position + 1 < names.len() { "," } else { "" };
            match self.remarks_of(name) {
                Some(Remarks { before, after }) => text += &format!("{before}{name}{comma}{after}"),
                None => text.extend([name, comma]),
            }
        }
        text + ")"
    }

    /// `underlying`, after the remarks of these names.
    pub fn without_list(&self, underlying: &str, names: &[&str]) -> String {
        let mut text = self.other_remarks.clone();
        for remarks in names.iter().filter_map(|name| self.remarks_of(name)) {
            text += &remarks.before;
            text += &remarks.after;
        }
        format!("{text} {underlying}")
    }

    fn remarks_of(&self, name: &str) -> Option<&Remarks> {
        if self.remarks.is_empty() {
            return None;
        }
        self.remarks.get(&name.to_ascii_lowercase())
    }
}

/// Whether `text` has a line end before the `remark` that it ends with.
fn has_line_end(text: &str, remark: &str) -> bool {
    text[..text.len() - remark.len()].contains('\n')
}

fn underlying_span(plan: &Plan, declaration: Span) -> Span {
    let mut span = declaration;
    for (lexeme, at) in plan.lexemes(declaration) {
        match lexeme.kind {
            Kind::Equal => span.start = at.end,
            Kind::Semicolon => {
                span.end = at.start;
                break;
            }
            _ => {}
        }
    }
    span
}

/// What the long form calls the member or the item at `span`.
fn listed_name<'p>(plan: &'p Plan, span: Span) -> &'p str {
    let used = plan.library.names.uses_in(span).first();
    match used.map(|used| used.target) {
        Some(Target::Item(member)) => plan.name_of(member),
        _ => plan.library.sources.text(span),
    }
}
