//! A diagnostic as a person reads it.

use std::fmt;

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};

use super::{Diagnostic, Severity, printable};

impl Diagnostic {
    pub(crate) fn render(&self, colour: bool) -> String {
        let at = self.location();
        let level = match self.severity() {
            Severity::Error => Level::ERROR,
            Severity::Warning => Level::WARNING,
            Severity::Note => Level::NOTE,
        };
        let mut file = at.file.display().to_string();
        if let Some(sheet) = &at.sheet {
            file += &format!(", sheet \"{sheet}\"");
        }
        if let Some(cell) = &at.cell {
            file += &format!(", cell {cell}");
        }
        // The renderer's own column would count within the excerpt, so the origin is spelt out.
        if let (None, Some(line), Some(column)) = (&at.cell, at.line, at.column) {
            file += &format!(":{line}:{column}");
        }
        let mut group = Group::with_title(level.primary_title(self.message()).id(self.code()))
            .element(Origin::path(printable(&file, 500)));
        if let (Some((text, marked)), Some(line)) = (&at.excerpt, at.line) {
            let underline = AnnotationKind::Primary.span(marked.clone());
            group = group.element(Snippet::source(text).line_start(line).annotation(underline));
        }
        let group = group.element(Level::HELP.message(self.help()));
        let renderer = if colour { Renderer::styled() } else { Renderer::plain() };
        let text = renderer.term_width(400).render(&[group]);
        // Between the origin and the excerpt come two lines that would name a second file.
        let is_kept = |&(index, _): &(usize, &str)| at.excerpt.is_none() || !matches!(index, 2 | 3);
        text.lines().enumerate().filter(is_kept).map(|(_, line)| line).collect::<Vec<_>>().join("\n")
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.render(false))
    }
}
