//! Writes the tokens and remarks, and decides which gaps become line breaks.

use std::iter;

use crate::layout::{Break, Gap, Group, Indent, Layout};
use crate::tokens::{Placement, Remark};

/// The columns of a line. Only a long token, closing brackets or a remark go past them.
const WIDTH: usize = 100;
/// The columns by which each block is indented.
const STEP: usize = 2;
/// Text that starts within this many columns of the indentation may have its later lines aligned below it.
const NEAR_MARGIN: usize = 14;
/// Past this many columns from the indentation, nothing is aligned.
const FAR_FROM_MARGIN: usize = 28;
/// Room for the brackets and the operator that follow a token.
const CLOSING_ROOM: usize = 8;

/// A group that does not fit, and is being written.
struct Broken {
    end: usize,
    /// Where its own later lines start.
    break_indent: usize,
    /// What the groups inside it are indented from.
    indent: usize,
}

struct Printer<'l, 't> {
    layout: &'l Layout<'t>,
    /// Where each token would start and end, were all on one line.
    extents: Vec<(u32, u32)>,
    output: String,
    column: usize,
    /// Of the statement or clause being written.
    block_indent: usize,
    /// From the outermost to the innermost.
    broken: Vec<Broken>,
    /// The end of the last group that was found to fit.
    fits_until: usize,
}

pub fn print(layout: Layout) -> String {
    let mut printer = Printer {
        layout: &layout,
        extents: measure(&layout),
        output: String::with_capacity(layout.tokens.source_length() * 5 / 4),
        column: 0,
        block_indent: 0,
        broken: Vec::new(),
        fits_until: 0,
    };
    for index in 0..layout.gaps.len() {
        printer.close_groups(index);
        printer.write_gap(index);
        printer.open_groups(index);
        printer.write_token(index);
    }
    printer.output
}

fn width_of(text: &str) -> usize {
    if text.is_ascii() {
        return text.len();
    }
    text.chars().count()
}

/// A remark that ends a line counts as too wide for any, so the groups around it are broken.
fn measure(layout: &Layout) -> Vec<(u32, u32)> {
    let mut extents = Vec::with_capacity(layout.gaps.len());
    let mut end = 0;
    for (index, gap) in layout.gaps.iter().enumerate() {
        let mut start = end + usize::from(!matches!(gap, Gap::Tight | Gap::TightOr(_)));
        let remarks = layout.tokens.remarks_before(index);
        if ends_line(remarks) {
            start += WIDTH;
        }
        start += inline_width(remarks);
        end = start + width_of(layout.tokens.text(index));
        extents.push((start as u32, end as u32));
    }
    extents
}

fn ends_line(remarks: &[Remark]) -> bool {
    let first = remarks.first();
    first.is_some_and(|remark| remark.placement != Placement::Inline)
}

fn inline_width(remarks: &[Remark]) -> usize {
    let inline = placed(remarks, Placement::Inline);
    inline.map(|remark| width_of(remark.text) + 1).sum()
}

fn placed<'r, 't>(
    remarks: &'r [Remark<'t>],
    placement: Placement,
) -> impl Iterator<Item = &'r Remark<'t>> {
    let all = remarks.iter();
    all.filter(move |remark| remark.placement == placement)
}

impl Printer<'_, '_> {
    fn indent(&self) -> usize {
        let innermost = self.broken.last();
        innermost.map_or(self.block_indent, |group| group.indent)
    }

    fn close_groups(&mut self, index: usize) {
        while self.broken.last().is_some_and(|group| group.end <= index) {
            self.broken.pop();
        }
    }

    fn open_groups(&mut self, index: usize) {
        if index < self.fits_until {
            return;
        }
        for group in self.layout.groups_at(index) {
            if self.fits(self.column, index, group.end as usize) {
                self.fits_until = group.end as usize;
                return;
            }
            self.open_broken(group);
        }
    }

    fn open_broken(&mut self, group: Group) {
        let outer = self.indent();
        let (indent, break_indent) = match group.indent {
            Indent::By(columns) => (outer, outer + usize::from(columns)),
            Indent::Aligned if self.column > outer + FAR_FROM_MARGIN => (outer, outer + 2 * STEP),
            Indent::Aligned => (self.column, self.column),
        };
        self.broken.push(Broken {
            end: group.end as usize,
            break_indent,
            indent,
        });
    }

    /// Whether the tokens from `start` up to `end` fit from `column` on, with those that cannot be parted from them.
    fn fits(&self, column: usize, start: usize, mut end: usize) -> bool {
        loop {
            if column + self.width(start, end) > WIDTH {
                return false;
            }
            if self.may_break_before(end) {
                return true;
            }
            end += 1;
        }
    }

    fn may_break_before(&self, index: usize) -> bool {
        match self.layout.gaps.get(index) {
            Some(Gap::Tight | Gap::Space | Gap::TightOr(Break::LastResort | Break::InPath)) => {
                ends_line(self.layout.tokens.remarks_before(index))
            }
            _ => true,
        }
    }

