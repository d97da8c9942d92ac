//! 47 CFR 1.1307(b)(3)(i): the exemptions for a single source. Nothing is rounded.

use super::FLOOR;
use crate::device::{Exposure, Method};
use crate::quantity::{Band, Distance, Frequency, Power};
use crate::rules::source::Emission;
use crate::rules::table::Formula::{Constant, OverFrequencySquared, TimesFrequency};
use crate::rules::table::Table;
use crate::rules::{Finding, Reason};

pub(super) const ONE_MILLIWATT: Power = Power::from_mw(1.0);

/// (A): the available power is no more than 1 mW, at any distance.
pub(super) fn one_milliwatt(emission: &Emission) -> Result<Vec<Finding>, Reason> {
    let power = emission.powers()?.conducted;
    Ok(vec![emission.compare(Method::OneMilliwatt, emission.band.high, power, ONE_MILLIWATT)])
}

const SAR_BASED_RANGE: Band = Band::from_mhz(300.0, 6000.0);
const SAR_BASED_FARTHEST: Distance = Distance::from_mm(400.0);
const KNEE: Frequency = Frequency::from_mhz(1500.0);

/// The threshold of (B), with the terms that an exhibit shows.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Pth {
    pub erp_at_20_cm: Power,
    pub is_below_knee: bool,
    /// `None` beyond 20 cm, where the threshold stops growing.
    pub exponent: Option<f64>,
    pub power: Power,
}

impl Pth {
    pub fn new(frequency: Frequency, distance: Distance, exposure: Exposure) -> Self {
        let is_below_knee = frequency < KNEE;
        let erp = if is_below_knee { 2040.0 * frequency.ghz() } else { 3060.0 };
        let exponent = (distance.cm() <= 20.0).then(|| -libm::log10(60.0 / (erp * frequency.ghz().sqrt())));
        let mw = erp * exponent.map_or(1.0, |x| libm::pow(distance.cm() / 20.0, x));
        // KDB 447498 D04 scales it for extremities, as the limits scale: 4 / 1.6.
        let power = Power::from_mw(mw * exposure.by_mass(1.0, 2.5));
        Self { erp_at_20_cm: Power::from_mw(erp), is_below_knee, exponent, power }
    }
}

/// (B): the greater of the available power and the ERP is at most Pth.
pub(super) fn sar_based(emission: &Emission) -> Result<Vec<Finding>, Reason> {
    emission.within(SAR_BASED_RANGE)?;
    let (band, distance) = (emission.band, emission.source.distance.max(FLOOR));
    if distance > SAR_BASED_FARTHEST {
        return Err(Reason::FartherThan(SAR_BASED_FARTHEST));
    }
    let powers = emission.powers()?;
    let power = Power::from_mw(powers.erp().ok_or(Reason::NoGain)?.mw().max(powers.conducted.mw()));
    // On each side of the knee, log Pth is linear in log f, so its lowest point is at an end.
    let knee = (band.low < KNEE && KNEE < band.high).then_some(KNEE);
    let findings = [band.low, band.high].into_iter().chain(knee).map(|frequency| {
        let threshold = Pth::new(frequency, distance, emission.source.mode.exposure).power;
        Finding { distance, ..emission.compare(Method::SarBased, frequency, power, threshold) }
    });
    Ok(findings.collect())
}

/// Table 1 to (C): the ERP threshold in W, for each square metre of R².
pub(crate) const ERP_THRESHOLDS: Table = Table([
    (Band::from_mhz(0.3, 1.34), Constant(1920.0)),
    (Band::from_mhz(1.34, 30.0), OverFrequencySquared(3450.0)),
    (Band::from_mhz(30.0, 300.0), Constant(3.83)),
    (Band::from_mhz(300.0, 1500.0), TimesFrequency(0.0128)),
    (Band::from_mhz(1500.0, 100_000.0), Constant(19.2)),
]);

/// (C): the ERP is at most the table's threshold, at λ / 2π or farther.
pub(super) fn mpe_based(emission: &Emission) -> Result<Vec<Finding>, Reason> {
    // Before the ranges: a missing gain is an error wherever the 1 mW exemption does not hold.
    let erp = emission.powers()?.erp().ok_or(Reason::NoGain)?;
    emission.within(ERP_THRESHOLDS.range())?;
    let (distance, near_field) = (emission.source.distance, emission.band.low.near_field());
    if distance < near_field {
        return Err(Reason::NearField(near_field));
    }
    let findings = ERP_THRESHOLDS.extremes(emission.band).map(|(frequency, watts)| {
        let threshold = Power::from_mw(1000.0 * watts * distance.metres() * distance.metres());
        emission.compare(Method::MpeBased, frequency, erp, threshold)
    });
    Ok(findings.collect())
}
