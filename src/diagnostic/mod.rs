//! What rfx says about the input, as data: severity, code, place, message and cure.

mod code;
mod place;
mod render;

use std::fmt;
use std::path::Path;

pub(crate) use code::Code;
pub(crate) use place::{Location, Place, Placed, Sheet, Source, printable};

/// The most diagnostics of each severity that one device reports.
const MOST_OF_A_SEVERITY: usize = 50;
const MESSAGE_CHARS: usize = 900;

/// How much a [`Diagnostic`] matters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Severity {
    /// Something to know before filing. `--strict` lets it through.
    Note,
    /// Probably a mistake. The exhibit is still written, except under `--strict`.
    Warning,
    /// No exhibit can be written.
    Error,
}

impl Severity {
    /// `note`, `warning` or `error`.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Note => "note",
            Self::Warning => "warning",
            Self::Error => "error",
        }
    }
}

/// One finding about the input. `Display` shows the line, underlined, and the cure.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Diagnostic(Box<Details>);

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
struct Details {
    severity: Severity,
    code: Code,
    message: String,
    help: String,
    location: Location,
}

impl Diagnostic {
    pub(crate) fn new(code: Code, place: &Place, message: impl AsRef<str>, help: impl AsRef<str>) -> Self {
        Self(Box::new(Details {
            severity: code.severity(),
            code,
            message: printable(message.as_ref(), MESSAGE_CHARS),
            help: printable(help.as_ref(), MESSAGE_CHARS),
            location: place.locate(),
        }))
    }

    /// How much it matters.
    pub fn severity(&self) -> Severity {
        self.0.severity
    }

    /// Its stable name, such as `no-tolerance`.
    pub fn code(&self) -> &'static str {
        self.0.code.name()
    }

    /// What is wrong.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// What to do about it.
    pub fn help(&self) -> &str {
        &self.0.help
    }

    /// The file that it is about.
    pub fn file(&self) -> &Path {
        &self.0.location.file
    }

    /// The line, or a table's row, counted from 1.
    pub fn line(&self) -> Option<usize> {
        self.0.location.line
    }

    /// The character in the line, or a table's column, counted from 1.
    pub fn column(&self) -> Option<usize> {
        self.0.location.column
    }

    pub(crate) fn location(&self) -> &Location {
        &self.0.location
    }

    /// The same finding as `--strict` sees it.
    pub(crate) fn strict(mut self) -> Self {
        if self.0.severity == Severity::Warning {
            self.0.severity = Severity::Error;
        }
        self
    }
}

/// Why a stage failed: at least one error, with any warnings found along the way.
#[derive(Clone, Debug)]
pub struct Error {
    diagnostics: Vec<Diagnostic>,
}

impl Error {
    /// Everything that was found, in the order of the files' lines.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }
}

impl From<Diagnostic> for Error {
    fn from(diagnostic: Diagnostic) -> Self {
        Self { diagnostics: vec![diagnostic] }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.diagnostics.iter().try_for_each(|diagnostic| writeln!(f, "{diagnostic}"))
    }
}

impl std::error::Error for Error {}

/// Collects a device's diagnostics, without repeats and only up to the cap.
#[derive(Clone, Debug, Default)]
pub(crate) struct Diagnostics {
    kept: Vec<Diagnostic>,
    /// How many were raised of each severity, kept or not.
    raised: [usize; 3],
    repeated_errors: usize,
}

impl Diagnostics {
    pub fn add(&mut self, code: Code, place: &Place, message: impl AsRef<str>, help: impl AsRef<str>) {
        // Locating costs time, which a file with a million errors must not spend.
        match &mut self.raised[code.severity() as usize] {
            raised if *raised >= MOST_OF_A_SEVERITY => *raised += 1,
            _ => self.push(Diagnostic::new(code, place, message, help)),
        }
    }

    pub fn push(&mut self, diagnostic: Diagnostic) {
        if self.kept.contains(&diagnostic) {
            self.repeated_errors += usize::from(diagnostic.severity() == Severity::Error);
            return;
        }
        let raised = &mut self.raised[diagnostic.severity() as usize];
        *raised += 1;
        if *raised <= MOST_OF_A_SEVERITY {
            self.kept.push(diagnostic);
        }
    }

    /// The value, or `None` with the error recorded.
    pub fn take<T>(&mut self, result: Result<T, Diagnostic>) -> Option<T> {
        result.map_err(|diagnostic| self.push(diagnostic)).ok()
    }

    /// How many errors were raised, repeats included.
    pub fn errors(&self) -> usize {
        self.raised[Severity::Error as usize] + self.repeated_errors
    }

    /// Whether a further error would only be counted, so that its cure is not worth a search.
    pub fn is_full(&self) -> bool {
        self.raised[Severity::Error as usize] >= MOST_OF_A_SEVERITY
    }

    pub fn into_error(self) -> Error {
        Error { diagnostics: self.into_list() }
    }

    pub fn into_list(self) -> Vec<Diagnostic> {
        let mut list = self.kept;
        let left_out = self.raised.iter().sum::<usize>() - list.len();
        list.sort_by_cached_key(|d| (d.file().to_owned(), d.line(), d.column()));
        if let Some(first) = list.first().filter(|_| left_out > 0) {
            let (place, message) = (Place::file(first.file()), format!("{left_out} more are not shown"));
            list.push(Diagnostic::new(Code::MoreDiagnostics, &place, message, "mend these, then run again"));
        }
        list
    }
}

/// The user's text as a message quotes it.
pub(crate) fn quoted(text: &str) -> String {
    format!("`{}`", printable(text, 60))
}

/// The candidate that `typed` most resembles, and how closely, from 0 to 1.
pub(crate) fn nearest<'a>(typed: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<(&'a str, f64)> {
    let short = |text: &str| text.chars().take(60).flat_map(char::to_lowercase).collect::<String>();
    let typed = short(typed);
    let scored = candidates.into_iter().map(|candidate| {
        let name = short(candidate);
        let contained = typed.len() > 2 && (name.contains(&typed) || typed.contains(&name));
        let floor = if contained { 0.6 } else { 0.0 };
        (candidate, strsim::normalized_damerau_levenshtein(&typed, &name).max(floor))
    });
    scored.reduce(|best, next| if next.1 > best.1 { next } else { best })
}

/// "did you mean `x`? ", or nothing when no candidate is near.
pub(crate) fn did_you_mean<'a>(typed: &str, candidates: impl IntoIterator<Item = &'a str>) -> String {
    match nearest(typed, candidates) {
        Some((name, likeness)) if likeness >= 0.5 => format!("did you mean {}? ", quoted(name)),
        _ => String::new(),
    }
}
