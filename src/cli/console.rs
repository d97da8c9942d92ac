//! Everything that rfx prints: results to standard output, and diagnostics to standard error.

use std::cell::Cell;
use std::io::{self, IsTerminal, Write};

use anstream::{AutoStream, ColorChoice};
use indicatif::{ProgressBar, ProgressStyle};

use crate::diagnostic::{Diagnostic, Severity};

pub(super) struct Console {
    has_colour: bool,
    is_on_github: bool,
    has_failed: Cell<bool>,
}

impl Console {
    pub fn new() -> Self {
        Self {
            has_colour: AutoStream::choice(&io::stderr()) != ColorChoice::Never,
            is_on_github: std::env::var_os("GITHUB_ACTIONS").is_some_and(|value| value == "true"),
            has_failed: Cell::new(false),
        }
    }

    /// A reader that has had enough, as `head` has, is no fault. A full disk is.
    pub fn result(&self, text: &str) {
        let mut out = io::stdout().lock();
        if let Err(error) = out.write_all(text.as_bytes()).and_then(|()| out.flush())
            && error.kind() != io::ErrorKind::BrokenPipe
            && !self.has_failed.replace(true)
        {
            self.remark(&format!("error: cannot write to standard output: {error}\n"));
        }
    }

    pub fn has_failed(&self) -> bool {
        self.has_failed.get()
    }

    /// Where standard error itself fails, there is nowhere left to say so.
    pub fn remark(&self, text: &str) {
        let _ = anstream::stderr().write_all(text.as_bytes());
    }

    pub fn diagnostic(&self, diagnostic: &Diagnostic) {
        self.remark(&format!("{}\n\n", diagnostic.render(self.has_colour)));
        if self.is_on_github {
            self.remark(&annotation(diagnostic));
        }
    }

    /// Hidden unless there are several devices and a terminal.
    pub fn progress(&self, devices: usize) -> ProgressBar {
        if devices < 2 || !io::stderr().is_terminal() {
            return ProgressBar::hidden();
        }
        let style = ProgressStyle::with_template("{wide_bar} {pos}/{len} devices");
        ProgressBar::new(devices as u64).with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()))
    }
}

/// A workflow command, which GitHub shows on the file's line.
fn annotation(diagnostic: &Diagnostic) -> String {
    let data = |text: &str| text.replace('%', "%25").replace('\r', "%0D").replace('\n', "%0A");
    let property = |text: &str| data(text).replace(':', "%3A").replace(',', "%2C");
    let level = match diagnostic.severity() {
        Severity::Note => "notice",
        severity => severity.as_str(),
    };
    // GitHub wants the path from the repository's root, wherever the job's step runs.
    let root = std::env::var_os("GITHUB_WORKSPACE").and_then(|root| std::fs::canonicalize(root).ok());
    let absolute = diagnostic.file().canonicalize().ok();
    let from_root = root.as_ref().zip(absolute.as_ref()).and_then(|(root, file)| file.strip_prefix(root).ok());
    let file = from_root.unwrap_or(diagnostic.file()).to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/");

    let mut properties = format!("file={}", property(file.trim_start_matches("./")));
    if let (Some(line), Some(column)) = (diagnostic.line(), diagnostic.column()) {
        properties += &format!(",line={line},col={column}");
    }
    let message = data(&format!("{}\n{}", diagnostic.message(), diagnostic.help()));
    format!("::{level} {properties},title={}::{message}\n", diagnostic.code())
}
