//! Rewrites the names of types and roles in strings (G.3.2).
//!
//! `'GEOMETRY.POINT'` becomes `'SHOP_LF.POINT'`, or `'SHOP_LF.GEOMETRY_DOT_POINT'` after a clash. Schemas often write
//! such a name in pieces, as `'GEOMETRY.' + 'POINT'` or with a constant for the first, so a *run* of literals and
//! constants that `+` joins is rewritten as one.
//!
//! A string whose schema does not have the type never matches (15.25). It is left as it is, since rewriting it would
//! make it match, and so change what its rule says.

use std::ptr;

use expressc_resolve::ir::{BinaryOp, Expr, ExprKind, Item, Span};
use expressc_syntax::{Code, Diagnostic};
use rustc_hash::FxHashSet;

use crate::edits::Edits;
use crate::expressions::Expressions;
use crate::plan::Plan;

/// The characters of a LIKE pattern that stand for others (12.2.5).
const WILDCARDS: &[char] = &['@', '^', '?', '&', '#', '$', '*'];

/// A string literal, or a constant whose value is one.
#[derive(Clone, Copy)]
struct Piece<'l> {
    text: &'l str,
    span: Span,
    is_constant: bool,
}

struct Strings<'p, 'c, 'l> {
    plan: &'p Plan<'c, 'l>,
    /// Whether some expression has the form `schema + '.TYPE'`, so that a schema's name alone may end up in one.
    computes_names: bool,
    /// Operands that have been rewritten along with their chain.
    done: FxHashSet<*const Expr>,
}

pub fn rewrite<'l>(plan: &Plan<'_, 'l>, expressions: &Expressions<'l>, edits: &mut Edits) {
    let mut strings = Strings {
        plan,
        computes_names: false,
        done: FxHashSet::default(),
    };
    let mut all = expressions.strings.iter();
    strings.computes_names = all.any(|expression| strings.joins_computed_schema(expression));

    for &expression in &expressions.strings {
        if let ExprKind::Chain(first, rest) = &expression.kind {
            strings.rewrite_chain(first, rest, edits);
        } else if let Some(piece) = strings.piece(expression)
            && !strings.done.contains(&ptr::from_ref(expression))
        {
            strings.rewrite_run(&[piece], strings.alone(piece.text), edits);
        }
    }
}

