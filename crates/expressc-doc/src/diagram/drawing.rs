//! Symbols and lines, and a drawing in which they have their places.

use super::geometry::{Point, Reach, Rectangle, Size, point};
use super::text::{Font, Text};
use crate::site::Target;

/// Between a symbol's text and its outline.
const PADDING: Point = Point { x: 10, y: 7 };
/// Between the two vertical lines of a simple type, a select or an enumeration.
pub(super) const BAR: i32 = 7;
/// Between a rounded box and the rectangle round it.
pub(super) const FRAME: i32 = 4;
const JUNCTION_WIDTH: i32 = 12;
/// What a line needs on each side, beyond its labels.
const CLEARANCE: i32 = 4;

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

    /// Stands for `count` symbols, and links to where they are listed.
    pub fn more(count: usize, target: Target) -> Self {
        Self::new(Shape::More, &format!("{count} more…"), Some(target))
    }

    /// The same, as a reference to where it is drawn in full.
    pub fn elsewhere(self) -> Self {
        Self {
            shape: Shape::Elsewhere,
            ..self
        }
    }

    pub fn text_height(&self) -> i32 {
        self.qualifier.height() + self.name.height() + self.alias.height()
    }

    pub fn size(&self) -> Size {
        let name_width = self.name.width(Font::Name);
        let alias_width = self.alias.width(Font::Name);
        let qualifier_width = self.qualifier.width(Font::Qualifier);
        let mut width = name_width.max(alias_width).max(qualifier_width) + 2 * PADDING.x;
        let mut height = self.text_height() + 2 * PADDING.y;
        match self.shape {
            Shape::Simple | Shape::Select | Shape::Enumeration => width += BAR,
            Shape::Used | Shape::Referenced => {
                width += 2 * FRAME;
                height += FRAME;
            }
            // An ellipse must be larger than a rectangle to hold the same text.
            Shape::Constraint => {
                width = width * 13 / 10;
                height = height * 13 / 10;
            }
            // These two have their text in the upper half.
            Shape::Schema => height = 2 * (height - PADDING.y),
            Shape::Junction => {
                width = JUNCTION_WIDTH;
                height = 2 * (height - PADDING.y);
            }
            Shape::Entity | Shape::Defined | Shape::Elsewhere | Shape::More => {}
        }
        Size { width, height }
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

    /// From a supertype to a subtype, or from a type to its extension.
    pub fn inheritance() -> Self {
        Self::new(Stroke::Thick, End::Circle)
    }

    /// From a supertype to where the lines to its subtypes part.
    pub fn trunk() -> Self {
        Self::new(Stroke::Thick, End::Plain)
    }

    pub fn label_width(&self) -> i32 {
        self.above
            .width(Font::Label)
            .max(self.below.width(Font::Label))
    }

    pub fn reach(&self) -> Reach {
        Reach {
            above: self.above.height() + CLEARANCE,
            below: self.below.height() + CLEARANCE,
        }
    }
}

#[derive(Debug)]
pub(super) struct Placed {
    pub symbol: Symbol,
    pub corner: Point,
    pub size: Size,
    /// Whether the diagram is about it.
    pub is_centre: bool,
}

#[derive(Debug)]
pub(super) struct Route {
    pub line: Line,
    /// Two that are neither level nor upright are joined by a curve. The last two are one or the
    /// other.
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
        let size = symbol.size();
        self.place_stretched(symbol, corner, size);
    }

    pub(super) fn place_stretched(&mut self, symbol: Symbol, corner: Point, size: Size) {
        self.symbols.push(Placed {
            symbol,
            corner,
            size,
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
    pub(super) fn append(&mut self, part: Drawing, corner: Point) {
        let shift = corner - part.extent().corner;
        for mut placed in part.symbols {
            placed.corner = placed.corner + shift;
            self.symbols.push(placed);
        }
        for mut route in part.routes {
            route.label = route.label + shift;
            for point in &mut route.points {
                *point = *point + shift;
            }
            self.routes.push(route);
        }
    }

    pub(super) fn size(&self) -> Size {
        self.extent().size
    }

    /// The rectangle round all that it holds.
    pub(super) fn extent(&self) -> Rectangle {
        let mut points = Vec::new();
        for placed in &self.symbols {
            points.push(placed.corner);
            points.push(placed.corner + point(placed.size.width, placed.size.height));
        }
        for route in &self.routes {
            let reach = route.line.reach();
            points.push(route.label - point(0, reach.above));
            points.push(route.label + point(route.line.label_width(), reach.below));
            points.extend(&route.points);
        }
        Rectangle::around(&points)
    }
}
