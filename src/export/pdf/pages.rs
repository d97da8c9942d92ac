//! Strips to pages, with the header, the footer and the contents' page numbers.

use std::collections::HashMap;

use super::blocks;
use super::canvas::{Item, Mark, Strip};
use super::fonts::Fonts;
use super::lines::Frame;
use super::shape::shape;
use super::text::{Paragraph, Setting};
use crate::document::{Align, Block, Document, Inline, PAGE, PAGES, Span, Style};
use crate::export::{Fault, style};

/// From the paper's edge to the header and the footer, and from them to the text.
const EDGE: f32 = 32.0;
const CLEARANCE: f32 = 16.0;
/// The widest that a page's number gets, for measuring.
const WIDEST_NUMBER: u32 = 8_888_888;

pub(super) type Page = Vec<Item>;

pub(super) fn typeset(document: &Document, fonts: &mut Fonts) -> Result<Vec<Page>, Fault> {
    let (width, height) = document.paper;
    let margins = Margins {
        document,
        frame: Frame {
            x: style::MARGIN,
            width: width - 2.0 * style::MARGIN,
            height: style::FURNITURE_IMAGE,
            align: Align::Left,
        },
    };
    let (header, footer) = margins.set([WIDEST_NUMBER; 2], fonts)?;
    let [top, bottom] = [header, footer].map(|strip| style::MARGIN.max(EDGE + strip.height + CLEARANCE));
    let room = height - top - bottom;
    // An object leaves room for the line's own depth, and for a heading above it.
    let frame = Frame { height: 0.9 * room, ..margins.frame };

    let mut pages = Vec::new();
    if let Some(Block::Cover(cover)) = document.blocks.first() {
        let sheets = paginate(blocks::strips(cover, frame, true, fonts)?, room);
        pages.extend(sheets.into_iter().map(|sheet| (top + (room - sheet.height) * 0.3, sheet)));
    }
    let covers = pages.len();
    let sheets = paginate(blocks::strips(&document.blocks, frame, false, fonts)?, room);
    pages.extend(sheets.into_iter().map(|sheet| (top, sheet)));
    if pages.is_empty() {
        pages.push((top, Strip::default()));
    }

    let numbers = (document.first_page..).take(pages.len());
    let last = numbers.clone().last().unwrap_or(1);
    let mut page_of = HashMap::new();
    for ((_, sheet), number) in pages.iter().zip(numbers.clone()) {
        let anchors = sheet
            .items
            .iter()
            .filter_map(|item| if let Mark::Anchor(anchor) = &item.mark { Some(anchor) } else { None });
        page_of.extend(anchors.map(|anchor| (anchor.slug.clone(), number)));
    }
    let finish = |(index, ((top, sheet), number)): (usize, ((f32, Strip), u32))| {
        let mut items = sheet.items;
        for item in &mut items {
            item.y += top;
            if let Mark::PageOf(anchor) = &item.mark {
                let word = shape(
                    Fonts::first(Style::default())?,
                    &page_of.get(&anchor.slug).unwrap_or(&number).to_string(),
                    false,
                )?;
                (item.x, item.mark) = (item.x - word.width * style::BODY, Mark::Text { word, size: style::BODY });
            }
        }
        if index >= covers {
            let (header, footer) = margins.set([number, last], fonts)?;
            items.reserve_exact(header.items.len() + footer.items.len());
            items.splice(0..0, header.items.into_iter().map(|item| item.moved(0.0, EDGE)));
            items.extend(footer.items.into_iter().map(|item| item.moved(0.0, height - EDGE - footer.height)));
        }
        Ok(items)
    };
    pages.into_iter().zip(numbers).enumerate().map(finish).collect()
}

/// Fills pages of height `room`, breaking only where no strip must keep with the next, if that can be done.
fn paginate(strips: Vec<Strip>, room: f32) -> Vec<Strip> {
    // From each strip to the end of what must stay with it.
    let mut needs = vec![0.0; strips.len()];
    for (index, strip) in strips.iter().enumerate().rev() {
        let next = strips.get(index + 1).filter(|next| strip.keeps_with_next && !next.starts_page);
        needs[index] = strip.height + next.map_or(0.0, |next| next.space_before + needs[index + 1]);
    }
    let (mut pages, mut page, mut is_held) = (Vec::new(), Strip::default(), false);
    for (strip, need) in strips.into_iter().zip(needs) {
        let need = if is_held || need > room { strip.height } else { need };
        let is_full = page.height + strip.space_before + need > room;
        if page.height > 0.0 && (is_full || strip.starts_page) {
            page.items.shrink_to_fit();
            pages.push(std::mem::take(&mut page));
            if let Some(header) = &strip.header {
                page.append(Strip::clone(header));
            }
        }
        is_held = strip.keeps_with_next && (is_held || need > strip.height);
        page.append(strip);
    }
    pages.extend((page.height > 0.0).then_some(page));
    pages
}

struct Margins<'a> {
    document: &'a Document,
    frame: Frame,
}

impl Margins<'_> {
    /// The header and the footer, for this page's number and the last one's.
    fn set(&self, numbers: [u32; 2], fonts: &mut Fonts) -> Result<(Strip, Strip), Fault> {
        let ([left, right], frame) = (&self.document.header, self.frame);
        let half = if left.is_empty() || right.is_empty() { 0.0 } else { frame.width / 2.0 + 6.0 };
        let mut header = self.text(left, numbers, frame.inset(0.0, half), fonts)?;
        let right = self.text(right, numbers, frame.inset(half, 0.0).aligned(Align::Right), fonts)?;
        // Both sides sit on the rule.
        let height = header.height.max(right.height);
        header.items.iter_mut().for_each(|item| item.y += height - header.height);
        header.items.extend(right.items.into_iter().map(|item| item.moved(0.0, height - right.height)));
        header.height = height;
        if height > 0.0 {
            header.items.push(Item::rule(frame.x, height + 1.5, frame.width, 0.4, 0.45));
        }
        Ok((header, self.text(&self.document.footer, numbers, frame.aligned(Align::Centre), fonts)?))
    }

    fn text(&self, spans: &[Span], [page, pages]: [u32; 2], frame: Frame, fonts: &mut Fonts) -> Result<Strip, Fault> {
        let mut spans = spans.to_vec();
        for span in &mut spans {
            if let Inline::Text(text) = &mut span.content {
                *text = text.replace(PAGE, &page.to_string()).replace(PAGES, &pages.to_string());
            }
        }
        // An endless report number shrinks, so that the page keeps room for its text.
        let mut scale = 1.0;
        loop {
            let paragraph = Paragraph::new(&spans, Setting::regular(style::FURNITURE * scale), fonts)?;
            let strip = Strip::stack(paragraph.lines(Frame { height: frame.height * scale, ..frame }));
            if strip.height < self.document.paper.1 / 8.0 {
                return Ok(strip);
            }
            scale *= 0.8;
        }
    }
}
