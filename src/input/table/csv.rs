//! CSV and TSV text to a grid.

use std::sync::Arc;

use super::columns;
use super::header::SEARCHED_ROWS;
use super::{Grid, Row, too_large};
use crate::diagnostic::{Code, Diagnostic, Sheet, Source};
use crate::input::limits::{ENTRIES, TABLE_COLUMNS};

pub(super) fn read(source: &Source) -> Result<Grid, Diagnostic> {
    let text = &source.text;
    // The separator is the one under which the most column names appear.
    let known_names = |&separator: &u8| {
        let rows = records(&text[..text.floor_char_boundary(64 * 1024)], separator).take(SEARCHED_ROWS);
        rows.map(|(_, cells)| columns::known_names(&cells)).max()
    };
    let separator = [b'|', b'\t', b';', b','].into_iter().max_by_key(known_names).unwrap_or(b',');

    let mut grid = Grid { sheet: Arc::new(Sheet { path: source.path.clone(), name: None }), rows: Vec::new() };
    let (mut cell_count, mut line, mut counted_to) = (0, 0, 0);
    for (start, cells) in records(text, separator) {
        cell_count += cells.len().max(1);
        if cell_count > ENTRIES || cells.len() > TABLE_COLUMNS {
            return Err(too_large(&source.path));
        }
        // A record's position is where the last one ended, before any blank lines.
        let start = start + text.as_bytes()[start..].iter().take_while(|&&byte| byte == b'\n').count();
        line += text.as_bytes()[counted_to..start].iter().filter(|&&byte| byte == b'\n').count();
        counted_to = start;
        if !cells.is_empty() {
            grid.rows.push(Row { number: line, cells: cells.into(), faults: Vec::new() });
        }
    }
    // An unclosed quote takes every later row into its cell.
    let is_open = text[counted_to..].matches('"').count() % 2 == 1;
    match grid.rows.last().filter(|row| is_open && row.cells.last().is_some_and(|cell| cell.contains('\n'))) {
        Some(row) => Err(Diagnostic::new(
            Code::BadTable,
            &grid.place(row, row.cells.len() - 1),
            "a quote in this cell is never closed",
            "end the cell with a quote, or remove the one that starts it",
        )),
        None => Ok(grid),
    }
}

/// Each record's byte offset, and its cells up to the last that holds anything.
fn records(text: &str, separator: u8) -> impl Iterator<Item = (usize, Vec<String>)> {
    let reader =
        csv::ReaderBuilder::new().has_headers(false).flexible(true).delimiter(separator).from_reader(text.as_bytes());
    reader.into_records().map_while(Result::ok).map(|record| {
        let used = record.len() - record.iter().rev().take_while(|cell| cell.trim().is_empty()).count();
        let cells = record.iter().take(used.min(TABLE_COLUMNS + 1)).map(|cell| cell.trim().to_owned());
        (record.position().map_or(0, |at| at.byte() as usize), cells.collect())
    })
}
