//! Prints a drawing as SVG.

use maud::{Markup, PreEscaped, html};

use super::drawing::{BAR, Drawing, End, FRAME, Placed, Route, Shape, Stroke};
use super::geometry::{Point, Rectangle, Size, point};
use super::text::{LINE_HEIGHT, Text};
use crate::folder::MARK;
use crate::site::{Target, View};

pub(crate) const STYLE: &str = include_str!("../../assets/diagram.css");
const MARGIN: i32 = 14;
/// Of the circle at the end of a line.
const RADIUS: i32 = 4;
/// From the top of a line of text.
const BASELINE: i32 = 11;

/// For a page, whose style sheet holds [`STYLE`]. It shrinks a little to fit, and then scrolls.
pub(crate) fn inline(view: View<'_>, drawing: &Drawing, title: &str) -> Markup {
    let paper = paper(drawing);
    let width = paper.size.width;
    let style = format!("max-width:{width}px;min-width:{}px", width * 4 / 5);
    html! {
        svg.express-g viewBox=(view_box(paper)) role="group" aria-label=(title) style=(style) {
            (content(view, drawing))
        }
    }
}

/// A file of its own. It has a background, so that it can be read on any page.
pub(crate) fn standalone(view: View<'_>, drawing: &Drawing, title: &str) -> String {
    let paper = paper(drawing);
    let Point { x, y } = paper.corner;
    let Size { width, height } = paper.size;
    let svg = html! {
        (PreEscaped(format!("<!-- {MARK} -->\n")))
        svg.express-g xmlns="http://www.w3.org/2000/svg"
            width=(width) height=(height) viewBox=(view_box(paper))
        {
            title { (title) }
            style { (PreEscaped(STYLE.replace('\r', ""))) }
            rect.paper x=(x) y=(y) width=(width) height=(height) rx="6" {}
            (content(view, drawing))
        }
        "\n"
    };
    svg.into_string()
}

/// The drawing with its margins.
fn paper(drawing: &Drawing) -> Rectangle {
    let Rectangle { corner, size } = drawing.extent();
    Rectangle {
        corner: corner - point(MARGIN, MARGIN),
        size: Size {
            width: size.width + 2 * MARGIN,
            height: size.height + 2 * MARGIN,
        },
    }
}

fn view_box(Rectangle { corner, size }: Rectangle) -> String {
    format!("{} {} {} {}", corner.x, corner.y, size.width, size.height)
}

fn content(view: View<'_>, drawing: &Drawing) -> Markup {
    html! {
        @for placed in &drawing.symbols {
            "\n"
            (linked(view, placed.symbol.target, symbol(placed)))
        }
        @for route in &drawing.routes {
            "\n"
            (line(view, route))
        }
    }
}

fn linked(view: View<'_>, target: Option<Target>, content: Markup) -> Markup {
    match target {
        Some(target) => html! { a href=(view.href(target)) { (content) } },
        None => content,
    }
}

fn symbol(placed: &Placed) -> Markup {
    let symbol = &placed.symbol;
    let Size { width, height } = placed.size;
    let centred = point(width / 2, (height - symbol.text_height()) / 2);
    let qualifier_top = placed.corner + centred + text_offset(placed);
    let name_top = qualifier_top + point(0, symbol.qualifier.height());
    let alias_top = name_top + point(0, symbol.name.height() + FRAME + 2);
    html! {
        g class={ "symbol " (class(symbol.shape)) @if placed.is_centre { " centre" } } {
            (outline(placed))
            (text(&symbol.qualifier, Some("qualifier"), qualifier_top))
            (text(&symbol.name, None, name_top))
            (text(&symbol.alias, None, alias_top))
        }
    }
}

fn class(shape: Shape) -> &'static str {
    match shape {
        Shape::Entity => "entity",
        Shape::Simple => "simple",
        Shape::Defined => "defined",
        Shape::Select => "select",
        Shape::Enumeration => "enumeration",
        Shape::Constraint => "constraint",
        Shape::Schema => "schema",
        Shape::Used => "used",
        Shape::Referenced => "referenced",
        Shape::Elsewhere => "elsewhere",
        Shape::Junction => "junction",
        Shape::More => "more",
    }
}

/// How far the middle of the text lies from the middle of the symbol.
fn text_offset(placed: &Placed) -> Point {
    let height = placed.size.height;
    match placed.symbol.shape {
        Shape::Simple | Shape::Enumeration => point(-BAR / 2, 0),
        Shape::Select => point(BAR / 2, 0),
        Shape::Junction => point(0, LINE_HEIGHT / 2 - height / 2),
        Shape::Schema => point(0, -height / 4),
        _ => point(0, 0),
    }
}

