//! Writes statements and expressions, and breaks what is too long for a line much as rustfmt would:
//!
//! ```text
//! this.get(shelf::ITEMS).count_up_to(1, &|item| or!(
//!     item.is(ty::BOOK),
//!     item.get(item::LABEL)
//!         .get(label::TEXT)
//!         .equals("fragile"),
//! )).equals(0)
//! ```
//!
//! Brackets that open on one line close on one line, so that a rule's depth on the page is that of its logic.

use super::syntax::{Expr, Form, List, total_width};

/// In a single file, the module adds one level to make 100.
const WIDTH: usize = 96;
/// However deep a line starts, it may be this long.
const LEAST_WIDTH: usize = 60;
const INDENT: &str = "    ";
/// A list with at least so many items, none wider than `SHORT_ITEM`, has several on a line.
const MANY_ITEMS: usize = 6;
const SHORT_ITEM: usize = 24;

#[derive(Default)]
pub(super) struct Page {
    text: String,
    /// Where the last line starts in the text.
    line_start: usize,
    /// The levels of indentation of the next line.
    depth: usize,
}

/// Statements. Each starts a line, and leaves it open.
impl Page {
    pub fn finish(self) -> String {
        self.text + "\n"
    }

    pub fn line(&mut self, text: &str) {
        if text.is_empty() {
            self.text.push('\n');
            return;
        }
        self.new_line();
        self.text += text;
    }

    /// A line that ends in an opening bracket.
    pub fn open(&mut self, text: &str) {
        self.line(text);
        self.depth += 1;
    }

    /// A line that starts with a closing bracket.
    pub fn close(&mut self, text: &str) {
        self.depth -= 1;
        self.line(text);
    }

    /// Ends a block without a line, since the next starts with the brace: `} else {`.
    pub fn leave(&mut self) {
        self.depth -= 1;
    }

    pub fn statement(&mut self, before: &str, expression: &Expr, after: &str) {
        self.new_line();
        self.text += before;
        self.expression(expression, after.len());
        self.text += after;
    }

    /// The head of a block, and its brace.
    pub fn open_with(&mut self, before: &str, expression: &Expr, after: &str) {
        self.new_line();
        self.text += before;
        self.expression(expression, after.len() + " {".len());
        self.text += after;
        // The last line of the head would look like the first of the block.
        if self.last_depth() > self.depth {
            self.line("{");
        } else {
            self.text += " {";
        }
        self.depth += 1;
    }

    /// The position after the brace of a block that has just been opened.
    pub fn position(&self) -> usize {
        self.text.len()
    }

    /// Ends the arm of a `match` whose block starts at `start`. One short statement needs no braces.
    pub fn close_arm(&mut self, start: usize) {
        let body = self.text[start..].trim_start();
        let head = self.text[..start].trim_end_matches('{');
        let head_start = head.rfind('\n').map_or(0, |end| end + 1);
        let is_short = head.len() - head_start + body.len() < WIDTH;
        if !is_short || body.contains('\n') || body.starts_with("let ") || !head.ends_with("=> ") {
            return self.close("}");
        }
        let arm = match body {
            "" => "{}".to_owned(),
            _ => format!("{},", body.trim_end_matches(';')),
        };
        self.text.truncate(start - "{".len());
        self.text += &arm;
        self.line_start = head_start;
        self.depth -= 1;
    }

    fn new_line(&mut self) {
        if !self.text.is_empty() {
            self.text.push('\n');
        }
        self.line_start = self.text.len();
        for _ in 0..self.depth {
            self.text += INDENT;
        }
    }

    fn last_depth(&self) -> usize {
        let line = &self.text[self.line_start..];
        (line.len() - line.trim_start().len()) / INDENT.len()
    }

    fn fits(&self, width: usize) -> bool {
        let column = self.text.len() - self.line_start;
        column + width <= WIDTH.max(self.depth * INDENT.len() + LEAST_WIDTH)
    }

    /// The room on a new line that is one level deeper.
    fn room_below(&self) -> usize {
        let indentation = (self.depth + 1) * INDENT.len();
        WIDTH.saturating_sub(indentation).max(LEAST_WIDTH)
    }

    fn indented(&mut self, write: impl FnOnce(&mut Self)) {
        self.depth += 1;
        write(self);
        self.depth -= 1;
    }
}

/// Expressions. `after` is the width of what must follow on the last line.
impl Page {
    fn expression(&mut self, expression: &Expr, after: usize) {
        if self.fits(expression.width + after) {
            return self.on_one_line(expression);
        }
        self.broken(expression, after);
    }

    fn on_one_line(&mut self, expression: &Expr) {
        match &expression.form {
            Form::Text(text) => self.text += text,
            Form::Prefixed(prefix, operand) => {
                self.text += prefix;
                self.on_one_line(operand);
            }
            Form::Parenthesised(inner) => {
                self.text += "(";
                self.on_one_line(inner);
                self.text += ")";
            }
            Form::List(list) => {
                self.text += &list.open;
                for (position, item) in list.items.iter().enumerate() {
                    if position > 0 {
                        self.text += ", ";
                    }
                    self.on_one_line(item);
                }
                self.text += list.close;
            }
            Form::Chain(receiver, calls) => {
                self.on_one_line(receiver);
                self.all_on_one_line(calls, "");
            }
            Form::Operation(_, first, steps) => {
                self.on_one_line(first);
                self.all_on_one_line(steps, " ");
            }
            Form::Closure(head, body) => {
                self.text += head;
                self.on_one_line(body);
            }
            Form::Block(..) => self.braced(expression),
        }
    }

