//! The table of verdicts that the terminal shows.

use std::path::Path;

use unicode_width::UnicodeWidthStr;

use super::job::shown;
use crate::device::Keyword;
use crate::diagnostic::printable;
use crate::report::number::{self, THIN};
use crate::{Assessment, GroupSummary, HeadroomSummary, ModeSummary};

const HEADER: [&str; 7] = ["Mode", "Method", "MHz", "Value", "Limit", "Verdict", "Passes at"];
const NAME_CHARS: usize = 48;

pub(super) fn table(path: &Path, assessment: &Assessment) -> String {
    let mut rows = vec![HEADER.map(String::from)];
    rows.extend(assessment.modes().iter().map(mode_row));
    rows.extend(assessment.groups().iter().map(group_row));
    let widths: [usize; 7] =
        std::array::from_fn(|column| rows.iter().map(|row| row[column].width()).max().unwrap_or(0));

    let rules = assessment.device.rules.keyword();
    let mut out = format!("{}: {} ({rules})\n", shown(path), assessment.verdict().as_str());
    for row in rows {
        let cells = row.iter().zip(widths).map(|(cell, width)| format!("  {cell}{}", " ".repeat(width - cell.width())));
        out += cells.collect::<String>().trim_end();
        out.push('\n');
    }
    out
}

/// A value and its limit, with plain digits that can be pasted anywhere.
fn compared(value: Option<f64>, limit: Option<f64>, unit: Option<&str>) -> [String; 2] {
    let (Some(value), Some(limit), Some(unit)) = (value, limit, unit) else { return ["-".into(), "-".into()] };
    let figures: [String; 2] = number::compared(value, limit, number::decimals(unit)).into();
    figures.map(|figure| format!("{} {unit}", figure.replace(THIN, "")).trim_end().into())
}

fn mode_row(mode: &ModeSummary) -> [String; 7] {
    let [mut value, limit] = compared(mode.value, mode.limit, mode.unit);
    if let Some(rounded) = mode.rounded_value {
        value += &format!(" ({rounded:.0$})", usize::from(mode.unit == Some("")));
    }
    [
        printable(&mode.name, NAME_CHARS),
        mode.method.map_or("none", |method| method.as_str()).into(),
        mode.frequency_mhz.map_or("-".into(), |mhz| number::short(mhz, 4).replace(THIN, "")),
        value,
        limit,
        mode.verdict.as_str().into(),
        headroom(&mode.headroom),
    ]
}

fn group_row(group: &GroupSummary) -> [String; 7] {
    let [sum, limit] = compared(group.sum, group.limit, group.unit);
    let name = printable(&group.modes.join(" + "), NAME_CHARS);
    // Here the sum is over its limit, and the pairs decide.
    let pairs = group.ratio.filter(|_| matches!(group.basis, "peak-separation" | "spacing"));
    let remark =
        pairs.map_or(String::new(), |ratio| format!("(by pairs: the worst is at {:.1} % of its limit)", 100.0 * ratio));
    [name, group.basis.into(), String::new(), sum, limit, group.verdict.as_str().into(), remark]
}

/// Each figure passes by itself, with the rest as they are.
fn headroom(headroom: &HeadroomSummary) -> String {
    let powers = [
        (headroom.max_field_strength_dbuv_m, "dBµV/m"),
        (headroom.max_power_mw, "mW"),
        (headroom.max_power_dbm, "dBm"),
    ];
    let power = powers.into_iter().find_map(|(most, unit)| Some(format!("≤ {:.2} {unit}", most?)));
    let separation = headroom.min_separation_mm.map(|mm| format!("≥ {mm} mm"));
    let gain = headroom.max_gain_dbi.map(|dbi| format!("≤ {dbi:.2} dBi"));
    [power, separation, gain].into_iter().flatten().collect::<Vec<_>>().join(", or ")
}
