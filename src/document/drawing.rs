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

/// A character's width in ems, for text that is set in a font of the reader's. It errs on the wide side.
pub(crate) fn estimated_width(c: char) -> f32 {
    match c {
        'M' | 'W' | '@' | '%' | 'm' | 'w' => 0.9,
        'A'..='Z' | '&' => 0.7,
        ' ' | '.' | ',' | 'i' | 'l' | 't' | '(' | ')' | '/' | '\u{202f}' => 0.3,
        _ if c.is_ascii() => 0.5,
        _ => (0.65 * unicode_width::UnicodeWidthChar::width(c).unwrap_or(0) as f32).min(1.0),
    }
}
