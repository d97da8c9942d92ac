//! One part of the document, and the runs of text, fields and links in its paragraphs.

use std::collections::HashMap;
use std::sync::Arc;

use super::{RELATIONSHIP, drawing, equation};
use crate::document::{Document, Inline, PAGE, PAGES, Picture, Span, Style};
use crate::export::{Fault, Xml, put, style};

/// A bookmark in the last paragraph. Its page is the "y" of "Page x of y" when pages do not start at 1.
pub(super) const END: &str = "_rfx_end";

pub(super) struct Part {
    pub name: &'static str,
    pub out: String,
    pub relationships: String,
    pub media: Vec<(String, Arc<Picture>)>,
    /// The most room for a picture.
    pub room: (f32, f32),
    starts_at_one: bool,
    /// Drawings and bookmarks need numbers that no other part has.
    last_id: u32,
    bookmarks: HashMap<String, usize>,
}

impl Part {
    pub fn new(name: &'static str, document: &Document, index: u32) -> Self {
        let (width, height) = (document.paper.0 - 2.0 * style::MARGIN, document.paper.1 - 4.0 * style::MARGIN);
        Self {
            name,
            out: String::new(),
            relationships: String::new(),
            media: Vec::new(),
            room: if index == 0 { (width, height) } else { (width / 2.0, style::FURNITURE_IMAGE) },
            starts_at_one: document.first_page == 1,
            last_id: index * 100_000_000,
            bookmarks: HashMap::new(),
        }
    }

    pub fn next_id(&mut self) -> u32 {
        self.last_id += 1;
        self.last_id
    }

    /// Word allows a bookmark 40 plain characters, which a slug may exceed.
    pub fn bookmark_of(&mut self, slug: &str) -> String {
        let count = self.bookmarks.len();
        format!("_Toc{:09}", self.bookmarks.entry(slug.into()).or_insert(count + 1))
    }

    pub fn bookmark(&mut self, name: &str) {
        let id = self.next_id();
        put!(self.out, "<w:bookmarkStart w:id=\"{id}\" w:name=\"{name}\"/><w:bookmarkEnd w:id=\"{id}\"/>");
    }

    pub fn paragraph(&mut self, properties: &str, spans: &[Span]) -> Result<(), Fault> {
        put!(self.out, "<w:p><w:pPr>{properties}</w:pPr>");
        self.spans(spans)?;
        self.out += "</w:p>";
        Ok(())
    }

    pub fn spans(&mut self, spans: &[Span]) -> Result<(), Fault> {
        for span in spans {
            match span.link.as_deref().map(|link| (link, link.strip_prefix('#'))) {
                Some((_, Some(slug))) => {
                    let bookmark = self.bookmark_of(slug);
                    put!(self.out, "<w:hyperlink w:anchor=\"{bookmark}\">");
                }
                Some((address, None)) => {
                    let id = self.relate("hyperlink", &format!("Target=\"{}\" TargetMode=\"External\"", Xml(address)));
                    put!(self.out, "<w:hyperlink r:id=\"{id}\">");
                }
                None => {}
            }
            match &span.content {
                Inline::Text(text) => {
                    self.text(text, Style { underline: span.style.underline || span.link.is_some(), ..span.style })
                }
                Inline::Break => self.out += "<w:r><w:br/></w:r>",
                Inline::Math(math) => self.out += &equation::omml(math)?,
                Inline::Picture { picture, description } => self.picture(picture, description),
            }
            if span.link.is_some() {
                self.out += "</w:hyperlink>";
            }
        }
        Ok(())
    }

    fn text(&mut self, text: &str, style: Style) {
        let marks = [
            (style.code, "<w:rFonts w:ascii=\"Courier New\" w:hAnsi=\"Courier New\"/>"),
            (style.bold, "<w:b/>"),
            (style.italic, "<w:i/>"),
            (style.strike, "<w:strike/>"),
            (style.underline, "<w:u w:val=\"single\"/>"),
            (style.subscript, "<w:vertAlign w:val=\"subscript\"/>"),
            (style.superscript, "<w:vertAlign w:val=\"superscript\"/>"),
        ];
        let properties: String = marks.iter().filter(|(is_on, _)| *is_on).map(|(_, mark)| *mark).collect();
        for part in text.split_inclusive([PAGE, PAGES]) {
            let words = part.trim_end_matches([PAGE, PAGES]);
            // Word would end a line after a result's minus sign, and the figure would then read as positive.
            let words = Xml(words).to_string().replace("= -", "= </w:t><w:noBreakHyphen/><w:t xml:space=\"preserve\">");
            put!(self.out, "<w:r><w:rPr>{properties}</w:rPr><w:t xml:space=\"preserve\">{words}</w:t></w:r>");
            match part.chars().next_back() {
                Some(PAGE) => self.field("PAGE", "1"),
                Some(PAGES) if self.starts_at_one => self.field("NUMPAGES", "1"),
                Some(PAGES) => self.field(&format!("PAGEREF {END}"), "1"),
                _ => {}
            }
        }
    }

    /// `shown` stands until Word works the field out.
    pub fn field(&mut self, instruction: &str, shown: &str) {
        self.out += "<w:r><w:fldChar w:fldCharType=\"begin\"/></w:r>";
        put!(self.out, "<w:r><w:instrText xml:space=\"preserve\"> {instruction} </w:instrText></w:r>");
        self.out += "<w:r><w:fldChar w:fldCharType=\"separate\"/></w:r>";
        put!(self.out, "<w:r><w:t>{shown}</w:t></w:r>");
        self.out += "<w:r><w:fldChar w:fldCharType=\"end\"/></w:r>";
    }

    fn relate(&mut self, kind: &str, target: &str) -> String {
        let id = format!("r{}", self.next_id());
        put!(self.relationships, "<Relationship Id=\"{id}\" Type=\"{RELATIONSHIP}/{kind}\" {target}/>");
        id
    }

    fn picture(&mut self, picture: &Arc<Picture>, description: &str) {
        let index = self.media.iter().position(|(_, known)| Arc::ptr_eq(known, picture)).unwrap_or_else(|| {
            self.media.push((
                format!("media/{}{}.{}", self.name, self.media.len() + 1, picture.extension()),
                picture.clone(),
            ));
            self.media.len() - 1
        });
        let relationship = self.relate("image", &format!("Target=\"{}\"", self.media[index].0));
        drawing::picture(self, &relationship, picture.size_within(self.room.0, self.room.1), description);
    }
}