fn outline(placed: &Placed) -> Markup {
    let Point { x, y } = placed.corner;
    let Size { width, height } = placed.size;
    let rectangle = html! { rect x=(x) y=(y) width=(width) height=(height) {} };
    match placed.symbol.shape {
        Shape::Entity | Shape::Defined => rectangle,
        Shape::Simple | Shape::Enumeration => html! {
            (rectangle)
            path d={ "M" (x + width - BAR) " " (y) "v" (height) } {}
        },
        Shape::Select => html! {
            (rectangle)
            path d={ "M" (x + BAR) " " (y) "v" (height) } {}
        },
        Shape::Schema => html! {
            (rectangle)
            path d={ "M" (x) " " (y + height / 2) "h" (width) } {}
        },
        Shape::Used | Shape::Referenced => {
            // An alias stands inside the frame, below the rounded box.
            let inner = Size {
                width: width - 2 * FRAME,
                height: height - 2 * FRAME - placed.symbol.alias.height(),
            };
            html! {
                (rectangle)
                (rounded_box(point(x + FRAME, y + FRAME), inner))
            }
        }
        Shape::Elsewhere | Shape::More => rounded_box(placed.corner, placed.size),
        Shape::Constraint => html! {
            ellipse cx=(x + width / 2) cy=(y + height / 2) rx=(width / 2) ry=(height / 2) {}
        },
        Shape::Junction => html! {},
    }
}

fn rounded_box(corner: Point, size: Size) -> Markup {
    html! {
        rect.round x=(corner.x) y=(corner.y) width=(size.width) height=(size.height) rx="11" {}
    }
}

/// The style sheet decides whether `top` is at the middle of the text or at its left.
fn text(text: &Text, class: Option<&str>, top: Point) -> Markup {
    if text.is_empty() {
        return html! {};
    }
    html! {
        text class=[class] {
            @for (row, line) in (0..).zip(&text.lines) {
                tspan x=(top.x) y=(top.y + row * LINE_HEIGHT + BASELINE) { (line) }
            }
        }
    }
}

fn line(view: View<'_>, route: &Route) -> Markup {
    let line = &route.line;
    let [.., before_tip, tip] = route.points[..] else {
        return html! {};
    };
    let class = match line.stroke {
        Stroke::Normal => "line",
        Stroke::Dashed => "line dashed",
        Stroke::Thick => "line thick",
    };
    let labels = html! {
        (text(&line.above, None, route.label - point(0, line.above.height() + 3)))
        (text(&line.below, None, route.label + point(0, 2)))
    };
    html! {
        g class=(class) {
            path d=(path(&route.points)) {}
            (end_mark(line.end, before_tip, tip))
            @if !labels.0.is_empty() {
                (linked(view, line.target, labels))
            }
        }
    }
}

/// The last stretch of a line, which ends at `tip`, is level or upright.
fn end_mark(end: End, before_tip: Point, tip: Point) -> Markup {
    let dx = (tip.x - before_tip.x).signum();
    let dy = (tip.y - before_tip.y).signum();
    let behind_tip = |along: i32, across: i32| {
        tip - point(dx * along, dy * along) + point(dy * across, dx * across)
    };
    match end {
        End::Circle => {
            let centre = behind_tip(RADIUS, 0);
            html! { circle cx=(centre.x) cy=(centre.y) r=(RADIUS) {} }
        }
        End::Arrow => {
            let first = behind_tip(8, 4);
            let second = behind_tip(8, -4);
            let path = format!(
                "M{} {}L{} {}L{} {}",
                first.x, first.y, tip.x, tip.y, second.x, second.y
            );
            html! { path.arrow d=(path) {} }
        }
        End::Plain => html! {},
    }
}

fn path(points: &[Point]) -> String {
    let mut path = format!("M{} {}", points[0].x, points[0].y);
    for pair in points.windows(2) {
        path += &segment(pair[0], pair[1]);
    }
    path
}

/// Upright or level where it can be, and otherwise a curve that is level at both ends.
fn segment(from: Point, to: Point) -> String {
    let Point { x, y } = to;
    match (x - from.x, y - from.y) {
        (0, 0) => String::new(),
        (0, _) => format!("V{y}"),
        (_, 0) => format!("H{x}"),
        _ => {
            let bend = from.x.midpoint(x);
            format!("C{bend} {} {bend} {y} {x} {y}", from.y)
        }
    }
}
