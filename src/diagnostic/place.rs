//! Where in the user's files something stands.

use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

/// The most characters of a line that a diagnostic shows.
const EXCERPT_CHARS: usize = 160;

/// A text file as it was read, with `\n` for every line end.
#[derive(Debug)]
pub(crate) struct Source {
    pub path: PathBuf,
    pub text: String,
    line_starts: OnceLock<Vec<usize>>,
}

impl Source {
    pub fn new(path: impl Into<PathBuf>, text: String) -> Arc<Self> {
        Arc::new(Self { path: path.into(), text, line_starts: OnceLock::new() })
    }

    pub fn place(self: &Arc<Self>, span: Range<usize>) -> Place {
        Place::Text { source: self.clone(), span }
    }

    /// The whole of a line, counted from 1.
    pub fn line(self: &Arc<Self>, number: usize) -> Place {
        let starts = self.line_starts();
        let start = starts[number.clamp(1, starts.len()) - 1];
        self.place(start..self.text.len())
    }

    fn line_starts(&self) -> &[usize] {
        self.line_starts.get_or_init(|| {
            let after_breaks = self.text.match_indices('\n').map(|(at, _)| at + 1);
            std::iter::once(0).chain(after_breaks.filter(|&at| at < self.text.len())).collect()
        })
    }
}

/// One sheet of a workbook, or a CSV file.
#[derive(Debug)]
pub(crate) struct Sheet {
    pub path: PathBuf,
    pub name: Option<String>,
}

#[derive(Clone, Debug)]
pub(crate) enum Place {
    File(Arc<Path>),
    Text {
        source: Arc<Source>,
        span: Range<usize>,
    },
    /// `row` and `column` count from 0; `texts` is the whole row, for the excerpt.
    Cell {
        sheet: Arc<Sheet>,
        row: usize,
        column: usize,
        texts: Arc<[String]>,
    },
}

/// A [`Place`] worked out for printing.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Location {
    pub file: PathBuf,
    pub line: Option<usize>,
    pub column: Option<usize>,
    pub sheet: Option<String>,
    pub cell: Option<String>,
    /// Part of the line, and the bytes of it to underline.
    pub excerpt: Option<(String, Range<usize>)>,
}

impl Place {
    pub fn file(path: &Path) -> Self {
        Self::File(path.into())
    }

    pub fn path(&self) -> &Path {
        match self {
            Self::File(path) => path,
            Self::Text { source, .. } => &source.path,
            Self::Cell { sheet, .. } => &sheet.path,
        }
    }

    pub fn locate(&self) -> Location {
        let file = Location { file: self.path().into(), ..Location::default() };
        match self {
            Self::File(_) => file,
            Self::Text { source, span } => {
                let text = &source.text;
                let start = text.floor_char_boundary(span.start.min(text.trim_end().len()));
                let starts = source.line_starts();
                let line = starts.partition_point(|&at| at <= start);
                let before = &text[starts[line - 1]..start];
                let rest = text[start..].split('\n').next().unwrap_or_default();
                let (marked, after) = rest.split_at(rest.floor_char_boundary(span.len()));
                Location {
                    line: Some(line),
                    column: Some(before.chars().count() + 1),
                    excerpt: Some(excerpt(before, marked, after)),
                    ..file
                }
            }
            Self::Cell { sheet, row, column, texts } => {
                let before: String = texts.iter().take(*column).flat_map(|t| [t, " | "]).collect();
                let after: String = texts.iter().skip(column + 1).flat_map(|t| [" | ", t]).collect();
                let marked = texts.get(*column).map_or("", String::as_str);
                Location {
                    line: Some(row + 1),
                    column: Some(column + 1),
                    sheet: sheet.name.clone(),
                    cell: Some(format!("{}{}", column_letters(*column), row + 1)),
                    excerpt: Some(excerpt(&before, marked, &after)),
                    ..file
                }
            }
        }
    }

    /// The text between this place and a later one in its file.
    pub fn gap_to(&self, later: &Self) -> Option<&str> {
        match (self, later) {
            (Self::Text { source, span }, Self::Text { span: next, .. }) => source.text.get(span.end..next.start),
            _ => None,
        }
    }

    /// How a message refers to this place, as the other side of a clash.
    pub fn describe(&self) -> String {
        let at = self.locate();
        let name = at.file.file_name().unwrap_or_default().to_string_lossy();
        match (&at.cell, at.line) {
            (Some(cell), _) => format!("cell {cell} of {name}"),
            (None, Some(line)) => format!("line {line} of {name}"),
            (None, None) => name.into_owned(),
        }
    }
}

fn column_letters(column: usize) -> String {
    let last = char::from(b'A' + (column % 26) as u8);
    match column / 26 {
        0 => last.into(),
        rest => format!("{}{last}", column_letters(rest - 1)),
    }
}

fn excerpt(before: &str, marked: &str, after: &str) -> (String, Range<usize>) {
    let kept = before.char_indices().rev().nth(EXCERPT_CHARS / 3);
    let mut line = match kept {
        Some((at, _)) => format!("…{}", printable(&before[at..], EXCERPT_CHARS)),
        None => printable(before, EXCERPT_CHARS),
    };
    let start = line.len();
    line += &printable(marked, EXCERPT_CHARS / 2);
    let end = line.len();
    line += &printable(after, EXCERPT_CHARS.saturating_sub(line.chars().count()));
    (line, start..end)
}

/// At most `most` characters of the user's text, with nothing that a terminal would obey.
pub(crate) fn printable(text: &str, most: usize) -> String {
    let mut chars = text.chars().map(|c| match c {
        '\n' | '\t' => ' ',
        c if c.is_control() => '\u{fffd}',
        c => c,
    });
    let mut shown: String = chars.by_ref().take(most).collect();
    if chars.next().is_some() {
        shown.push('…');
    }
    shown
}

/// A value and the place where the user wrote it.
#[derive(Clone, Debug)]
pub(crate) struct Placed<T> {
    pub value: T,
    pub place: Place,
}

impl<T> Placed<T> {
    pub fn new(value: T, place: &Place) -> Self {
        Self { value, place: place.clone() }
    }
}
