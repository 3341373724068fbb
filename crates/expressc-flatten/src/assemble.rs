//! Copies the kept declarations into one schema, with the remarks between them that belong to something kept.
//!
//! A tagged remark goes with what it names. Any other goes with the declaration that it follows on the same line, or
//! else with the next one. What stands before SCHEMA is kept if anything of that schema is.

use expressc_resolve::ir::{Item, SchemaId, is_notice};
use expressc_syntax::{Kind, SourceFile, Span};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::edits::Edits;
use crate::pieces::Draft;
use crate::plan::Plan;
use crate::remark;

/// The parts of the long form, in their order. The grammar wants all constants first.
#[derive(Clone, Copy)]
enum Part {
    Head,
    Constants,
    Declarations,
}

/// A remark between declarations.
struct Remark<'l> {
    text: &'l str,
    owner: Owner,
    /// Whether it starts on the line of what is before it.
    is_trailing: bool,
    has_blank_line_after: bool,
}

impl Remark<'_> {
    fn is_tagged(&self) -> bool {
        remark::tag_of(self.text).is_some()
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Owner {
    Previous,
    Next,
    Schema,
    /// An interface or a keyword, which the long form does not have.
    Nothing,
}

struct Assembly<'p, 'c, 'l> {
    plan: &'p Plan<'c, 'l>,
    edits: &'p Edits,
    parts: [String; 3],
    /// Where the declarations can be cut: see [`Draft`].
    cuts: Vec<usize>,
    /// Those in the head so far. Many modules have the same.
    notices: FxHashSet<String>,
    /// Where the schemas of a file end, by where the file starts.
    schema_ends: FxHashMap<u32, Vec<u32>>,
}

pub fn assemble(plan: &Plan, edits: &Edits) -> Draft {
    let mut assembly = Assembly {
        plan,
        edits,
        parts: Default::default(),
        cuts: Vec::new(),
        notices: FxHashSet::default(),
        schema_ends: FxHashMap::default(),
    };
    let mut origins = String::new();
    for &schema in &plan.closure.schemas {
        let mut declarations = plan.library[schema].declarations.iter();
        let contributes = schema == plan.closure.root || declarations.any(|&item| plan.keeps(item));
        if contributes {
            origins += &origin(plan, schema);
        }
        assembly.copy_schema(schema, contributes);
    }

    let [mut text, constants, declarations] = assembly.parts;
    text += &format!(
        "SCHEMA {};\n\n(* Original schemas:\n{origins}*)\n\n",
        plan.name
    );
    if !constants.is_empty() {
        text += &format!("CONSTANT{constants}\nEND_CONSTANT;\n");
    }
    let cuts = assembly.cuts.iter().map(|cut| text.len() + cut).collect();
    text.extend([&declarations, "\n", &edits.added, "\nEND_SCHEMA;\n"]);
    Draft { text, cuts }
}

/// A line of the list of G.4.5.
fn origin(plan: &Plan, schema: SchemaId) -> String {
    let schema = &plan.library[schema];
    let Some(version) = &schema.version else {
        return format!("  schema = {};\n", schema.name);
    };
    let version = version.replace("(*", "( *").replace("*)", "* )");
    format!(
        "  schema = {} schema_version_id = '{version}';\n",
        schema.name
    )
}

fn start_line(text: &mut String) {
    if !text.ends_with('\n') {
        text.push('\n');
    }
}

fn part_of(item: Item) -> Part {
    match item {
        Item::Constant(_) => Part::Constants,
        _ => Part::Declarations,
    }
}

impl<'l> Assembly<'_, '_, 'l> {
    fn copy_schema(&mut self, id: SchemaId, contributes: bool) {
        let library = self.plan.library;
        let schema = &library[id];
        let file = library
            .sources
            .file(schema.span)
            .expect("a schema has a file");
        let head = Span {
            start: self.end_of_previous_schema(file, schema.span.start),
            end: schema.span.start,
        };
        let is_root = id == self.plan.closure.root;
        let part = if is_root {
            Part::Head
        } else {
            Part::Declarations
        };
        if contributes && !is_root {
            self.parts[part as usize] += &format!("\n\n-- From the schema {}.\n\n", schema.name);
        }
        let mut remarks = self.remarks_in(head);
        if head.start != file.span().start {
            // What trails the last END_SCHEMA is about that.
            remarks.retain(|remark| !remark.is_trailing || remark.is_tagged());
        }
        if contributes && !is_root {
            self.hoist_notice(&mut remarks);
        }
        for remark in remarks {
            self.copy_remark(id, &remark, part, contributes);
        }

        if contributes && !is_root {
            self.parts[part as usize].push('\n');
        }

        let mut previous = None;
        let mut start = schema.span.start;
        for &item in &schema.declarations {
            let span = library.head(item).span;
            let gap = Span {
                start,
                end: span.start,
            };
            self.copy_gap(id, gap, [previous, Some(item)], contributes);
            if self.plan.keeps(item) {
                let text = &mut self.parts[part_of(item) as usize];
                // A remark would have ended in a line end.
                if matches!(part_of(item), Part::Declarations) && text.ends_with(';') {
                    self.cuts.push(text.len());
                }
                start_line(text);
                self.edits.copy(&library.sources, span, text);
            }
            previous = Some(item);
            start = span.end;
        }
        let gap = Span {
            start,
            end: schema.span.end,
        };
        self.copy_gap(id, gap, [previous, None], contributes);
        self.copy_tail(id, file, contributes);
    }

