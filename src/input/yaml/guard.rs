//! What must be refused before `serde_yaml` sees a file, because it would stall or misread.

use std::collections::HashSet;
use std::sync::Arc;

use super::explain;
use crate::diagnostic::{Code, Diagnostic, Place, Source};
use crate::input::limits::ENTRIES;

/// The parser's time grows with the square of this. It is far above the nesting limit, because
/// unpaired brackets in ordinary text count too.
const OPEN_BRACKETS: usize = 500;

pub(super) fn check(source: &Arc<Source>) -> Result<(), Diagnostic> {
    let text = source.text.as_bytes();
    let starts_entry = |pair: &&[u8]| matches!(pair, [b',' | b':' | b'[' | b'{' | b'?', _] | [b'-', b' ' | b'\n']);
    if text.windows(2).filter(starts_entry).count() > ENTRIES {
        let message = format!("this file has more than {ENTRIES} entries");
        return Err(Diagnostic::new(
            Code::TooLarge,
            &Place::file(&source.path),
            message,
            "move modes into files of their own",
        ));
    }
    if let Some(at) = too_many_brackets(text) {
        return Err(Diagnostic::new(Code::TooLarge, &source.place(at..at + 1), explain::too_deep(), explain::FLATTEN));
    }
    // When an anchor is set twice, serde_yaml can hand its aliases another anchor's value.
    let used: HashSet<_> = names_after(&source.text, '*').map(|(_, name)| name).collect();
    let mut set = HashSet::new();
    match names_after(&source.text, '&').find(|(_, name)| used.contains(name) && !set.insert(*name)) {
        None => Ok(()),
        Some((at, name)) => {
            let (place, message) =
                (source.place(at..at + 1 + name.len()), format!("the anchor `&{name}` is set twice"));
            Err(Diagnostic::new(Code::DuplicateKey, &place, message, "give each anchor a name of its own"))
        }
    }
}

/// Counts open brackets both with and without those in quotes and comments.
fn too_many_brackets(text: &[u8]) -> Option<usize> {
    let (mut all, mut bare) = (0_usize, 0_usize);
    let (mut hidden_until, mut previous) = (None, b'\n');
    text.iter().position(|&byte| {
        let counts = usize::from(hidden_until.is_none());
        match byte {
            b'[' | b'{' => (all, bare) = (all + 1, bare + counts),
            b']' | b'}' => (all, bare) = (all.saturating_sub(1), bare.saturating_sub(counts)),
            _ if byte == b'\n' || (hidden_until == Some(byte) && previous != b'\\') => hidden_until = None,
            b'"' | b'\'' if counts == 1 && b" \n[{,:".contains(&previous) => hidden_until = Some(byte),
            b'#' if counts == 1 && previous.is_ascii_whitespace() => hidden_until = Some(b'\n'),
            _ => {}
        }
        previous = byte;
        all.max(bare) > OPEN_BRACKETS
    })
}

/// The anchors or aliases: names after `sign` where a value can start.
fn names_after(text: &str, sign: char) -> impl Iterator<Item = (usize, &str)> {
    text.match_indices(sign).filter_map(move |(at, _)| {
        let before = text[..at].trim_end_matches([' ', '\t']);
        let rest = &text[at + 1..];
        let end = rest.find(|c: char| !c.is_ascii_alphanumeric() && c != '_' && c != '-');
        let name = &rest[..end.unwrap_or(rest.len())];
        let starts_value = before.is_empty() || before.ends_with([':', '-', '[', '{', ',', '?', '\n']);
        (starts_value && !name.is_empty()).then_some((at, name))
    })
}
