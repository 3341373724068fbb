//! Points and sizes, in whole pixels. As in SVG, `y` grows downwards.

use std::ops::{Add, Sub};

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Point {
    pub x: i32,
    pub y: i32,
}

pub(super) fn point(x: i32, y: i32) -> Point {
    Point { x, y }
}

impl Add for Point {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        point(self.x + other.x, self.y + other.y)
    }
}

impl Sub for Point {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        point(self.x - other.x, self.y - other.y)
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Size {
    pub width: i32,
    pub height: i32,
}

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Rectangle {
    /// The top left one.
    pub corner: Point,
    pub size: Size,
}

impl Rectangle {
    /// The smallest that holds all the points.
    pub fn around(points: &[Point]) -> Self {
        let Some(&first) = points.first() else {
            return Self::default();
        };
        let mut low = first;
        let mut high = first;
        for next in points {
            low = point(low.x.min(next.x), low.y.min(next.y));
            high = point(high.x.max(next.x), high.y.max(next.y));
        }
        Self {
            corner: low,
            size: Size {
                width: high.x - low.x,
                height: high.y - low.y,
            },
        }
    }
}

/// The room that something needs on each side of a level line.
#[derive(Clone, Copy)]
pub(super) struct Reach {
    pub above: i32,
    pub below: i32,
}

impl Reach {
    pub fn height(self) -> i32 {
        self.above + self.below
    }
}

/// A stretch from left to right.
#[derive(Clone, Copy)]
pub(super) struct Interval {
    pub left: i32,
    pub right: i32,
}