    /// If the remarks hold a copyright notice, moves those without a tag to the head, where `generate` and `doc` seek it.
    fn hoist_notice(&mut self, remarks: &mut Vec<Remark>) {
        let is_plain = |remark: &Remark| !remark.is_tagged() && remark.owner != Owner::Nothing;
        let mut notice = String::new();
        for remark in remarks.iter().filter(|remark| is_plain(remark)) {
            notice.extend([remark.text, "\n"]);
        }
        if !is_notice(&notice) {
            return;
        }
        remarks.retain(|remark| !is_plain(remark));
        if self.notices.insert(notice.clone()) {
            self.parts[Part::Head as usize].extend(["\n", &notice, "\n"]);
        }
    }

    /// The start of the file, for its first schema.
    fn end_of_previous_schema(&mut self, file: &SourceFile, schema_start: u32) -> u32 {
        let whole = file.span();
        let mut lexemes = self.plan.lexemes(whole);
        let first_token = lexemes.find(|(lexeme, _)| lexeme.kind != Kind::Remark);
        if first_token.is_some_and(|(_, span)| span.start == schema_start) {
            return whole.start;
        }
        let ends = self.schema_ends.entry(whole.start).or_insert_with(|| {
            let ends = lexemes.filter(|(lexeme, _)| lexeme.kind == Kind::EndSchema);
            ends.map(|(_, span)| span.end).collect()
        });
        let before = &ends[..ends.partition_point(|&end| end <= schema_start)];
        before.last().copied().unwrap_or(schema_start)
    }

    /// The remarks between two declarations, or before the first or after the last.
    fn copy_gap(
        &mut self,
        schema: SchemaId,
        gap: Span,
        around: [Option<Item>; 2],
        contributes: bool,
    ) {
        let [previous, next] = around;
        let mut remarks = self.remarks_in(gap);
        if contributes && previous.is_none() {
            self.hoist_notice(&mut remarks);
        }
        for remark in remarks {
            let owner = match remark.owner {
                Owner::Previous => previous,
                Owner::Next => next,
                Owner::Schema | Owner::Nothing => None,
            };
            match owner {
                Some(item) if self.plan.keeps(item) => {
                    self.copy_remark(schema, &remark, part_of(item), true);
                }
                _ => {
                    let is_wanted = contributes && remark.owner == Owner::Schema;
                    self.copy_remark(schema, &remark, Part::Declarations, is_wanted);
                }
            }
        }
    }

    /// The remarks after END_SCHEMA. If another schema follows they are its head, which may not be copied.
    fn copy_tail(&mut self, schema: SchemaId, file: &SourceFile, contributes: bool) {
        let mut tail = Span {
            start: self.plan.library[schema].span.end,
            end: file.span().end,
        };
        let mut lexemes = self.plan.lexemes(tail);
        let next_token = lexemes.find(|(lexeme, _)| lexeme.kind != Kind::Remark);
        if let Some((_, span)) = next_token {
            let mut schemas = self.plan.closure.schemas.iter();
            if schemas.any(|&next| self.plan.library[next].span.start == span.start) {
                return;
            }
            tail.end = span.start;
        }
        for remark in self.remarks_in(tail) {
            let is_wanted = contributes && next_token.is_none() && !remark.is_trailing;
            self.copy_remark(schema, &remark, Part::Declarations, is_wanted);
        }
    }

    /// `is_wanted` tells whether what it stands beside is kept. A tag overrules that.
    fn copy_remark(&mut self, schema: SchemaId, remark: &Remark, part: Part, is_wanted: bool) {
        let text = match remark::tag_of(remark.text) {
            Some(_) => remark::between_declarations(self.plan, schema, remark.text),
            None => is_wanted.then(|| remark.text.to_owned()),
        };
        let Some(text) = text else {
            return;
        };
        let output = &mut self.parts[part as usize];
        let follows_declaration = is_wanted && remark.owner == Owner::Previous;
        if follows_declaration {
            output.push(' ');
        } else {
            start_line(output);
        }
        *output += &text;
        *output += if remark.has_blank_line_after {
            "\n\n"
        } else {
            "\n"
        };
    }

    fn remarks_in(&self, gap: Span) -> Vec<Remark<'l>> {
        let text = self.plan.library.sources.text(gap);
        let mut remarks: Vec<Remark> = Vec::new();
        if text.trim_ascii().is_empty() {
            return remarks;
        }
        // Who gets a remark on the present line, if that has had a token.
        let mut line_owner = Some(Owner::Previous);
        let mut unclaimed = 0;
        let mut done = 0;
        for (lexeme, _) in self.plan.lexemes(gap) {
            if text[done..lexeme.offset].contains('\n') {
                line_owner = None;
            }
            done = lexeme.offset + lexeme.text.len();
            if lexeme.kind != Kind::Remark {
                // What stood above this token is not about the next declaration.
                for remark in &mut remarks[unclaimed..] {
                    if remark.owner == Owner::Next {
                        remark.owner = Owner::Schema;
                    }
                }
                unclaimed = remarks.len();
                line_owner = match lexeme.kind {
                    Kind::Schema => Some(Owner::Schema),
                    Kind::Use | Kind::Reference => Some(Owner::Nothing),
                    _ if line_owner == Some(Owner::Schema) => line_owner,
                    _ => Some(Owner::Nothing),
                };
                continue;
            }
            let after = &text[done..];
            let space = &after[..after.len() - after.trim_start().len()];
            remarks.push(Remark {
                text: lexeme.text,
                owner: line_owner.unwrap_or(Owner::Next),
                is_trailing: line_owner.is_some(),
                has_blank_line_after: space.matches('\n').count() > 1,
            });
        }
        remarks
    }
}
