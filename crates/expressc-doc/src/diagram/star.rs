//! Arranges one symbol and its neighbours.
//!
//! ```text
//!                      above  above
//!                        ┗━━┳━━┛
//!                         tier ──── attribute ──o right
//!                           ┃
//! left ── attribute ──o  centre ─── attribute ──o right
//! left ── attribute ──o         ─── attribute ──o right
//!                           ┃
//!                 below o━━━╋━━━o below
//! ```
//!
//! Each kind of neighbour has its own side, and each level line has a row of its own. The centre
//! and the tiers are stretched to the height of their rows, so those lines never bend, and the rows
//! never reach what stands above or below. So nothing crosses, and no search is needed.
//!
//! The middle of the centre's top edge is the origin.

use super::drawing::{Drawing, Line, Placed, Route, Symbol};
use super::geometry::{Interval, Reach, Size, point};

/// Between symbols that stand side by side.
const GAP: i32 = 16;
/// Between rows.
const LEADING: i32 = 8;
/// The length of a line on either side of its label.
const STUB: i32 = 20;
/// From the spine of a branch to a member.
const TWIG: i32 = STUB + 4;

pub(super) struct Star {
    pub centre: Symbol,
    /// A chain of supertypes, from the nearest.
    pub tiers: Vec<Tier>,
    /// The supertypes of the last of those, or the type that it is based on.
    pub above: Vec<Symbol>,
    /// Lines that end at it.
    pub left: Vec<Row>,
    /// Lines that start at it.
    pub right: Vec<Row>,
    /// Its subtypes or extensions.
    pub below: Vec<Branch>,
}

/// A level line, and the neighbour at its outer end.
pub(super) struct Row {
    pub line: Line,
    pub symbol: Symbol,
}

/// A supertype with the lines that start at it.
pub(super) struct Tier {
    pub symbol: Symbol,
    pub rows: Vec<Row>,
}

/// An upright spine with members beside it.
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

    /// `None` if the centre has no neighbour.
    pub fn arrange(self) -> Option<Drawing> {
        let own_size = self.centre.size();
        let tier_widths = self.tiers.iter().map(|tier| tier.symbol.size().width);
        let half_width = (tier_widths.fold(own_size.width, i32::max) + 1) / 2;
        let width = 2 * half_width;
        let height = own_size
            .height
            .max(rows_height(&self.left))
            .max(rows_height(&self.right));

        let tier_rows = self.tiers.iter().flat_map(|tier| &tier.rows);
        let right_lines = Interval {
            left: half_width,
            right: half_width + line_length(tier_rows.chain(&self.right)),
        };
        let left_lines = Interval {
            left: -half_width - line_length(self.left.iter()),
            right: -half_width,
        };

        let mut drawing = Drawing::default();
        drawing.symbols.push(Placed {
            symbol: self.centre,
            corner: point(-half_width, 0),
            size: Size { width, height },
            is_centre: true,
        });
        add_rows(&mut drawing, self.left, left_lines, height / 2);
        add_rows(&mut drawing, self.right, right_lines, height / 2);

        let mut top = 0;
        for Tier { symbol, rows } in self.tiers {
            let bottom = top - STUB * 3 / 2;
            let height = symbol.size().height.max(rows_height(&rows));
            drawing.connect(Line::inheritance(), [point(0, bottom), point(0, top)]);
            top = bottom - height;
            drawing.place_stretched(symbol, point(-half_width, top), Size { width, height });
            add_rows(&mut drawing, rows, right_lines, top + height / 2);
        }
        add_above(&mut drawing, self.above, top);
        add_below(&mut drawing, self.below, height);

        if drawing.routes.is_empty() {
            return None;
        }
        Some(drawing)
    }
}

impl Row {
    pub fn new(line: Line, symbol: Symbol) -> Self {
        Self { line, symbol }
    }

    fn reach(&self) -> Reach {
        let half_height = (self.symbol.size().height + 1) / 2;
        let Reach { above, below } = self.line.reach();
        Reach {
            above: above.max(half_height),
            below: below.max(half_height),
        }
    }
}

/// The length of things in a line, with a gap between each two.
fn spaced(lengths: impl Iterator<Item = i32>, gap: i32) -> i32 {
    lengths.map(|length| length + gap).sum::<i32>() - gap
}

fn rows_height(rows: &[Row]) -> i32 {
    spaced(rows.iter().map(|row| row.reach().height()), LEADING)
}

fn line_length<'r>(rows: impl Iterator<Item = &'r Row>) -> i32 {
    let widest_label = rows.map(|row| row.line.label_width()).max();
    widest_label.unwrap_or(0) + 2 * STUB
}

