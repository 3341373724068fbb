//! Symbols and lines, and a drawing in which they have their places.

use super::text::{Size, Text};
use crate::site::Target;

pub(super) type Point = (i32, i32);

/// Between a symbol's text and its outline.
const PADDING: Point = (10, 7);
/// Between the two vertical lines of a simple type, a select or an enumeration.
pub(super) const BAR: i32 = 7;
/// Between a rounded box and the rectangle round it.
pub(super) const FRAME: i32 = 4;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Shape {
    Entity,
    Simple,
    Defined,
    Select,
    Enumeration,
    Constraint,
    Schema,
    /// Another schema's item that this one USEs.
    Used,
    /// Another schema's item that this one REFERENCEs.
    Referenced,
    /// An item that is drawn elsewhere, or another schema's that this one does not name.
    Elsewhere,
    /// Where the line to subtypes branches. Its name stands above that point.
    Junction,
    /// Stands for what was left out.
    More,
}

#[derive(Clone, Debug)]
pub(super) struct Symbol {
    pub shape: Shape,
    /// The schema of another schema's item.
    pub qualifier: Text,
    pub name: Text,
    /// Its name after AS.
    pub alias: Text,
    pub target: Option<Target>,
}

impl Symbol {
    pub fn new(shape: Shape, name: &str, target: Option<Target>) -> Self {
        Self {
            shape,
            qualifier: Text::default(),
            name: Text::new(name),
            alias: Text::default(),
            target,
        }
    }

    pub fn more(count: usize, target: Target) -> Self {
        Self::new(Shape::More, &format!("{count} more…"), Some(target))
    }

    pub fn size(&self) -> Point {
        let names = self
            .name
            .width(Size::Name)
            .max(self.alias.width(Size::Name));
        let width = names.max(self.qualifier.width(Size::Qualifier)) + 2 * PADDING.0;
        let height =
            self.qualifier.height() + self.name.height() + self.alias.height() + 2 * PADDING.1;
        match self.shape {
            Shape::Simple | Shape::Select | Shape::Enumeration => (width + BAR, height),
            Shape::Used | Shape::Referenced => (width + 2 * FRAME, height + FRAME),
            Shape::Constraint => (width * 13 / 10, height * 13 / 10),
            Shape::Schema => (width, 2 * (height - PADDING.1)),
            Shape::Junction => (12, 2 * (height - PADDING.1)),
            Shape::Entity | Shape::Defined | Shape::Elsewhere | Shape::More => (width, height),
        }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Stroke {
    #[default]
    Normal,
    Dashed,
    Thick,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum End {
    #[default]
    Circle,
    Arrow,
    Plain,
}

/// A relationship (D.3).
#[derive(Clone, Debug, Default)]
pub(super) struct Line {
    pub stroke: Stroke,
    pub end: End,
    pub above: Text,
    pub below: Text,
    /// Of its labels.
    pub target: Option<Target>,
}

impl Line {
    pub fn new(stroke: Stroke, end: End) -> Self {
        Self {
            stroke,
            end,
            ..Self::default()
        }
    }

    pub fn label_width(&self) -> i32 {
        self.above
            .width(Size::Label)
            .max(self.below.width(Size::Label))
    }

    /// How far it reaches above and below itself.
    pub fn reach(&self) -> (i32, i32) {
        (self.above.height() + 4, self.below.height() + 4)
    }
}

#[derive(Debug)]
pub(super) struct Placed {
    pub symbol: Symbol,
    pub corner: Point,
    pub size: Point,
    /// Whether the diagram is about it.
    pub is_centre: bool,
}

#[derive(Debug)]
pub(super) struct Route {
    pub line: Line,
    /// Two that are neither level nor upright are joined by a curve. The last two are one or the other.
    pub points: Vec<Point>,
    /// The point of the line at which its labels start.
    pub label: Point,
}

#[derive(Debug, Default)]
pub(crate) struct Drawing {
    pub(super) symbols: Vec<Placed>,
    pub(super) routes: Vec<Route>,
}

impl Drawing {
    pub(super) fn place(&mut self, symbol: Symbol, corner: Point) {
        self.symbols.push(Placed {
            size: symbol.size(),
            symbol,
            corner,
            is_centre: false,
        });
    }

    pub(super) fn connect(&mut self, line: Line, points: impl Into<Vec<Point>>) {
        let points = points.into();
        self.routes.push(Route {
            line,
            label: points[0],
            points,
        });
    }

    /// Puts the top left corner of `part` at `corner`.
    pub(super) fn append(&mut self, mut part: Drawing, corner: Point) {
        let low = part.extent().0;
        let shift =
            |point: &mut Point| *point = (point.0 - low.0 + corner.0, point.1 - low.1 + corner.1);
        part.symbols
            .iter_mut()
            .for_each(|placed| shift(&mut placed.corner));
        part.routes
            .iter_mut()
            .flat_map(|route| route.points.iter_mut().chain([&mut route.label]))
            .for_each(shift);
        self.symbols.append(&mut part.symbols);
        self.routes.append(&mut part.routes);
    }

    pub(super) fn size(&self) -> Point {
        let (low, high) = self.extent();
        (high.0 - low.0, high.1 - low.1)
    }

    /// The top left and the bottom right corner of all that it holds.
    pub(super) fn extent(&self) -> (Point, Point) {
        let boxes = self
            .symbols
            .iter()
            .flat_map(|s| [s.corner, (s.corner.0 + s.size.0, s.corner.1 + s.size.1)]);
        let labels = self.routes.iter().flat_map(
            |Route {
                 line,
                 label: (x, y),
                 ..
             }| {
                [
                    (*x, y - line.reach().0),
                    (x + line.label_width(), y + line.reach().1),
                ]
            },
        );
        let points = boxes.chain(labels).chain(
            self.routes
                .iter()
                .flat_map(|route| route.points.iter().copied()),
        );
        let widen = |a: (Point, Point), b: (Point, Point)| {
            (
                (a.0.0.min(b.0.0), a.0.1.min(b.0.1)),
                (a.1.0.max(b.1.0), a.1.1.max(b.1.1)),
            )
        };
        points
            .map(|point| (point, point))
            .reduce(widen)
            .unwrap_or_default()
    }
}
