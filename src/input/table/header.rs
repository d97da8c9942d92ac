//! Finds a table's header, and settles which column gives which key.

use std::ops::Range;

use super::columns::{Column, MAXIMUM, POWER, RAW_SAR, column, kind_in, known_names, stacked, unit_in};
use super::{Grid, Row};
use crate::diagnostic::{Code, Diagnostic, Diagnostics, Place, did_you_mean, quoted};
use crate::input::keys;
use crate::quantity::is_unit;

pub(super) const SEARCHED_ROWS: usize = 50;

pub(super) struct Header {
    pub columns: Vec<Column>,
    /// Which columns have a heading, known or not.
    pub headed: Vec<bool>,
    /// Indices into the grid's rows.
    pub rows: Range<usize>,
}

pub(super) fn header(grid: &Grid, diagnostics: &mut Diagnostics) -> Result<Header, Diagnostic> {
    // Title rows such as "Mode, see below" name a column or two; the header names the most.
    let candidates = grid.rows.iter().enumerate().take(SEARCHED_ROWS).rev();
    let best = candidates.map(|(at, row)| (known_names(&row.cells), at)).max_by_key(|&(count, _)| count);
    let Some((_, at)) = best.filter(|&(count, _)| count >= 2) else {
        let place = grid.rows.first().map_or(Place::file(&grid.sheet.path), |row| grid.place(row, 0));
        let cure = "head the columns with names such as Mode, Frequency (MHz), Target power (dBm), Tolerance (dB)";
        return Err(Diagnostic::new(Code::BadTable, &place, "this table has no header row that rfx knows", cure));
    };
    let names = &grid.rows[at];
    let below = grid.rows.get(at + 1).filter(|row| row.number == names.number + 1 && is_lower_half(row));
    let above = grid.rows[..at].last().filter(|row| row.number + 1 == names.number && is_upper_half(row));
    let (upper, lower) = below.map_or((above, names), |below| (Some(names), below));

    let rows = at..at + 1 + usize::from(below.is_some());
    let mut header = Header { columns: Vec::new(), headed: Vec::new(), rows };
    for index in 0..lower.cells.len().max(upper.map_or(0, |row| row.cells.len())) {
        let found = upper.map_or_else(|| column(lower.cell(index), index), |upper| stacked(upper, lower, index));
        let mut halves = vec![names.cell(index), lower.cell(index)];
        halves.dedup();
        let heading = halves.join(" ");
        header.headed.push(!heading.trim().is_empty() || found.is_some());
        match found {
            Some(found) => header.columns.push(found),
            None if heading.trim().is_empty() => {}
            None => warn_of_unknown(heading.trim(), &grid.place(names, index), diagnostics),
        }
    }
    header.settle_powers(grid, names);
    header.settle_sar(grid, names, diagnostics);
    header.warn_of_rows_above(grid, diagnostics);
    check_repeats(&header, grid, names)?;
    Ok(header)
}

/// Units, or the lower half of each name.
fn is_lower_half(row: &Row) -> bool {
    let is_units = |cell: &str| {
        is_unit(cell.trim_matches(['(', ')', '[', ']'])) && !cell.starts_with(|c: char| c.is_ascii_digit())
    };
    let is_figure = |cell: &String| cell.contains(|c: char| c.is_ascii_digit()) && !is_units(cell);
    let is_heading = |cell: &String| is_units(cell) || unit_in(cell).is_some() || column(cell, 0).is_some();
    !row.cells.iter().any(is_figure) && row.cells.iter().skip(1).any(is_heading)
}

/// A title starts in the first column, and a heading over some powers does not.
fn is_upper_half(row: &Row) -> bool {
    let lends =
        |cell: &String| kind_in(cell).is_some() || unit_in(cell).is_some() || cell.to_lowercase().contains("radiated");
    known_names(&row.cells) > 0 || row.cells.iter().skip(1).any(lends)
}

