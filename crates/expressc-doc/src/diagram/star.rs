//! Arranges one symbol and its neighbours. Each kind of neighbour has its own side, so no lines cross.

use super::drawing::{Drawing, End, Line, Placed, Route, Stroke, Symbol};

/// Between symbols that stand side by side.
const GAP: i32 = 16;
/// Between rows.
const LEADING: i32 = 8;
/// The length of a line on either side of its label.
const STUB: i32 = 20;

pub(super) struct Star {
    pub centre: Symbol,
    /// A chain of supertypes with the lines that start at them, from the nearest.
    pub tiers: Vec<(Symbol, Vec<(Line, Symbol)>)>,
    /// The supertypes of the last of those, or the type that it is based on.
    pub above: Vec<Symbol>,
    /// Lines that end at it.
    pub left: Vec<(Line, Symbol)>,
    /// Lines that start at it.
    pub right: Vec<(Line, Symbol)>,
    /// Its subtypes or extensions.
    pub below: Vec<Branch>,
}

pub(super) struct Branch {
    pub junction: Option<Symbol>,
    pub members: Vec<Symbol>,
}

impl Star {
    pub fn new(centre: Symbol) -> Self {
        Self {
            centre,
            tiers: Vec::new(),
            above: Vec::new(),
            left: Vec::new(),
            right: Vec::new(),
            below: Vec::new(),
        }
    }

    /// The middle of the centre's top edge is the origin.
    pub fn arrange(self) -> Drawing {
        let (width, least) = self.centre.size();
        let height = least
            .max(rows_height(&self.left))
            .max(rows_height(&self.right));
        let half = (self
            .tiers
            .iter()
            .map(|(symbol, _)| symbol.size().0)
            .fold(width, i32::max)
            + 1)
            / 2;
        let right = (
            half,
            half + length(
                self.tiers
                    .iter()
                    .flat_map(|(_, rows)| rows)
                    .chain(&self.right),
            ),
        );
        let left = (-half - length(self.left.iter()), -half);

        let (mut drawing, mut top) = (Drawing::default(), 0);
        let size = (2 * half, height);
        drawing.symbols.push(Placed {
            symbol: self.centre,
            corner: (-half, 0),
            size,
            is_centre: true,
        });
        add_rows(&mut drawing, self.left, left, height / 2);
        add_rows(&mut drawing, self.right, right, height / 2);
        for (symbol, rows) in self.tiers {
            let (bottom, height) = (top - STUB * 3 / 2, symbol.size().1.max(rows_height(&rows)));
            drawing.connect(
                Line::new(Stroke::Thick, End::Circle),
                [(0, bottom), (0, top)],
            );
            top = bottom - height;
            drawing.symbols.push(Placed {
                symbol,
                corner: (-half, top),
                size: (2 * half, height),
                is_centre: false,
            });
            add_rows(&mut drawing, rows, right, top + height / 2);
        }
        add_above(&mut drawing, self.above, top);
        add_below(&mut drawing, self.below, height);
        drawing
    }
}

/// How far a row reaches above and below its line.
fn reach((line, symbol): &(Line, Symbol)) -> (i32, i32) {
    let half = (symbol.size().1 + 1) / 2;
    (line.reach().0.max(half), line.reach().1.max(half))
}

fn rows_height(rows: &[(Line, Symbol)]) -> i32 {
    rows.iter()
        .map(reach)
        .map(|(up, down)| up + down + LEADING)
        .sum::<i32>()
        - LEADING
}

fn length<'r>(rows: impl Iterator<Item = &'r (Line, Symbol)>) -> i32 {
    rows.map(|(line, _)| line.label_width()).max().unwrap_or(0) + 2 * STUB
}

