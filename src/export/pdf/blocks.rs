//! Blocks to strips, with the space between them and what must stay together.

use std::rc::Rc;

use super::canvas::{Anchor, Item, Link, Mark, Strip};
use super::fonts::Fonts;
use super::lines::Frame;
use super::table;
use super::text::{Paragraph, Setting};
use crate::document::{Align, Block, Drawing, Entry, Heading, Inline, Rect, Shape, Span, Style, text_of};
use crate::export::{Fault, style};

const GAP: f32 = 6.0;
const LIST_GAP: f32 = 2.0;
const PAGE_NUMBER_WIDTH: f32 = 36.0;

pub(super) struct Flow<'a, 'b> {
    fonts: &'a mut Fonts<'b>,
    strips: Vec<Strip>,
    /// The space that the next strip gets above it.
    gap: f32,
    breaks_page: bool,
    is_cover: bool,
    list_depth: usize,
}

pub(super) fn strips(blocks: &[Block], frame: Frame, is_cover: bool, fonts: &mut Fonts) -> Result<Vec<Strip>, Fault> {
    let mut flow = Flow { fonts, strips: Vec::new(), gap: 0.0, breaks_page: false, is_cover, list_depth: 0 };
    flow.blocks(blocks, frame.aligned(if is_cover { Align::Centre } else { Align::Left }))?;
    Ok(flow.strips)
}

impl Flow<'_, '_> {
    /// Neighbours' spaces overlap: the larger one counts.
    fn add(&mut self, mut strips: Vec<Strip>, before: f32, after: f32) {
        let Some(first) = strips.first_mut() else { return };
        first.space_before = self.gap.max(before);
        first.starts_page = std::mem::take(&mut self.breaks_page);
        self.gap = after;
        self.strips.append(&mut strips);
    }

    fn lines(&mut self, spans: &[Span], setting: Setting, frame: Frame) -> Result<Vec<Strip>, Fault> {
        Ok(Paragraph::new(spans, setting, self.fonts)?.lines(frame))
    }

    fn keep_last_with_next(&mut self) {
        if let Some(last) = self.strips.last_mut() {
            last.keeps_with_next = true;
        }
    }

    fn blocks(&mut self, blocks: &[Block], frame: Frame) -> Result<(), Fault> {
        let body = Setting::regular(style::BODY);
        let gap = if self.list_depth > 0 { LIST_GAP } else { GAP };
        for (index, block) in blocks.iter().enumerate() {
            match block {
                Block::Heading(heading) => self.heading(heading, frame)?,
                Block::Paragraph(spans) => {
                    let mut lines = self.lines(spans, body, frame)?;
                    // No widow or orphan, and no colon without what it announces.
                    let announces =
                        matches!(spans.last(), Some(Span { content: Inline::Text(text), .. }) if text.ends_with(':'));
                    let count = lines.len();
                    // Nor a section's one-line conclusion alone on the next page.
                    let ends_section =
                        matches!(blocks.get(index + 1), None | Some(Block::Heading(_) | Block::PageBreak));
                    if count == 1 && index > 0 && ends_section {
                        self.keep_last_with_next();
                    }
                    for (index, line) in lines.iter_mut().enumerate() {
                        line.keeps_with_next =
                            if index + 1 == count { announces } else { index == 0 || index + 2 == count };
                    }
                    self.add(lines, gap, gap);
                }
                Block::Formula(math) => {
                    let spans = [Span { content: Inline::Math(math.clone()), ..Span::plain("") }];
                    let lines = self.lines(&spans, body, frame.aligned(Align::Centre))?;
                    self.keep_last_with_next();
                    self.add(lines, LIST_GAP, LIST_GAP);
                }
                Block::List { start, items } => self.list(*start, items, frame.aligned(Align::Left))?,
                Block::Quote(blocks) => self.quote(blocks, frame)?,
                Block::Code(code) => {
                    let style = Style { code: true, ..Style::default() };
                    let line =
                        |line: &str| [Span { style, ..Span::plain(line.replace('\t', "    ")) }, Span::line_break()];
                    let spans: Vec<_> = code.lines().flat_map(line).collect();
                    let lines = self.lines(&spans, body, frame.aligned(Align::Left).inset(style::INDENT / 2.0, 0.0))?;
                    self.add(lines, GAP, GAP);
                }
                Block::Rule => {
                    let items = vec![Item::rule(frame.x, 2.0, frame.width, 0.5, 0.3)];
                    self.add(vec![Strip { items, height: 4.0, ..Strip::default() }], GAP, GAP);
                }
                Block::Table(table) => {
                    let space = if self.is_cover { 28.0 } else { 8.0 };
                    let strips = table::strips(table, frame, self.is_cover, self.fonts)?;
                    self.add(strips, space, space);
                }
                Block::Drawings { panels, .. } => {
                    for panel in panels.iter() {
                        let strip = self.drawing(panel, frame)?;
                        self.add(vec![strip], 10.0, 10.0);
                    }
                }
                Block::Contents(entries) => entries.iter().try_for_each(|entry| self.entry(entry, frame))?,
                Block::PageBreak => self.breaks_page = true,
                // It has pages of its own.
                Block::Cover(_) => {}
            }
        }
        Ok(())
    }