fn warn_of_unknown(heading: &str, place: &Place, diagnostics: &mut Diagnostics) {
    let known: Vec<_> = keys::MODE.iter().map(|key| key.name).filter(|&name| name != "channels").collect();
    let nearest = did_you_mean(heading.split(['(', '[']).next().unwrap_or(heading).trim(), known.iter().copied());
    let help = format!("{nearest}the columns that rfx reads are {}", known.join(", "));
    diagnostics.add(Code::UnknownColumn, place, format!("the column {} is not read", quoted(heading)), help);
}

impl Header {
    pub fn has(&self, keys: &[&str]) -> bool {
        self.columns.iter().any(|column| keys.contains(&column.key))
    }

    fn settle_powers(&mut self, grid: &Grid, names: &Row) {
        // Many labs head the tune-up level itself, such as 8±1, "Tune-up tolerance (dBm)".
        let (has_target, has_maximum) = (self.has(&["target_power"]), self.has(&[MAXIMUM]));
        for column in self.columns.iter_mut().filter(|column| column.key == "tolerance" && !has_target) {
            let is_in_dbm = column.unit.as_ref().is_some_and(|unit| unit.eq_ignore_ascii_case("dBm"));
            let mut cells = grid.rows[self.rows.end..].iter().map(|row| row.cell(column.index));
            let first = cells.find(|cell| !cell.is_empty()).unwrap_or_default().replace("+/-", "±");
            let is_level = first.find('±').map_or(!has_maximum && !first.contains('/'), |at| at > 0);
            if is_in_dbm && is_level && names.cell(column.index).to_lowercase().contains("tune") {
                column.key = "target_power";
            }
        }
        let key = if self.has(&["target_power", MAXIMUM]) { "measured_power" } else { "target_power" };
        self.columns.iter_mut().filter(|column| column.key == POWER).for_each(|column| column.key = key);
    }

    fn settle_sar(&mut self, grid: &Grid, names: &Row, diagnostics: &mut Diagnostics) {
        if self.has(&["sar"]) {
            self.columns.retain(|column| column.key != RAW_SAR);
        }
        for column in self.columns.iter_mut().filter(|column| column.key == RAW_SAR) {
            column.key = "sar";
            let message = "this SAR is taken as already scaled to the tune-up maximum; rfx does not scale it";
            let help = "if it is, head the column `Reported SAR`; if not, add that column with the scaled figures";
            diagnostics.add(Code::UnscaledSar, &grid.place(names, column.index), message, help);
        }
    }

    /// Sorting a sheet with its header can leave a mode up there.
    fn warn_of_rows_above(&self, grid: &Grid, diagnostics: &mut Diagnostics) {
        for row in &grid.rows[..self.rows.start] {
            let cells = self.columns.iter().filter(|column| column.key != "name").map(|column| row.cell(column.index));
            let is_figure =
                |cell: &&str| cell.trim_start_matches(['-', '−', '+', '±']).starts_with(|c: char| c.is_ascii_digit());
            if cells.filter(is_figure).count() >= 2 {
                let help = "if it is a mode, move it below the header; if not, remove it";
                diagnostics.add(
                    Code::SkippedRow,
                    &grid.place(row, 0),
                    "this row of figures is above the header, and is skipped",
                    help,
                );
            }
        }
    }
}

/// Several name columns make one name, and a power may stand in two units. Nothing else repeats.
fn check_repeats(header: &Header, grid: &Grid, names: &Row) -> Result<(), Diagnostic> {
    for (at, column) in header.columns.iter().enumerate() {
        let restates =
            |first: &Column| first.key.ends_with("_power") && first.kind == column.kind && first.unit != column.unit;
        let clashes =
            |first: &&Column| first.key == column.key && !matches!(first.key, "name" | "note") && !restates(first);
        if let Some(first) = header.columns[..at].iter().find(clashes) {
            let (first, second) = (quoted(names.cell(first.index)), quoted(names.cell(column.index)));
            let message = format!("the columns {first} and {second} both give `{}`", column.key);
            return Err(Diagnostic::new(
                Code::DuplicateKey,
                &grid.place(names, column.index),
                message,
                "remove or rename one of them",
            ));
        }
    }
    Ok(())
}
