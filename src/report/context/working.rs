//! A method's variables: every term of its formula, or why it does not apply.

use serde::Serialize;

use super::Share;
use super::mode::PowerVariables;
use crate::assessment::unit;
use crate::device::{Method, Mode};
use crate::quantity::{Band, Frequency};
use crate::report::number::{compared, decimals, exact, fixed, short};
use crate::rules::fcc::exemption::{ERP_THRESHOLDS, Pth};
use crate::rules::fcc::{FLOOR, MOBILE, limits, v06};
use crate::rules::{Finding, Formula, Reason, Verdict};

pub(super) fn mhz(frequency: Frequency) -> String {
    short(frequency.mhz(), if frequency.mhz() < 1.0 { 6 } else { 4 })
}

#[derive(Serialize)]
pub(super) struct FindingVariables {
    method: Method,
    frequency_mhz: String,
    frequency_ghz: String,
    /// Where in the mode's frequencies the worst one lies.
    edge: &'static str,
    distance_mm: String,
    distance_cm: String,
    distance_m: String,
    is_floored: bool,
    power: Option<PowerVariables>,
    value: String,
    limit: String,
    unit: &'static str,
    #[serde(flatten)]
    share: Share,
    rounded: Option<Rounded>,
    terms: Terms,
    verdict: Verdict,
    passes: bool,
}

#[derive(Serialize)]
struct Rounded {
    power_mw: String,
    distance_mm: String,
    value: String,
    limit: String,
}

#[derive(Default, Serialize)]
struct Terms {
    numeric_threshold: Option<String>,
    at_50_mm: Option<String>,
    is_beyond_50_mm: bool,
    is_above_1500_mhz: bool,
    factor: Option<String>,
    erp_at_20_cm: Option<String>,
    exponent: Option<String>,
    row: Option<Row>,
    near_field_mm: Option<String>,
    is_in_near_field: bool,
    compliant_distance_cm: Option<String>,
    is_compliant_at_20_cm: bool,
}

/// The row of a table of limits.
#[derive(Serialize)]
struct Row {
    low: String,
    high: String,
    shape: &'static str,
    constant: String,
}

impl FindingVariables {
    pub fn new(mode: &Mode, finding: &Finding) -> Self {
        let Finding { method, frequency, distance, .. } = *finding;
        let unit = unit(method);
        let (value, limit) = compared(finding.value, finding.limit, decimals(unit));
        let ends = || mode.channels.iter().flat_map(|channel| &channel.bands);
        Self {
            method,
            frequency_mhz: mhz(frequency),
            frequency_ghz: short(frequency.ghz(), 7),
            edge: match (ends().any(|band| band.low < frequency), ends().any(|band| band.high > frequency)) {
                (false, false) => "only",
                (true, false) => "highest",
                (false, true) => "lowest",
                (true, true) => "inside",
            },
            distance_mm: fixed(distance.mm(), 2),
            distance_cm: short(distance.cm(), 4),
            distance_m: short(distance.metres(), 6),
            is_floored: distance == FLOOR && mode.separation.least() < FLOOR,
            power: finding.power.map(PowerVariables::new),
            value,
            limit,
            unit,
            share: Share::new(finding.ratio()),
            rounded: finding.rounded.map(|rounded| Rounded {
                power_mw: fixed(rounded.power.mw(), 0),
                distance_mm: fixed(rounded.distance.mm(), 0),
                value: fixed(rounded.value, usize::from(method == Method::V06A)),
                limit: fixed(rounded.limit, 1),
            }),
            terms: Terms::new(mode, finding),
            verdict: finding.verdict(),
            passes: finding.passes(),
        }
    }
}

impl Terms {
    fn new(mode: &Mode, finding: &Finding) -> Self {
        let Finding { method, frequency, distance, .. } = *finding;
        let numeric_threshold = || Some(fixed(v06::numeric_threshold(mode.exposure), 1));
        let far_field = |row| {
            let reach = mode.near_field().mm();
            Self {
                row,
                near_field_mm: Some(fixed(reach, 2)),
                is_in_near_field: distance.mm() < reach,
                ..Self::default()
            }
        };
        match method {
            Method::V06A => Self { numeric_threshold: numeric_threshold(), ..Self::default() },
            Method::V06B | Method::V06C => {
                let threshold = v06::Threshold::new(method, frequency, distance, mode.exposure);
                Self {
                    numeric_threshold: numeric_threshold(),
                    at_50_mm: Some(short(threshold.at_50_mm.mw(), 3)),
                    is_beyond_50_mm: threshold.is_far,
                    is_above_1500_mhz: threshold.is_above_knee,
                    factor: Some(exact(threshold.factor)),
                    ..Self::default()
                }
            }
            Method::SarBased => {
                let pth = Pth::new(frequency, distance, mode.exposure);
                Self {
                    erp_at_20_cm: Some(short(pth.erp_at_20_cm.mw(), 3)),
                    is_above_1500_mhz: !pth.is_below_knee,
                    exponent: pth.exponent.map(exact),
                    ..Self::default()
                }
            }
            Method::MpeBased => far_field(ERP_THRESHOLDS.row(frequency).map(Row::new)),
            Method::Mpe => {
                let least = limits::compliant_distance(finding);
                Self {
                    compliant_distance_cm: Some(fixed(least.cm(), 2)),
                    is_compliant_at_20_cm: least <= MOBILE,
                    ..far_field(limits::mpe_table(mode.population).row(frequency).map(Row::new))
                }
            }
            Method::OneMilliwatt | Method::MeasuredSar => Self::default(),
        }
    }
}

impl Row {
    fn new((band, formula): (Band, Formula)) -> Self {
        let (shape, constant) = match formula {
            Formula::Constant(k) => ("constant", k),
            Formula::OverFrequencySquared(k) => ("over-f-squared", k),
            Formula::TimesFrequency(k) => ("times-f", k),
            Formula::FrequencyOver(k) => ("f-over", k),
        };
        Self { low: mhz(band.low), high: mhz(band.high), shape, constant: short(constant, 4) }
    }
}

#[derive(Default, Serialize)]
pub(super) struct ReasonVariables {
    kind: &'static str,
    low: Option<String>,
    high: Option<String>,
    distance_mm: Option<String>,
    method: Option<Method>,
}

impl ReasonVariables {
    pub fn new(reason: Reason) -> Self {
        let plain = |kind| Self { kind, ..Self::default() };
        let at = |kind, mm| Self { distance_mm: Some(short(mm, 2)), ..plain(kind) };
        match reason {
            Reason::FrequencyOutside(range) => {
                Self { low: Some(mhz(range.low)), high: Some(mhz(range.high)), ..plain("frequency") }
            }
            Reason::CloserThan(distance) => at("too-close", distance.mm()),
            Reason::FartherThan(distance) => at("too-far", distance.mm()),
            Reason::NearField(distance) => at("near-field", distance.mm()),
            Reason::NotPortable => plain("not-portable"),
            Reason::OtherStep(step) => Self { method: Some(step), ..plain("other-step") },
            Reason::NoGain => plain("no-gain"),
            Reason::NoPower => plain("no-power"),
        }
    }
}
