//! Finds a table's header, and what each heading means.

use unicode_normalization::UnicodeNormalization;

use super::{Grid, Row};
use crate::diagnostic::{Code, Diagnostic, Diagnostics, Place, did_you_mean, quoted};
use crate::input::keys;
use crate::quantity::is_unit;

pub(super) const HEADER_SEARCH_ROWS: usize = 50;

/// The tune-up maximum. It is a column but no key: it becomes a target with no upward tolerance.
pub(super) const MAXIMUM: &str = "max_power";
/// A power that is the target if no other column is, and otherwise the measured one.
const POWER: &str = "power";
const KINDS: [&str; 3] = ["eirp", "erp", "conducted"];

/// Each key's other headings, folded. The key's own name always serves.
#[rustfmt::skip]
const SYNONYMS: &[(&str, &[&str])] = &[
    ("name", &["mode", "modename", "testmode", "operatingmode", "operationmode", "modulation", "technology", "radio", "transmitter", "band", "bandmode", "modeband", "模式"]),
    ("channel", &["ch", "chan", "channelno", "channelnumber", "chno", "testchannel", "信道"]),
    ("frequency", &["freq", "f", "frequencies", "frequencyrange", "freqrange", "frequencyband", "channelfrequency", "centerfrequency", "centrefrequency", "txfrequency", "operatingfrequency", "testfrequency", "频率"]),
    ("separation", &["distance", "dist", "d", "sep", "separationdistance", "minseparation", "minimumseparation", "mindistance", "minimumdistance", "testdistance", "testseparation", "testseparationdistance", "minseparationdistance", "mintestseparationdistance", "距离"]),
    ("target_power", &["target", "tuneup", "tuneuppower", "tuneuptarget", "tuneuptargetpower", "nominal", "nominalpower", "ratedpower", "declaredpower"]),
    (MAXIMUM, &["maxtuneup", "maximumtuneup", "maxtuneuppower", "maximumtuneuppower", "tuneupmax", "tuneupmaximum", "tuneuplimit", "tuneupmaxpower"]),
    ("tolerance", &["tol", "tuneuptolerance", "powertolerance", "容差"]),
    ("measured_power", &["measured", "meas", "measpower", "measuredoutputpower", "measuredconductedpower", "measuredaveragepower", "maxmeasuredpower", "averagepower", "avgpower", "peakpower"]),
    (POWER, &["outputpower", "conductedpower", "conductedoutputpower", "txpower", "maxpower", "maximumpower", "maxoutputpower", "maximumoutputpower", "maxconductedpower", "eirp", "erp", "fieldstrength", "功率"]),
    ("power_kind", &["kind", "powertype"]),
    ("gain", &["antennagain", "antgain", "peakgain", "maxgain", "maxantennagain", "peakantennagain", "天线增益"]),
    ("cable_loss", &["loss", "cable"]),
    ("duty_cycle", &["duty", "dutyfactor", "占空比"]),
    ("exposure", &["exposurecondition"]),
    ("population", &[]),
    ("sar", &["measuredsar", "reportedsar", "scaledsar"]),
    ("position", &["antennaposition"]),
    ("method", &[]),
    ("note", &["notes", "remark", "remarks", "comment", "comments", "备注"]),
];

#[derive(Clone, Debug)]
pub(super) struct Column {
    pub index: usize,
    pub key: &'static str,
    /// Given to each cell that has no unit of its own.
    pub unit: Option<String>,
    /// `eirp`, `erp` or `conducted`, where the heading says so.
    pub kind: Option<&'static str>,
}

pub(super) struct Header {
    pub columns: Vec<Column>,
    /// Which columns have a heading, known or not.
    pub headed: Vec<bool>,
    /// Indices into the grid's rows.
    pub rows: std::ops::Range<usize>,
}

