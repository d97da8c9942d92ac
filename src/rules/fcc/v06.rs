//! KDB 447498 D01 v06, 4.3.1: standalone SAR test exclusion.

use super::{FLOOR, MOBILE};
use crate::device::{Exposure, Method};
use crate::quantity::{Band, Distance, Frequency, Power};
use crate::rules::finding::Rounded;
use crate::rules::source::Emission;
use crate::rules::{Finding, Reason, round_half_up};

const RANGE: Band = Band::from_mhz(0.1, 6000.0);
const STEPS_A_AND_B: Band = Band::from_mhz(100.0, 6000.0);
const STEP_C: Band = Band::from_mhz(0.1, 100.0);
const NEAR_MM: f64 = 50.0;
/// Where step b) 1) gives way to b) 2).
const KNEE_MHZ: f64 = 1500.0;

pub(crate) fn numeric_threshold(exposure: Exposure) -> f64 {
    exposure.by_mass(3.0, 7.5)
}

/// A power threshold of step b) or c), with the terms that an exhibit shows.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Threshold {
    /// The power allowed at 50 mm; for step c), at 100 MHz.
    pub at_50_mm: Power,
    /// Step c)'s 1 + log(100 / f).
    pub factor: f64,
    /// Whether the distance is beyond 50 mm once rounded.
    pub is_far: bool,
    /// Whether it is step b) 2), where each mm adds 10 mW.
    pub is_above_knee: bool,
    pub power: Power,
}

impl Threshold {
    pub fn new(step: Method, frequency: Frequency, distance: Distance, exposure: Exposure) -> Self {
        let (base, factor) = match step {
            Method::V06C => (STEP_C.high, 1.0 + libm::log10(STEP_C.high.mhz() / frequency.mhz())),
            _ => (frequency, 1.0),
        };
        let at_50_mm = NEAR_MM * numeric_threshold(exposure) / base.ghz().sqrt();
        let is_far = is_far(distance);
        let mw = match is_far {
            true => at_50_mm + (distance.mm() - NEAR_MM) * base.mhz().min(KNEE_MHZ) / 150.0,
            false => at_50_mm / 2.0,
        };
        let is_above_knee = base.mhz() > KNEE_MHZ;
        Self { at_50_mm: Power::from_mw(at_50_mm), factor, is_far, is_above_knee, power: Power::from_mw(mw * factor) }
    }
}

fn whole_mm(distance: Distance) -> Distance {
    Distance::from_mm(round_half_up(distance.mm(), 0))
}

/// The rounded distance picks the step.
pub(super) fn is_far(distance: Distance) -> bool {
    whole_mm(distance).mm() > NEAR_MM
}

pub(super) fn findings(emission: &Emission) -> Result<Vec<Finding>, Reason> {
    emission.within(RANGE)?;
    if emission.source.distance >= MOBILE {
        return Err(Reason::NotPortable);
    }
    let (band, exposure) = (emission.band, emission.source.mode.exposure);
    let distance = emission.source.distance.max(FLOOR);
    let power = emission.powers()?.conducted;

    let mut candidates = Vec::new();
    // Step c)'s threshold falls right up to 100 MHz, where it may be the stricter step.
    if let Some(part) = band.overlap(STEP_C).filter(|part| part.low < STEP_C.high) {
        candidates.push((Method::V06C, part.high));
    }
    match band.overlap(STEPS_A_AND_B) {
        Some(part) if is_far(distance) => {
            let dips = [distance, whole_mm(distance)].map(|distance| dip(distance, exposure));
            let inside = dips.into_iter().filter(|&dip| part.low < dip && dip < part.high);
            candidates.extend([part.low, part.high].into_iter().chain(inside).map(|at| (Method::V06B, at)));
        }
        Some(part) => candidates.push((Method::V06A, part.high)),
        None => {}
    }

    let finding = |(step, frequency): (Method, Frequency)| {
        let compare = |power: Power, distance: Distance| match step {
            Method::V06A => (power.mw() / distance.mm() * frequency.ghz().sqrt(), numeric_threshold(exposure)),
            _ => (power.mw(), Threshold::new(step, frequency, distance, exposure).power.mw()),
        };
        let (value, limit) = compare(power, distance);
        let (whole_power, whole_distance) = (Power::from_mw(round_half_up(power.mw(), 0)), whole_mm(distance));
        let (rounded_value, rounded_limit) = compare(whole_power, whole_distance);
        let rounded = Rounded {
            power: whole_power,
            distance: whole_distance,
            value: round_half_up(rounded_value, 1),
            limit: round_half_up(rounded_limit, 1),
        };
        Finding {
            method: step,
            channel: emission.channel,
            frequency,
            distance,
            power: Some(power),
            value,
            limit,
            rounded: Some(rounded),
        }
    };
    Ok(candidates.into_iter().map(finding).collect())
}

/// Where step b) 1)'s threshold is lowest: its first term falls with f, and its second rises.
fn dip(distance: Distance, exposure: Exposure) -> Frequency {
    let falling = NEAR_MM * numeric_threshold(exposure) * 1000_f64.sqrt();
    let rising = (distance.mm() - NEAR_MM) / 150.0;
    Frequency::from_mhz(libm::pow(falling / (2.0 * rising), 2.0 / 3.0))
}
