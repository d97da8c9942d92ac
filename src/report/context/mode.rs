//! A mode's variables: what was given, and each conversion of its power.

use serde::Serialize;

use super::working::{FindingVariables, ReasonVariables, mhz};
use crate::device::{Channel, Keyword, Method, Mode, TuneUp};
use crate::quantity::{Band, Decibels, Level, Power, PowerKind, Separation, Tolerance};
use crate::report::number::{decibels, exact, fixed, short};
use crate::rules::fcc::ModeResult;
use crate::rules::{Outcome, Source, Verdict};

#[derive(Serialize)]
pub(super) struct ModeVariables<'a> {
    name: &'a str,
    note: &'a Option<String>,
    bands: Vec<BandVariables>,
    separation_mm: String,
    separation_is_upper_bound: bool,
    exposure: &'static str,
    grams: u8,
    population: &'static str,
    power_kind: &'static str,
    gain_dbi: Option<String>,
    gain_dbd: Option<String>,
    cable_loss_db: Option<String>,
    duty_percent: Option<String>,
    sar: Option<String>,
    pinned_method: Option<Method>,
    /// The channel that governs.
    tune_up: Option<ChannelVariables<'a>>,
    channels: Vec<ChannelVariables<'a>>,
    power: Option<PowerSteps>,
    #[serde(flatten)]
    outcome: OutcomeVariables,
    routes: Vec<Route>,
    rounding_decides: bool,
    verdict: Verdict,
    passes: bool,
}

#[derive(Serialize)]
struct BandVariables {
    low: String,
    high: Option<String>,
}

/// One of the two is there.
#[derive(Serialize)]
struct OutcomeVariables {
    result: Option<FindingVariables>,
    reason: Option<ReasonVariables>,
}

#[derive(Serialize)]
struct Route {
    method: Method,
    #[serde(flatten)]
    outcome: OutcomeVariables,
}

#[derive(Serialize)]
struct ChannelVariables<'a> {
    label: &'a Option<String>,
    bands: Vec<BandVariables>,
    is_listed: bool,
    governs: bool,
    measured: Option<LevelVariables>,
    target: Option<LevelVariables>,
    tolerance: Option<ToleranceVariables>,
    maximum: Option<LevelVariables>,
    minimum: Option<LevelVariables>,
    #[serde(flatten)]
    outcome: Option<OutcomeVariables>,
}

/// A power in the terms that it was typed in.
#[derive(Serialize)]
struct LevelVariables {
    number: String,
    unit: &'static str,
    /// A field strength's measuring distance.
    range_m: Option<String>,
    dbm: String,
}

#[derive(Serialize)]
struct ToleranceVariables {
    up: String,
    down: String,
    unit: &'static str,
}

#[derive(Serialize)]
pub(super) struct PowerVariables {
    dbm: String,
    mw: String,
    exact_mw: String,
}

/// From the tune-up maximum to each kind of power that a shown method compares.
#[derive(Serialize)]
struct PowerSteps {
    maximum: PowerVariables,
    averaged: PowerVariables,
    conducted: Option<PowerVariables>,
    eirp: Option<PowerVariables>,
    erp: Option<PowerVariables>,
}

impl<'a> ModeVariables<'a> {
    pub fn new(mode: &'a Mode, result: &ModeResult) -> Self {
        let governing = result.outcome.map(|finding| finding.channel).ok();
        let channels = mode.channels.iter().zip(&result.channels).enumerate();
        let shown = channels.filter(|(index, (channel, _))| channel.is_listed() || governing == Some(*index));
        let row = |(index, (channel, outcome))| {
            ChannelVariables::new(channel, governing == Some(index), Some(OutcomeVariables::new(mode, outcome)))
        };
        let worst = governing.unwrap_or(0);
        Self {
            name: &mode.name,
            note: &mode.note,
            bands: bands(&mode.bands),
            separation_mm: short(mode.separation.typed().mm(), 3),
            separation_is_upper_bound: matches!(mode.separation, Separation::AtMost(_)),
            exposure: mode.exposure.keyword(),
            grams: mode.exposure.by_mass(1, 10),
            population: mode.population.keyword(),
            power_kind: mode.power_kind.keyword(),
            gain_dbi: mode.gain.map(|gain| decibels(gain.dbi.0)),
            gain_dbd: mode.gain.filter(|gain| gain.typed_as_dbd).map(|gain| decibels(gain.dbi.0 - Decibels::DIPOLE.0)),
            cable_loss_db: (mode.cable_loss.0 != 0.0).then(|| decibels(mode.cable_loss.0)),
            duty_percent: (mode.duty_cycle.0 < 1.0).then(|| short(100.0 * mode.duty_cycle.0, 3)),
            sar: mode.sar.map(|sar| fixed(sar.0, 3)),
            pinned_method: mode.method,
            tune_up: mode.channels.get(worst).map(|channel| ChannelVariables {
                measured: highest_measured(mode, channel).map(LevelVariables::new),
                ..ChannelVariables::new(channel, true, None)
            }),
            channels: if mode.lists_channels { shown.map(row).collect() } else { Vec::new() },
            power: PowerSteps::new(mode, result, worst),
            outcome: OutcomeVariables::new(mode, &result.outcome),
            routes: (result.routes.iter())
                .map(|(method, outcome)| Route { method: *method, outcome: OutcomeVariables::new(mode, outcome) })
                .collect(),
            rounding_decides: result.rounding_decides,
            verdict: result.verdict(),
            passes: result.verdict().passes(),
        }
    }
}

