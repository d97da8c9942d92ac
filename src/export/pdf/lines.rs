//! A measured paragraph to lines. Nothing is ever wider than its line: words part, and objects shrink.

use std::rc::Rc;

use unicode_bidi::BidiInfo;

use super::canvas::{Item, Link, Mark, Strip};
use super::text::{Content, Paragraph, Piece, inked, inked_width};
use crate::document::Align;

/// A line's reach above and below its baseline, in ems.
const ASCENT: f32 = 0.96;
const DESCENT: f32 = 0.36;
/// Widths that were added up in another order differ by this much.
const SLACK: f32 = 0.01;

/// The room that lines are set in. `height` bounds a picture or formula.
#[derive(Clone, Copy)]
pub(super) struct Frame {
    pub x: f32,
    pub width: f32,
    pub height: f32,
    pub align: Align,
}

impl Frame {
    pub fn inset(self, left: f32, right: f32) -> Self {
        Self { x: self.x + left, width: (self.width - left - right).max(1.0), ..self }
    }

    pub fn aligned(self, align: Align) -> Self {
        Self { align, ..self }
    }
}

impl<'a> Paragraph<'a> {
    pub fn lines(&self, frame: Frame) -> Vec<Strip> {
        let (mut lines, mut line, mut width) = (Vec::new(), Vec::<Piece>::new(), 0.0);
        let mut place = |pieces: &[Piece<'a>]| {
            if !inked(&line).is_empty()
                && width + inked_width(pieces) > frame.width + SLACK
                && !inked(pieces).is_empty()
            {
                lines.push(self.line(&line, frame));
                line.clear();
                width = 0.0;
            }
            line.extend_from_slice(pieces);
            width += pieces.iter().map(|piece| piece.width).sum::<f32>();
            if matches!(pieces.last(), Some(Piece { content: Content::Break, .. })) {
                lines.push(self.line(&line, frame));
                line.clear();
                width = 0.0;
            }
        };
        for segment in self.segments() {
            if inked_width(segment) <= frame.width + SLACK && segment.iter().all(|piece| piece.height() <= frame.height)
            {
                place(segment);
            } else {
                segment.iter().flat_map(|piece| piece.parts(frame)).for_each(|part| place(&[part]));
            }
        }
        if !line.is_empty() {
            lines.push(self.line(&line, frame));
        }
        lines
    }

    fn line(&self, pieces: &[Piece], frame: Frame) -> Strip {
        let mut pieces = inked(pieces);
        // Leading spaces count, unless they would push the text out.
        while let [Piece { content: Content::Space(_), .. }, rest @ ..] = pieces
            && inked_width(pieces) > frame.width + SLACK
        {
            pieces = rest;
        }
        let (above, below) = pieces
            .iter()
            .map(Piece::reach)
            .fold((ASCENT * self.size, DESCENT * self.size), |(above, below), (up, down)| {
                (above.max(up), below.max(down))
            });
        let mut strip = Strip { height: above + below, baseline: above, ..Strip::default() };
        strip.items.reserve(pieces.len());
        let mut x = frame.x + frame.align.offset(frame.width - inked_width(pieces));
        let mut draw = |piece: &Piece| {
            piece.draw(x, self.size, &mut strip);
            x += piece.width;
        };
        if pieces.iter().any(|piece| piece.level.is_rtl()) {
            let levels: Vec<_> = pieces.iter().map(|piece| piece.level).collect();
            BidiInfo::reorder_visual(&levels).into_iter().for_each(|index| draw(&pieces[index]));
        } else {
            pieces.iter().for_each(draw);
        }
        strip
    }
}

impl Piece<'_> {
    /// How far a formula or picture reaches above and below the baseline, with a little air.
    fn reach(&self) -> (f32, f32) {
        match &self.content {
            Content::Math(formula) => ((formula.height + 0.2) * self.size, (formula.depth + 0.15) * self.size),
            Content::Picture(_) => (self.size, 0.0),
            _ => (0.0, 0.0),
        }
    }

    fn height(&self) -> f32 {
        let (above, below) = self.reach();
        above + below
    }

    /// Itself in parts that each fit the frame.
    fn parts(&self, frame: Frame) -> Vec<Self> {
        let shrunk = |piece: Self| {
            let scale = (frame.width / piece.width).min(frame.height / piece.height()).min(1.0);
            Self { width: piece.width * scale, size: piece.size * scale, ..piece }
        };
        match &self.content {
            Content::Word(word) if self.width > frame.width => {
                let part = |word: Rc<super::shape::Word>| Self {
                    width: word.width * self.size,
                    content: Content::Word(word),
                    ..*self
                };
                let mut parts: Vec<_> = word.clusters().map(part).map(shrunk).collect();
                if self.level.is_rtl() {
                    parts.reverse();
                }
                parts
            }
            _ => vec![shrunk(self.clone())],
        }
    }

    fn draw(&self, x: f32, line_size: f32, strip: &mut Strip) {
        let style = self.span.style;
        let rise = match (style.superscript, style.subscript) {
            (true, _) => 0.36 * line_size,
            (_, true) => -0.16 * line_size,
            _ => 0.0,
        };
        let (y, items) = (strip.baseline - rise, &mut strip.items);
        match &self.content {
            Content::Word(word) | Content::Space(word) => {
                items.push(Item { x, y, mark: Mark::Text { word: word.clone(), size: self.size } });
            }
            Content::Math(formula) => formula.draw(x, y, self.size, items),
            Content::Picture(picture) => {
                let mark = Mark::Picture { picture: picture.clone(), width: self.width, height: self.size };
                items.push(Item { x, y: y - self.size, mark });
            }
            Content::Break => {}
        }
        let is_outer_link = self.span.link.as_ref().is_some_and(|link| !link.starts_with('#'));
        for (is_on, below) in [(style.underline || is_outer_link, 0.14), (style.strike, -0.26)] {
            if is_on {
                items.push(Item::rule(x, y + below * line_size, self.width, 0.05 * line_size, 0.0));
            }
        }
        if let Some(target) = self.span.link.clone() {
            let link = Link { target, width: self.width, height: strip.height };
            items.push(Item { x, y: 0.0, mark: Mark::Link(Rc::new(link)) });
        }
    }
}
