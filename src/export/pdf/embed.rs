//! The fonts and pictures that the pages use, as PDF resources. Fonts are cut down to the glyphs in use.

use std::collections::BTreeMap;
use std::sync::Arc;

use printpdf::{
    Codepoint, DictItem, ExternalStream, ExternalXObject, FontId, FontMetrics, Op, ParsedFont, PdfDocument, PdfFont,
    PdfFontHandle, Pt, TextItem, XObject, XObjectId,
};
use subsetter::GlyphRemapper;

use super::fonts::Face;
use super::shape::Glyph;
use super::writer::{deflate, fingerprint};
use crate::document::{Encoding, Picture};
use crate::export::Fault;

/// Everything is numbered in the order of first use, so the same pages give the same bytes.
#[derive(Default)]
pub(super) struct Resources {
    fonts: Vec<UsedFont>,
    pictures: Vec<Arc<Picture>>,
}

struct UsedFont {
    face: Arc<Face>,
    /// By a glyph's number in the font, its code in the subset; 0 while unused.
    codes: Vec<u16>,
    /// By code, from 1, each with its width in ems as the PDF states it.
    glyphs: Vec<(Glyph, f32)>,
}

impl Resources {
    pub fn font(&mut self, face: &Arc<Face>) -> usize {
        self.fonts.iter().position(|font| font.face.key == face.key).unwrap_or_else(|| {
            self.fonts.push(UsedFont { face: face.clone(), codes: Vec::new(), glyphs: Vec::new() });
            self.fonts.len() - 1
        })
    }

    pub fn font_id(font: usize) -> FontId {
        FontId(format!("E{font}"))
    }

    /// A glyph's code, and how far it moves the viewer's pen.
    pub fn glyph(&mut self, font: usize, glyph: &Glyph) -> (u16, f32) {
        let (font, id) = (&mut self.fonts[font], usize::from(glyph.id));
        if font.codes.len() <= id {
            font.codes.resize(id + 1, 0);
        }
        if font.codes[id] == 0 {
            // printpdf truncates widths to thousandths of an em.
            let width = (f32::from(glyph.natural_width) * 1000.0 / f32::from(font.face.font.units_per_em())).trunc();
            font.glyphs.push((glyph.clone(), width / 1000.0));
            font.codes[id] = font.glyphs.len() as u16;
        }
        let code = font.codes[id];
        let (known, width) = &mut font.glyphs[usize::from(code) - 1];
        // A glyph has one text in a PDF. The shortest is its own; a longer one is a whole cluster's.
        if !glyph.text.is_empty() && (known.text.is_empty() || glyph.text.len() < known.text.len()) {
            known.text.clone_from(&glyph.text);
        }
        (code, *width)
    }

    pub fn picture(&mut self, picture: &Arc<Picture>) -> XObjectId {
        let index = self.pictures.iter().position(|known| Arc::ptr_eq(known, picture)).unwrap_or_else(|| {
            self.pictures.push(picture.clone());
            self.pictures.len() - 1
        });
        XObjectId(format!("I{index}"))
    }

    /// Adds them to `pdf`. Returns operations that show each glyph once, from which printpdf learns
    /// the widths and the text to record.
    pub fn embed(self, pdf: &mut PdfDocument) -> Result<Vec<Op>, Fault> {
        for (index, picture) in self.pictures.iter().enumerate() {
            let object = ExternalXObject { stream: image(picture), width: None, height: None, dpi: None };
            pdf.resources.xobjects.map.insert(XObjectId(format!("I{index}")), XObject::External(object));
        }
        let mut roster = vec![Op::StartTextSection];
        for (index, font) in self.fonts.into_iter().enumerate() {
            pdf.resources.fonts.map.insert(Self::font_id(index), PdfFont::new(font.subset()?));
            let glyphs = font.glyphs.into_iter().zip(1..=u16::MAX);
            let glyphs = glyphs.map(|((glyph, _), gid)| Codepoint { gid, offset: 0.0, cid: Some(glyph.text.into()) });
            // A font with only invisible characters is still named by a page, so it must be there.
            let notdef = Codepoint { gid: 0, offset: 0.0, cid: Some("\u{fffd}".into()) };
            roster.push(Op::SetFont { font: PdfFontHandle::External(Self::font_id(index)), size: Pt(1.0) });
            roster.push(Op::ShowText { items: vec![TextItem::GlyphIds(glyphs.chain([notdef]).collect())] });
        }
        roster.push(Op::EndTextSection);
        Ok(roster)
    }
}

