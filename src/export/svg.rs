//! Drawings as one SVG, each below the last.

use super::{Xml, hex_grey, put};
use crate::document::{Align, Drawing, Shape};

pub(crate) fn svg(panels: &[Drawing], description: &str) -> String {
    let width = panels.iter().map(|panel| panel.width).fold(0.0, f32::max);
    let height: f32 = panels.iter().map(|panel| panel.height).sum();
    let mut out = format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" role=\"img\" width=\"{width}pt\" height=\"{height}pt\" \
         viewBox=\"0 0 {width} {height}\" font-family=\"Libertinus Serif, Times New Roman, serif\">\n"
    );
    if !description.is_empty() {
        put!(out, "<title>{}</title>\n", Xml(description));
    }
    out += "<rect width=\"100%\" height=\"100%\" fill=\"#FFFFFF\"/>\n";
    let mut top = 0.0;
    for panel in panels {
        for shape in &panel.shapes {
            match shape {
                Shape::Fill { rect, grey } => {
                    put!(out, "<rect x=\"{:.1}\" y=\"{:.1}\" ", rect.x, top + rect.y);
                    put!(
                        out,
                        "width=\"{:.1}\" height=\"{:.1}\" fill=\"#{}\"/>\n",
                        rect.width,
                        rect.height,
                        hex_grey(*grey)
                    );
                }
                Shape::Text { text, frame, size, align } => {
                    let anchor = match align {
                        Align::Left => "start",
                        Align::Centre => "middle",
                        Align::Right => "end",
                    };
                    let (x, y) = (frame.x + align.offset(frame.width), top + frame.y + frame.height / 2.0 + 0.3 * size);
                    put!(
                        out,
                        "<text x=\"{x:.1}\" y=\"{y:.1}\" font-size=\"{size}\" text-anchor=\"{anchor}\">{}</text>\n",
                        Xml(text)
                    );
                }
            }
        }
        top += panel.height;
    }
    out + "</svg>\n"
}
