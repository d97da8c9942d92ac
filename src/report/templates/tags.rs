//! A template's text as tags and what lies between them, for the checks that Tera does not make.

use std::ops::Range;

pub(super) struct Tag<'a> {
    pub range: Range<usize>,
    /// `%`, `{` or `#`.
    pub kind: u8,
    /// Without its delimiters.
    pub inside: &'a str,
}

impl<'a> Tag<'a> {
    /// A statement's first word.
    pub fn keyword(&self) -> &'a str {
        self.inside.split_whitespace().next().filter(|_| self.kind == b'%').unwrap_or_default()
    }

    /// Its second word, without quotes: a block's name, or an included file's.
    pub fn argument(&self) -> &'a str {
        self.inside[self.keyword().len()..].trim().trim_matches(['"', '\'', '`'])
    }
}

pub(super) fn tags(text: &str) -> Vec<Tag<'_>> {
    let mut tags: Vec<Tag> = Vec::new();
    let mut from = 0;
    while let Some(start) = text[from..].find('{').map(|at| from + at) {
        from = start + 1;
        let (kind, close) = match text.as_bytes().get(from) {
            Some(b'%') => (b'%', "%}"),
            Some(b'{') => (b'{', "}}"),
            Some(b'#') => (b'#', "#}"),
            _ => continue,
        };
        let Some(length) = text[start + 2..].find(close) else { break };
        let inside = text[start + 2..][..length].trim_matches('-').trim();
        let tag = Tag { range: start..start + length + 4, kind, inside };
        if tags.last().is_none_or(|last| last.keyword() != "raw") || tag.keyword() == "endraw" {
            from = tag.range.end;
            tags.push(tag);
        }
    }
    tags
}

/// Makes a line of nothing but statements and comments print nothing, not even its line end.
///
/// The line end moves inside the tag, so that Tera's line numbers stay true. After `endblock` it
/// stays, so that a block replaced on one line still ends its paragraph.
pub(super) fn without_tag_lines(text: &str, tags: &[Tag]) -> String {
    let mut edits = Vec::new();
    let is_blank = |range: Range<usize>| text[range].bytes().all(|byte| byte == b' ' || byte == b'\t');
    for run in tags.chunk_by(|a, b| a.range.end == b.range.start) {
        let (Some(first), Some(last)) = (run.first(), run.last()) else { continue };
        let line_start = text[..first.range.start].rfind('\n').map_or(0, |at| at + 1);
        let Some(line_end) = text[last.range.end..].find('\n').map(|at| last.range.end + at) else { continue };
        let stands_alone = is_blank(line_start..first.range.start) && is_blank(last.range.end..line_end);
        if stands_alone
            && run.iter().all(|tag| tag.kind != b'{' && !matches!(tag.keyword(), "endblock" | "raw" | "endraw"))
        {
            let close = last.range.end - if text[..last.range.end - 2].ends_with('-') { 3 } else { 2 };
            edits.push((line_start..first.range.start, String::new()));
            edits.push((close..line_end + 1, format!("\n{}", &text[close..last.range.end])));
        }
    }
    crate::report::splice(text, edits)
}

/// The first thing that stands outside every block and component, which a child template would drop.
pub(super) fn stray(text: &str, tags: &[Tag]) -> Option<usize> {
    let (mut depth, mut done) = (0_usize, 0);
    let first_text =
        |range: Range<usize>| text[range.clone()].find(|c: char| !c.is_whitespace()).map(|at| range.start + at);
    for tag in tags {
        if depth == 0 {
            let is_allowed = tag.kind == b'#' || matches!(tag.keyword(), "block" | "component" | "extends");
            if let Some(at) = first_text(done..tag.range.start).or((!is_allowed).then_some(tag.range.start)) {
                return Some(at);
            }
        }
        match tag.keyword() {
            "block" | "component" => depth += 1,
            "endblock" | "endcomponent" => depth = depth.saturating_sub(1),
            _ => {}
        }
        done = tag.range.end;
    }
    first_text(done..text.len()).filter(|_| depth == 0)
}
