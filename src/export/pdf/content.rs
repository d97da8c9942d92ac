//! A page's items as printpdf's operations.

use std::sync::Arc;

use printpdf::{
    Color, CurTransMat, Greyscale, LinePoint, Op, PaintMode, PdfFontHandle, Point, Polygon, PolygonRing, Pt, Rect,
    TextMatrix, WindingOrder, XObjectTransform,
};
use ratex_types::PathCommand;

use super::canvas::{Item, Mark, Outline};
use super::embed::{Resources, font_id, picture_id};
use super::shape::Word;
use crate::document::Picture;
use crate::export::put;

const HEX: &[u8; 16] = b"0123456789ABCDEF";

/// Glyphs of one font and size on one baseline, which one operator shows.
struct Run {
    /// Where the viewer's pen is.
    x: f32,
    y: f32,
    /// The operator so far: glyph codes in hexadecimal, and the kerns between them.
    text: String,
}

struct Content<'a> {
    ops: Vec<Op>,
    resources: &'a Resources,
    page_height: f32,
    grey: f32,
    font: Option<(usize, f32)>,
    run: Option<Run>,
}

/// Shapes go first and text over them, all in one text object.
pub(super) fn operations(items: &[Item], page_height: f32, resources: &Resources) -> Vec<Op> {
    let mut content = Content { ops: Vec::new(), resources, page_height, grey: 0.0, font: None, run: None };
    for &Item { x, y, ref mark } in items {
        match *mark {
            Mark::Fill { width, height, grey } => {
                content.set_grey(grey);
                let (x, y) = (point(x), point(page_height - y - height));
                let rectangle = Rect {
                    x,
                    y,
                    width: point(width),
                    height: point(height),
                    mode: Some(PaintMode::Fill),
                    winding_order: None,
                };
                content.ops.push(Op::DrawRectangle { rectangle });
            }
            Mark::Path(ref outline) => content.path(x, y, outline),
            Mark::Picture { ref picture, width, height } => content.picture(picture, x, y + height, width, height),
            _ => {}
        }
    }
    content.set_grey(0.0);
    content.ops.push(Op::StartTextSection);
    for item in items {
        if let Mark::Text { word, size } = &item.mark {
            content.word(word, item.x, item.y, point(*size).0.max(0.01));
        }
    }
    content.end_run();
    content.ops.push(Op::EndTextSection);
    content.ops
}

/// To a hundredth of a point: finer is invisible, and makes longer numbers.
fn point(length: f32) -> Pt {
    Pt((length * 100.0).round() / 100.0)
}

impl Content<'_> {
    fn set_grey(&mut self, grey: f32) {
        if std::mem::replace(&mut self.grey, grey) != grey {
            self.ops.push(Op::SetFillColor { col: Color::Greyscale(Greyscale { percent: grey, icc_profile: None }) });
        }
    }

    fn word(&mut self, word: &Word, mut x: f32, y: f32, size: f32) {
        let font = self.resources.font(&word.face);
        if self.font.replace((font, size)) != Some((font, size)) {
            self.end_run();
            self.ops.push(Op::SetFont { font: PdfFontHandle::External(font_id(font)), size: Pt(size) });
        }
        for glyph in &word.glyphs {
            let (left, baseline) = (x + glyph.offset.0 * size, y - glyph.offset.1 * size);
            if self.run.as_ref().is_some_and(|run| run.y != baseline) {
                self.end_run();
            }
            let run = self.run.get_or_insert_with(|| {
                let matrix = TextMatrix::Translate(point(left), point(self.page_height - baseline));
                self.ops.push(Op::SetTextMatrix { matrix });
                Run { x: point(left).0, y: baseline, text: String::from("[<") }
            });
            // In thousandths of an em, against the width as the PDF states it. A slip of one is not worth its bytes.
            let kern = ((run.x - left) / size * 1000.0).round();
            if kern.abs() > 1.0 {
                put!(run.text, ">{}<", kern as i32);
                run.x -= kern * size / 1000.0;
            }
            let (code, width) = self.resources.glyph(font, glyph);
            run.text.extend([12, 8, 4, 0].map(|shift| char::from(HEX[usize::from(code >> shift & 15)])));
            run.x += width * size;
            x += glyph.advance * size;
        }
    }

    /// printpdf's own text operation makes a string of each glyph, which is far slower and longer.
    fn end_run(&mut self) {
        if let Some(run) = self.run.take() {
            self.ops.push(Op::Unknown { key: run.text + ">] TJ", value: Vec::new() });
        }
    }

    fn path(&mut self, left: f32, top: f32, outline: &Outline) {
        self.set_grey(0.0);
        let at = |x: f64, y: f64, bezier: bool| {
            let (x, y) = (left + x as f32 * outline.scale, self.page_height - top - y as f32 * outline.scale);
            LinePoint { p: Point { x: point(x), y: point(y) }, bezier }
        };
        let (mut rings, mut last) = (Vec::<PolygonRing>::new(), (0.0, 0.0));
        for command in &outline.commands {
            let (controls, end) = match *command {
                PathCommand::MoveTo { x, y } => {
                    rings.push(PolygonRing { points: Vec::new() });
                    (None, (x, y))
                }
                PathCommand::LineTo { x, y } => (None, (x, y)),
                PathCommand::CubicTo { x1, y1, x2, y2, x, y } => (Some([(x1, y1), (x2, y2)]), (x, y)),
                PathCommand::QuadTo { x1, y1, x, y } => {
                    (Some([last, (x, y)].map(|end| ((end.0 + 2.0 * x1) / 3.0, (end.1 + 2.0 * y1) / 3.0))), (x, y))
                }
                PathCommand::Close => continue,
            };
            if let Some(ring) = rings.last_mut() {
                ring.points.extend(controls.into_iter().flatten().map(|(x, y)| at(x, y, true)));
                ring.points.push(at(end.0, end.1, false));
            }
            last = end;
        }
        if outline.is_filled {
            self.ops.push(Op::DrawPolygon {
                polygon: Polygon { rings, mode: PaintMode::Fill, winding_order: WindingOrder::NonZero },
            });
        } else {
            self.ops.push(Op::SetOutlineThickness { pt: point(0.04 * outline.scale) });
            self.ops.extend(
                rings
                    .into_iter()
                    .map(|ring| Op::DrawLine { line: printpdf::Line { points: ring.points, is_closed: false } }),
            );
        }
    }

    fn picture(&mut self, picture: &Arc<Picture>, left: f32, bottom: f32, width: f32, height: f32) {
        let matrix =
            CurTransMat::Raw([width, 0.0, 0.0, height, left, self.page_height - bottom].map(|length| point(length).0));
        let transform = XObjectTransform { no_auto_scale: true, ..XObjectTransform::default() };
        self.ops.extend([
            Op::SaveGraphicsState,
            Op::SetTransformationMatrix { matrix },
            Op::UseXobject { id: picture_id(self.resources.picture(picture)), transform },
            Op::RestoreGraphicsState,
        ]);
    }
}