    /// Whether a gap of the innermost broken group becomes a line break. If not, the token would start at `column`.
    fn breaks(&self, rule: Break, index: usize, column: usize) -> bool {
        let Some(group) = self.broken.last() else {
            return false;
        };
        if index < self.fits_until {
            return false;
        }
        let next = self.layout.groups_at(index).next();
        let next_end = next.map_or(index + 1, |next| next.end as usize);
        let is_near_margin = column <= group.indent + NEAR_MARGIN;
        let gains_room = column > group.break_indent;
        match rule {
            Break::Always => true,
            Break::IfNeeded => gains_room && !self.fits(column, index, next_end),
            Break::UnlessNearMargin => {
                let has_room = column + self.widest(index, next_end) + CLOSING_ROOM <= WIDTH;
                gains_room && !(is_near_margin && has_room)
            }
            Break::BeforeCall => {
                let saves_break = !is_near_margin && self.fits(group.break_indent, index, next_end);
                saves_break || !self.fits(column, index, index + 1)
            }
            Break::LastResort => gains_room && !self.fits(column, index, index + 1),
            Break::InPath => {
                let is_next_step = |&next: &usize| self.layout.gaps[next] != Gap::Tight;
                let step_end = (index + 1..group.end).find(is_next_step);
                gains_room && column + self.width(index, step_end.unwrap_or(group.end)) > WIDTH
            }
        }
    }

    /// Of the tokens from `start` up to `end`, on one line.
    fn width(&self, start: usize, end: usize) -> usize {
        (self.extents[end - 1].1 - self.extents[start].0) as usize
    }

    /// The width of the widest token or path from `start` up to `end`.
    fn widest(&self, start: usize, end: usize) -> usize {
        let mut widest = 0;
        let mut path_start = start;
        for index in start..end {
            if !matches!(
                self.layout.gaps[index],
                Gap::Tight | Gap::TightOr(Break::InPath)
            ) {
                path_start = index;
            }
            widest = widest.max(self.width(path_start, index + 1));
        }
        widest
    }

    /// Writes the white space and the remarks before a token.
    fn write_gap(&mut self, index: usize) {
        let gap = self.layout.gaps[index];
        let remarks = self.layout.tokens.remarks_before(index);
        let is_spaced = !matches!(gap, Gap::Tight | Gap::TightOr(_)) || !remarks.is_empty();
        match self.indent_of_new_line(index, is_spaced) {
            Some(indent) => self.start_line(gap, indent, remarks),
            None if is_spaced => self.write(" "),
            None => {}
        }
        for remark in placed(remarks, Placement::Inline) {
            self.write(remark.text);
            self.write(" ");
        }
    }

    /// `None` if the token stays on the line.
    fn indent_of_new_line(&mut self, index: usize, is_spaced: bool) -> Option<usize> {
        let remarks = self.layout.tokens.remarks_before(index);
        match self.layout.gaps[index] {
            Gap::Line(depth) | Gap::ClosingLine(depth) | Gap::Paragraph(depth) => {
                self.block_indent = usize::from(depth) * STEP;
                Some(self.block_indent)
            }
            Gap::Tight | Gap::Space => ends_line(remarks).then(|| self.indent() + STEP),
            Gap::TightOr(rule) | Gap::SpaceOr(rule) => {
                let column = self.column + usize::from(is_spaced) + inline_width(remarks);
                if !ends_line(remarks) && !self.breaks(rule, index, column) {
                    return None;
                }
                let Some(group) = self.broken.last_mut() else {
                    return Some(self.block_indent + STEP);
                };
                group.indent = group.break_indent;
                Some(group.indent)
            }
        }
    }

    /// Ends the line with its remarks, writes those that have lines of their own, and indents the next.
    fn start_line(&mut self, gap: Gap, indent: usize, remarks: &[Remark]) {
        for remark in placed(remarks, Placement::Trailing) {
            self.write(" ");
            self.write(remark.text);
        }
        let remark_indent = match gap {
            Gap::ClosingLine(_) => indent + STEP,
            _ => indent,
        };
        let mut has_blank_line = matches!(gap, Gap::Paragraph(_));
        for remark in placed(remarks, Placement::OwnLine) {
            self.new_line(
                remark_indent,
                has_blank_line || remark.has_blank_line_before,
            );
            self.write(remark.text);
            has_blank_line = remark.has_blank_line_after;
        }
        self.new_line(indent, has_blank_line);
    }

    fn new_line(&mut self, indent: usize, has_blank_line: bool) {
        if !self.output.is_empty() {
            self.output += if has_blank_line { "\n\n" } else { "\n" };
        }
        self.output.extend(iter::repeat_n(' ', indent));
        self.column = indent;
    }

    fn write_token(&mut self, index: usize) {
        let start = self.output.len();
        self.write(self.layout.tokens.text(index));
        if self.layout.tokens.list[index].kind.is_reserved() {
            self.output[start..].make_ascii_uppercase();
        }
    }

    /// A remark or a string may have several lines.
    fn write(&mut self, text: &str) {
        self.output += text;
        self.column = match text.bytes().rposition(|byte| byte == b'\n') {
            Some(line_end) => width_of(&text[line_end + 1..]),
            None => self.column + width_of(text),
        };
    }
}