    fn all_on_one_line(&mut self, expressions: &[Expr], before_each: &str) {
        for expression in expressions {
            self.text += before_each;
            self.on_one_line(expression);
        }
    }

    fn broken(&mut self, expression: &Expr, after: usize) {
        match &expression.form {
            Form::Text(text) => self.text += text,
            Form::Prefixed(prefix, operand) => {
                self.text += prefix;
                self.expression(operand, after);
            }
            Form::Parenthesised(inner) => {
                self.text += "(";
                self.expression(inner, after + ")".len());
                self.text += ")";
            }
            Form::List(list) => self.list(list, after),
            Form::Chain(receiver, calls) => self.chain(receiver, calls, after),
            Form::Operation(_, first, steps) => {
                self.expression(first, 0);
                self.indented(|page| {
                    for step in steps {
                        page.new_line();
                        page.expression(step, after);
                    }
                });
            }
            Form::Closure(head, body) => {
                self.text += head;
                match &body.form {
                    Form::List(list) if is_macro(list) => self.list(list, after),
                    _ => self.braced(body),
                }
            }
            Form::Block(..) => self.braced(expression),
        }
    }

    fn braced(&mut self, body: &Expr) {
        self.text += "{";
        self.depth += 1;
        let mut result = body;
        if let Form::Block(lets, last) = &body.form {
            for binding in lets {
                let before = format!("let {} = ", binding.variable);
                self.statement(&before, &binding.value, ";");
            }
            result = last;
        }
        self.statement("", result, "");
        self.close("}");
    }

    fn list(&mut self, list: &List, after: usize) {
        let shares_line = shared_opening(list).is_some_and(|width| self.fits(width));
        self.text += &list.open;
        match list.items.split_last() {
            None => {}
            Some((last, others)) if shares_line => {
                for item in others {
                    self.on_one_line(item);
                    self.text += ", ";
                }
                self.broken(last, list.close.len() + after);
            }
            Some(_) => {
                self.indented(|page| page.items(list));
                self.new_line();
            }
        }
        self.text += list.close;
    }

    fn items(&mut self, list: &List) {
        let are_short = list.items.iter().all(|item| item.width <= SHORT_ITEM);
        let fills_lines = are_short && list.items.len() >= MANY_ITEMS && !is_macro(list);
        for (position, item) in list.items.iter().enumerate() {
            if fills_lines && position > 0 && self.fits(item.width + ", ".len()) {
                self.text += " ";
            } else {
                self.new_line();
            }
            self.expression(item, ",".len());
            self.text += ",";
        }
    }

    fn chain(&mut self, receiver: &Expr, calls: &[Expr], after: usize) {
        // A call that needs several lines wherever it starts may as well start on this one.
        let room = self.room_below();
        if let Some(long) = calls.iter().position(|call| call.width > room)
            && self.fits(receiver.width + total_width(&calls[..long]) + opening(&calls[long]))
        {
            self.on_one_line(receiver);
            self.all_on_one_line(&calls[..long], "");
            self.broken(&calls[long], 0);
            return self.further_calls(&calls[long + 1..], true, after);
        }

        let first_line = self.line_start;
        self.expression(receiver, 0);
        if self.line_start != first_line && self.last_depth() == self.depth {
            return self.further_calls(calls, true, after);
        }
        let mut calls = calls;
        if matches!(receiver.form, Form::Text(_)) && self.fits(calls[0].width) {
            self.on_one_line(&calls[0]);
            calls = &calls[1..];
        }
        self.indented(|page| page.further_calls(calls, false, after));
    }

    /// Each has a line, but for those that can all follow the closing bracket of a broken call.
    fn further_calls(&mut self, calls: &[Expr], mut follows_bracket: bool, after: usize) {
        for (position, call) in calls.iter().enumerate() {
            let rest = &calls[position..];
            if follows_bracket && self.fits(total_width(rest) + after) {
                return self.all_on_one_line(rest, "");
            }
            self.new_line();
            let line = self.line_start;
            self.expression(call, if rest.len() == 1 { after } else { 0 });
            follows_bracket = self.line_start != line;
        }
    }
}

fn is_macro(list: &List) -> bool {
    list.open.ends_with("!(")
}

/// The width of the first line of a list whose last item opens its own bracket there, if it is such a list.
fn shared_opening(list: &List) -> Option<usize> {
    let (last, others) = list.items.split_last()?;
    let opens_bracket = match &last.form {
        Form::Closure(..) => true,
        Form::List(inner) => others.is_empty() || inner.close.starts_with(']'),
        _ => false,
    };
    if !opens_bracket {
        return None;
    }
    let separators = ", ".len() * others.len();
    Some(list.open.len() + total_width(others) + separators + opening(last))
}

/// The width of the first line of an expression that is broken.
fn opening(expression: &Expr) -> usize {
    match &expression.form {
        Form::List(list) => shared_opening(list).unwrap_or(list.open.len()),
        Form::Closure(head, _) => head.len() + "and!(".len(),
        _ => expression.width,
    }
}