/// The lines run from `start` to `end`, and the symbols stand at whichever is further from the centre.
fn add_rows(
    drawing: &mut Drawing,
    rows: Vec<(Line, Symbol)>,
    (start, end): (i32, i32),
    middle: i32,
) {
    let mut top = middle - rows_height(&rows) / 2;
    for row in rows {
        let ((up, down), (width, height)) = (reach(&row), row.1.size());
        let y = top + up;
        drawing.place(
            row.1,
            (if start < 0 { start - width } else { end }, y - height / 2),
        );
        drawing.routes.push(Route {
            line: row.0,
            points: vec![(start, y), (end, y)],
            label: (start + STUB * 3 / 4, y),
        });
        top = y + down + LEADING;
    }
}

fn add_above(drawing: &mut Drawing, symbols: Vec<Symbol>, top: i32) {
    let mut x = -(symbols
        .iter()
        .map(|symbol| symbol.size().0 + GAP)
        .sum::<i32>()
        - GAP)
        / 2;
    let (bus, bottom) = (top - STUB - 2, top - 2 * STUB);
    for symbol in symbols {
        let (width, height) = symbol.size();
        let middle = x + width / 2;
        drawing.connect(
            Line::new(Stroke::Thick, End::Circle),
            [(middle, bottom), (middle, bus), (0, bus), (0, top)],
        );
        drawing.place(symbol, (x, bottom - height));
        x += width + GAP;
    }
}

/// Each branch is a spine with its members beside it: on both sides while there is room.
fn add_below(drawing: &mut Drawing, branches: Vec<Branch>, top: i32) {
    let is_lone = branches.len() == 1;
    let is_two_sided = |branch: &Branch| branch.members.len() > 1 && branches.len() <= 2;
    let widths = |branch: &Branch| {
        let widest = |skip, step| {
            branch
                .members
                .iter()
                .skip(skip)
                .step_by(step)
                .map(|m| m.size().0 + STUB + 4)
                .max()
        };
        if is_two_sided(branch) {
            (widest(0, 2), widest(1, 2))
        } else {
            (None, widest(0, 1))
        }
    };
    let widths: Vec<_> = branches
        .iter()
        .map(widths)
        .map(|(l, r)| (l.unwrap_or(0), r.unwrap_or(0)))
        .collect();
    let total = widths
        .iter()
        .map(|(left, right)| left + right + 2 * GAP)
        .sum::<i32>()
        - 2 * GAP;
    let (mut x, bus) = (if is_lone { -widths[0].0 } else { -total / 2 }, top + STUB);
    for (
        Branch {
            junction,
            mut members,
        },
        (left, right),
    ) in branches.into_iter().zip(widths)
    {
        if is_lone && members.len() == 1 {
            let (only, end) = (members.remove(0), (0, top + 2 * STUB));
            drawing.connect(Line::new(Stroke::Thick, End::Circle), [(0, top), end]);
            let corner = (-only.size().0 / 2, end.1);
            return drawing.place(only, corner);
        }
        let spine = x + left;
        let (mut y, mut last) = (if is_lone { top } else { bus } + STUB + 6, bus);
        if let Some(junction) = junction {
            drawing.place(junction, (spine + 6, y - STUB - 2));
        }
        let mut members = members.into_iter().peekable();
        while members.peek().is_some() {
            let row = [
                (-1, if left > 0 { members.next() } else { None }),
                (1, members.next()),
            ];
            let tallest = row
                .iter()
                .flat_map(|(_, member)| member)
                .map(|member| member.size().1)
                .max()
                .unwrap_or(0);
            last = y + tallest / 2;
            for (side, member) in row
                .into_iter()
                .filter_map(|(side, member)| Some((side, member?)))
            {
                let ((width, height), edge) = (member.size(), spine + side * (STUB + 4));
                drawing.connect(
                    Line::new(Stroke::Thick, End::Circle),
                    [(spine, last), (edge, last)],
                );
                drawing.place(
                    member,
                    (
                        if side < 0 { edge - width } else { edge },
                        last - height / 2,
                    ),
                );
            }
            y += tallest + LEADING;
        }
        drawing.connect(
            Line::new(Stroke::Thick, End::Plain),
            [(0, top), (0, bus), (spine, bus), (spine, last + 1)],
        );
        x += left + right + 2 * GAP;
    }
}
