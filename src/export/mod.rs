//! A document to each format's bytes. Nothing here knows of radio.

mod columns;
mod docx;
mod html;
mod pdf;
mod svg;

use std::fmt;

pub(crate) use docx::docx;
pub(crate) use html::html;
pub(crate) use pdf::pdf;
pub(crate) use svg::svg;

use crate::diagnostic::Diagnostic;
use crate::document::Math;

/// Why an export failed. The caller knows where the user wrote the cause.
#[derive(Debug)]
pub(crate) enum Fault {
    MissingGlyph(char),
    Font(Diagnostic),
    Formula { source: String, why: String },
    Encoder(String),
}

impl Fault {
    fn formula(math: &Math, why: impl fmt::Display) -> Self {
        Self::Formula { source: math.source.clone(), why: why.to_string() }
    }

    fn encoder(error: impl fmt::Display) -> Self {
        Self::Encoder(error.to_string())
    }
}

/// The measures that the formats share, in points.
mod style {
    pub const MARGIN: f32 = 56.0;
    pub const BODY: f32 = 11.0;
    pub const TABLE: f32 = 9.5;
    pub const BOX: f32 = 10.5;
    /// Across and down.
    pub const TABLE_PADDING: (f32, f32) = (4.5, 2.5);
    pub const BOX_PADDING: (f32, f32) = (7.0, 6.0);
    pub const FURNITURE: f32 = 9.0;
    /// The tallest image in a header or footer.
    pub const FURNITURE_IMAGE: f32 = 26.0;
    pub const COVER_TITLE: f32 = 26.0;
    pub const INDENT: f32 = 18.0;

    pub fn bullet(depth: usize) -> &'static str {
        ["•", "–", "·"][depth % 3]
    }

    pub fn heading(level: u8) -> f32 {
        match level {
            1 => 18.0,
            2 => 14.0,
            3 => 12.0,
            _ => BODY,
        }
    }
}

/// Text as it stands in XML or HTML, in content and attributes alike.
struct Xml<'a>(&'a str);

impl fmt::Display for Xml<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.chars().try_for_each(|c| match c {
            '&' => f.write_str("&amp;"),
            '<' => f.write_str("&lt;"),
            '>' => f.write_str("&gt;"),
            '"' => f.write_str("&quot;"),
            // A template can spell these as entities, and XML has no way to.
            '\0'..='\u{8}' | '\u{b}'..='\u{1f}' | '\u{fffe}' | '\u{ffff}' => f.write_str("\u{fffd}"),
            c => fmt::Write::write_char(f, c),
        })
    }
}

/// A grey from 0, black, to 1, as six hex digits.
fn hex_grey(grey: f32) -> String {
    format!("{0:02X}{0:02X}{0:02X}", (grey * 255.0).round() as u8)
}

/// `write!` to a `String`, which cannot fail.
macro_rules! put {
    ($out:expr, $($format:tt)*) => {{
        let _ = std::fmt::Write::write_fmt(&mut $out, format_args!($($format)*));
    }};
}
use put;
