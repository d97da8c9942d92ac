//! The variables that templates see. `docs/templates.md` lists them, and they are a promise.
//!
//! Every key is always there, with no value where it does not apply.

mod group;
mod mode;
mod working;

use serde::Serialize;
use tera::{Context, Value};

use super::number;
use crate::assessment::Assessment;
use crate::device::{Date, Keyword, Method, Population, Report, Revision};
use crate::quantity::PowerKind;
use crate::rules::fcc::group::Origin;

/// What every template sees, and each mode and group by itself.
pub(super) struct Variables {
    pub shared: Context,
    pub modes: Vec<Value>,
    pub groups: Vec<Value>,
}

#[derive(Serialize)]
struct ReportVariables<'a> {
    number: &'a Option<String>,
    date: Option<String>,
    lab: &'a Option<String>,
    lab_address: &'a Option<String>,
    prepared_by: &'a Option<String>,
    reviewed_by: &'a Option<String>,
    approved_by: &'a Option<String>,
    revisions: &'a [Revision],
    fields: serde_json::Map<String, serde_json::Value>,
    logo: Option<&'a str>,
}

/// How much of its limit a result uses.
#[derive(Serialize)]
struct Share {
    percent: String,
    margin_db: String,
}

impl Share {
    fn new(ratio: f64) -> Self {
        let margin = -10.0 * libm::log10(ratio.max(f64::MIN_POSITIVE));
        Self { percent: percent(ratio), margin_db: number::decibels(margin) }
    }
}

pub(super) fn percent(ratio: f64) -> String {
    number::compared(100.0 * ratio, 100.0, 1).0
}

/// `logo` and `chart` are the links to those files.
pub(super) fn variables(assessment: &Assessment, logo: Option<&str>, chart: &str) -> Variables {
    let device = &assessment.device;
    let value = |(mode, result)| Value::from_serializable(&mode::ModeVariables::new(mode, result));
    let modes: Vec<_> = assessment.mode_results().map(value).collect();
    let groups = assessment.group_results().enumerate();
    let groups: Vec<_> = groups
        .map(|(index, (modes, result))| Value::from_serializable(&group::GroupVariables::new(index, &modes, result)))
        .collect();

    let mut shared = Context::new();
    shared.insert("device", &device.description);
    shared.insert("report", &report(&device.report, logo));
    shared.insert("layout", device.report.layout.keyword());
    shared.insert("rules", device.rules.keyword());
    shared.insert("verdict", &assessment.verdict());
    shared.insert("passes", &assessment.verdict().passes());
    shared.insert("methods", &methods_in_use(assessment));
    shared.insert("uses", &Uses::new(assessment));
    shared.insert("chart", chart);
    shared.insert_value("modes", Value::from(modes.clone()));
    shared.insert_value("groups", Value::from(groups.clone()));
    Variables { shared, modes, groups }
}

fn report<'a>(report: &'a Report, logo: Option<&'a str>) -> ReportVariables<'a> {
    ReportVariables {
        number: &report.number,
        date: report.date.as_ref().map(Date::to_string),
        lab: &report.lab,
        lab_address: &report.lab_address,
        prepared_by: &report.prepared_by,
        reviewed_by: &report.reviewed_by,
        approved_by: &report.approved_by,
        revisions: &report.revisions,
        fields: report.fields.iter().map(|(key, text)| (key.clone(), text.as_str().into())).collect(),
        logo,
    }
}

/// The methods that the exhibit shows a result of, in the rules' order.
fn methods_in_use(assessment: &Assessment) -> Vec<Method> {
    let shows = |method: &Method| {
        let by_mode = assessment.mode_results().any(|(_, result)| {
            let mut findings = result.channels.iter().flatten();
            findings.any(|finding| finding.method == *method) || result.routes.iter().any(|(route, _)| route == method)
        });
        let mut terms = assessment.group_results().flat_map(|(_, group)| group.terms.iter().flatten());
        by_mode || terms.any(|term| term.origin == Origin::Method(*method))
    };
    Method::ALL.iter().copied().filter(shows).collect()
}

/// What some mode has, so that a table can leave out a column that would be empty.
#[derive(Default, Serialize)]
struct Uses {
    measured_power: bool,
    field_strength: bool,
    radiated_power: bool,
    gain: bool,
    cable_loss: bool,
    duty_cycle: bool,
    channels: bool,
    routes: bool,
    general: bool,
    occupational: bool,
    /// The tests that the groups are put to.
    bases: Vec<&'static str>,
}

impl Uses {
    fn new(assessment: &Assessment) -> Self {
        let mut uses = Self::default();
        for (mode, result) in assessment.mode_results() {
            uses.measured_power |= mode.channels.iter().any(|channel| channel.measured.is_some());
            let mut targets = mode.tune_ups();
            uses.field_strength |= targets.any(|tune_up| tune_up.target.field.is_some());
            uses.radiated_power |= mode.power_kind != PowerKind::Conducted;
            uses.gain |= mode.gain.is_some();
            uses.cable_loss |= mode.cable_loss.0 != 0.0;
            uses.duty_cycle |= mode.duty_cycle.0 < 1.0;
            uses.channels |= mode.lists_channels;
            uses.routes |= !result.routes.is_empty();
            uses.general |= mode.population == Population::General;
            uses.occupational |= mode.population == Population::Occupational;
        }
        for group in assessment.groups() {
            if !uses.bases.contains(&group.basis) {
                uses.bases.push(group.basis);
            }
        }
        uses
    }
}
