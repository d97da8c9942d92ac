//! The results as programs see them, in Rust and as JSON. Nothing here is rounded for display.

use std::path::Path;

use serde::{Serialize, Serializer};
use serde_json::{Value, json};

use super::Assessment;
use crate::device::{Keyword, Method, Mode};
use crate::diagnostic::Diagnostic;
use crate::input::FORMAT;
use crate::quantity::{Distance, Power};
use crate::rules::fcc::group::{Basis, GroupResult, Member};
use crate::rules::fcc::{ModeResult, limits};
use crate::rules::{Finding, TypedPower, Verdict};

/// A mode's worst case. Where no method applies, `method` and the figures are `None`.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct ModeSummary {
    /// The mode's name.
    pub name: String,
    /// The method that decides.
    pub method: Option<Method>,
    /// What it concludes.
    pub verdict: Verdict,
    /// The worst frequency.
    pub frequency_mhz: Option<f64>,
    /// The distance that the method used, after any floor.
    pub separation_mm: Option<f64>,
    /// The time-averaged maximum power, of the kind that the method uses.
    pub power_mw: Option<f64>,
    /// What is compared with `limit`, unrounded.
    pub value: Option<f64>,
    /// The figure that is compared instead, where the rule rounds.
    pub rounded_value: Option<f64>,
    /// The threshold or limit, unrounded.
    pub limit: Option<f64>,
    /// The unit of `value` and `limit`; empty for step a)'s index.
    pub unit: Option<&'static str>,
    /// `value / limit`.
    pub ratio: Option<f64>,
    /// For MPE, where the power density equals the limit, rounded up to 0.1 mm.
    pub compliant_distance_mm: Option<f64>,
    /// What would pass.
    pub headroom: HeadroomSummary,
}

/// What would pass if nothing else changed, rounded to the safe side. `None` where nothing would,
/// or the figure makes no difference.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct HeadroomSummary {
    /// The highest tune-up maximum, of the kind of power that the file gives, before the duty cycle.
    pub max_power_dbm: Option<f64>,
    /// The same, for a power that the file gives in mW or W.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub max_power_mw: Option<f64>,
    /// The same, for a field strength, at its measuring distance.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub max_field_strength_dbuv_m: Option<f64>,
    /// The least separation.
    pub min_separation_mm: Option<f64>,
    /// The largest gain, for a conducted power at 20 cm or more.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub max_gain_dbi: Option<f64>,
}

/// The result for modes that transmit together.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct GroupSummary {
    /// The members' names.
    pub modes: Vec<String>,
    /// The test that decides, such as `sar-sum` or `peak-separation`.
    pub basis: &'static str,
    /// `None` when a member has no figure to add.
    pub sum: Option<f64>,
    /// The limit of `sum`.
    pub limit: Option<f64>,
    /// The unit of `sum` and `limit`; empty for a sum of ratios.
    pub unit: Option<&'static str>,
    /// How much of its limit the deciding test uses.
    pub ratio: Option<f64>,
    /// What it concludes.
    pub verdict: Verdict,
}

impl Serialize for Method {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(self.as_str())
    }
}

impl Serialize for Verdict {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(self.as_str())
    }
}

pub(crate) fn unit(method: Method) -> &'static str {
    match method {
        Method::V06A => "",
        Method::Mpe => "mW/cm²",
        Method::MeasuredSar => "W/kg",
        _ => "mW",
    }
}

fn basis_name(basis: Basis) -> &'static str {
    match basis {
        Basis::SarSum => "sar-sum",
        Basis::PeakSeparation => "peak-separation",
        Basis::MpeSum => "mpe-sum",
        Basis::MixedSum => "mixed-sum",
        Basis::TotalPower => "total-power",
        Basis::Spacing => "spacing",
        Basis::RatioSum => "ratio-sum",
        Basis::Incomplete => "incomplete",
    }
}

impl ModeSummary {
    pub(super) fn new(mode: &Mode, result: &ModeResult) -> Self {
        let (finding, headroom) = (result.outcome.ok(), result.headroom);
        let figure = |of: fn(&Finding) -> f64| finding.as_ref().map(of);
        let (max_power_mw, max_field_strength_dbuv_m) = match headroom.max_power_as_typed {
            Some(TypedPower::Milliwatts(mw)) => (Some(mw), None),
            Some(TypedPower::FieldStrength(field)) => (None, Some(field)),
            None => (None, None),
        };
        let mpe = finding.filter(|finding| finding.method == Method::Mpe);
        Self {
            name: mode.name.clone(),
            method: finding.map(|finding| finding.method),
            verdict: result.verdict(),
            frequency_mhz: figure(|finding| finding.frequency.mhz()),
            separation_mm: figure(|finding| finding.distance.mm()),
            power_mw: finding.and_then(|finding| finding.power).map(Power::mw),
            value: figure(|finding| finding.value),
            rounded_value: finding.and_then(|finding| finding.rounded).map(|rounded| rounded.value),
            limit: figure(|finding| finding.limit),
            unit: finding.map(|finding| unit(finding.method)),
            ratio: figure(Finding::ratio),
            compliant_distance_mm: mpe.map(|mpe| limits::compliant_distance(&mpe).mm()),
            headroom: HeadroomSummary {
                max_power_dbm: headroom.max_power_dbm,
                max_power_mw,
                max_field_strength_dbuv_m,
                min_separation_mm: headroom.min_separation.map(Distance::mm),
                max_gain_dbi: headroom.max_gain_dbi,
            },
        }
    }
}

impl GroupSummary {
    pub(crate) fn new(members: &[Member], result: &GroupResult) -> Self {
        Self {
            modes: members.iter().map(|(mode, _)| mode.name.clone()).collect(),
            basis: basis_name(result.basis),
            sum: result.total.map(|(sum, _)| sum),
            limit: result.total.map(|(_, limit)| limit),
            unit: match result.basis {
                Basis::SarSum | Basis::PeakSeparation => Some("W/kg"),
                Basis::TotalPower | Basis::Spacing => Some("mW"),
                Basis::MpeSum | Basis::MixedSum | Basis::RatioSum => Some(""),
                Basis::Incomplete => None,
            },
            ratio: result.ratio(),
            verdict: result.verdict,
        }
    }
}

/// One device's object, with paths relative to `base`. Bad input has no assessment.
pub(crate) fn json(file: &Path, assessment: Option<&Assessment>, diagnostics: &[Diagnostic], base: &Path) -> Value {
    let shown = |path: &Path| {
        let relative = path.strip_prefix(base).unwrap_or(path).to_string_lossy();
        relative.replace(std::path::MAIN_SEPARATOR, "/")
    };
    let diagnostics = diagnostics.iter().map(|diagnostic| {
        let mut object = json!({
            "severity": diagnostic.severity().as_str(),
            "code": diagnostic.code(),
            "message": diagnostic.message(),
            "help": diagnostic.help(),
            "file": shown(diagnostic.file()),
            "line": diagnostic.line(),
            "column": diagnostic.column(),
        });
        let at = diagnostic.location();
        if at.cell.is_some() {
            (object["sheet"], object["cell"]) = (json!(at.sheet), json!(at.cell));
        }
        object
    });
    json!({
        "format": FORMAT,
        "file": shown(file),
        "rules": assessment.map(|assessment| assessment.device.rules.keyword()),
        "verdict": assessment.map(Assessment::verdict),
        "modes": assessment.map(Assessment::modes).unwrap_or_default(),
        "simultaneous": assessment.map(Assessment::groups).unwrap_or_default(),
        "diagnostics": Value::from_iter(diagnostics),
    })
}