    fn heading(&mut self, heading: &Heading, frame: Frame) -> Result<(), Fault> {
        let is_title = self.is_cover && heading.level == 1;
        let size = if is_title { style::COVER_TITLE } else { style::heading(heading.level) };
        let mut lines = self.lines(&heading.spans, Setting { size, bold: true }, frame)?;
        lines.iter_mut().for_each(|line| line.keeps_with_next = true);
        if let Some(first) = lines.first_mut() {
            first.items.push(Item { x: frame.x, y: 0.0, mark: Mark::Anchor(anchor(heading)) });
        }
        self.add(lines, if is_title { 2.0 * size } else { size }, if is_title { size } else { 0.4 * size });
        Ok(())
    }

    fn list(&mut self, start: Option<u64>, items: &[Vec<Block>], frame: Frame) -> Result<(), Fault> {
        let bullet = style::bullet(self.list_depth);
        let marker = |index: usize| start.map_or(bullet.into(), |start| format!("{}.", start + index as u64));
        let indent = style::INDENT.max(6.0 * marker(items.len().saturating_sub(1)).chars().count() as f32 + 4.0);
        let indent = indent.min(frame.width / 3.0);
        self.list_depth += 1;
        for (index, item) in items.iter().enumerate() {
            let margin = Frame { width: indent - 5.0, align: Align::Right, ..frame };
            let marker =
                Strip::stack(self.lines(&[Span::plain(marker(index))], Setting::regular(style::BODY), margin)?);
            let first = self.strips.len();
            self.blocks(item, frame.inset(indent, 0.0))?;
            match self.strips.get_mut(first) {
                Some(line) => {
                    let down = (line.baseline - marker.baseline).max(0.0);
                    line.items.splice(0..0, marker.items.into_iter().map(|item| item.moved(0.0, down)));
                    line.height = line.height.max(marker.height);
                }
                None => self.add(vec![marker], LIST_GAP, LIST_GAP),
            }
        }
        self.list_depth -= 1;
        if self.list_depth == 0 {
            self.gap = self.gap.max(GAP);
        }
        Ok(())
    }

    fn quote(&mut self, blocks: &[Block], frame: Frame) -> Result<(), Fault> {
        let first = self.strips.len();
        self.blocks(blocks, frame.inset(style::INDENT * 0.7, 0.0))?;
        for (index, strip) in self.strips[first..].iter_mut().enumerate() {
            let above = if index == 0 { 0.0 } else { strip.space_before };
            strip
                .items
                .push(Item::fill(Rect { x: frame.x + 2.0, y: -above, width: 1.5, height: strip.height + above }, 0.6));
        }
        Ok(())
    }

    fn drawing(&mut self, drawing: &Drawing, frame: Frame) -> Result<Strip, Fault> {
        let scale = (frame.width / drawing.width).min(frame.height / drawing.height).min(1.0);
        let left = frame.x + (frame.width - drawing.width * scale) / 2.0;
        let placed = |rect: &Rect| Rect {
            x: left + rect.x * scale,
            y: rect.y * scale,
            width: rect.width * scale,
            height: rect.height * scale,
        };
        let mut items = Vec::new();
        for shape in &drawing.shapes {
            match shape {
                Shape::Fill { rect, grey } => items.push(Item::fill(placed(rect), *grey)),
                Shape::Text { text, frame: rect, size, align } => {
                    let (spans, rect) = ([Span::plain(text)], placed(rect));
                    let (_, width) = Paragraph::new(&spans, Setting::regular(size * scale), self.fonts)?.widths();
                    let size = size * scale * (0.99 * rect.width / width).min(1.0);
                    let frame = Frame { x: rect.x, width: rect.width, align: *align, ..frame };
                    let line = Strip::stack(self.lines(&spans, Setting::regular(size), frame)?);
                    items.extend(
                        line.items.into_iter().map(|item| item.moved(0.0, rect.y + (rect.height - line.height) / 2.0)),
                    );
                }
            }
        }
        Ok(Strip { items, height: drawing.height * scale, ..Strip::default() })
    }

    fn entry(&mut self, entry: &Entry, frame: Frame) -> Result<(), Fault> {
        let frame = frame.inset(if entry.is_nested { style::INDENT } else { 0.0 }, 0.0);
        let setting = Setting { size: style::BODY, bold: !entry.is_nested };
        let mut lines = self.lines(&entry.heading.spans, setting, frame.inset(0.0, PAGE_NUMBER_WIDTH))?;
        for line in &mut lines {
            let link =
                Link { target: format!("#{}", entry.heading.slug).into(), width: frame.width, height: line.height };
            line.items.push(Item { x: frame.x, y: 0.0, mark: Mark::Link(Rc::new(link)) });
        }
        if let Some(last) = lines.last_mut() {
            let ends = last.items.iter().filter_map(|item| match &item.mark {
                Mark::Text { word, size } => Some(item.x + word.width * size),
                _ => None,
            });
            let (start, right) = (ends.fold(frame.x, f32::max) + 5.0, frame.x + frame.width);
            let leader = right - PAGE_NUMBER_WIDTH * 0.75 - start;
            last.items.extend((leader > 0.0).then(|| Item::rule(start, last.baseline, leader, 0.3, 0.7)));
            last.items.push(Item { x: right, y: last.baseline, mark: Mark::PageOf(anchor(&entry.heading)) });
        }
        self.add(lines, if entry.is_nested { 1.0 } else { 5.0 }, 1.0);
        Ok(())
    }
}

fn anchor(heading: &Heading) -> Rc<Anchor> {
    Rc::new(Anchor { slug: heading.slug.clone(), title: text_of(&heading.spans), level: heading.level })
}
