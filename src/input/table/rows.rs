//! Gathers a table's rows into modes, whose channels they are.

use std::collections::HashMap;

use super::columns::{Column, MAXIMUM};
use super::header::Header;
use super::{Grid, ROUNDING_DB, Row};
use crate::diagnostic::{Code, Diagnostic, Diagnostics, Place, quoted};
use crate::input::keys;
use crate::input::node::{Entry, Node, Value};
use crate::quantity::{Level, Target, Tolerance, Typed};

#[derive(Clone)]
struct Cell {
    key: &'static str,
    text: String,
    place: Place,
}

struct ModeRows {
    name: Option<Cell>,
    rows: Vec<Vec<Cell>>,
}

pub(super) fn modes(grid: &Grid, header: &Header, diagnostics: &mut Diagnostics) -> Result<Node, Diagnostic> {
    let headings = &grid.rows[header.rows.clone()];
    let (name_columns, others): (Vec<_>, Vec<_>) = header.columns.iter().partition(|column| column.key == "name");
    let mut name_parts = vec![""; name_columns.len()];
    let (mut modes, mut by_name) = (Vec::<ModeRows>::new(), HashMap::new());
    for row in &grid.rows[header.rows.end..] {
        let is_rule = row.cells.iter().all(|cell| cell.chars().all(|c| "-=_: ".contains(c)));
        if is_rule || headings.iter().any(|heading| heading.cells == row.cells) {
            continue;
        }
        check_cells(grid, header, row, diagnostics);
        // A blank name continues the one above, unless a column to its left has changed.
        let mut has_changed = false;
        for (part, column) in name_parts.iter_mut().zip(&name_columns) {
            let typed = row.cell(column.index);
            if has_changed || !typed.is_empty() {
                has_changed |= *part != typed;
                *part = typed;
            }
        }
        let name = name_parts.iter().filter(|part| !part.is_empty()).copied().collect::<Vec<_>>().join(" ");
        let index = *by_name.entry(name.clone()).or_insert_with(|| {
            let place = name_columns.first().map(|column| grid.place(row, column.index));
            modes.push(ModeRows { name: place.map(|place| Cell { key: "name", text: name, place }), rows: Vec::new() });
            modes.len() - 1
        });
        let cells = cells(grid, row, &others);
        if cells.iter().any(|cell| !cell.text.is_empty()) {
            modes[index].rows.push(cells);
        }
    }
    let items: Vec<_> = modes.into_iter().filter_map(|mode| mode_node(mode, diagnostics)).collect();
    let place = grid.place(&headings[0], 0);
    if items.is_empty() {
        return Err(Diagnostic::new(
            Code::BadTable,
            &place,
            "this table has no rows below its header",
            "add a row for each mode or channel",
        ));
    }
    Ok(Node { value: Value::List(items), place })
}

fn check_cells(grid: &Grid, header: &Header, row: &Row, diagnostics: &mut Diagnostics) {
    for &(index, why) in row.faults.iter().filter(|fault| header.columns.iter().any(|column| column.index == fault.0)) {
        let help = "type the value itself, formatted as text if need be, and save the workbook in Excel";
        diagnostics.add(Code::BadTable, &grid.place(row, index), format!("this cell {why}"), help);
    }
    let unheaded =
        (0..row.cells.len()).find(|&index| !row.cell(index).is_empty() && header.headed.get(index) != Some(&true));
    let Some(index) = unheaded else { return };
    let place = grid.place(row, index);
    if grid.sheet.name.is_none() && index >= header.headed.len() {
        let help =
            "a decimal comma splits a cell in two: write a point, put the cell in quotes, or give the column a heading";
        diagnostics.add(Code::BadTable, &place, "this row has more cells than the header", help);
    } else {
        diagnostics.add(
            Code::UnknownColumn,
            &place,
            "this cell's column has no heading, and is not read",
            "give the column a heading, or clear it",
        );
    }
}

/// Whether a key holds for a whole mode, and not for each of its channels. Notes just gather.
fn is_shared(key: &str) -> bool {
    !matches!(key, "note" | MAXIMUM) && keys::find(key, &[keys::CHANNEL]).is_none()
}