/// Of the channels that the governing one's tune-up maximum covers.
fn highest_measured(mode: &Mode, governing: &Channel) -> Option<Level> {
    let maximum = |channel: &Channel| channel.tune_up.map(TuneUp::maximum);
    let covered = mode.channels.iter().filter(|&channel| maximum(channel) <= maximum(governing));
    let own = mode.measured.filter(|own| Some(own.power) <= maximum(governing));
    covered.filter_map(|channel| channel.measured).chain(own).max_by(|a, b| a.power.mw().total_cmp(&b.power.mw()))
}

fn bands(bands: &[Band]) -> Vec<BandVariables> {
    let shown =
        |band: &Band| BandVariables { low: mhz(band.low), high: (band.low < band.high).then(|| mhz(band.high)) };
    bands.iter().map(shown).collect()
}

impl OutcomeVariables {
    fn new(mode: &Mode, outcome: &Outcome) -> Self {
        Self {
            result: outcome.as_ref().ok().map(|finding| FindingVariables::new(mode, finding)),
            reason: outcome.err().map(ReasonVariables::new),
        }
    }
}

impl<'a> ChannelVariables<'a> {
    fn new(channel: &'a Channel, governs: bool, outcome: Option<OutcomeVariables>) -> Self {
        let tune_up = channel.tune_up;
        let like_target = |power: Option<Power>| Some(LevelVariables::new(Level { power: power?, ..tune_up?.target }));
        Self {
            label: &channel.label,
            bands: bands(&channel.bands),
            is_listed: channel.is_listed(),
            governs,
            measured: channel.measured.map(LevelVariables::new),
            target: like_target(tune_up.map(|tune_up| tune_up.target.power)),
            tolerance: tune_up.map(|tune_up| ToleranceVariables::new(tune_up.tolerance)),
            maximum: like_target(tune_up.map(|tune_up| tune_up.maximum())),
            minimum: like_target(tune_up.map(|tune_up| tune_up.minimum())),
            outcome,
        }
    }
}

impl LevelVariables {
    fn new(level: Level) -> Self {
        let dbm = decibels(level.power.dbm());
        let (number, unit) = match level.field {
            Some(range) => (decibels(range.dbuv_per_m(level.power)), "dBµV/m"),
            None if level.typed_in_watts => (fixed(level.power.mw(), 2), "mW"),
            None => (dbm.clone(), "dBm"),
        };
        Self { number, unit, range_m: level.field.map(|range| short(range.0.metres(), 4)), dbm }
    }
}

impl ToleranceVariables {
    fn new(tolerance: Tolerance) -> Self {
        let percent = |change: Decibels| decibels(100.0 * (change.ratio() - 1.0).abs());
        match tolerance.typed_as_percent {
            true => Self { up: percent(tolerance.up), down: percent(-tolerance.down), unit: "%" },
            false => Self { up: decibels(tolerance.up.0), down: decibels(tolerance.down.0), unit: "dB" },
        }
    }
}

impl PowerVariables {
    pub fn new(power: Power) -> Self {
        Self { dbm: decibels(power.dbm()), mw: fixed(power.mw(), 2), exact_mw: exact(power.mw()) }
    }
}

impl PowerSteps {
    fn new(mode: &Mode, result: &ModeResult, channel: usize) -> Option<Self> {
        let powers = Source::of(mode).powers(channel)?;
        let findings = result.routes.iter().map(|(_, outcome)| outcome).chain([&result.outcome]).flatten();
        let shows = |methods: &[Method]| findings.clone().any(|finding| methods.contains(&finding.method));
        let erp = shows(&[Method::SarBased, Method::MpeBased]);
        let conducted = shows(&[Method::V06A, Method::V06B, Method::V06C, Method::OneMilliwatt, Method::SarBased]);
        let eirp = erp || shows(&[Method::Mpe]) || (conducted && mode.power_kind != PowerKind::Conducted);
        Some(Self {
            maximum: PowerVariables::new(powers.maximum),
            averaged: PowerVariables::new(powers.averaged),
            conducted: conducted.then(|| PowerVariables::new(powers.conducted)),
            eirp: powers.eirp.filter(|_| eirp).map(PowerVariables::new),
            erp: powers.erp().filter(|_| erp).map(PowerVariables::new),
        })
    }
}
