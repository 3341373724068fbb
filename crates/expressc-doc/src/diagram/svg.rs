//! Prints a drawing as SVG.

use std::fmt::Write;

use maud::{Markup, PreEscaped, html};

use super::drawing::{BAR, Drawing, End, FRAME, Placed, Point, Route, Shape, Stroke};
use super::text::{LINE_HEIGHT, Text};
use crate::folder::MARK;
use crate::site::{Target, View};

pub(crate) const STYLE: &str = include_str!("../../assets/diagram.css");
const MARGIN: i32 = 14;
const RADIUS: i32 = 4;

/// For a page, whose style sheet holds [`STYLE`]. It shrinks a little to fit, and then scrolls.
pub(crate) fn inline(view: View<'_>, drawing: &Drawing, title: &str) -> Markup {
    let (corner, (width, height)) = frame(drawing);
    html! {
        svg.express-g viewBox={ (corner.0) " " (corner.1) " " (width) " " (height) } role="group" aria-label=(title)
            style={ "max-width:" (width) "px;min-width:" (width * 4 / 5) "px" } { (content(view, drawing)) }
    }
}

/// A file of its own. It has a background, so that it can be read on any page.
pub(crate) fn standalone(view: View<'_>, drawing: &Drawing, title: &str) -> String {
    let ((x, y), (width, height)) = frame(drawing);
    let svg = html! {
        (PreEscaped(format!("<!-- {MARK} -->\n")))
        svg.express-g xmlns="http://www.w3.org/2000/svg" width=(width) height=(height)
            viewBox={ (x) " " (y) " " (width) " " (height) } {
            title { (title) }
            style { (PreEscaped(STYLE.replace('\r', ""))) }
            rect.paper x=(x) y=(y) width=(width) height=(height) rx="6" {}
            (content(view, drawing))
        }
        "\n"
    };
    svg.into_string()
}

fn frame(drawing: &Drawing) -> (Point, Point) {
    let (low, (width, height)) = (drawing.extent().0, drawing.size());
    (
        (low.0 - MARGIN, low.1 - MARGIN),
        (width + 2 * MARGIN, height + 2 * MARGIN),
    )
}

fn content(view: View<'_>, drawing: &Drawing) -> Markup {
    html! {
        @for placed in &drawing.symbols { "\n" (linked(view, placed.symbol.target, symbol(placed))) }
        @for route in &drawing.routes { "\n" (line(view, route)) }
    }
}

fn linked(view: View<'_>, target: Option<Target>, content: Markup) -> Markup {
    match target {
        Some(target) => html! { a href=(view.href(target)) { (content) } },
        None => content,
    }
}

fn symbol(placed: &Placed) -> Markup {
    let Placed {
        symbol,
        corner: (x, y),
        size: (width, height),
        is_centre,
    } = placed;
    let (x, y, width, height) = (*x, *y, *width, *height);
    let rectangle = html! { rect x=(x) y=(y) width=(width) height=(height) {} };
    let barred = |at: i32| html! { (rectangle) path d={ "M" (at) " " (y) "v" (height) } {} };
    let rounded = |inset: i32, foot: i32| {
        let (width, height) = (width - 2 * inset, height - 2 * inset - foot);
        html! { rect.round x=(x + inset) y=(y + inset) width=(width) height=(height) rx="11" {} }
    };
    let framed = || html! { (rectangle) (rounded(FRAME, symbol.alias.height())) };
    // The last is how far the middle of the text lies from the middle of the symbol.
    let (class, outline, shift) = match symbol.shape {
        Shape::Entity => ("entity", rectangle.clone(), (0, 0)),
        Shape::Defined => ("defined", rectangle.clone(), (0, 0)),
        Shape::Simple => ("simple", barred(x + width - BAR), (-BAR / 2, 0)),
        Shape::Enumeration => ("enumeration", barred(x + width - BAR), (-BAR / 2, 0)),
        Shape::Select => ("select", barred(x + BAR), (BAR / 2, 0)),
        Shape::Used => ("used", framed(), (0, 0)),
        Shape::Referenced => ("referenced", framed(), (0, 0)),
        Shape::Elsewhere => ("elsewhere", rounded(0, 0), (0, 0)),
        Shape::More => ("more", rounded(0, 0), (0, 0)),
        Shape::Junction => ("junction", html! {}, (0, LINE_HEIGHT / 2 - height / 2)),
        Shape::Schema => {
            let divider = html! { path d={ "M" (x) " " (y + height / 2) "h" (width) } {} };
            ("schema", html! { (rectangle) (divider) }, (0, -height / 4))
        }
        Shape::Constraint => {
            let ellipse = html! { ellipse cx=(x + width / 2) cy=(y + height / 2) rx=(width / 2) ry=(height / 2) {} };
            ("constraint", ellipse, (0, 0))
        }
    };
    let (qualifier, name, alias) = (&symbol.qualifier, &symbol.name, &symbol.alias);
    let middle = x + width / 2 + shift.0;
    let top = y + shift.1 + (height - qualifier.height() - name.height() - alias.height()) / 2;
    html! {
        g class={ "symbol " (class) @if *is_centre { " centre" } } {
            (outline)
            (text(qualifier, Some("qualifier"), (middle, top)))
            (text(name, None, (middle, top + qualifier.height())))
            (text(alias, None, (middle, top + qualifier.height() + name.height() + FRAME + 2)))
        }
    }
}

fn text(text: &Text, class: Option<&str>, (x, top): Point) -> Markup {
    html! {
        @if !text.is_empty() {
            text class=[class] {
                @for (row, line) in (0..).zip(&text.0) { tspan x=(x) y=(top + row * LINE_HEIGHT + 11) { (line) } }
            }
        }
    }
}

fn line(
    view: View<'_>,
    Route {
        line,
        points,
        label: (x, y),
    }: &Route,
) -> Markup {
    let class = match line.stroke {
        Stroke::Normal => "line",
        Stroke::Dashed => "line dashed",
        Stroke::Thick => "line thick",
    };
    let [.., before, tip] = points[..] else {
        return html! {};
    };
    let (dx, dy) = ((tip.0 - before.0).signum(), (tip.1 - before.1).signum());
    let back = |along: i32, across: i32| {
        (
            tip.0 - dx * along + dy * across,
            tip.1 - dy * along + dx * across,
        )
    };
    let labels = html! {
        (text(&line.above, None, (*x, y - 3 - line.above.height())))
        (text(&line.below, None, (*x, y + 2)))
    };
    html! {
        g class=(class) {
            path d=(path(points)) {}
            @match line.end {
                End::Circle => circle cx=(back(RADIUS, 0).0) cy=(back(RADIUS, 0).1) r=(RADIUS) {},
                End::Arrow => {
                    @let ((ax, ay), (bx, by)) = (back(8, 4), back(8, -4));
                    path.arrow d=(format!("M{ax} {ay}L{} {}L{bx} {by}", tip.0, tip.1)) {}
                },
                End::Plain => {},
            }
            @if !labels.0.is_empty() { (linked(view, line.target, labels)) }
        }
    }
}

fn path(points: &[Point]) -> String {
    let mut path = format!("M{} {}", points[0].0, points[0].1);
    for pair in points.windows(2) {
        let ((x0, y0), (x, y)) = (pair[0], pair[1]);
        let bend = x0.midpoint(x);
        _ = match (x == x0, y == y0) {
            (true, true) => Ok(()),
            (true, false) => write!(path, "V{y}"),
            (false, true) => write!(path, "H{x}"),
            (false, false) => write!(path, "C{bend} {y0} {bend} {y} {x} {y}"),
        };
    }
    path
}
