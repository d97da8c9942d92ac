//! 47 CFR 1.1310: the limits themselves, for power density and for SAR.

use std::f64::consts::PI;

use super::MOBILE;
use crate::device::{Exposure, Method, Population};
use crate::quantity::{Band, Distance, Sar};
use crate::rules::source::Emission;
use crate::rules::table::Formula::{Constant, FrequencyOver, OverFrequencySquared};
use crate::rules::table::Table;
use crate::rules::{Finding, Reason};

/// Table 1 to (e)(1), in mW/cm².
pub(crate) fn mpe_table(population: Population) -> Table {
    Table(match population {
        Population::General => [
            (Band::from_mhz(0.3, 1.34), Constant(100.0)),
            (Band::from_mhz(1.34, 30.0), OverFrequencySquared(180.0)),
            (Band::from_mhz(30.0, 300.0), Constant(0.2)),
            (Band::from_mhz(300.0, 1500.0), FrequencyOver(1500.0)),
            (Band::from_mhz(1500.0, 100_000.0), Constant(1.0)),
        ],
        Population::Occupational => [
            (Band::from_mhz(0.3, 3.0), Constant(100.0)),
            (Band::from_mhz(3.0, 30.0), OverFrequencySquared(900.0)),
            (Band::from_mhz(30.0, 300.0), Constant(1.0)),
            (Band::from_mhz(300.0, 1500.0), FrequencyOver(300.0)),
            (Band::from_mhz(1500.0, 100_000.0), Constant(5.0)),
        ],
    })
}

/// The far-field power density, S = EIRP / (4π d²).
pub(super) fn mpe(emission: &Emission, population: Population) -> Result<Vec<Finding>, Reason> {
    let (table, distance) = (mpe_table(population), emission.source.distance);
    emission.within(table.range())?;
    if distance < MOBILE {
        return Err(Reason::CloserThan(MOBILE));
    }
    let eirp = emission.powers()?.eirp.ok_or(Reason::NoGain)?;
    let value = eirp.mw() / (4.0 * PI * distance.cm() * distance.cm());
    let findings = table.extremes(emission.band).map(|(frequency, limit)| Finding {
        value,
        limit,
        ..emission.compare(Method::Mpe, frequency, eirp, eirp)
    });
    Ok(findings.collect())
}

/// Where an MPE finding's power density equals its limit, rounded up to 0.1 mm.
pub(crate) fn compliant_distance(finding: &Finding) -> Distance {
    Distance::from_mm((finding.distance.mm() * finding.ratio().sqrt() * 10.0).ceil() / 10.0)
}

/// (b) and (c): the peak spatial-average SAR.
pub(crate) fn sar_limit(exposure: Exposure, population: Population) -> Sar {
    Sar(match population {
        Population::General => exposure.by_mass(1.6, 4.0),
        Population::Occupational => exposure.by_mass(8.0, 20.0),
    })
}

/// (a): SAR is the measure from 100 kHz to 6 GHz.
const SAR_RANGE: Band = Band::from_mhz(0.1, 6000.0);

pub(super) fn measured_sar(emission: &Emission) -> Result<Vec<Finding>, Reason> {
    emission.within(SAR_RANGE)?;
    let mode = emission.source.mode;
    Ok(vec![Finding {
        method: Method::MeasuredSar,
        channel: emission.channel,
        frequency: emission.band.high,
        distance: emission.source.distance,
        power: emission.powers.map(|powers| powers.conducted),
        value: mode.sar.ok_or(Reason::NoPower)?.0,
        limit: sar_limit(mode.exposure, mode.population).0,
        rounded: None,
    }])
}