impl<'l> Strings<'_, '_, 'l> {
    fn piece(&self, expression: &'l Expr) -> Option<Piece<'l>> {
        let (value, is_constant) = match expression.kind {
            ExprKind::Constant(id) => (&self.plan.library[id].value, true),
            _ => (expression, false),
        };
        let ExprKind::String(text) = &value.kind else {
            return None;
        };
        Some(Piece {
            text,
            span: expression.span,
            is_constant,
        })
    }

    fn joins_computed_schema(&self, expression: &'l Expr) -> bool {
        let ExprKind::Chain(first, rest) = &expression.kind else {
            return false;
        };
        let (BinaryOp::Add, second) = &rest[0] else {
            return false;
        };
        let starts_with_dot = |piece: Piece| piece.text.starts_with('.');
        self.piece(second).is_some_and(starts_with_dot) && self.piece(first).is_none()
    }

    fn rewrite_chain(&mut self, first: &'l Expr, rest: &'l [(BinaryOp, Expr)], edits: &mut Edits) {
        let operands = std::iter::once(first).chain(rest.iter().map(|(_, operand)| operand));
        if rest.iter().all(|(operator, _)| *operator == BinaryOp::Add) {
            self.rewrite_sum(operands, edits);
        } else if self.computes_names {
            // What is compared with a schema's name is data.
            for operand in operands {
                if let Some(piece) = self.piece(operand) {
                    self.done.insert(operand);
                    self.rewrite_run(&[piece], self.qualified(piece.text, false), edits);
                }
            }
        }
    }

    fn rewrite_sum(&mut self, operands: impl Iterator<Item = &'l Expr>, edits: &mut Edits) {
        let joined = |run: &[Piece]| -> String { run.iter().map(|piece| piece.text).collect() };
        let mut run = Vec::new();
        for operand in operands {
            if let Some(piece) = self.piece(operand) {
                self.done.insert(operand);
                run.push(piece);
            } else if !run.is_empty() {
                self.rewrite_run(&run, self.qualified(&joined(&run), true), edits);
                run.clear();
            }
        }
        if !run.is_empty() {
            self.rewrite_run(&run, self.qualified(&joined(&run), false), edits);
        }
    }

    /// The new value of a string that is joined to no other; `None` if it stays.
    fn alone(&self, text: &str) -> Option<String> {
        let is_upper_case = !text.bytes().any(|byte| byte.is_ascii_lowercase());
        if self.computes_names && is_upper_case && self.plan.scopes.schema(text).is_some() {
            return Some(self.plan.name.to_ascii_uppercase());
        }
        self.qualified(text, false)
    }

    /// The new value of a string that starts with `SCHEMA.`. If it `goes_on`, its end is only known at run time.
    fn qualified(&self, text: &str, goes_on: bool) -> Option<String> {
        let (schema_name, after_schema) = text.split_once('.')?;
        let scopes = &self.plan.scopes;
        scopes.schema(schema_name)?;
        let long_form = in_case_of(schema_name, self.plan.name);
        let (name, rest) = split_name(after_schema);

        let is_unfinished = rest.is_empty() && (goes_on || name.is_empty());
        if is_unfinished || rest.starts_with(WILDCARDS) {
            return Some(format!("{long_form}.{after_schema}"));
        }
        let explicit = scopes.explicit(schema_name, name);
        let item = explicit.or_else(|| scopes.implicit(schema_name, name))?;
        if !matches!(item, Item::Entity(_) | Item::Type(_)) {
            return None;
        }
        if !self.plan.closure.contains(item) {
            let is_harmless = !self.plan.names.is_taken(name);
            return is_harmless.then(|| format!("{long_form}.{after_schema}"));
        }
        let new_name = in_case_of(name, self.plan.name_of(item));
        Some(format!("{long_form}.{new_name}{rest}"))
    }

    /// Gives the run the value `wanted`, or else its old one. Its constants have been rewritten on their own.
    fn rewrite_run(&self, run: &[Piece], wanted: Option<String>, edits: &mut Edits) {
        if wanted.is_none() {
            self.warn_of_new_match(run, edits);
            if !run.iter().any(|piece| piece.is_constant) {
                return;
            }
        }
        let wanted = wanted.unwrap_or_else(|| run.iter().map(|piece| piece.text).collect());
        let present: Vec<String> = run.iter().map(|&piece| self.present(piece)).collect();

        // The pieces at the end that are still right stay, and the others share what is left, cut after dots.
        let mut start = wanted.as_str();
        let mut staying = run.len();
        while staying > 1
            && let Some(shorter) = start.strip_suffix(present[staying - 1].as_str())
        {
            start = shorter;
            staying -= 1;
        }
        for (position, piece) in run[..staying].iter().enumerate() {
            let length = match start.find('.') {
                Some(dot) if position + 1 < staying => dot + 1,
                _ => start.len(),
            };
            let (text, rest) = start.split_at(length);
            if text != present[position] {
                edits.replace(piece.span, literal(text));
            }
            start = rest;
        }
    }

    /// The value that a piece has in the long form, unless it is replaced.
    fn present(&self, piece: Piece) -> String {
        let rewritten = piece.is_constant.then(|| self.alone(piece.text)).flatten();
        rewritten.unwrap_or_else(|| piece.text.to_owned())
    }

    /// A string that names nothing in the short forms may name something in the long form as it stands.
    fn warn_of_new_match(&self, run: &[Piece], edits: &mut Edits) {
        let start = run[0].text.get(..self.plan.name.len());
        if !start.is_some_and(|start| start.eq_ignore_ascii_case(self.plan.name)) {
            return;
        }
        let text: String = run.iter().map(|piece| piece.text).collect();
        let after_schema = text[self.plan.name.len()..].strip_prefix('.');
        if after_schema.is_some_and(|after| self.plan.names.is_taken(split_name(after).0)) {
            let message =
                format!("'{text}' never matches in the short forms, but can in the long form");
            let warning = Diagnostic::warning(Code::UnknownTypeString, run[0].span, message);
            edits.diagnostics.push(warning);
        }
    }
}

/// The name that the text starts with, and what follows it.
pub fn split_name(text: &str) -> (&str, &str) {
    let end = text.find(|each: char| !each.is_ascii_alphanumeric() && each != '_');
    text.split_at(end.unwrap_or(text.len()))
}

/// TYPEOF never gives a name with a small letter, while USEDIN ignores case. So a name that had one keeps one.
fn in_case_of(old: &str, new: &str) -> String {
    if old.eq_ignore_ascii_case(new) {
        old.to_owned()
    } else if old.bytes().any(|byte| byte.is_ascii_lowercase()) {
        new.to_ascii_lowercase()
    } else {
        new.to_ascii_uppercase()
    }
}

fn literal(text: &str) -> String {
    format!("'{}'", text.replace('\'', "''"))
}