/// Splits `Freq. (MHz)`, `frequency_mhz` or `Power / dBm` into name and unit, and looks the name up.
fn column(heading: &str, index: usize) -> Option<Column> {
    if heading.len() > 120 {
        return None;
    }
    let heading: String = heading.nfkc().collect();
    let mut parts: Vec<_> =
        heading.split(['(', ')', '[', ']']).map(str::trim).filter(|part| !part.is_empty()).collect();
    let mut unit = parts.iter().skip(1).position(|part| is_unit(part)).map(|at| parts.remove(at + 1));
    let mut name = *parts.first()?;
    if let Some((at, _)) =
        name.match_indices([' ', '_', '/', ',', '\n']).find(|&(at, _)| unit.is_none() && is_unit(&name[at + 1..]))
    {
        let rest = name[at + 1..].trim();
        (name, unit) = (&name[..at], Some(rest.strip_prefix("in ").unwrap_or(rest)));
    }
    let fold = |text: &str| keys::fold(text).replace(['.', ',', '/', '*', ':', '±', '#'], "");
    let name = fold(name);
    let remarks: Vec<_> = parts[1..].iter().map(|part| fold(part)).collect();
    let kind = KINDS.into_iter().find(|kind| {
        name.starts_with(kind)
            || name.ends_with(kind)
            || name.contains(&format!("{kind}power"))
            || remarks.contains(&kind.to_string())
    });
    let named = |name: &str| {
        SYNONYMS
            .iter()
            .find(|(key, others)| (*key != MAXIMUM && fold(key) == name) || others.contains(&name))
            .map(|entry| entry.0)
    };
    let mut key = named(&name).or_else(|| named(&name.replace(kind?, "power")))?;
    // Any other remark, such as "(Avg.)", must not change what the column is.
    for remark in &remarks {
        key = match (key, remark.as_str()) {
            (POWER, "measured") => "measured_power",
            (POWER, "target" | "tuneup") => "target_power",
            ("target_power", "max" | "maximum") => MAXIMUM,
            (_, "avg" | "average" | "peak" | "rms" | "eirp" | "erp" | "conducted" | "" | "+") => key,
            ("separation", "min" | "minimum") | ("gain" | "measured_power" | POWER, "max" | "maximum") => key,
            _ => return None,
        };
    }
    if matches!(name.as_str(), "band" | "channel") && unit.is_some() {
        key = "frequency";
    }
    let unit = unit.map(|unit| unit.trim_start_matches(['±', '+', '/', '-', ' ']).to_owned());
    Some(Column { index, key, unit, kind: kind.filter(|_| is_power(key)) })
}

pub(super) fn known_names(cells: &[String]) -> usize {
    cells.iter().filter(|cell| column(cell, 0).is_some()).count()
}