/// The symbols stand at that end of the lines which is further from the centre.
fn add_rows(drawing: &mut Drawing, rows: Vec<Row>, lines: Interval, middle: i32) {
    let mut top = middle - rows_height(&rows) / 2;
    for row in rows {
        let reach = row.reach();
        let size = row.symbol.size();
        let x = if lines.left < 0 {
            lines.left - size.width
        } else {
            lines.right
        };
        let y = top + reach.above;
        drawing.place(row.symbol, point(x, y - size.height / 2));
        drawing.routes.push(Route {
            line: row.line,
            points: vec![point(lines.left, y), point(lines.right, y)],
            label: point(lines.left + STUB * 3 / 4, y),
        });
        top = y + reach.below + LEADING;
    }
}

/// Side by side, joined by a level bar.
fn add_above(drawing: &mut Drawing, symbols: Vec<Symbol>, top: i32) {
    let total_width = spaced(symbols.iter().map(|symbol| symbol.size().width), GAP);
    let bar = top - STUB - 2;
    let bottom = top - 2 * STUB;
    let mut x = -total_width / 2;
    for symbol in symbols {
        let Size { width, height } = symbol.size();
        let middle = x + width / 2;
        drawing.connect(
            Line::inheritance(),
            [
                point(middle, bottom),
                point(middle, bar),
                point(0, bar),
                point(0, top),
            ],
        );
        drawing.place(symbol, point(x, bottom - height));
        x += width + GAP;
    }
}

/// The branches hang side by side from a level bar. `bottom` is that of the centre.
fn add_below(drawing: &mut Drawing, mut branches: Vec<Branch>, bottom: i32) {
    let branch_count = branches.len();
    if branch_count == 1 && branches[0].members.len() == 1 {
        let only = branches[0].members.remove(0);
        let top = bottom + 2 * STUB;
        let corner = point(-only.size().width / 2, top);
        drawing.connect(Line::inheritance(), [point(0, bottom), point(0, top)]);
        drawing.place(only, corner);
        return;
    }

    let spines: Vec<_> = branches
        .into_iter()
        .map(|branch| Spine::new(branch, branch_count))
        .collect();
    let bar = bottom + STUB;
    // A single spine hangs straight from the centre.
    let (mut left, top) = match &spines[..] {
        [only] => (-only.left_width, bottom),
        _ => (-spaced(spines.iter().map(Spine::width), 2 * GAP) / 2, bar),
    };
    for spine in spines {
        let x = left + spine.left_width;
        left += spine.width() + 2 * GAP;
        let end = spine.add_to(drawing, x, top);
        drawing.connect(
            Line::trunk(),
            [
                point(0, bottom),
                point(0, bar),
                point(x, bar),
                point(x, end + 1),
            ],
        );
    }
}

/// A branch whose members have their sides.
struct Spine {
    junction: Option<Symbol>,
    /// From the top down. Each has one member, or one for each side.
    levels: Vec<Vec<(Side, Symbol)>>,
    left_width: i32,
    right_width: i32,
}

#[derive(Clone, Copy)]
enum Side {
    Left,
    Right,
}

impl Spine {
    /// Members stand on both sides while there are few enough branches to leave room for that.
    fn new(branch: Branch, branch_count: usize) -> Self {
        let sides: &[Side] = if branch.members.len() > 1 && branch_count <= 2 {
            &[Side::Left, Side::Right]
        } else {
            &[Side::Right]
        };
        let mut spine = Self {
            junction: branch.junction,
            levels: Vec::new(),
            left_width: 0,
            right_width: 0,
        };
        for members in branch.members.chunks(sides.len()) {
            let mut level = Vec::new();
            for (&side, member) in sides.iter().zip(members) {
                let width = match side {
                    Side::Left => &mut spine.left_width,
                    Side::Right => &mut spine.right_width,
                };
                *width = (member.size().width + TWIG).max(*width);
                level.push((side, member.clone()));
            }
            spine.levels.push(level);
        }
        spine
    }

    fn width(&self) -> i32 {
        self.left_width + self.right_width
    }

    /// Draws all but the upright line, and returns the height at which that ends.
    fn add_to(self, drawing: &mut Drawing, x: i32, top: i32) -> i32 {
        if let Some(junction) = self.junction {
            drawing.place(junction, point(x + 6, top + 4));
        }
        let mut level_top = top + STUB + 6;
        let mut y = top;
        for level in self.levels {
            let heights = level.iter().map(|(_, member)| member.size().height);
            let level_height = heights.max().unwrap_or(0);
            y = level_top + level_height / 2;
            for (side, member) in level {
                let Size { width, height } = member.size();
                let (tip, left) = match side {
                    Side::Left => (x - TWIG, x - TWIG - width),
                    Side::Right => (x + TWIG, x + TWIG),
                };
                drawing.connect(Line::inheritance(), [point(x, y), point(tip, y)]);
                drawing.place(member, point(left, y - height / 2));
            }
            level_top += level_height + LEADING;
        }
        y
    }
}