/// A row's values with their units, one for each key.
fn cells(grid: &Grid, row: &Row, columns: &[&Column]) -> Vec<Cell> {
    let mut cells = Vec::<Cell>::new();
    for column in columns {
        let typed = row.cell(column.index);
        let is_blank =
            typed.chars().all(|c| "-–—/".contains(c)) || ["n/a", "na", "n.a."].contains(&typed.to_lowercase().as_str());
        // "N/A" says that this row has no such value, so the mode's other rows must have none either.
        if is_blank && !typed.is_empty() && is_shared(column.key) {
            cells.push(Cell { key: column.key, text: String::new(), place: grid.place(row, column.index) });
        }
        if is_blank || row.faults.iter().any(|fault| fault.0 == column.index) {
            continue;
        }
        let text = with_unit(typed, column);
        match cells.iter_mut().find(|cell| cell.key == column.key) {
            Some(first) if column.key == "note" => first.text += &format!("\n{text}"),
            Some(first) => first.text += &format!(" ({text})"),
            None => {
                let kind = column.kind.filter(|kind| !text.to_lowercase().contains(kind));
                let text = kind.map_or(text.clone(), |kind| format!("{kind} {text}"));
                cells.push(Cell { key: column.key, text, place: grid.place(row, column.index) });
            }
        }
    }
    cells
}

/// Puts the heading's unit after the last number of a cell that has no unit.
pub(super) fn with_unit(typed: &str, column: &Column) -> String {
    let is_text = matches!(column.key, "note" | "channel");
    let Some(unit) = column.unit.as_ref().filter(|_| !is_text) else { return typed.into() };
    if column.key == "position" {
        let axis = Column { key: "", ..column.clone() };
        return typed.split([',', ';']).map(|part| with_unit(part, &axis)).collect::<Vec<_>>().join(",");
    }
    // A tolerance inside a power cell has its own unit, or shares the power's.
    let tolerance = typed.find(['±', '(']).or(typed.find("+/-")).filter(|&at| at > 0 && column.key.ends_with("_power"));
    let ends_with_unit = tolerance.filter(|_| typed.trim_end_matches(')').ends_with(|c: char| !c.is_numeric()));
    let value = &typed[..ends_with_unit.unwrap_or(typed.len())];
    let end = value.trim_end_matches(|c: char| !c.is_numeric()).len();
    let after = value[end..].trim_start_matches([' ', '(', '[']);
    let has_unit = crate::quantity::is_unit(after)
        || value.contains('%')
        || (end < value.len() && tolerance.is_some() && !after.is_empty());
    let unit_came_earlier = tolerance.is_some_and(|at| typed[..at].contains(char::is_alphabetic));
    if end == 0 || has_unit || unit_came_earlier {
        typed.into()
    } else {
        format!("{} {unit}{}", &typed[..end], &typed[end..])
    }
}

fn mode_node(ModeRows { name, mut rows }: ModeRows, diagnostics: &mut Diagnostics) -> Option<Node> {
    if rows.is_empty() {
        let name = name.filter(|name| !name.text.is_empty())?;
        let message = format!("the row {} has no figures, and is skipped", quoted(&name.text));
        diagnostics.add(Code::SkippedRow, &name.place, message, "fill in its figures if it is a mode, or remove it");
        return None;
    }
    // What was merged in the workbook is blank in its CSV. A row with a power of its own keeps it.
    for at in 1..rows.len() {
        let has = |row: &[Cell], keys: &[&str]| row.iter().any(|cell| keys.contains(&cell.key));
        for keys in [&["target_power", MAXIMUM][..], &["tolerance"]] {
            let carries = |cell: &Cell| {
                keys == ["tolerance"] && Target::read(&cell.text).is_ok_and(|target| target.tolerance.is_some())
            };
            if !has(&rows[at], keys) && !rows[at].iter().any(carries) {
                let above: Vec<_> = rows[at - 1].iter().filter(|cell| keys.contains(&cell.key)).cloned().collect();
                rows[at].extend(above);
            }
        }
    }
    let is_single = rows.len() == 1 && !rows[0].iter().any(|cell| cell.key == "channel");
    let place = name.as_ref().unwrap_or(&rows[0][0]).place.clone();
    let (mut own, mut channels) = (Vec::from_iter(name), Vec::new());
    for (index, mut row) in rows.into_iter().enumerate() {
        let place = row[0].place.clone();
        settle_maximum(&mut row, diagnostics);
        let (channel, shared): (Vec<_>, Vec<_>) =
            row.into_iter().partition(|cell| !is_single && keys::find(cell.key, &[keys::CHANNEL]).is_some());
        shared.into_iter().for_each(|cell| share(&mut own, cell, index == 0, diagnostics));
        if !channel.is_empty() {
            channels.push(Node { value: Value::Map(channel.into_iter().map(entry).collect()), place });
        }
    }
    let mut entries: Vec<_> =
        own.into_iter().filter(|cell| cell.key == "name" || !cell.text.is_empty()).map(entry).collect();
    if !channels.is_empty() {
        entries.push(Entry {
            key: "channels".into(),
            place: place.clone(),
            node: Node { value: Value::List(channels), place: place.clone() },
        });
    }
    Some(Node { value: Value::Map(entries), place })
}

