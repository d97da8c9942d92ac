//! What a table's headings mean.

use unicode_normalization::UnicodeNormalization;

use super::Row;
use crate::input::keys;
use crate::quantity::is_unit;

/// The tune-up maximum. It is a column but no key: it becomes a target with no upward tolerance.
pub(super) const MAXIMUM: &str = "max_power";
/// A power that is the target if no other column is, and otherwise the measured one.
pub(super) const POWER: &str = "power";
/// In SAR reports, this is the figure before scaling.
pub(super) const RAW_SAR: &str = "raw_sar";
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
    ("sar", &["reportedsar", "scaledsar"]),
    (RAW_SAR, &["measuredsar"]),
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

/// Splits `Freq. (MHz)`, `frequency_mhz` or `Power / dBm` into name and unit, and looks the name up.
pub(super) fn column(heading: &str, index: usize) -> Option<Column> {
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
            .find(|(key, others)| (![MAXIMUM, RAW_SAR].contains(key) && fold(key) == name) || others.contains(&name))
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

/// The kind of power that any words of a heading name.
pub(super) fn kind_in(heading: &str) -> Option<&'static str> {
    let heading = heading.nfkc().collect::<String>().to_lowercase().replace('.', "");
    KINDS.into_iter().find(|&kind| heading.split(|c: char| !c.is_ascii_alphabetic()).any(|word| word == kind))
}

/// The unit in a heading's brackets.
pub(super) fn unit_in(heading: &str) -> Option<&str> {
    heading.split(['(', ')', '[', ']']).skip(1).map(str::trim).find(|part| is_unit(part))
}

/// A heading in two rows. The upper one may span several columns, and then stands in the first.
pub(super) fn stacked(upper: &Row, lower: &Row, index: usize) -> Option<Column> {
    let (own, half) = (upper.cell(index), lower.cell(index));
    if half.is_empty() || half == own {
        return column(own, index);
    }
    let start = (0..=index).rev().find(|&at| !upper.cell(at).is_empty());
    // A heading with nothing below it spans nothing.
    let spanning = start.filter(|&at| !lower.cell(at).is_empty()).map_or("", |at| upper.cell(at));
    let readings = [half.into(), format!("{spanning} ({half})"), format!("{own} {half}")];
    let found = readings.iter().find_map(|heading| column(heading, index))?;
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
