//! What is drawn, and the strips that pages are stacked from.

use std::rc::Rc;
use std::sync::Arc;

use ratex_types::PathCommand;

use super::shape::Word;
use crate::document::{Picture, Rect};

#[derive(Clone)]
pub(super) struct Item {
    pub x: f32,
    pub y: f32,
    pub mark: Mark,
}

#[derive(Clone)]
pub(super) enum Mark {
    /// From the left end of its baseline. The rest are from their top left corner.
    Text {
        word: Rc<Word>,
        size: f32,
    },
    Fill {
        width: f32,
        height: f32,
        grey: f32,
    },
    Path(Rc<Outline>),
    Picture {
        picture: Arc<Picture>,
        width: f32,
        height: f32,
    },
    Link(Rc<Link>),
    /// A heading: a bookmark, and a place that links lead to.
    Anchor(Rc<Anchor>),
    /// The number of the page with this slug, ending here. Pagination makes it text.
    PageOf(Rc<Anchor>),
}

pub(super) struct Outline {
    pub commands: Vec<PathCommand>,
    pub scale: f32,
    pub is_filled: bool,
}

pub(super) struct Link {
    pub target: Arc<str>,
    pub width: f32,
    pub height: f32,
}

pub(super) struct Anchor {
    pub slug: Arc<str>,
    pub title: String,
    pub level: u8,
}

impl Item {
    pub fn fill(rect: Rect, grey: f32) -> Self {
        Self { x: rect.x, y: rect.y, mark: Mark::Fill { width: rect.width, height: rect.height, grey } }
    }

    /// A horizontal line, centred on `y`.
    pub fn rule(x: f32, y: f32, width: f32, thickness: f32, grey: f32) -> Self {
        Self::fill(Rect { x, y: y - thickness / 2.0, width, height: thickness }, grey)
    }

    pub fn moved(self, right: f32, down: f32) -> Self {
        Self { x: self.x + right, y: self.y + down, ..self }
    }
}

/// A line, a table's row or a figure: something that no page break parts.
#[derive(Clone, Default)]
pub(super) struct Strip {
    pub items: Vec<Item>,
    pub height: f32,
    /// The first baseline, where a list's marker sits.
    pub baseline: f32,
    /// Left out at the top of a page.
    pub space_before: f32,
    pub keeps_with_next: bool,
    pub starts_page: bool,
    /// A table's header, which goes first when this strip opens a page.
    pub header: Option<Rc<Strip>>,
}

impl Strip {
    /// The strips one below another, as one.
    pub fn stack(strips: impl IntoIterator<Item = Self>) -> Self {
        let mut stack = Self::default();
        for strip in strips {
            stack.append(strip);
        }
        stack
    }

    pub fn append(&mut self, strip: Self) {
        let top = self.height + if self.height > 0.0 { strip.space_before } else { 0.0 };
        if self.height == 0.0 {
            self.baseline = strip.baseline;
        }
        self.items.extend(strip.items.into_iter().map(|item| item.moved(0.0, top)));
        self.height = top + strip.height;
    }
}