fn entry(Cell { key, text, place }: Cell) -> Entry {
    Entry { key: key.into(), place: place.clone(), node: Node { value: Value::Text(text), place } }
}

/// Adds a value that holds for the whole mode, which its rows must then agree on.
fn share(own: &mut Vec<Cell>, cell: Cell, is_first_row: bool, diagnostics: &mut Diagnostics) {
    // Not `fold`, which would make -2 dBi the same as 2 dBi.
    let plain = |text: &str| text.to_lowercase().replace(' ', "");
    let shown = |text: &str| if text.is_empty() { "none".into() } else { quoted(text) };
    let earlier = match own.iter_mut().find(|first| first.key == cell.key) {
        None if is_first_row || cell.key == "note" || cell.text.is_empty() => return own.push(cell),
        // A blank continues the value above it, never one below.
        None => "",
        Some(first) if plain(&first.text) == plain(&cell.text) => return,
        Some(first) if cell.key == "note" => {
            if !first.text.ends_with(&format!("\n{}", cell.text)) {
                first.text += &format!("\n{}", cell.text);
            }
            return;
        }
        Some(first) => &first.text,
    };
    let message =
        format!("a mode has one `{}`, but this row gives {} after {}", cell.key, shown(&cell.text), shown(earlier));
    let help = "give it in the mode's first row and make the others agree, or give this row a mode name of its own";
    diagnostics.add(Code::Conflict, &cell.place, message, help);
}

/// Alone, a maximum is the top of the tune-up range. Beside a target it is a check on it.
fn settle_maximum(row: &mut Vec<Cell>, diagnostics: &mut Diagnostics) {
    let Some(maximum) = row.iter().position(|cell| cell.key == MAXIMUM).map(|at| row.remove(at)) else { return };
    let text_of = |key: &str| row.iter().find(|cell| cell.key == key).map(|cell| cell.text.clone());
    let tolerance = text_of("tolerance").map(|text| Tolerance::read(&text));
    let Some(target) = text_of("target_power") else {
        // The range keeps its depth, so that a measured power is still checked against it.
        if let Ok(tolerance) = tolerance.transpose() {
            let depth = tolerance.map_or(0.0, |tolerance| tolerance.up.0 + tolerance.down.0);
            row.retain(|cell| cell.key != "tolerance");
            row.push(Cell { key: "tolerance", text: format!("+0/-{depth} dB"), place: maximum.place.clone() });
        }
        return row.push(Cell { key: "target_power", ..maximum });
    };
    let (Ok(target), Ok(tolerance)) = (Target::read(&target), tolerance.transpose()) else { return };
    let stated = match Level::read(&maximum.text) {
        Ok(level) => level.power.dbm(),
        Err(misread) => return diagnostics.add(misread.code, &maximum.place, misread.message, "write it like `9 dBm`"),
    };
    let rise = stated - target.level.power.dbm();
    match tolerance.or(target.tolerance) {
        None if rise >= 0.0 => {
            row.push(Cell { key: "tolerance", text: format!("±{rise:.9} dB"), place: maximum.place })
        }
        Some(tolerance) if (rise - tolerance.up.0).abs() <= ROUNDING_DB => {}
        tolerance => {
            let computed = (target.level.power + tolerance.unwrap_or_default().up).dbm();
            let message =
                format!("this maximum is {stated:.2} dBm, but the target and tolerance give {computed:.2} dBm");
            diagnostics.add(Code::Conflict, &maximum.place, message, "correct whichever is wrong");
        }
    }
}