pub(super) fn header(grid: &Grid, diagnostics: &mut Diagnostics) -> Result<Header, Diagnostic> {
    // Title rows such as "Mode, see below" name a column or two; the header names the most.
    let candidates = grid.rows.iter().enumerate().take(HEADER_SEARCH_ROWS).rev();
    let best = candidates.map(|(at, row)| (known_names(&row.cells), at)).max_by_key(|&(count, _)| count);
    let Some((_, at)) = best.filter(|&(count, _)| count >= 2) else {
        let place = grid.rows.first().map_or(Place::file(&grid.sheet.path), |row| grid.place(row, 0));
        let cure = "head the columns with names such as Mode, Frequency (MHz), Target power (dBm), Tolerance (dB)";
        return Err(Diagnostic::new(Code::BadTable, &place, "this table has no header row that rfx knows", cure));
    };
    let names = &grid.rows[at];
    let adjoins = |upper: &Row, lower: &Row| upper.number + 1 == lower.number;
    // A header may run over two rows, with units or the lower half of each name in the second.
    let is_units = |cell: &str| {
        is_unit(cell.trim_matches(['(', ')', '[', ']'])) && !cell.starts_with(|c: char| c.is_ascii_digit())
    };
    let continues = |row: &&Row| {
        let is_figure = |cell: &String| cell.contains(|c: char| c.is_ascii_digit()) && !is_units(cell);
        adjoins(names, row)
            && !row.cells.iter().any(is_figure)
            && row.cells.iter().enumerate().any(|(index, cell)| {
                index > 0 && (is_units(cell) || unit_in(cell).is_some() || column(cell, 0).is_some())
            })
    };
    let below = grid.rows.get(at + 1).filter(continues);
    // A title starts in the first column, and a heading over some powers does not.
    let is_upper_half = |row: &Row| {
        row.cells.iter().enumerate().any(|(index, cell)| {
            column(cell, 0).is_some()
                || (index > 0
                    && *cell != row.cells[0]
                    && (kind_in(cell).is_some() || unit_in(cell).is_some() || cell.to_lowercase().contains("radiated")))
        })
    };
    let above = at.checked_sub(1).map(|at| &grid.rows[at]).filter(|row| adjoins(row, names) && is_upper_half(row));

    let width = [Some(names), below].iter().flatten().map(|row| row.cells.len()).max().unwrap_or(0);
    let mut header =
        Header { columns: Vec::new(), headed: Vec::new(), rows: at..at + 1 + usize::from(below.is_some()) };
    for index in 0..width.max(above.map_or(0, |row| row.cells.len())) {
        let (upper, lower) = match (below, above) {
            (Some(below), _) => (Some(names), below),
            (None, above) => (above, names),
        };
        let found = upper.map_or_else(|| column(lower.cell(index), index), |upper| stacked(upper, lower, index));
        let text = [names.cell(index), lower.cell(index)].into_iter().find(|text| !text.is_empty());
        header.headed.push(text.is_some() || found.is_some());
        match (found, text) {
            (Some(found), _) => header.columns.push(found),
            (None, Some(text)) => {
                let name = text.split(['(', '[']).next().unwrap_or(text).trim();
                let known = || keys::MODE.iter().map(|key| key.name).filter(|&name| name != "channels");
                let help = format!(
                    "{}the columns that rfx reads are {}",
                    did_you_mean(name, known()),
                    known().collect::<Vec<_>>().join(", ")
                );
                diagnostics.add(
                    Code::UnknownColumn,
                    &grid.place(names, index),
                    format!("the column {} is not read", quoted(text)),
                    help,
                );
            }
            (None, None) => {}
        }
    }
    let has_target = header.columns.iter().any(|column| matches!(column.key, "target_power" | MAXIMUM));
    for column in header.columns.iter_mut().filter(|column| column.key == POWER) {
        column.key = if has_target { "measured_power" } else { "target_power" };
    }
    check_repeats(&header, grid, names)?;
    Ok(header)
}

/// The kind of power that any words of a heading name.
fn kind_in(heading: &str) -> Option<&'static str> {
    let heading = heading.nfkc().collect::<String>().to_lowercase().replace('.', "");
    KINDS.into_iter().find(|&kind| heading.split(|c: char| !c.is_ascii_alphabetic()).any(|word| word == kind))
}

/// The unit in a heading's brackets.
fn unit_in(heading: &str) -> Option<&str> {
    heading.split(['(', ')', '[', ']']).skip(1).map(str::trim).find(|part| is_unit(part))
}

/// A heading in two rows. The upper one may span several columns, and then stands in the first.
fn stacked(upper: &Row, lower: &Row, index: usize) -> Option<Column> {
    let (own, half) = (upper.cell(index), lower.cell(index));
    if half.is_empty() || half == own {
        return column(own, index);
    }
    let start = (0..=index).rev().find(|&at| !upper.cell(at).is_empty());
    // A heading with nothing below it spans nothing.
    let spanning = start.filter(|&at| !lower.cell(at).is_empty()).map_or("", |at| upper.cell(at));
    if is_unit(half.trim_matches(['(', ')', '[', ']'])) && column(half, index).is_none() {
        return column(&format!("{spanning} ({half})"), index);
    }
    let found = column(half, index).or_else(|| column(&format!("{own} {half}"), index))?;
    if !is_power(found.key) {
        return Some(found);
    }
    // "Tune-up EIRP (dBm)" over "Measured" and "Target" lends them its unit and kind.
    let unit = found.unit.or_else(|| column(spanning, index)?.unit).or_else(|| unit_in(spanning).map(String::from));
    let kind = found.kind.or(kind_in(spanning));
    // "Radiated" alone could be EIRP or ERP, and is certainly not the default.
    (kind.is_some() || !spanning.to_lowercase().contains("radiated")).then_some(Column { unit, kind, ..found })
}

fn is_power(key: &str) -> bool {
    matches!(key, POWER | MAXIMUM | "target_power" | "measured_power")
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