impl UsedFont {
    fn subset(&self) -> Result<ParsedFont, Fault> {
        let (face, ids) = (&self.face, Vec::from_iter(self.glyphs.iter().map(|(glyph, _)| glyph.id)));
        let bytes = subsetter::subset(&face.bytes, face.index, &GlyphRemapper::new_from_glyphs(&ids));
        let bytes =
            bytes.map_err(|error| Fault::Encoder(format!("the font {} cannot be embedded: {error}", face.name)))?;
        // PDF marks a subset by six capitals that tell it from other subsets of the font.
        let hash = fingerprint(ids.iter().flat_map(|id| id.to_be_bytes()));
        let tag: String = hash.to_be_bytes()[..6].iter().map(|byte| char::from(b'A' + byte % 26)).collect();
        let widths = (1..=u16::MAX).zip(self.glyphs.iter().map(|(glyph, _)| glyph.natural_width)).collect();
        let em = face.font.units_per_em();
        let ems = |share: f32| (share * f32::from(em)) as i16;
        let metrics = FontMetrics { ascent: ems(0.8), descent: ems(-0.22) };
        let name = Some(format!("{tag}+{}", face.name));
        let mut font = ParsedFont::with_glyph_data(bytes, 0, name, BTreeMap::new(), widths, em, metrics);
        let bounds = &mut font.pdf_font_metrics;
        (bounds.x_min, bounds.y_min, bounds.x_max, bounds.y_max) = (ems(-1.0), ems(-1.0), ems(2.0), ems(1.5));
        Ok(font)
    }
}

fn name(name: &str) -> DictItem {
    DictItem::Name(name.into())
}

fn image(picture: &Picture) -> ExternalStream {
    let stream = |channels: usize, bits: u8, filter: &str, content: Vec<u8>| {
        let space = match channels {
            1 => "DeviceGray",
            4 => "DeviceCMYK",
            _ => "DeviceRGB",
        };
        let entries = [
            ("Type", name("XObject")),
            ("Subtype", name("Image")),
            ("Width", DictItem::Int(picture.pixels.0.into())),
            ("Height", DictItem::Int(picture.pixels.1.into())),
            ("ColorSpace", name(space)),
            ("BitsPerComponent", DictItem::Int(bits.into())),
            ("Filter", name(filter)),
        ];
        ExternalStream { dict: entries.map(|(key, value)| (key.into(), value)).into(), content, compress: false }
    };
    match picture.encoding {
        Encoding::Jpeg { channels } => {
            let mut image = stream(channels, 8, "DCTDecode", picture.file.clone());
            // Adobe's programs, which write nearly all CMYK JPEGs, store the inks inverted.
            if channels == 4 && picture.file.windows(5).any(|bytes| bytes == b"Adobe") {
                image.dict.insert(
                    "Decode".into(),
                    DictItem::Array([1, 0].repeat(4).into_iter().map(DictItem::Int).collect()),
                );
            }
            image
        }
        Encoding::Png { ref samples, channels, bits } if channels % 2 == 1 => {
            stream(channels, bits, "FlateDecode", deflate(samples))
        }
        Encoding::Png { ref samples, channels, bits } => {
            let (sample, mut colours, mut alphas) = (usize::from(bits / 8), Vec::new(), Vec::new());
            for pixel in samples.chunks_exact(channels * sample) {
                let (colour, alpha) = pixel.split_at(pixel.len() - sample);
                colours.extend_from_slice(colour);
                alphas.extend_from_slice(alpha);
            }
            let mut image = stream(channels - 1, bits, "FlateDecode", deflate(&colours));
            image
                .dict
                .insert("SMask".into(), DictItem::Stream { stream: stream(1, bits, "FlateDecode", deflate(&alphas)) });
            image
        }
    }
}
