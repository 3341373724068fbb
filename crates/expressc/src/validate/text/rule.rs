//! Quotes a rule from its schema.

use expressc_runtime::__private::internal::Printable;

use super::{MARGIN, Page};
use crate::terminal::counted;

const LINES_SHOWN: usize = 12;

impl Page<'_> {
    /// Its place, its text and its remark, if the schema has any for it.
    pub(super) fn rule(&mut self, name: &str) {
        let Some((rule, library)) = self.verdict.rule(name) else {
            return;
        };
        let Some(span) = rule.span else {
            return;
        };
        let place = library.sources.location(span);
        let arrow = self.paint(MARGIN, "-->");
        let file = Printable(place.file);
        self.line(&format!("  {arrow} {file}:{}", place.line));

        let bar = self.paint(MARGIN, "|");
        let lines = laid_out(library.sources.text(span));
        let shown = self.shown(lines.len(), LINES_SHOWN);
        for line in &lines[..shown] {
            self.line(&format!("   {bar} {}", Printable(line)));
        }
        if shown < lines.len() {
            let hidden = counted(lines.len() - shown, "more line");
            self.line(&format!("   {bar}   … {hidden}"));
        }
        if let Some(remark) = &rule.remark {
            let equals = self.paint(MARGIN, "=");
            self.line(&format!("   {equals} {}", Printable(remark)));
        }
    }
}

/// The lines that are not blank. Those after the first are moved left, until the outermost is indented by two spaces.
pub fn laid_out(text: &str) -> Vec<String> {
    let text = text.replace('\t', "  ");
    let lines: Vec<&str> = text
        .split(['\n', '\r'])
        .map(str::trim_end)
        .filter(|line| !line.is_empty())
        .collect();
    let Some((first, others)) = lines.split_first() else {
        return Vec::new();
    };
    let margin = others.iter().map(|line| indentation(line)).min();

    let mut moved = vec![(*first).to_owned()];
    for line in others {
        moved.push(format!("  {}", &line[margin.unwrap_or(0)..]));
    }
    moved
}

fn indentation(line: &str) -> usize {
    line.len() - line.trim_start_matches(' ').len()
}
