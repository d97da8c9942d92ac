//! A vector drawing, in points from its top left corner.

use super::Align;

#[derive(Debug)]
pub(crate) struct Drawing {
    pub width: f32,
    pub height: f32,
    pub shapes: Vec<Shape>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Rect {
    pub x: f32,
    pub y: f32,
    pub width: f32,
    pub height: f32,
}

#[derive(Debug)]
pub(crate) enum Shape {
    /// `grey` runs from 0, black, to 1.
    Fill { rect: Rect, grey: f32 },
    /// One line, in the middle of its frame's height.
    Text { text: String, frame: Rect, size: f32, align: Align },
}
