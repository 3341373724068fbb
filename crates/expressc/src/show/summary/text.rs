//! A summary for a person.

use expressc_runtime::__private::internal::Printable;

use super::Summary;
use super::tree::Node;
use crate::terminal::counted;

/// That of `Description`.
const LABEL_WIDTH: usize = 11;
const DESCRIPTIONS_SHOWN: usize = 3;
/// Beyond this depth a line says its level, so that a long chain does not make the output quadratic.
const DEEPEST_INDENT: usize = 20;

impl Summary<'_> {
    pub fn text(&self) -> String {
        let mut lines = Vec::new();
        add_field(&mut lines, "File", [self.file]);
        let mut exporters = vec![self.originating_system, self.preprocessor_version];
        exporters.dedup();
        add_field(&mut lines, "Exporter", exporters);
        add_field(&mut lines, "Written", [self.time_stamp]);
        add_field(&mut lines, "Description", first_few(self.description));
        add_field(&mut lines, "Schema", self.file_schema);
        add_field(&mut lines, "Edition", &self.edition_note);
        let units = self.units.iter();
        let units = units.map(|unit| format!("{}: {}", unit.quantity, unit.name));
        add_field(&mut lines, "Units", units);

        if !self.structure.is_empty() {
            lines.push(String::new());
            lines.push("Structure".to_owned());
            lines.extend(Outline::new(&self.structure).lines());
        }

        lines.push(String::new());
        lines.push(counted(self.instances, "instance"));
        let width = self.instances.to_string().len();
        for tally in &self.entities {
            lines.push(format!("  {:>width$}  {}", tally.count, tally.entity));
        }
        let harmless = lines.iter().map(|line| format!("{}\n", Printable(line)));
        harmless.collect()
    }
}

/// Some exporters list all their settings.
fn first_few(values: &[String]) -> Vec<String> {
    if values.len() <= DESCRIPTIONS_SHOWN + 1 {
        return values.to_vec();
    }
    let mut shown = values[..DESCRIPTIONS_SHOWN].to_vec();
    let hidden = values.len() - DESCRIPTIONS_SHOWN;
    shown.push(format!("… and {hidden} more; --format json has them"));
    shown
}

/// Each value that is not blank gets a line.
fn add_field(
    lines: &mut Vec<String>,
    mut label: &str,
    values: impl IntoIterator<Item = impl AsRef<str>>,
) {
    for value in values {
        let value = value.as_ref().trim();
        if !value.is_empty() {
            lines.push(format!("{label:LABEL_WIDTH$}  {value}"));
            label = "";
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum State {
    Unseen,
    /// It is on the way from the root to the node that is being printed.
    Open,
    Printed,
}

/// The stack is our own, because a file decides the depth.
enum Step {
    Enter {
        position: usize,
        count: usize,
        depth: usize,
    },
    Leave {
        position: usize,
    },
}

/// Prints the nodes as an indented tree.
struct Outline<'n, 'f> {
    nodes: &'n [Node<'f>],
    states: Vec<State>,
    steps: Vec<Step>,
    lines: Vec<String>,
}

impl<'n, 'f> Outline<'n, 'f> {
    fn new(nodes: &'n [Node<'f>]) -> Self {
        Self {
            nodes,
            states: vec![State::Unseen; nodes.len()],
            steps: Vec::new(),
            lines: Vec::new(),
        }
    }

    fn lines(mut self) -> Vec<String> {
        let mut has_parent = vec![false; self.nodes.len()];
        for child in self.nodes.iter().flat_map(|node| &node.children) {
            has_parent[child.position] = true;
        }
        for (position, has_parent) in has_parent.into_iter().enumerate() {
            if !has_parent {
                self.print_from(position);
            }
        }
        // What no root leads to is in a cycle, or below one.
        for position in 0..self.nodes.len() {
            let has_children = !self.nodes[position].children.is_empty();
            if self.states[position] == State::Unseen && has_children {
                self.print_from(position);
            }
        }
        self.lines
    }

    fn print_from(&mut self, root: usize) {
        self.steps.push(Step::Enter {
            position: root,
            count: 1,
            depth: 1,
        });
        while let Some(step) = self.steps.pop() {
            match step {
                Step::Enter {
                    position,
                    count,
                    depth,
                } => self.enter(position, count, depth),
                Step::Leave { position } => self.states[position] = State::Printed,
            }
        }
    }

    fn enter(&mut self, position: usize, count: usize, depth: usize) {
        let node = &self.nodes[position];
        let is_leaf = node.children.is_empty() && node.contents.is_empty();
        let remark = match self.states[position] {
            State::Open => ", which contains itself",
            State::Printed if !is_leaf => ", as above",
            _ => "",
        };
        let label = times(count, &node.label);
        self.line(depth, &format!("{label}  #{}{remark}", node.instance));
        if self.states[position] != State::Unseen {
            return;
        }

        for tally in &node.contents {
            self.line(depth + 1, &format!("{} × {}", tally.count, tally.entity));
        }
        self.states[position] = State::Open;
        self.steps.push(Step::Leave { position });
        for child in node.children.iter().rev() {
            self.steps.push(Step::Enter {
                position: child.position,
                count: child.count,
                depth: depth + 1,
            });
        }
    }

    fn line(&mut self, depth: usize, text: &str) {
        let mut line = "  ".repeat(depth.min(DEEPEST_INDENT));
        if depth > DEEPEST_INDENT {
            line += &format!("(level {depth}) ");
        }
        self.lines.push(line + text);
    }
}

fn times(count: usize, label: &str) -> String {
    if count == 1 {
        return label.to_owned();
    }
    format!("{count} × {label}")
}
